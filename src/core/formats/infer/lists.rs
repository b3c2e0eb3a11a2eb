//! Lists of rows in brackets: Mathematica's `{{...}, ...}`, and `[[...], ...]` from JSON or Python.

use std::borrow::Cow;

use super::table::grid::{ARRAY_ORDERS, Grid, read_grid};
use super::table::programs::OPENCV_HEADINGS;
use crate::formats::build::{Reading, apply_facts};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::{Comment, MOST_CELLS, OnRow, TOO_DEEP, TOO_WIDE, line_at, trim};
use crate::problem::excerpt;
use crate::problem::limits::MAX_NESTING;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Mathematica,
    Python,
}

impl Dialect {
    /// The dialect of a text that starts as a list of rows.
    pub fn of(text: &str) -> Option<Self> {
        let start = &text[..text.floor_char_boundary(1 << 16)];
        let start = without_comments(start);
        let mut marks = start[prefix_length(&start)..].bytes().filter(|b| !b.is_ascii_whitespace());
        match (marks.next()?, marks.next()?) {
            (b'{', b'{') => Some(Self::Mathematica),
            (b'[', b'[' | b'(') => Some(Self::Python),
            _ => None,
        }
    }

    fn closer_of(self, byte: u8) -> Option<u8> {
        match (self, byte) {
            (Self::Mathematica, b'{') => Some(b'}'),
            (Self::Python, b'[') => Some(b']'),
            (Self::Python, b'(') => Some(b')'),
            _ => None,
        }
    }

    fn is_closer(self, byte: u8) -> bool {
        matches!((self, byte), (Self::Mathematica, b'}') | (Self::Python, b']' | b')'))
    }
}

/// `above` are the `#` comments that stood above the list.
pub fn read_lists(
    text: &str,
    dialect: Dialect,
    above: &[Comment],
    reading: &mut Reading,
) -> Parsed<()> {
    let own = leading_comments(text);
    let text = without_comments(text);
    let customary: &[&str] = match dialect {
        Dialect::Mathematica => &["a,b,p,t", "a,b,p,t,x,y", "a,b,p,t,x,y,theta"],
        Dialect::Python => ARRAY_ORDERS,
    };
    let start = prefix_length(&text);
    // A name such as `hexagons =` says what the rows are.
    let name = [(line_at(&text, start), trim(&text[..start]))];
    let headings = OPENCV_HEADINGS.map(String::from);
    let grid = Grid {
        headings: is_rotated_rectangles(&text[start..]).then_some(&headings),
        customary,
        remarks: &[above, &own, &name].concat(),
    };
    read_grid(grid, &|on_row| each_row(&text, dialect, on_row), reading)?;
    apply_facts(own, reading)
}

/// Whether a list starts with `((x, y), (width, height), angle)`, in either kind of bracket.
fn is_rotated_rectangles(list: &str) -> bool {
    let start = list[..list.floor_char_boundary(1 << 12)].replace('[', "(").replace(']', ")");
    let marks: String = start.chars().filter(|letter| "(),".contains(*letter)).collect();
    marks.starts_with("(((,),(,),)")
}

/// The `(* comments *)` at the top of a text.
fn leading_comments(text: &str) -> Vec<Comment<'_>> {
    let (mut comments, mut rest) = (Vec::new(), text);
    while comments.len() < 100
        && let Some(opened) = rest.trim_start().strip_prefix("(*")
        && let Some((inside, after)) = opened.split_once("*)")
    {
        comments.push((line_at(text, text.len() - opened.len()), trim(inside)));
        rest = after;
    }
    comments
}

/// Drops `(* comments *)` and joins lines that end in a backslash. Rows stay on their lines.
fn without_comments(text: &str) -> Cow<'_, str> {
    if !text.contains("(*") && !text.contains("\\\n") {
        return text.into();
    }
    let (mut kept, mut depth, mut owed_lines) = (String::with_capacity(text.len()), 0usize, 0);
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '(' if letters.next_if_eq(&'*').is_some() => depth += 1,
            '*' if depth > 0 && letters.next_if_eq(&')').is_some() => {
                depth -= 1;
                kept.push(' ');
            }
            '\\' if letters.next_if_eq(&'\n').is_some() => owed_lines += 1,
            ',' | '\n' if depth == 0 || letter == '\n' => {
                kept.push(letter);
                kept.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed_lines)));
            }
            _ if depth == 0 => kept.push(letter),
            _ => {}
        }
    }
    kept.into()
}

