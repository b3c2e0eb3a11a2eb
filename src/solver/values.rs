//! A plain list of a model's values: a number for each column, or lines of a name and a number.

use std::collections::HashMap;

use crate::problem::excerpt;

/// The values in the order of the columns. `names` gives the text of the model's .col file.
pub fn parse(
    text: &str,
    names: impl FnOnce() -> Result<String, String>,
) -> Result<Vec<f64>, String> {
    let text = text.replace('"', "");
    let is_gap = |it: char| it.is_whitespace() || ",;=:".contains(it);
    let bare = text.lines().map(|it| it.split('#').next().unwrap_or_default().trim_matches(is_gap));
    // Every column needs a value, so taking a line for a header can lose none in silence.
    let is_header = |line: &str| {
        !line.contains(|it: char| it.is_ascii_digit())
            && line.split(is_gap).all(|word| word.parse::<f64>().is_err())
    };
    let lines = (1..).zip(bare).filter(|(_, line)| !line.is_empty());
    let lines: Vec<(usize, &str)> = lines.skip_while(|(_, line)| is_header(line)).collect();
    let number = |line: usize, word: &str| {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| format!("line {line}: `{}` is not a finite number", excerpt(word)))
    };
    let first = lines.first().map_or("", |(_, line)| line);
    if !first.starts_with(char::is_alphabetic) {
        // Brackets and commas are how Python and Julia print a vector.
        let words = lines.iter().flat_map(|&(line, text)| {
            let words = text.split(|it: char| it.is_whitespace() || ",;[]".contains(it));
            words.filter(|word| !word.is_empty()).map(move |word| number(line, word))
        });
        return words.collect();
    }
    let names = names()?;
    let columns: HashMap<&str, usize> = names.lines().map(str::trim).zip(0..).collect();
    let mut values = vec![None; names.lines().count()];
    for (line, text) in lines {
        let (name, value) =
            text.rsplit_once(is_gap).ok_or(format!("line {line}: expected a name and a number"))?;
        let name = name.trim_end_matches(is_gap).replace(' ', "");
        let column = columns.get(&*name).ok_or_else(|| {
            format!("line {line}: the model has no variable `{}`", excerpt(&name))
        })?;
        if values[*column].replace(number(line, value)?).is_some() {
            return Err(format!("line {line}: `{name}` is given twice"));
        }
    }
    let value =
        |(value, name): (Option<f64>, &str)| value.ok_or_else(|| format!("`{name}` has no value"));
    values.into_iter().zip(names.lines()).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_in_order_or_by_name_and_none_may_be_missing_or_repeated() {
        let read = |text: &str| parse(text, || Ok("xc[1]\nphi[1,2]\n".into()));
        for text in [
            "1\r\n-2.5\r\n",
            "# x\n[1., -2.5e0]",
            "phi[1, 2] = -2.5\nxc[1]\t1",
            "xc[1],1\n\"phi[1,2]\",-2.5",
            "name,value,\n\"xc[1]\",\"1\",\n,,\nphi[1,2],-2.5,",
            "x\n1\n-2.5",
        ] {
            assert_eq!(read(text), Ok(vec![1.0, -2.5]), "{text}");
        }
        for (text, phrase) in [
            ("1\nnan", "line 2: `nan`"),
            ("R NaN", "no variable `R`"),
            ("xc[1];0,5", "no variable `xc[1];0`"),
            ("[1 ... 2]", "`...`"),
            ("xc[1] 1", "`phi[1,2]` has no value"),
            ("xc[1] 1\nxc[1] 1", "twice"),
            ("xc[2] 1", "no variable `xc[2]`"),
        ] {
            assert!(read(text).unwrap_err().contains(phrase), "{text}");
        }
    }
}
