//! What a file says of one item, and the item and pose that this makes.

use std::sync::Arc;

use super::field::{Field, ROTATIONS, repeated_key};
use super::shape_word::respell_shape;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::{half, integer, whole};
use crate::problem::rounding::exactly;
use crate::problem::{Angle, ExactEgg, ExactShape, Invalid, Number, Parameters, Value, excerpt};

#[derive(Clone, Default)]
pub struct Record {
    /// By `Field`, up to the name.
    numbers: [Option<Number>; Field::Name as usize],
    pub name: Option<Arc<str>>,
    /// What `theta` was called, which decides how far its unit is trusted.
    pub theta_field: Option<Field>,
    /// Whether it is a row of a table that we did not write, so that `--anchor` applies.
    pub is_foreign: bool,
    /// The keys that circles and eggs can do without: `shape`, a polygon's, and the rules.
    others: Parameters,
}

/// A pose as it was written, before the item's kind decides whether degrees stay exact.
pub type WrittenPose = (Number, Number, Angle);

impl Record {
    pub fn put(&mut self, field: Field, number: Number) -> Parsed<()> {
        if field.kept_as() == Field::Theta {
            self.theta_field = Some(field);
        }
        match self.numbers[field.kept_as() as usize].replace(number) {
            Some(_) => Err(repeated_key(field.key())),
            None => Ok(()),
        }
    }

    /// Sets a key that is no [`Field`].
    pub fn put_other(&mut self, key: &'static str, value: Value) -> Parsed<()> {
        if self.has_other(key) {
            return Err(repeated_key(key));
        }
        self.others.push(key, value);
        Ok(())
    }

    pub fn has(&self, field: Field) -> bool {
        self.numbers[field as usize].is_some()
    }

    pub fn has_other(&self, key: &str) -> bool {
        self.other(key).is_some()
    }

    pub fn other(&self, key: &str) -> Option<&Value> {
        self.others.0.iter().find(|(own, _)| *own == key).map(|(_, value)| value)
    }

    pub fn take(&mut self, field: Field) -> Option<Number> {
        self.numbers[field as usize].take()
    }

    pub fn take_other(&mut self, key: &str) -> Option<Value> {
        let place = self.others.0.iter().position(|(own, _)| *own == key)?;
        Some(self.others.0.remove(place).1)
    }

    /// Fills this record's gaps from another, as YAML's merge key does.
    pub fn inherit(&mut self, mut base: Self) {
        for (own, inherited) in self.numbers.iter_mut().zip(base.numbers) {
            *own = own.take().or(inherited);
        }
        self.name = self.name.take().or(base.name);
        self.theta_field = self.theta_field.or(base.theta_field);
        base.others.0.retain(|(key, _)| !self.has_other(key));
        self.others.0.append(&mut base.others.0);
    }

    pub fn halve_axes(&mut self) -> Parsed<()> {
        self.divide([Field::A, Field::B], 2)
    }

    pub fn negate_angle(&mut self) -> Parsed<()> {
        self.divide([Field::Theta, Field::ThetaDegrees], -1)
    }

    fn divide(&mut self, fields: [Field; 2], divisor: i32) -> Parsed<()> {
        for field in fields {
            if let Some(number) = &mut self.numbers[field as usize] {
                *number = exactly(&(number.exact() / integer(divisor)))?;
            }
        }
        Ok(())
    }

    pub fn drop_zeros(&mut self, fields: [Field; 4]) {
        for field in fields {
            self.numbers[field as usize].take_if(|number| number.is_zero());
        }
    }

    /// About how many bytes it takes to write out.
    pub fn text_length(&self) -> u64 {
        let digits: usize = self.numbers.iter().flatten().map(|number| number.text().len()).sum();
        (digits + self.name.as_deref().map_or(0, str::len)) as u64 + text_length(&self.others)
    }

    pub fn take_count(&mut self) -> Parsed<u64> {
        let Some(count) = self.take(Field::Count) else { return Ok(1) };
        whole(&count).filter(|count| *count > 0).ok_or_else(|| {
            malformed(format!("count must be a whole number from 1, not {}", excerpt(count.text())))
        })
    }

