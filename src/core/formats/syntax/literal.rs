//! Parses JSON, JSON Lines, Mathematica's lists, what Python prints, and a notebook's cell.
//!
//! A JSON parser will not do: `json.dump` writes NaN, and `print` writes tuples, single quotes,
//! `array(...)` and arrays without commas. Nothing is evaluated.

use std::borrow::Cow;

use super::cells::{Comment, comment_of};
use super::statements::Statements;
use super::text::{Line, TOO_DEEP, lines, trim};
use super::tree::{MOST_VALUES, Node, TOO_MANY_VALUES, Value};
use super::yaml::read_yaml_tree;
use crate::formats::error::{Fault, Parsed, malformed};
use crate::problem::excerpt;
use crate::problem::limits::MAX_NESTING;

/// Calls that stand for their first argument, as `np.float64(0.5)` does.
#[rustfmt::skip]
const CONSTRUCTORS: [&str; 12] = [
    "array", "asarray", "Array", "matrix", "tensor", "float", "float32", "float64", "int32", "int64",
    "str_", "Decimal",
];

/// The most comments that are kept.
const MOST_COMMENTS: usize = 10_000;

/// A document's values, and the rest of its text.
pub struct Literal<'a> {
    /// Its one value. Several values make a list, and assignments make a map.
    pub root: Node<'a>,
    /// Whether it has values alone, and no assignments.
    pub is_data: bool,
    pub comments: Vec<Comment<'a>>,
    /// Statements that neither hold data nor change any.
    pub statements: Vec<Comment<'a>>,
}

impl<'a> Literal<'a> {
    pub fn of_yaml(text: &'a str) -> Parsed<Self> {
        let comment = |line: Line<'a>| {
            let is_unquoted = |(before, _): &(&str, &str)| {
                ['"', '\''].iter().all(|quote| before.matches(*quote).count().is_multiple_of(2))
            };
            let after_value = || Some(trim(line.text.split_once(" #").filter(is_unquoted)?.1));
            Some((line.number, comment_of(line.text).or_else(after_value)?))
        };
        let comments = lines(text).filter_map(comment).take(MOST_COMMENTS).collect();
        Ok(Self { root: read_yaml_tree(text)?, is_data: true, comments, statements: Vec::new() })
    }
}

pub fn parse_literal(text: &str, is_mathematica: bool) -> Parsed<Literal<'_>> {
    let mut parser = Parser::new(text, is_mathematica);
    parser.document().map_err(|fault| fault.at(parser.line as usize))
}

/// The first two marks of a text's first value, after any `name =` or `np.array(`.
pub fn opening(text: &str) -> [u8; 2] {
    let mut parser = Parser::new(&text[..text.floor_char_boundary(1 << 16)], true);
    parser.assigned_name();
    parser.peek();
    let call =
        parser.rest.split_once("array(").filter(|(it, _)| ["", "np.", "numpy."].contains(it));
    parser.rest = call.map_or(parser.rest, |(_, inside)| inside);
    [(); 2].map(|()| parser.peek().filter(|mark| mark.is_ascii() && parser.eat(*mark)).unwrap_or(0))
}

