//! Parses JSON, JSON Lines and what Python prints.
//!
//! A JSON parser will not do: `json.dump` writes NaN, and `print` writes tuples, single quotes,
//! `array(...)` and arrays without commas. Nothing is evaluated.

use std::borrow::Cow;

use super::text::TOO_DEEP;
use super::tree::{MOST_VALUES, Node, TOO_MANY_VALUES, Value};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::problem::excerpt;
use crate::problem::limits::MAX_NESTING;

/// Calls that stand for their first argument, as `np.float64(0.5)` does.
#[rustfmt::skip]
const CONSTRUCTORS: [&str; 12] = [
    "array", "asarray", "Array", "matrix", "tensor", "float", "float32", "float64", "int32", "int64",
    "str_", "Decimal",
];

/// The text's one value. Several values make a list, and assignments make a map.
pub fn parse(text: &str) -> Parsed<Node<'_>> {
    let mut parser = Parser { rest: text, line: 1, values: 0 };
    parser.document().map_err(|fault| fault.at(parser.line as usize))
}

struct Parser<'a> {
    rest: &'a str,
    line: u32,
    values: usize,
}

impl<'a> Parser<'a> {
    fn document(&mut self) -> Parsed<Node<'a>> {
        let (mut named, mut bare) = (Vec::new(), Vec::new());
        while self.peek().is_some() {
            match (self.assigned_name(), self.value(0)?) {
                (Some(name), value) if bare.is_empty() => named.push((name.into(), value)),
                (None, value) if named.is_empty() && !value.is_leaf() => bare.push(value),
                (_, value) => {
                    let found = excerpt(value.text().unwrap_or("…"));
                    return Err(malformed(format!("`{found}` stands outside the brackets")));
                }
            }
            let _ = self.eat(b';') || self.eat(b',');
        }
        Ok(match bare.len() {
            0 => Node::map(named),
            1 => bare.remove(0),
            _ => Node::list(bare),
        })
    }

    /// Takes `name =` if it comes next.
    fn assigned_name(&mut self) -> Option<&'a str> {
        self.peek();
        let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
        let after = self.rest.trim_start_matches(is_name);
        let name = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.trim_start_matches(' ').strip_prefix('=').filter(|_| !name.is_empty())?;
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
        // What follows, such as `dtype=float32`, changes no digit.
        while self.eat(b',') && self.assigned_name().is_some() {
            self.value(depth)?;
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

    /// A number or a name, which any of `ends` also ends.
    fn word(&mut self, ends: &[u8]) -> Parsed<&'a str> {
        let is_end = |byte: &u8| {
            byte.is_ascii_whitespace() || b",;[](){}\"".contains(byte) || ends.contains(byte)
        };
        match self.rest.bytes().take_while(|byte| !is_end(byte)).count() {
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
                    self.advance(self.rest.find('\n').unwrap_or(self.rest.len()))
                }
                other => return other.first().copied(),
            };
        }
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

fn cut_off() -> Fault {
    malformed("the file is cut off: a bracket or a quote is open")
}
