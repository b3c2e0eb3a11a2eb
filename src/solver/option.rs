//! Solver options, and the ways in which they are written down.

use std::fmt::{self, Write};
use std::fs;
use std::str::FromStr;

/// A text that is not `KEY=VALUE`.
#[derive(Debug, thiserror::Error)]
#[error(
    "expected KEY=VALUE, such as max_iter=500, on one line, with double quotes only around the whole value"
)]
pub struct BadOption;

/// One option for a solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SolverOption {
    key: String,
    value: String,
    /// Whether the user put the value in quotes, to say that it is text.
    is_quoted: bool,
}

impl SolverOption {
    pub(crate) fn new(key: &str, value: impl fmt::Display) -> Self {
        Self { key: key.to_owned(), value: value.to_string(), is_quoted: false }
    }

    pub(super) fn key(&self) -> &str {
        &self.key
    }

    /// The option under the name that Ipopt's files know. Its arguments also take two older ones.
    pub(super) fn for_ipopt(&self) -> Self {
        let key = match self.key.as_str() {
            "maxit" => "max_iter",
            "outlev" => "print_level",
            key => key,
        };
        Self { key: key.to_owned(), ..self.clone() }
    }

    /// SCIP wants every string in quotes, and no number, truth value or single letter.
    pub(super) fn for_scip(&self) -> Self {
        let Self { value, is_quoted, .. } = self;
        let is_truth = ["true", "false"].iter().any(|truth| value.eq_ignore_ascii_case(truth));
        let is_text = value.chars().count() > 1 && !is_truth && value.parse::<f64>().is_err();
        Self { is_quoted: *is_quoted || is_text, ..self.clone() }
    }

    /// The key, the separator and the value, which is quoted if it would otherwise be cut short.
    pub(super) fn spelled(&self, separator: &str) -> String {
        let Self { key, value, is_quoted } = self;
        let quote = if *is_quoted || value.contains([' ', '#']) { "\"" } else { "" };
        format!("{key}{separator}{quote}{value}{quote}")
    }
}

impl FromStr for SolverOption {
    type Err = BadOption;

    /// Refuses whatever would spill into a second option in the file.
    fn from_str(text: &str) -> Result<Self, BadOption> {
        let (key, value) = text.split_once('=').ok_or(BadOption)?;
        let (key, value) = (key.trim(), value.trim());
        let inside = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let (value, is_quoted) = (inside.unwrap_or(value), inside.is_some());
        let in_key = |letter: char| letter.is_ascii_alphanumeric() || "_.:/-".contains(letter);
        let is_sound = key.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && key.chars().all(in_key)
            && (is_quoted || !value.is_empty())
            && !value.contains(|letter: char| letter.is_control() || letter == '"');
        is_sound.then(|| Self { is_quoted, ..Self::new(key, value) }).ok_or(BadOption)
    }
}

impl fmt::Display for SolverOption {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spelled("="))
    }
}

/// The user's options, after those of any Ipopt file that they name.
///
/// A call runs in a folder of its own, where a solver would not find that file, nor say so.
pub fn with_named_file(users: &[SolverOption]) -> Result<Vec<SolverOption>, String> {
    let (files, others): (Vec<_>, Vec<_>) =
        users.iter().cloned().partition(|option| option.key() == "option_file_name");
    let Some(path) = files.last().map(|option| &option.value).filter(|path| !path.is_empty())
    else {
        return Ok(others);
    };
    let text = fs::read_to_string(path).map_err(|error| format!("{path}: cannot read: {error}"))?;
    let own = read_option_file(&text)
        .map_err(|_| format!("{path}: expected pairs of a key and a value"))?;
    Ok([own, others].concat())
}

/// The options in the text of an Ipopt file: words that alternate between key and value.
fn read_option_file(text: &str) -> Result<Vec<SolverOption>, BadOption> {
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while !rest.is_empty() {
        let end = match rest.as_bytes()[0] {
            b'#' => rest.find('\n'),
            b'"' => Some(rest[1..].find('"').ok_or(BadOption)? + 2),
            _ => rest.find(char::is_whitespace),
        };
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        words.extend((!word.starts_with('#')).then_some(word));
        rest = after.trim_start();
    }
    // Ipopt keeps a key's first value, and we the last.
    words.chunks(2).rev().map(|pair| pair.join("=").parse()).collect()
}

/// The text of an options file. Ipopt keeps a key's first value, so only the last is written.
pub(super) fn option_file(options: &[SolverOption], separator: &str) -> String {
    let mut text = String::new();
    for (index, option) in options.iter().enumerate() {
        if !options[index + 1..].iter().any(|later| later.key.eq_ignore_ascii_case(&option.key)) {
            let _ = writeln!(text, "{}", option.spelled(separator));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_value_of_a_key_is_written_and_spaces_are_quoted() {
        let options = ["tol=1e-10", "output_file=a b=c", "TOL = 1e-6"].map(|o| o.parse().unwrap());
        assert_eq!(option_file(&options, " "), "output_file \"a b=c\"\nTOL 1e-6\n");
    }

    #[test]
    fn scip_gets_quotes_around_strings_alone() {
        let options = ["a=x.log", "b=1e-4", "c=TRUE", "d=c", "e=\"1\"", "f=\"\""];
        let options = options.map(|text| text.parse::<SolverOption>().unwrap().for_scip());
        let expected = "a = \"x.log\"\nb = 1e-4\nc = TRUE\nd = c\ne = \"1\"\nf = \"\"\n";
        assert_eq!(option_file(&options, " = "), expected);
    }

    #[test]
    fn an_ipopt_file_is_read_as_ipopt_reads_it() {
        let options =
            read_option_file("# a b\ntol 1 # why\noutput_file\n \"a #b\" tol 2\n").unwrap();
        assert_eq!(option_file(&options, " "), "output_file \"a #b\"\ntol 1\n");
        assert!(read_option_file("tol").is_err());
    }

    #[test]
    fn malformed_options_are_refused() {
        for text in ["tol", "tol=", "=1", "a b=1", "tol=1\nmax_iter 0", "a=\"b", "-v=1"] {
            assert!(text.parse::<SolverOption>().is_err(), "{text}");
        }
    }
}
