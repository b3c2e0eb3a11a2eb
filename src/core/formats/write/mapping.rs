//! Items and containers as mappings on one line, with every number as it was written.

use std::borrow::Cow;

use super::content::{Content, Row};
use crate::formats::build::{FIXED, KEEP_OUT};
use crate::formats::syntax::quoted;
use crate::problem::{Container, ExactShape, Number, Parameters, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Yaml,
    Json,
}

/// A mapping on one line, under construction.
struct Mapping {
    syntax: Syntax,
    line: String,
}

impl Mapping {
    fn of(syntax: Syntax, keys: &Parameters) -> Self {
        let mut mapping = Self { syntax, line: String::with_capacity(160) };
        for (key, value) in &keys.0 {
            mapping.entry(
                key,
                &if [FIXED, KEEP_OUT].contains(key) { "true".into() } else { syntax.value(value) },
            );
        }
        mapping
    }

    fn entry(&mut self, key: &str, value: &str) {
        let opening = if self.line.is_empty() { "{" } else { ", " };
        let quote = if self.syntax == Syntax::Json { "\"" } else { "" };
        self.line.extend([opening, quote, key, quote, ": ", value]);
    }

    fn finish(self) -> String {
        self.line + "}"
    }
}

impl Syntax {
    /// JSON has no quotients, so they go in quotes.
    pub fn number(self, number: &Number) -> Cow<'_, str> {
        match self == Self::Json && number.is_fraction() {
            true => quoted(number.text()).into(),
            false => number.text().into(),
        }
    }

    /// In YAML, a simple word that means nothing else goes without quotes.
    pub fn text(self, text: &str) -> String {
        const RESERVED: [&str; 9] = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];
        let is_word = text.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
            && !RESERVED.iter().any(|word| word.eq_ignore_ascii_case(text));
        if self == Self::Yaml && is_word { text.to_owned() } else { quoted(text) }
    }

    pub fn value(self, value: &Value) -> Cow<'_, str> {
        match value {
            Value::Word(word) => self.text(word).into(),
            Value::Number(number) => self.number(number),
            list => list
                .nested(&|number| self.number(number).into_owned(), &|all| {
                    format!("[{}]", all.join(", "))
                })
                .into(),
        }
    }

    pub fn container(self, container: &Container) -> String {
        Mapping::of(self, &container.parameters()).finish()
    }

    fn item(self, row: Row) -> String {
        let Row { item, count, .. } = row;
        let mut mapping = Mapping::of(self, &row.keys());
        if count > 1 {
            mapping.entry("count", &count.to_string());
        }
        if let Some(name) = item.name() {
            mapping.entry("name", &self.text(name));
        }
        mapping.finish()
    }

    pub fn items(self, content: Content<'_>) -> impl Iterator<Item = String> {
        content.rows().map(move |row| self.item(row))
    }
}

/// A container as YAML on one line, which `--container` also takes.
pub fn container_mapping(container: &Container) -> String {
    Syntax::Yaml.container(container)
}

/// A shape's keys as YAML on one line, which `--item` also takes.
pub fn shape_mapping(shape: &ExactShape) -> String {
    Mapping::of(Syntax::Yaml, &shape.parameters()).finish()
}
