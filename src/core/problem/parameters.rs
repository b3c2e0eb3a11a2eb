//! Shapes as lists of named values.
//!
//! Each kind of item and container gives such a list and is built from one. Files, certificates
//! and the library all go through these lists, so the keys are written down once.

use std::sync::Arc;

use compact_str::CompactString;
use num_traits::ToPrimitive;
use serde_json::{Map, Value as Json};

use super::{Invalid, Number, excerpt};

/// The names of regular polygons, which items and containers share.
const REGULAR: [(&str, u32); 5] =
    [("triangle", 3), ("square", 4), ("pentagon", 5), ("hexagon", 6), ("octagon", 8)];

/// The value of one key.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Such as the `shape`.
    Word(CompactString),
    Number(Number),
    /// Such as a `center`.
    Numbers(Arc<[Number]>),
    /// Such as `vertices`.
    Points(Arc<[[Number; 2]]>),
    /// Such as `vertices` with bulges, or `holes`.
    List(Arc<[Value]>),
}

impl Value {
    /// Folds a value from its numbers outward, as a writer of nested lists does. A word is no number.
    pub fn nested<T>(&self, number: &impl Fn(&Number) -> T, list: &impl Fn(Vec<T>) -> T) -> T {
        let numbers = |all: &[Number]| list(all.iter().map(number).collect());
        match self {
            Self::Word(_) => list(Vec::new()),
            Self::Number(one) => number(one),
            Self::Numbers(all) => numbers(all),
            Self::Points(points) => list(points.iter().map(|point| numbers(point)).collect()),
            Self::List(all) => list(all.iter().map(|it| it.nested(number, list)).collect()),
        }
    }
}

impl From<&Number> for Value {
    fn from(number: &Number) -> Self {
        Self::Number(number.clone())
    }
}

impl From<u32> for Value {
    fn from(whole: u32) -> Self {
        Self::Number(whole.into())
    }
}

impl From<&str> for Value {
    fn from(word: &str) -> Self {
        Self::Word(word.into())
    }
}

/// Keys with their values, in the order that our files write them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters(pub Vec<(&'static str, Value)>);

impl Parameters {
    pub fn push(&mut self, key: &'static str, value: impl Into<Value>) {
        self.0.push((key, value.into()));
    }

    /// The keys as JSON. Numbers are strings, so that no reader rounds them.
    pub fn to_json(&self) -> Map<String, Json> {
        let entry = |(key, value): &(&str, Value)| {
            let value = match value {
                Value::Word(word) => word.as_str().into(),
                Value::Number(sides) if *key == "sides" => (sides.value() as u32).into(),
                other => other.nested(&|number| number.text().into(), &Json::Array),
            };
            ((*key).to_owned(), value)
        };
        self.0.iter().map(entry).collect()
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(own, _)| *own == key)
    }

    pub(super) fn take(&mut self, key: &str) -> Option<Value> {
        let place = self.0.iter().position(|(own, _)| *own == key)?;
        Some(self.0.remove(place).1)
    }

    pub(super) fn take_number(&mut self, key: &'static str) -> Result<Option<Number>, Invalid> {
        match self.take(key) {
            None => Ok(None),
            Some(Value::Number(number)) => Ok(Some(number)),
            Some(_) => Err(Invalid::Expected { key, what: "one number" }),
        }
    }

    pub(super) fn take_vertices(&mut self) -> Result<Option<Arc<[[Number; 2]]>>, Invalid> {
        match self.take("vertices") {
            None => Ok(None),
            Some(Value::Points(points)) => Ok(Some(points)),
            Some(_) => Err(Invalid::SidesOrVertices),
        }
    }

    /// The `shape` in lower case, and its `sides`. A name such as `hexagon` gives `polygon` and 6.
    pub(super) fn take_shape(&mut self) -> Result<(Option<String>, Option<u32>), Invalid> {
        let word = match self.take("shape") {
            None => None,
            Some(Value::Word(word)) => Some(word.trim().to_lowercase()),
            Some(_) => return Err(Invalid::Expected { key: "shape", what: "a word" }),
        };
        let count = |sides: Number| {
            let whole = Some(sides.exact()).filter(|sides| sides.is_integer());
            whole.and_then(|sides| sides.to_u32()).ok_or(Invalid::Sides(excerpt(sides.text())))
        };
        let sides = self.take_number("sides")?.map(count).transpose()?;
        match REGULAR.iter().find(|(name, _)| Some(*name) == word.as_deref()) {
            Some(&(_, own)) if sides.is_none_or(|sides| sides == own) => {
                Ok((Some("polygon".to_owned()), Some(own)))
            }
            _ if sides.is_some() && word.as_deref() != Some("polygon") => {
                Err(Invalid::Keys("only a polygon takes `sides`".to_owned()))
            }
            _ => Ok((word, sides)),
        }
    }

    /// The remaining keys in alphabetical order, with their values, if all are numbers.
    pub(super) fn into_numbers(mut self) -> Result<Vec<(&'static str, Number)>, Invalid> {
        self.0.sort_by_key(|(key, _)| *key);
        let number = |(key, value)| match value {
            Value::Number(number) => Ok((key, number)),
            _ if key == "vertices" => Err(Invalid::Keys("only a polygon takes `vertices`".into())),
            _ => Err(Invalid::Expected { key, what: "one number" }),
        };
        self.0.into_iter().map(number).collect()
    }
}

/// The refusal of keys that do not size a shape.
pub(super) fn wrong_size(shape: &str, wanted: &str, given: &[(&str, Number)]) -> Invalid {
    let article = if shape.starts_with('e') { "an" } else { "a" };
    let given = given.iter().map(|(key, _)| *key).collect::<Vec<_>>().join(" and ");
    let instead = if given.is_empty() { String::new() } else { format!(", not by {given}") };
    Invalid::Keys(format!("{article} {shape} is sized by {wanted}{instead}"))
}
