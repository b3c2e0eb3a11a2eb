//! Named values and arrays, as JSON, YAML and NumPy's archives hold them. Numbers stay text.

use std::borrow::Cow;

use super::numeral::is_numeral;
use super::text::fold;
use crate::formats::error::{Cause, Fault};

/// A tree takes about 60 bytes for each value, so it is held to this many.
pub const MOST_VALUES: usize = 12_000_000;
pub const TOO_MANY_VALUES: Cause =
    Cause::Limit { what: "the number of values", limit: "12,000,000" };

#[derive(Clone, Debug, PartialEq)]
pub struct Node<'a> {
    /// Where it starts, or 0 in a file that has no lines.
    pub line: u32,
    pub value: Value<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    /// A number as it was written, or a string.
    Scalar(Cow<'a, str>),
    List(Vec<Node<'a>>),
    /// In the file's order. A key may be repeated.
    Map(Vec<Entry<'a>>),
}

pub type Entry<'a> = (Cow<'a, str>, Node<'a>);

impl<'a> Node<'a> {
    pub fn scalar(text: impl Into<Cow<'a, str>>) -> Self {
        Self { line: 0, value: Value::Scalar(text.into()) }
    }

    pub fn list(elements: Vec<Self>) -> Self {
        Self { line: 0, value: Value::List(elements) }
    }

    pub fn map(entries: Vec<Entry<'a>>) -> Self {
        Self { line: 0, value: Value::Map(entries) }
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Scalar(text) = &self.value { Some(text) } else { None }
    }

    /// Empty unless it is a list.
    pub fn elements(&self) -> &[Self] {
        if let Value::List(elements) = &self.value { elements } else { &[] }
    }

    /// Empty unless it is a map.
    pub fn entries(&self) -> &[Entry<'a>] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    /// A list's elements, or a map's values.
    pub fn children(&self) -> impl Iterator<Item = &Self> + Clone {
        self.elements().iter().chain(self.entries().iter().map(|(_, value)| value))
    }

    /// How many children it has.
    pub fn len(&self) -> usize {
        self.elements().len() + self.entries().len()
    }

    /// The value of a key, in any letter case and punctuation.
    pub fn get(&self, folded: &str) -> Option<&Self> {
        self.entries().iter().find(|(key, _)| fold(key) == folded).map(|(_, value)| value)
    }

    pub fn is_number(&self) -> bool {
        self.text().is_some_and(is_numeral)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value, Value::List(_))
    }

    /// Whether it is a scalar or null.
    pub fn is_leaf(&self) -> bool {
        matches!(self.value, Value::Null | Value::Scalar(_))
    }

    /// Whether it is a list of leaves.
    pub fn is_flat(&self) -> bool {
        self.is_list() && self.elements().iter().all(Self::is_leaf)
    }

    /// Places a fault at this node.
    pub fn blame(&self, fault: Fault) -> Fault {
        if self.line == 0 { fault } else { fault.at(self.line as usize) }
    }
}
