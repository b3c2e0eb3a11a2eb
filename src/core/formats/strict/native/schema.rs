//! The keys of our format, as one streaming serde visitor for both YAML and JSON.
//!
//! It builds no tree, and it follows only the nesting that the format has, so an alias bomb is
//! refused at its first level.

use std::fmt;
use std::marker::PhantomData;

use compact_str::CompactString;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::scalar::{Checked, Syntax, refused};
use crate::formats::build::{
    ContainerKeys, Field, HOLES, MOST_LISTED, ROTATIONS, Reading, Record, named_container, own_key,
    repeated_key, too_long, unknown_item_key, unknown_key, value_of,
};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::fold;
use crate::problem::{Number, Ring, Value, excerpt};

pub const KEYS: [&str; 6] = ["format", "name", "container", "items", "clearance", "margin"];

/// The place in a document that a visitor stands at.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Document,
    Container,
    Items,
    Item,
    /// The mapping behind an item's `<<`.
    Inherited,
    /// The container's centre.
    Center,
    Vertices,
    Vertex,
    Holes,
    Rotations,
}

/// What the visitors of one document share.
pub struct State<'r, 'a> {
    pub reading: &'r mut Reading<'a>,
    /// The fault behind a serde error, which itself carries only the place.
    pub fault: Option<Fault>,
    /// What an inner visitor has read for the one around it.
    pub inherited: Option<Record>,
    value: Option<Value>,
    vertex: Option<[Number; 3]>,
}

impl<'r, 'a> State<'r, 'a> {
    pub fn new(reading: &'r mut Reading<'a>) -> Self {
        Self { reading, fault: None, inherited: None, value: None, vertex: None }
    }

    fn lift<T, E: de::Error>(&mut self, outcome: Parsed<T>) -> Result<T, E> {
        outcome.map_err(|fault| {
            self.fault = Some(fault);
            refused()
        })
    }
}

pub struct Visit<'s, 'r, 'a, S> {
    state: &'s mut State<'r, 'a>,
    part: Part,
    syntax: PhantomData<S>,
}

fn number(reading: &mut Reading, key: &str, text: Option<&str>) -> Parsed<Number> {
    reading.number(key, text.unwrap_or("null"))
}

