//! The statements of a notebook's cell that are no plain assignment.
//!
//! Nothing is evaluated, so one is passed over only if it is known to leave the data alone.

use std::collections::HashSet;

use super::cells::{Comment, loose_cells};
use super::numeral::is_numeral;
use super::text::trim;
use crate::formats::error::{Parsed, malformed};
use crate::problem::excerpt;

/// How the calls start that only look at their arguments.
#[rustfmt::skip]
const OBSERVERS: [&str; 12] = [
    "print(", "display(", "assert ", "len(", "plt.", "ax.", "fig.", "np.save", "numpy.save",
    "json.dump", "ovalpack.", "for ",
];

const CHANGERS: [&str; 5] = ["append", "extend", "insert", "pop", "remove"];

#[derive(Default)]
pub struct Statements<'a> {
    /// The variables that hold data, or a part of it.
    names: HashSet<&'a str>,
    pub passed: Vec<Comment<'a>>,
}

impl<'a> Statements<'a> {
    /// Whether the name is a new one.
    pub fn assign(&mut self, name: &'a str) -> bool {
        self.names.insert(name)
    }

    /// The length of the statement that starts a text, or `None` if that is no statement.
    pub fn pass_over(&mut self, text: &'a str, line: usize) -> Parsed<Option<usize>> {
        let Some(length) = statement_length(text) else { return Ok(None) };
        let code = trim(&text[..length]);
        let words = || {
            code.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
        };
        let (first, starts) = (words().next().unwrap_or_default(), |all: &[&str]| {
            all.iter().any(|it| code.starts_with(it))
        });
        let holds_data = loose_cells(code).filter(|it| is_numeral(it)).count() > 2;
        let is_code = code.starts_with(|it: char| it.is_alphabetic() || it == '_')
            && (code.contains(['=', '(']) || code.ends_with(':') || self.names.contains(code));
        let assigned = code.split_once('=').filter(|(name, _)| name.trim() == first);
        let value = assigned.filter(|_| !self.names.contains(first)).map(|(_, it)| it.trim());
        let is_slice = value.and_then(|it| it.strip_suffix(']')?.split_once('[')).is_some_and(
            |(name, range)| {
                self.names.contains(name) && range.chars().all(|it| "0123456789:, ".contains(it))
            },
        );
        let is_harmless = match first {
            "import" | "from" | "def" => true,
            "return" => !code.contains(['*', '/', '+', '-', '[']) && only_measures(code),
            _ if starts(&["%", "!", "@", "\"\"\"", "''"])
                || starts(&OBSERVERS) && !words().any(|it| CHANGERS.contains(&it)) =>
            {
                true
            }
            _ if !is_code || holds_data && !words().any(|word| self.names.contains(word)) => {
                return Ok(None);
            }
            _ if is_slice || value.is_some_and(is_measure) => true,
            _ => code == first || !words().any(|word| self.names.contains(word)),
        };
        if !is_harmless {
            let what = format!(
                "`{}` may change the data, and is not evaluated: print the result",
                excerpt(code)
            );
            return Err(malformed(what).at(line));
        }
        if first == "for" {
            self.names.extend(words().skip(1).take_while(|word| *word != "in"));
        }
        self.names.extend(is_slice.then_some(first));
        self.passed.push((line, code));
        Ok(Some(length))
    }
}

/// Whether a value is a count or a sum, and so no new array.
fn is_measure(value: &str) -> bool {
    let outermost = value.trim_start_matches("float(").trim_start_matches("np.");
    let is_call = ["sum(", "len("].iter().any(|it| outermost.starts_with(it));
    let is_method = [".sum()", ".shape"].iter().any(|it| outermost.contains(it));
    (is_call || is_method) && only_measures(value) && !value.contains(['*', '/', '+'])
}

/// Whether each function that some code calls leaves the numbers as they are, or sums them up.
fn only_measures(code: &str) -> bool {
    code.rsplit('(').skip(1).all(|before| {
        let name = before.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next();
        ["", "return", "sum", "len", "float", "array", "asarray"].contains(&name.unwrap_or(""))
    })
}

/// The length up to the first line end, `;` or comment outside brackets and quotes.
fn statement_length(text: &str) -> Option<usize> {
    let (mut depth, mut quote) = (0, None);
    // The body of a loop or a function may follow on its line, and is a statement of its own.
    let opens_block =
        ["for ", "def ", "if ", "while ", "with "].iter().any(|it| text.starts_with(it));
    for (at, letter) in text.char_indices() {
        match (letter, quote) {
            (_, Some(open)) => quote = (letter != open).then_some(open),
            ('"' | '\'', _) => quote = Some(letter),
            ('(' | '[' | '{', _) => depth += 1,
            (')' | ']' | '}', _) => depth -= 1,
            (':', _) if depth == 0 && opens_block => return Some(at + 1),
            ('\n' | ';' | '#', _) if depth == 0 => return (at > 0).then_some(at),
            _ => {}
        }
    }
    (depth == 0 && quote.is_none()).then_some(text.len())
}
