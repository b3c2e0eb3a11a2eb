//! One closed path, as it was written.

use std::sync::Arc;

use crate::problem::length::check_coordinate;
use crate::problem::limits::MAX_BULGE;
use crate::problem::{Invalid, Number, Value, excerpt};

/// Vertices that may repeat, lie in line and run either way.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub points: Arc<[[Number; 2]]>,
    /// That of the side from each vertex to the next, or none if all are straight.
    bulges: Arc<[Number]>,
}

impl Ring {
    /// From each vertex's x, y and bulge.
    pub fn new(vertices: impl IntoIterator<Item = [Number; 3]>) -> Self {
        let parts = vertices.into_iter().map(|[x, y, bulge]| ([x, y], bulge));
        let (points, mut bulges): (Vec<_>, Vec<_>) = parts.unzip();
        if bulges.iter().all(Number::is_zero) {
            bulges.clear();
        }
        Self { points: points.into(), bulges: bulges.into() }
    }

    /// A circle about the origin.
    pub fn circle(radius: &Number) -> Self {
        Self::new([radius.clone(), radius.negated()].map(|x| [x, Number::ZERO, Number::ONE]))
    }

    /// The ring that is the value of `key`.
    pub fn of(key: &'static str, value: &Value) -> Result<Self, Invalid> {
        let vertex = |value: &Value| match value {
            Value::Numbers(numbers) => match &numbers[..] {
                [x, y] => Some([x.clone(), y.clone(), Number::ZERO]),
                [x, y, bulge] => Some([x, y, bulge].map(Number::clone)),
                _ => None,
            },
            _ => None,
        };
        let ring = match value {
            Value::Points(points) => Some(Self { points: points.clone(), bulges: [].into() }),
            Value::List(all) => all.iter().map(vertex).collect::<Option<Vec<_>>>().map(Self::new),
            Value::Word(_) | Value::Number(_) | Value::Numbers(_) => None,
        };
        ring.ok_or(Self::expected(key))
    }

    /// The refusal of any other value.
    pub fn expected(key: &'static str) -> Invalid {
        let what = match key {
            "holes" => "a list of rings, each a list of points [x, y] or [x, y, bulge]",
            _ => "a list of points [x, y] or [x, y, bulge]",
        };
        Invalid::Expected { key, what }
    }

    /// The inverse of [`Self::of`]. Only the start of an arc has a third number.
    pub fn value(&self) -> Value {
        if self.is_straight() {
            return Value::Points(self.points.clone());
        }
        let vertex = |(index, point): (usize, &[Number; 2])| {
            Value::Numbers(point.iter().chain(self.bulge(index)).cloned().collect())
        };
        Value::List(self.points.iter().enumerate().map(vertex).collect())
    }

    pub fn is_straight(&self) -> bool {
        self.bulges.is_empty()
    }

    /// The bulge of the side that starts at a vertex, if it is an arc.
    pub fn bulge(&self, index: usize) -> Option<&Number> {
        self.bulges.get(index).filter(|bulge| !bulge.is_zero())
    }

    /// The vertices at which a side of some length starts.
    pub fn starts(&self) -> Vec<usize> {
        let next = |index: usize| &self.points[(index + 1) % self.points.len()];
        let is_repeated = |&k: &usize| self.points[k].iter().zip(next(k)).all(|(a, b)| a.equals(b));
        (0..self.points.len()).filter(|index| !is_repeated(index)).collect()
    }

    /// The ring with each coordinate changed, by a map that keeps circles and their sense.
    pub fn mapped(
        &self,
        map: impl Fn(usize, &Number) -> Result<Number, Invalid>,
    ) -> Result<Self, Invalid> {
        let points = self.points.iter().map(|[x, y]| Ok([map(0, x)?, map(1, y)?]));
        Ok(Self { points: points.collect::<Result<_, Invalid>>()?, bulges: self.bulges.clone() })
    }

    pub(super) fn check_numbers(&self, key: &'static str) -> Result<(), Invalid> {
        self.points.iter().flatten().try_for_each(|number| check_coordinate(key, number))?;
        match self.bulges.iter().find(|bulge| bulge.value().abs() > MAX_BULGE) {
            Some(bulge) => Err(Invalid::Bulge(excerpt(bulge.text()))),
            None => Ok(()),
        }
    }
}