impl<'s, 'r, 'a, 'de, S: Syntax> Visit<'s, 'r, 'a, S> {
    pub fn new(state: &'s mut State<'r, 'a>, part: Part) -> Self {
        Self { state, part, syntax: PhantomData }
    }

    fn enter(&mut self, part: Part) -> Visit<'_, 'r, 'a, S> {
        Visit::new(self.state, part)
    }

    /// Reads a key or a value through `check`.
    fn scalar<T>(
        &mut self,
        check: impl FnOnce(&mut Reading, Option<&str>) -> Parsed<T>,
    ) -> impl DeserializeSeed<'de, Value = T> {
        let State { reading, fault, .. } = &mut *self.state;
        let check = move |text: Option<&str>| check(reading, text);
        Checked { fault, check, syntax: PhantomData::<S> }
    }

    fn text(&mut self) -> impl DeserializeSeed<'de, Value = Option<String>> {
        self.scalar(|_, text| Ok(text.map(String::from)))
    }

    fn push<E: de::Error>(self, record: Record) -> Result<(), E> {
        let pushed = self.state.reading.push(record);
        self.state.lift(pushed)
    }

    fn document<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        let mut seen = Vec::new();
        while let Some(key) =
            map.next_key_seed(self.scalar(|_, written| top_key(written.unwrap_or("null"), &seen)))?
        {
            match key {
                "format" => {
                    map.next_value_seed(self.scalar(|reading, version| {
                        reading.check_version(version.unwrap_or("null"))
                    }))?
                }
                "name" => self.state.reading.name = map.next_value_seed(self.text())?,
                "container" => map.next_value_seed(self.enter(Part::Container))?,
                "items" => map.next_value_seed(self.enter(Part::Items))?,
                _ => map.next_value_seed(
                    self.scalar(|reading, gap| reading.set_gap(key, gap.unwrap_or("null"))),
                )?,
            }
            seen.push(key);
        }
        Ok(())
    }

    fn container<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        let mut keys = ContainerKeys::default();
        while let Some(key) =
            map.next_key_seed(self.scalar(|_, key| keys.admit(key.unwrap_or("null"))))?
        {
            match key {
                "shape" => keys.shape = map.next_value_seed(self.text())?,
                "free" => {
                    let side = map.next_value_seed(self.text())?;
                    keys.others.push(key, side.as_deref().unwrap_or("null"));
                }
                "center" | "vertices" | HOLES => {
                    let part = list_of(key).map_or(Part::Center, |(_, part)| part);
                    map.next_value_seed(self.enter(part))?;
                    keys.others.0.extend(self.state.value.take().map(|value| (key, value)));
                }
                _ => {
                    let value = self.scalar(|reading, text| number(reading, key, text));
                    keys.numbers.push((key, map.next_value_seed(value)?));
                }
            }
        }
        self.state.reading.container = Some(self.state.lift(keys.finish())?);
        Ok(())
    }

    fn item<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        let (mut record, mut base) = (Record::default(), None);
        let as_written =
            |_: &mut Reading, key: Option<&str>| Ok(CompactString::from(key.unwrap_or("null")));
        while let Some(key) = map.next_key_seed(self.scalar(as_written))? {
            if key == "<<" && base.is_none() {
                map.next_value_seed(self.enter(Part::Inherited))?;
                base = self.state.inherited.take();
            } else if let Some((key, part)) = list_of(&key) {
                map.next_value_seed(self.enter(part))?;
                let value = self.state.value.take();
                let put = value.map_or(Ok(()), |value| record.put_other(key, value));
                self.state.lift(put)?;
            } else {
                map.next_value_seed(
                    self.scalar(|reading, text| set_key(reading, &mut record, &key, text)),
                )?;
            }
        }
        if let Some(base) = base {
            record.inherit(base);
        }
        if self.part == Part::Inherited {
            self.state.inherited = Some(record);
            return Ok(());
        }
        self.push(record)
    }

    fn point<Q: SeqAccess<'de>>(mut self, mut list: Q) -> Result<(), Q::Error> {
        let mut numbers = [None, None, None, None];
        for (key, slot) in ["x", "y", "bulge", "a fourth number"].into_iter().zip(&mut numbers) {
            *slot =
                list.next_element_seed(self.scalar(|reading, text| number(reading, key, text)))?;
            if slot.is_none() {
                break;
            }
        }
        let [x, y, bulge, fourth] = numbers;
        match (x, y, bulge, fourth, self.part) {
            (Some(x), Some(y), bulge, None, Part::Vertex) => {
                self.state.vertex = Some([x, y, bulge.unwrap_or(Number::ZERO)]);
            }
            (Some(x), Some(y), None, ..) => self.state.value = Some(Value::Numbers([x, y].into())),
            (.., Part::Vertex) => {
                return Err(de::Error::custom("a vertex is [x, y] or [x, y, bulge]"));
            }
            _ => return Err(de::Error::custom("a point must have two numbers, [x, y]")),
        }
        Ok(())
    }

    fn vertices<Q: SeqAccess<'de>>(mut self, mut list: Q) -> Result<(), Q::Error> {
        let mut points = Vec::new();
        while list.next_element_seed(self.enter(Part::Vertex))?.is_some() {
            points.extend(self.state.vertex.take());
            self.check_length("vertices", points.len())?;
        }
        self.state.value = Some(Ring::new(points).value());
        Ok(())
    }

    fn holes<Q: SeqAccess<'de>>(mut self, mut list: Q) -> Result<(), Q::Error> {
        let (mut rings, mut vertices) = (Vec::new(), 0);
        while list.next_element_seed(self.enter(Part::Vertices))?.is_some() {
            rings.extend(self.state.value.take());
            // An alias may repeat a ring many times, so all their vertices count together.
            vertices += match rings.last() {
                Some(Value::Points(points)) => points.len().max(1),
                Some(Value::List(points)) => points.len(),
                _ => 1,
            };
            self.check_length(HOLES, vertices)?;
        }
        self.state.value = Some(Value::List(rings.into()));
        Ok(())
    }

    fn rotations<Q: SeqAccess<'de>>(mut self, mut list: Q) -> Result<(), Q::Error> {
        let mut angles = Vec::new();
        while let Some(angle) =
            list.next_element_seed(self.scalar(|reading, text| number(reading, ROTATIONS, text)))?
        {
            angles.push(angle);
            self.check_length(ROTATIONS, angles.len())?;
        }
        self.state.value = Some(Value::Numbers(angles.into()));
        Ok(())
    }

    fn check_length<E: de::Error>(&mut self, key: &str, length: usize) -> Result<(), E> {
        self.state.lift(if length > MOST_LISTED { Err(too_long(key).into()) } else { Ok(()) })
    }
}