struct Parser<'a> {
    rest: &'a str,
    line: u32,
    values: usize,
    /// Whether braces make lists, and a value runs to the next comma.
    is_mathematica: bool,
    comments: Vec<Comment<'a>>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, is_mathematica: bool) -> Self {
        Self { rest: text, line: 1, values: 0, is_mathematica, comments: Vec::new() }
    }

    fn document(&mut self) -> Parsed<Literal<'a>> {
        let (mut named, mut bare, mut cell) = (Vec::new(), Vec::new(), Statements::default());
        while self.peek().is_some() {
            let (start, line) = (self.rest, self.line);
            let fault = match (self.assigned_name(), self.value(0)) {
                (Some(name), Ok(value)) if bare.is_empty() && self.ends_statement(&value) => {
                    // Lists of one name are several packings, but of two numbers only one can hold.
                    let is_new = cell.assign(name) || !value.is_leaf();
                    named.push((name.into(), value));
                    (!is_new).then(|| malformed(format!("`{}` is assigned twice", excerpt(name))))
                }
                (None, Ok(value)) if named.is_empty() && !value.is_leaf() => {
                    bare.push(value);
                    None
                }
                (_, Ok(value)) => {
                    let found =
                        excerpt(value.text().unwrap_or(self.rest.lines().next().unwrap_or("…")));
                    Some(malformed(format!("`{}` stands outside the brackets", trim(&found))))
                }
                (_, Err(fault)) => Some(fault),
            };
            if let Some(fault) = fault {
                let may_skip = bare.is_empty() && !self.is_mathematica;
                let length = may_skip.then(|| cell.pass_over(start, line as usize)).transpose()?;
                let length = length.flatten().ok_or(fault)?;
                self.comments.retain(|(own, _)| *own < line as usize);
                (self.rest, self.line) =
                    (&start[length..], line + start[..length].matches('\n').count() as u32);
            }
            let _ = self.eat(b';') || self.eat(b',');
        }
        let is_data = named.is_empty() && cell.passed.is_empty();
        let root = match bare.len() {
            0 => Node::map(named),
            1 => bare.remove(0),
            _ => Node::list(bare),
        };
        Ok(Literal {
            root,
            is_data,
            comments: std::mem::take(&mut self.comments),
            statements: cell.passed,
        })
    }

    /// Whether no operator follows a value, as one does in `[1, 2] * 3`.
    fn ends_statement(&self, value: &Node) -> bool {
        let next = self.rest.trim_start_matches([' ', '\t']);
        let is_next_name = next.split_once('=').is_some_and(|(name, _)| {
            trim(name).chars().all(|it| it.is_alphanumeric() || it == '_')
        });
        next.is_empty()
            || next.starts_with(['\n', ';', ',', '#'])
            || next.starts_with("//")
            || next.starts_with("(*") && !value.is_leaf()
            || is_next_name
    }

    /// Takes `name =`, `name :=` or `Out[3]=` if it comes next.
    fn assigned_name(&mut self) -> Option<&'a str> {
        self.peek();
        let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
        let mut after = self.rest.trim_start_matches(is_name);
        let name = &self.rest[..self.rest.len() - after.len()];
        if self.is_mathematica || name == "Out" {
            after =
                after.trim_start_matches(|letter: char| is_name(letter) || "[]".contains(letter));
        }
        let after = after.trim_start_matches([' ', ':']).strip_prefix('=');
        self.rest = after.filter(|_| !name.is_empty())?;
        Some(name)
    }

    fn value(&mut self, depth: usize) -> Parsed<Node<'a>> {
        self.values += 1;
        if self.values > MOST_VALUES {
            return Err(TOO_MANY_VALUES.into());
        }
        let (first, line) = (self.peek(), self.line);
        let value = match first {
            Some(b'{' | b'[' | b'(') if depth >= MAX_NESTING => return Err(TOO_DEEP.into()),
            Some(b'{') if self.is_mathematica => self.list(b'}', depth + 1)?,
            _ if self.is_mathematica => self.expression()?,
            Some(b'{') => self.map(depth + 1)?,
            Some(b'[') => self.list(b']', depth + 1)?,
            Some(b'(') => self.list(b')', depth + 1)?,
            Some(quote @ (b'"' | b'\'')) => Value::Scalar(self.string(quote)?),
            _ => match self.word(b"")? {
                name if self.rest.starts_with('(') => self.call(name, depth + 1)?,
                "null" | "None" => Value::Null,
                "..." => return Err(malformed("`...` stands for values that were not printed")),
                word => Value::Scalar(word.into()),
            },
        };
        Ok(Node { line, value })
    }

    fn map(&mut self, depth: usize) -> Parsed<Value<'a>> {
        self.advance(1);
        let mut entries = Vec::new();
        while !self.eat(b'}') {
            let key = match self.peek() {
                Some(quote @ (b'"' | b'\'')) => self.string(quote)?,
                Some(b'{' | b'[') if depth >= MAX_NESTING => return Err(TOO_DEEP.into()),
                _ => self.word(b":")?.into(),
            };
            self.expect(b':')?;
            entries.push((key, self.value(depth)?));
            if self.peek() != Some(b'}') {
                self.expect(b',')?;
            }
        }
        entries.shrink_to_fit();
        Ok(Value::Map(entries))
    }

    /// NumPy prints an array without commas, but no list has them only in places.
    fn list(&mut self, closer: u8, depth: usize) -> Parsed<Value<'a>> {
        self.advance(1);
        let (mut elements, mut has_commas) = (Vec::new(), None);
        while !self.eat(closer) {
            elements.push(self.value(depth)?);
            let next = self.peek();
            if next != Some(closer) && *has_commas.get_or_insert(next == Some(b',')) {
                self.expect(b',')?;
            }
        }
        elements.shrink_to_fit();
        Ok(Value::List(elements))
    }

    fn call(&mut self, name: &str, depth: usize) -> Parsed<Value<'a>> {
        if depth > MAX_NESTING {
            return Err(TOO_DEEP.into());
        }
        if !name.rsplit('.').next().is_some_and(|last| CONSTRUCTORS.contains(&last)) {
            return Err(malformed(format!("`{}(…)` is not evaluated", excerpt(name))));
        }
        self.advance(1);
        let argument = self.value(depth)?;
        // What follows, such as `dtype=float32`, changes no digit, unless it cuts fractions off.
        while self.eat(b',') && self.assigned_name().is_some() {
            let is_whole = self.value(depth)?.text().is_some_and(|it| it.contains("int"));
            if is_whole && has_fraction(&argument) {
                return Err(malformed("a type of integers would change these numbers"));
            }
        }
        self.expect(b')').map(|()| argument.value)
    }

    fn string(&mut self, quote: u8) -> Parsed<Cow<'a, str>> {
        let (bytes, mut end) = (self.rest.as_bytes(), 1);
        while *bytes.get(end).ok_or_else(cut_off)? != quote {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        let (quoted, inside) = (&self.rest[..=end], &self.rest[1..end]);
        self.line += inside.matches('\n').count() as u32;
        self.advance(end + 1);
        let unescaped = inside.contains('\\').then(|| serde_json::from_str(quoted).ok());
        Ok(unescaped.flatten().map_or(inside.into(), Cow::Owned))
    }

    /// A value of Mathematica's, such as `(-3*Pi)/4`. A backslash joins its lines.
    fn expression(&mut self) -> Parsed<Value<'a>> {
        let length = self.rest.find([',', '{', '}']).ok_or_else(cut_off)?;
        let written = self.advance(self.rest[..length].find("(*").unwrap_or(length));
        self.line += written.matches('\n').count() as u32;
        match trim(written) {
            "" => Err(malformed("a value is missing before a comma")),
            text if text.contains('\\') => Ok(Value::Scalar(text.replace("\\\n", "").into())),
            text => Ok(Value::Scalar(text.into())),
        }
    }

    /// A number or a name, which any of `ends` also ends.
    fn word(&mut self, ends: &[u8]) -> Parsed<&'a str> {
        let is_end = |byte: &u8| {
            byte.is_ascii_whitespace() || b",;[](){}\"".contains(byte) || ends.contains(byte)
        };
        let length_of = |text: &str| text.bytes().take_while(|byte| !is_end(byte)).count();
        let length = length_of(self.rest);
        // A quotient may have spaces around its stroke.
        let below = self.rest[length..].strip_prefix(" / ").map_or(0, |below| 3 + length_of(below));
        match length + below {
            0 if self.rest.starts_with(',') => Err(malformed("a value is missing before a comma")),
            0 => Err(self.unexpected("a value")),
            length => Ok(self.advance(length)),
        }
    }

    /// The next byte that is neither a space nor in a comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.rest.as_bytes() {
                [b'\n', after @ ..] => {
                    // The end of the text belongs to its last line.
                    self.line += u32::from(!after.is_empty());
                    self.advance(1)
                }
                [b' ' | b'\t', ..] => self.advance(1),
                [0xc2, 0xa0, ..] => self.advance(2),
                [b'#', ..] | [b'/', b'/', ..] => {
                    self.comment(self.rest.find('\n').unwrap_or(self.rest.len()))
                }
                [b'\\', b'\n', ..] => self.advance(1),
                [b'(', b'*', ..] if self.is_mathematica => self.comment(comment_length(self.rest)),
                other => return other.first().copied(),
            };
        }
    }

    fn comment(&mut self, length: usize) -> &'a str {
        let written = self.advance(length);
        if self.comments.len() < MOST_COMMENTS {
            let words = written
                .trim_start_matches(['#', '/'])
                .trim_start_matches("(*")
                .trim_end_matches("*)");
            self.comments.push((self.line as usize, trim(words)));
        }
        self.line += written.matches('\n').count() as u32;
        written
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, mark: u8) -> bool {
        let is_next = self.peek() == Some(mark);
        self.advance(usize::from(is_next));
        is_next
    }

    fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", mark as char))) }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        match self.rest.lines().next() {
            Some(found) => malformed(format!("expected {wanted} before `{}`", excerpt(found))),
            None => cut_off(),
        }
    }
}

fn has_fraction(node: &Node) -> bool {
    node.text().and_then(|it| it.parse().ok()).is_some_and(|it: f64| it.fract() != 0.0)
        || node.children().any(has_fraction)
}

fn cut_off() -> Fault {
    malformed("the file is cut off: a bracket or a quote is open")
}

/// The length of the `(* comment *)` that starts a text. It may hold others.
fn comment_length(text: &str) -> usize {
    let mut depth = 0;
    let closes = |pair: &[u8]| {
        depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
        depth == 0
    };
    text.as_bytes().windows(2).position(closes).map_or(text.len(), |at| at + 2)
}