/// The length of what may stand before the list: `name =`, `Out[3]=` or `np.array(`.
fn prefix_length(text: &str) -> usize {
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|letter| letter.is_alphanumeric() || "_[]:".contains(letter))
    };
    let assigned = text.split_once('=').filter(|(name, _)| is_name(trim(name)));
    let rest = assigned.map_or(text, |(_, rest)| rest).trim_start();
    let call =
        ["np.array(", "numpy.array(", "array("].iter().find_map(|name| rest.strip_prefix(name));
    text.len() - call.unwrap_or(rest).trim_start().len()
}

/// Visits each element of the outer list. Lists inside an element are flattened.
fn each_row(text: &str, dialect: Dialect, on_row: &mut OnRow) -> Parsed<()> {
    let start = prefix_length(text);
    let (mut line, mut row_line, mut cell_start) = (line_at(text, start), 0, start);
    let (mut closers, mut cells, mut previous) = (Vec::new(), Vec::new(), b',');
    for (offset, byte) in (start..).zip(text[start..].bytes()) {
        line += usize::from(byte == b'\n');
        let closer = dialect.closer_of(byte);
        if closer.is_none() && !dialect.is_closer(byte) && byte != b',' {
            continue;
        }
        let cell = trim(&text[std::mem::replace(&mut cell_start, offset + 1)..offset]);
        if byte == b',' && cell.is_empty() && !dialect.is_closer(previous) {
            return Err(malformed("a value is missing before a comma").at(line));
        }
        previous = byte;
        take_cell(cell, closers.len(), dialect, &mut cells).map_err(|fault| fault.at(line))?;
        match closer {
            Some(_) if closers.len() == MAX_NESTING => return Err(Fault::from(TOO_DEEP).at(line)),
            Some(closer) => closers.push(closer),
            None if byte == b',' => continue,
            None if closers.pop() != Some(byte) => {
                return Err(malformed("a bracket closes that was not opened").at(line));
            }
            None if closers.is_empty() => return check_end(&text[offset + 1..], line),
            None if closers.len() == 1 => {
                on_row(row_line, &cells).map_err(|fault| fault.at(row_line))?;
                cells.clear();
            }
            None => {}
        }
        if cells.is_empty() {
            row_line = line;
        }
    }
    Err(malformed("the file is cut off, or is no list: a closing bracket is missing").at(line))
}

fn take_cell<'a>(
    cell: &'a str,
    depth: usize,
    dialect: Dialect,
    cells: &mut Vec<&'a str>,
) -> Parsed<()> {
    match dialect {
        _ if cell.is_empty() => {}
        _ if depth < 2 => {
            return Err(malformed(format!("expected a row in brackets, not `{}`", excerpt(cell))));
        }
        Dialect::Mathematica => cells.push(cell),
        // NumPy 2 prints a number in a list as np.float64(0.5), and an array without commas.
        Dialect::Python if cell == "np.float64" => {}
        Dialect::Python if cell.contains(['"', '/']) => cells.push(cell),
        Dialect::Python => cells.extend(cell.split_whitespace().take(MOST_CELLS + 1)),
    }
    if cells.len() > MOST_CELLS { Err(TOO_WIDE.into()) } else { Ok(()) }
}

fn check_end(rest: &str, line: usize) -> Parsed<()> {
    match rest.trim_start_matches(|letter: char| letter.is_whitespace() || ");".contains(letter)) {
        "" => Ok(()),
        extra => {
            let line = line + line_at(rest, rest.len() - extra.len()) - 1;
            Err(malformed(format!("`{}` follows the list", excerpt(trim(extra)))).at(line))
        }
    }
}
