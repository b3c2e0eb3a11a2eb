//! Our format where it lies inside another document, read as strictly as on its own.

use std::cell::Cell;

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::scalar::ByString;
use super::schema::{Part, State, Visit};
use crate::formats::build::Reading;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::{Node, Value, plain_message};

pub fn read_node(node: &Node, reading: &mut Reading) -> Parsed<()> {
    visit(node, Part::Document, reading)
}

pub fn read_container_node(node: &Node, reading: &mut Reading) -> Parsed<()> {
    visit(node, Part::Container, reading)
}

fn visit(node: &Node, part: Part, reading: &mut Reading) -> Parsed<()> {
    let (mut state, latest) = (State::new(reading), Cell::new(node));
    let source = Source { key: None, node, latest: &latest };
    Visit::<ByString>::new(&mut state, part).deserialize(source).map_err(|error| {
        latest.get().blame(state.fault.unwrap_or_else(|| malformed(plain_message(&error))))
    })
}

/// A node, or the key before it.
#[derive(Clone, Copy)]
struct Source<'s, 't> {
    key: Option<&'t str>,
    node: &'t Node<'t>,
    /// The last node that was visited, whose line an error gets.
    latest: &'s Cell<&'t Node<'t>>,
}

impl<'de> Deserializer<'de> for Source<'_, '_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.latest.set(self.node);
        let of = |key, node| Self { key, node, ..self };
        match (self.key, &self.node.value) {
            (Some(key), _) => visitor.visit_str(key),
            (_, Value::Null) => visitor.visit_unit(),
            (_, Value::Scalar(text)) => visitor.visit_str(text),
            (_, Value::List(elements)) => {
                visitor.visit_seq(SeqDeserializer::new(elements.iter().map(|node| of(None, node))))
            }
            (_, Value::Map(entries)) => {
                let pairs = entries.iter().map(|(key, node)| (of(Some(key), node), of(None, node)));
                visitor.visit_map(MapDeserializer::new(pairs))
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.latest.set(self.node);
        match (self.key, &self.node.value) {
            (None, Value::Null) => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Source<'_, '_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
