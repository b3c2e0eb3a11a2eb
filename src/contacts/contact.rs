//! One contact, with its JSON and text forms.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::geometry::Vector;
use crate::problem::digits::figures;

/// Sides are flush if their directions differ by at most this many radians.
pub const FLUSH: f64 = 1e-6;
/// What counts as zero, as a share of the lengths involved.
pub const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// A line maximum of equation (3), a root of equations (10), or a polygon's equivalent of either.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub(crate) touch: Touch,
    pub(crate) root: Root,
    /// On the item's boundary; for a pair, on the later item's.
    pub(crate) point: Vector,
    /// λ in c = λ∇e for a wall with the unit normal c, and in ∇e_i = λ∇e_j for a pair.
    /// A polygon has no e, and so no multiplier.
    pub(crate) multiplier: Option<f64>,
    /// l_max from the container's centre for a wall, and the earlier item's e for two eggs.
    pub(crate) value: Option<f64>,
    /// The distance from the wall or between the two items, or minus the depth of an overlap.
    pub(crate) gap: f64,
    /// The margin or the clearance that applies, or 0.
    pub(crate) required: f64,
    /// Two eggs have none, since a root of (10) need not be where they come nearest.
    pub(crate) place: Option<Place>,
    /// The keep-out, from 0, if its wall is that of one.
    pub(crate) keep_out: Option<usize>,
}

impl Contact {
    /// How much wider the gap is than it must be. It is negative for a violation.
    pub(crate) fn excess(&self) -> f64 {
        self.gap - self.required
    }

    /// Those of its numbers that apply, by name.
    fn numbers(&self, value_name: &'static str) -> impl Iterator<Item = (&'static str, f64)> {
        let rule = match self.touch {
            Touch::Wall { .. } => "margin",
            Touch::Pair { .. } => "clearance",
        };
        let all = [
            ("multiplier", self.multiplier),
            (value_name, self.value),
            ("gap", Some(self.gap)),
            (rule, Some(self.required).filter(|&required| required > 0.0)),
        ];
        all.into_iter().filter_map(|(name, number)| Some((name, number?)))
    }
}

/// How two boundaries lie where they come nearest.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The item's outward unit normal; for a pair, the earlier item's.
    pub normal: Vector,
    /// That item's, and then the wall's or the later item's.
    pub features: [Feature; 2],
    /// Where two sides are flush, the ends of the stretch along which they face each other.
    pub flush: Option<[Vector; 2]>,
}

/// A part of a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Sharp or rounded.
    Corner,
    Side,
    Curve,
}

impl Feature {
    fn keyword(self) -> &'static str {
        match self {
            Self::Corner => "corner",
            Self::Side => "side",
            Self::Curve => "curve",
        }
    }
}

/// What a contact is between. Items count from 0 here, and from 1 in print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    /// `side` is k in equation (5). A curved wall has no sides.
    Wall { item: usize, side: Option<u32> },
    /// The earlier item comes first.
    Pair { items: [usize; 2], relation: Relation },
}

/// What a contact's value does there, along the boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    Minimum,
    Maximum,
    Inflection,
    /// The value is constant, so every point is a root and this one stands for them all.
    Continuum,
}

/// How two items lie, to within rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Apart,
    /// Their gap is their clearance, which may be 0.
    Touching,
    /// They do not overlap, but their gap is less than their clearance.
    TooClose,
    Crossing,
    /// One lies wholly inside the other.
    Nested,
    Coincident,
}

impl Touch {
    pub fn items(&self) -> &[usize] {
        match self {
            Self::Wall { item, .. } => std::slice::from_ref(item),
            Self::Pair { items, .. } => items,
        }
    }
}

impl Root {
    fn keyword(self) -> &'static str {
        match self {
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
            Self::Inflection => "inflection",
            Self::Continuum => "continuum",
        }
    }
}

impl Relation {
    /// How two items with this gap lie, unless they overlap.
    pub fn of(gap: f64, required: f64, rounding: f64) -> Option<Self> {
        match gap - required {
            excess if excess.abs() <= rounding => Some(Self::Touching),
            excess if excess > 0.0 => Some(Self::Apart),
            _ => (gap >= -rounding).then_some(Self::TooClose),
        }
    }

    fn keyword(self) -> &'static str {
        match self {
            Self::Apart => "apart",
            Self::Touching => "touching",
            Self::TooClose => "too-close",
            Self::Crossing => "crossing",
            Self::Nested => "nested",
            Self::Coincident => "coincident",
        }
    }
}

impl Serialize for Contact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        match self.touch {
            Touch::Wall { item, side } => {
                map.serialize_entry("kind", "wall")?;
                map.serialize_entry("items", &[item + 1])?;
                if let Some(side) = side {
                    map.serialize_entry("side", &side)?;
                }
                if let Some(region) = self.keep_out {
                    map.serialize_entry("keep_out", &(region + 1))?;
                }
            }
            Touch::Pair { items, relation } => {
                map.serialize_entry("kind", "pair")?;
                map.serialize_entry("items", &items.map(|item| item + 1))?;
                map.serialize_entry("relation", relation.keyword())?;
            }
        }
        map.serialize_entry("point", &[self.point.x, self.point.y])?;
        for (key, number) in self.numbers("value") {
            map.serialize_entry(key, &number)?;
        }
        map.serialize_entry("root", self.root.keyword())?;
        if let Some(Place { normal, features, flush }) = self.place {
            map.serialize_entry("normal", &[normal.x + 0.0, normal.y + 0.0])?;
            map.serialize_entry("features", &features.map(Feature::keyword))?;
            if let Some(ends) = flush {
                map.serialize_entry("ends", &ends.map(|end| [end.x, end.y]))?;
            }
        }
        map.end()
    }
}

/// One line of a listing.
impl fmt::Display for Contact {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (between, name) = match self.touch {
            Touch::Wall { item, side: Some(side) } => {
                (format!("item {}, side {side}", item + 1), "l_max")
            }
            Touch::Wall { item, .. } if let Some(region) = self.keep_out => {
                (format!("item {}, keep-out {}", item + 1, region + 1), "distance")
            }
            Touch::Wall { item, side: None } => (format!("item {}, wall", item + 1), "distance"),
            Touch::Pair { items: [first, second], relation } => {
                (format!("items {} and {}, {}", first + 1, second + 1, relation.keyword()), "e")
            }
        };
        let point = |point: Vector| format!("({}, {})", figures(point.x), figures(point.y));
        match self.place.filter(|_| self.multiplier.is_none()) {
            None => {
                write!(formatter, "{between}: {} at {}", self.root.keyword(), point(self.point))?
            }
            Some(Place { normal, features, flush }) => {
                let [one, other] = features.map(Feature::keyword);
                let lie = match flush {
                    Some([from, to]) => format!("flush from {} to {}", point(from), point(to)),
                    None => format!("{one} to {other} at {}", point(self.point)),
                };
                write!(formatter, "{between}: {lie}, normal {}", point(normal))?;
            }
        }
        self.numbers(name)
            .try_for_each(|(name, number)| write!(formatter, ", {name} {}", figures(number)))
    }
}
