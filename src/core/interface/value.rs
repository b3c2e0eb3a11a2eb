//! Numbers, words and lists, as they enter and leave the library.

use clap::ValueEnum;

use super::error::Error;
use crate::problem::{self, Number, excerpt};

/// The value of a key. Floats, whole numbers, text, arrays and vectors all convert into one.
///
/// Numbers that are read back are [`Text`](Self::Text), with every digit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// It means its shortest decimal, so `0.1` is exactly one tenth.
    Float(f64),
    /// An exact number such as `0.1`, `1e-30` or `1/3`, or else a word.
    Text(String),
    /// Such as that of `fixed`.
    Bool(bool),
    /// Such as a point, or a list of points.
    List(Vec<Value>),
}

impl Value {
    /// The nearest float, if it is a finite number.
    pub fn as_f64(&self) -> Option<f64> {
        self.number("").ok().map(|number| number.value())
    }

    /// The text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The elements, if it is a list.
    pub fn as_list(&self) -> Option<&[Value]> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    #[doc(hidden)]
    pub fn exactly(number: &Number) -> Self {
        Self::Text(number.text().to_owned())
    }

    #[doc(hidden)]
    pub fn list_of(numbers: &[Number]) -> Self {
        Self::List(numbers.iter().map(Self::exactly).collect())
    }

    #[doc(hidden)]
    pub fn of(parameter: &problem::Value) -> Self {
        match parameter {
            problem::Value::Word(word) => word.as_str().into(),
            other => other.nested(&Self::exactly, &Self::List),
        }
    }

    /// The number that is given for `key`.
    #[doc(hidden)]
    pub fn number(&self, key: &str) -> Result<Number, Error> {
        let number = match self {
            Self::Float(float) => Number::from_f64(*float),
            Self::Text(text) => text.trim().parse(),
            Self::Bool(_) | Self::List(_) => return Err(expected(key, "one number")),
        };
        number.map_err(|invalid| Error::invalid(invalid).at(key))
    }

    #[doc(hidden)]
    pub fn numbers(&self, key: &str) -> Result<Vec<Number>, Error> {
        let list = self.as_list().ok_or_else(|| expected(key, "a list of numbers"))?;
        list.iter().map(|element| element.number(key)).collect()
    }

    /// The value of a shape's key.
    #[doc(hidden)]
    pub fn parameter(&self, key: &str) -> Result<problem::Value, Error> {
        Ok(match self {
            Self::Text(word) if matches!(key, "shape" | "center" | "free") => word.as_str().into(),
            Self::List(list) if list.iter().all(|element| element.as_list().is_some()) => {
                problem::Value::List(
                    list.iter().map(|it| it.parameter(key)).collect::<Result<_, _>>()?,
                )
            }
            Self::List(_) => problem::Value::Numbers(self.numbers(key)?.into()),
            _ => problem::Value::Number(self.number(key)?),
        })
    }
}

pub fn expected(key: &str, what: &str) -> Error {
    Error::invalid(format!("`{key}` must be {what}"))
}

/// The choice that a word stands for, as the command's flag for `option` reads it.
pub fn choice<T: ValueEnum>(option: &str, word: &str) -> Result<T, Error> {
    T::from_str(word, true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let known: Vec<_> = known.map(|value| value.get_name().to_owned()).collect();
        let (word, known) = (excerpt(word), known.join(", "));
        Error::usage(format!("{option} must be one of {known}, not `{word}`"))
    })
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<i32> for Value {
    fn from(whole: i32) -> Self {
        Self::Float(whole.into())
    }
}

impl From<u32> for Value {
    fn from(whole: u32) -> Self {
        Self::Float(whole.into())
    }
}

impl From<usize> for Value {
    fn from(whole: usize) -> Self {
        Self::Text(whole.to_string())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(list: [T; N]) -> Self {
        Vec::from(list).into()
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(list: Vec<T>) -> Self {
        Self::List(list.into_iter().map(T::into).collect())
    }
}
