//! Another program's YAML as a tree.
//!
//! The parser gives a number's own digits only to a caller that knows a scalar comes next. So one
//! pass finds the outline of the tree, and a second fills in its text.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use crate::formats::syntax::tree::{Entry, MOST_VALUES, Node, TOO_MANY_VALUES, Value};
use crate::problem::limits::MAX_FILE_BYTES;

/// `parser` gives a new parser of `text` each time.
pub fn to_tree<'a, D: Deserializer<'a>>(
    text: &'a str,
    parser: impl Fn() -> D,
) -> Result<Node<'a>, D::Error> {
    let mut root = Outline { values: &mut 0 }.deserialize(parser())?;
    let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let source = &mut Source { text, line_ends, copied: 0 };
    Fill { node: &mut root, source }.deserialize(parser())?;
    Ok(root)
}

struct Outline<'c> {
    /// How many there are so far, which aliases multiply.
    values: &'c mut usize,
}

impl<'a> DeserializeSeed<'a> for Outline<'_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Node<'a>, D::Error> {
        *self.values += 1;
        if *self.values > MOST_VALUES {
            return Err(de::Error::custom(TOO_MANY_VALUES));
        }
        Ok(Node { line: 0, value: deserializer.deserialize_any(self)? })
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method<E: de::Error>(self, _: $kind) -> Result<Value<'a>, E> {
            Ok(Value::Scalar("".into()))
        }
    )*};
}

impl<'a> Visitor<'a> for Outline<'_> {
    type Value = Value<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128);
    visit_scalars!(visit_u128: u128, visit_f64: f64, visit_str: &str);

    fn visit_unit<E: de::Error>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    /// A value with a tag of its program's own is not ours to interpret.
    fn visit_enum<T: EnumAccess<'a>>(self, tagged: T) -> Result<Value<'a>, T::Error> {
        tagged.variant::<IgnoredAny>()?.1.newtype_variant::<IgnoredAny>().map(|_| Value::Null)
    }

    fn visit_seq<Q: SeqAccess<'a>>(self, mut list: Q) -> Result<Value<'a>, Q::Error> {
        let mut elements = Vec::new();
        while let Some(element) = list.next_element_seed(Outline { values: self.values })? {
            elements.push(element);
        }
        Ok(Value::List(elements))
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Value<'a>, M::Error> {
        let mut entries = Vec::new();
        while map.next_key::<IgnoredAny>()?.is_some() {
            entries.push(("".into(), map.next_value_seed(Outline { values: self.values })?));
        }
        Ok(Value::Map(entries))
    }
}

struct Source<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    /// The bytes of the scalars so far, which aliases multiply.
    copied: u64,
}

struct Fill<'n, 'a> {
    node: &'n mut Node<'a>,
    source: &'n mut Source<'a>,
}

impl<'a> DeserializeSeed<'a> for Fill<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.node.value {
            Value::Null => deserializer.deserialize_ignored_any(IgnoredAny).map(drop),
            Value::Scalar(_) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'a> Fill<'_, 'a> {
    fn set<E: de::Error>(self, text: Cow<'a, str>) -> Result<(), E> {
        self.source.copied += text.len() as u64;
        if self.source.copied > MAX_FILE_BYTES {
            return Err(E::custom("with its aliases written out, it is past the limit of 512 MB"));
        }
        self.node.value = Value::Scalar(text);
        Ok(())
    }
}

impl<'a> Visitor<'a> for Fill<'_, 'a> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a single value")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'a str) -> Result<(), E> {
        let offset = text.as_ptr().addr().wrapping_sub(self.source.text.as_ptr().addr());
        self.node.line = 1 + self.source.line_ends.partition_point(|end| *end < offset) as u32;
        self.set(text.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.set(text.to_owned().into())
    }

    fn visit_seq<Q: SeqAccess<'a>>(self, mut list: Q) -> Result<(), Q::Error> {
        if let Value::List(elements) = &mut self.node.value {
            for node in elements.iter_mut() {
                list.next_element_seed(Fill { node, source: self.source })?;
            }
            self.node.line = elements.first().map_or(0, |first| first.line);
        }
        Ok(())
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<(), M::Error> {
        if let Value::Map(entries) = &mut self.node.value {
            for (key, node) in entries.iter_mut() {
                let mut name = Node::scalar("");
                map.next_key_seed(Fill { node: &mut name, source: self.source })?;
                map.next_value_seed(Fill { node, source: self.source })?;
                if let Value::Scalar(text) = name.value {
                    *key = text;
                }
            }
            self.node.line = entries.first().map_or(0, |(_, first)| first.line);
            merge(entries);
        }
        Ok(())
    }
}

/// Replaces YAML's `<<` by those entries of its mapping that are not given beside it.
fn merge(entries: &mut Vec<Entry>) {
    let is_merge = |(key, base): &Entry| key == "<<" && !base.is_list();
    let Some(position) = entries.iter().position(is_merge) else { return };
    if let Value::Map(mut inherited) = entries.remove(position).1.value {
        let own: HashSet<&str> = entries.iter().map(|(key, _)| key.as_ref()).collect();
        inherited.retain(|(key, _)| !own.contains(key.as_ref()));
        entries.append(&mut inherited);
    }
}
