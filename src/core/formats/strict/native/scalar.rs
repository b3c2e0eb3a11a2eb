//! Single values, taken as the text that was written and checked where they stand.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use crate::formats::error::{Fault, Parsed};

/// YAML or JSON. Each has its own way to a scalar's text, which a float would lose digits of.
pub trait Syntax {
    /// Runs `check` on the next scalar, where `None` stands for null. If it gives nothing, the
    /// error is [`refused`], at the scalar's own line.
    fn scalar<'de, D: Deserializer<'de>, T>(
        deserializer: D,
        check: impl FnOnce(Option<&str>) -> Option<T>,
    ) -> Result<T, D::Error>;
}

/// YAML, or a tree: either gives a scalar's own text when it is asked for a string.
pub struct ByString;

impl Syntax for ByString {
    fn scalar<'de, D: Deserializer<'de>, T>(
        deserializer: D,
        check: impl FnOnce(Option<&str>) -> Option<T>,
    ) -> Result<T, D::Error> {
        deserializer.deserialize_option(ScalarText(check))
    }
}

struct ScalarText<F>(F);

impl<'de, T, F: FnOnce(Option<&str>) -> Option<T>> Visitor<'de> for ScalarText<F> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a single value")
    }

    fn visit_none<E: de::Error>(self) -> Result<T, E> {
        self.0(None).ok_or_else(refused)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_str(self)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.0(Some(text)).ok_or_else(refused)
    }
}

/// The error that carries the place of a fault, which is itself kept aside.
pub fn refused<E: de::Error>() -> E {
    E::custom("refused")
}

/// Reads a scalar through a check, and keeps the check's fault.
pub struct Checked<'f, S, F> {
    pub fault: &'f mut Option<Fault>,
    pub check: F,
    pub syntax: PhantomData<S>,
}

impl<'de, S: Syntax, T, F: FnOnce(Option<&str>) -> Parsed<T>> DeserializeSeed<'de>
    for Checked<'_, S, F>
{
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        S::scalar(deserializer, |text| {
            (self.check)(text).map_err(|fault| *self.fault = Some(fault)).ok()
        })
    }
}