    /// Takes `fixed` or `keep_out`.
    pub fn take_truth(&mut self, key: &str) -> bool {
        self.take_other(key) == Some("true".into())
    }

    pub fn take_rotations(&mut self) -> Option<Arc<[Number]>> {
        match self.take_other(ROTATIONS)? {
            Value::Numbers(angles) => Some(angles),
            Value::Word(_) | Value::Number(_) | Value::Points(_) | Value::List(_) => None,
        }
    }

    /// All keys of its shape, if it has a `shape` or a polygon's keys. The rules must be taken first.
    pub fn take_shape_keys(&mut self) -> Parsed<Option<Parameters>> {
        if self.others.0.is_empty() {
            return Ok(None);
        }
        let is_round = self.has(Field::R) || self.has(Field::Diameter) || self.has(Field::A);
        if self.has_other("width") && !self.has_other("shape") && !is_round {
            return Err(malformed(
                "a width needs `shape: rectangle`, and an ellipse takes its half-axes a and b",
            ));
        }
        if self.has_other("side") && !self.has_other("shape") {
            return Err(malformed(
                "a side needs a `shape` such as hexagon, or polygon with `sides`",
            ));
        }
        let mut keys = std::mem::take(&mut self.others);
        respell_shape(&mut keys)?;
        if let Some(diameter) = self.take(Field::Diameter) {
            keys.push("r", &half(&diameter)?);
        }
        for field in [Field::R, Field::A, Field::B, Field::P, Field::T] {
            keys.0.extend(self.take(field).map(|number| (field.key(), Value::Number(number))));
        }
        Ok(Some(keys))
    }

    /// The circle or egg of a record that has no `shape`, unless no size is given.
    pub fn take_egg(&mut self) -> Parsed<Option<ExactShape>> {
        let p = self.take(Field::P).unwrap_or(Number::TWO);
        let t = self.take(Field::T).unwrap_or(Number::ZERO);
        let is_round = p.equals(&Number::TWO) && t.is_zero();
        let sizes = [Field::R, Field::Diameter, Field::A, Field::B].map(|field| self.take(field));
        let egg = match sizes {
            [None, None, Some(a), Some(b)] => ExactEgg::new(a, b, p, t)?,
            [None, None, None, None] if is_round => return Ok(None),
            [Some(radius), None, None, None] if is_round => ExactEgg::circle(radius)?,
            [None, Some(diameter), None, None] if is_round => ExactEgg::circle(half(&diameter)?)?,
            [None, None, ..] => return Err(malformed("an egg needs both a and b")),
            [.., None, None] if !is_round => {
                return Err(malformed("a circle takes no p or t: give an egg's a and b instead"));
            }
            _ => return Err(malformed("there are two sizes: give either r, or a and b")),
        };
        Ok(Some(egg.into()))
    }

    pub fn take_angle(&mut self) -> Parsed<Option<Angle>> {
        match [Field::Theta, Field::ThetaDegrees].map(|field| self.take(field)) {
            [theta, None] => Ok(theta.map(Angle::Radians)),
            [None, degrees] => Ok(degrees.map(Angle::Degrees)),
            _ => Err(Invalid::TwoAngles.into()),
        }
    }

    pub fn take_pose(&mut self) -> Parsed<Option<WrittenPose>> {
        match (self.take(Field::X), self.take(Field::Y), self.take_angle()?) {
            (Some(x), Some(y), angle) => Ok(Some((x, y, angle.unwrap_or(Angle::ZERO)))),
            (None, None, None) => Ok(None),
            _ => Err(malformed("a pose needs both x and y")),
        }
    }
}

/// About how many bytes some keys' values take to write out.
pub fn text_length(keys: &Parameters) -> u64 {
    let listed = |number: &Number| number.text().len() + ", [] ".len();
    let length = |(_, value): &(&str, Value)| match value {
        Value::Word(word) => word.len(),
        Value::Number(number) => number.text().len(),
        Value::Numbers(numbers) => numbers.iter().map(listed).sum(),
        Value::Points(points) => points.iter().flatten().map(listed).sum(),
        Value::List(_) => value.nested(&listed, &|all| all.into_iter().sum()),
    };
    keys.0.iter().map(length).sum::<usize>() as u64
}