/// Our spelling of an item's key that takes a list, and that list's part.
fn list_of(key: &str) -> Option<(&'static str, Part)> {
    // Most keys are a letter or two, and a file may have millions.
    match Some(key).filter(|key| key.len() >= HOLES.len()).and_then(own_key)? {
        "vertices" => Some(("vertices", Part::Vertices)),
        HOLES => Some((HOLES, Part::Holes)),
        ROTATIONS => Some((ROTATIONS, Part::Rotations)),
        _ => None,
    }
}

/// Our spelling of a document's key.
fn top_key(written: &str, seen: &[&str]) -> Parsed<&'static str> {
    let folded = fold(written);
    match KEYS.into_iter().find(|key| *key == folded) {
        Some(key) if seen.contains(&key) => Err(repeated_key(written)),
        Some(key) => Ok(key),
        None if folded == "certificate" => {
            Err(malformed("this is a certificate: check_certificate.py checks it"))
        }
        None if Field::named(written).is_some() || own_key(written).is_some() => {
            Err(malformed(format!("`{}` is an item's key: put it in each item", excerpt(written))))
        }
        None => Err(unknown_key(written, &KEYS)),
    }
}

/// Reads one of an item's keys. `None` stands for null.
pub fn set_key(
    reading: &mut Reading,
    record: &mut Record,
    key: &str,
    value: Option<&str>,
) -> Parsed<()> {
    match (Field::named(key), value) {
        (Some(Field::Name), None) => Ok(()),
        (Some(field), value) => reading.set(record, field, value.unwrap_or("null")),
        (None, value) => match own_key(key) {
            Some(key) => reading.set_other(record, key, value.unwrap_or("null")),
            None => Err(reading.in_item(unknown_item_key(key))),
        },
    }
}

impl<'de, S: Syntax> DeserializeSeed<'de> for Visit<'_, '_, '_, S> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, S: Syntax> Visitor<'de> for Visit<'_, '_, '_, S> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self.part {
            Part::Document => "a mapping with `container` and `items`",
            Part::Container => "a container such as {shape: circle}",
            Part::Items => "a list of items",
            Part::Item | Part::Inherited => "an item such as {r: 1}",
            Part::Center => "a point [x, y], or fit",
            Part::Vertices => "a list of points [x, y]",
            Part::Vertex => "a point [x, y]",
            Part::Holes => "a list of rings, each a list of points [x, y]",
            Part::Rotations => "a list of angles such as [0, 90]",
        })
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<(), M::Error> {
        match self.part {
            Part::Document => self.document(map),
            Part::Container => self.container(map),
            Part::Item | Part::Inherited => self.item(map),
            _ => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
        }
    }

    fn visit_seq<Q: SeqAccess<'de>>(mut self, mut list: Q) -> Result<(), Q::Error> {
        match self.part {
            Part::Items => {
                while list.next_element_seed(self.enter(Part::Item))?.is_some() {}
                Ok(())
            }
            Part::Center | Part::Vertex => self.point(list),
            Part::Vertices => self.vertices(list),
            Part::Holes => self.holes(list),
            Part::Rotations => self.rotations(list),
            _ => Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        match self.part {
            Part::Container => {
                self.state.reading.container = Some(self.state.lift(named_container(text))?);
            }
            Part::Center => self.state.value = Some(Value::Word(text.into())),
            Part::Vertices | Part::Holes | Part::Rotations => {
                let key = match self.part {
                    Part::Vertices => "vertices",
                    Part::Holes => HOLES,
                    _ => ROTATIONS,
                };
                let value = value_of(key, text, &mut self.state.reading.numerals);
                self.state.value = Some(self.state.lift(value)?);
            }
            _ => return Err(E::invalid_type(de::Unexpected::Str(&excerpt(text)), &self)),
        }
        Ok(())
    }

    /// One angle needs no brackets.
    fn visit_u64<E: de::Error>(self, whole: u64) -> Result<(), E> {
        match self.part {
            Part::Rotations => self.visit_str(&whole.to_string()),
            _ => Err(E::invalid_type(de::Unexpected::Unsigned(whole), &self)),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        match self.part {
            Part::Document | Part::Items | Part::Container | Part::Rotations | Part::Holes => {
                Ok(())
            }
            _ => Err(E::invalid_type(de::Unexpected::Other("nothing"), &self)),
        }
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.visit_unit()
    }
}
