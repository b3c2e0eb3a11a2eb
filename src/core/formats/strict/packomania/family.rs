//! Packomania's families: what a name such as `ccir10` says of the container and the radii.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::formats::build::SQUARE;
use crate::geometry::ContainerShape;
use crate::problem::{Container, Invalid, Size};

/// How the radius of circle i grows with i. Rows run from the smallest circle to the largest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Radii {
    Equal,
    Linear,
    Root,
    InverseRoot,
    /// Each row must give its own.
    Free,
}

impl Radii {
    /// The square of the radius in `row` (from 1) of `rows`, as a share of the largest.
    pub fn squared_share(self, row: usize, rows: usize) -> BigRational {
        let (above, below) = match self {
            Self::Equal | Self::Free => (1, 1),
            Self::Linear => ((row as u64).pow(2), (rows as u64).pow(2)),
            Self::Root => (row as u64, rows as u64),
            Self::InverseRoot => (1, (rows + 1 - row) as u64),
        };
        BigRational::new(BigInt::from(above), BigInt::from(below))
    }

    pub fn law(self) -> &'static str {
        match self {
            Self::Equal | Self::Free => "equal",
            Self::Linear => "proportional to i",
            Self::Root => "proportional to i^(1/2)",
            Self::InverseRoot => "proportional to i^(-1/2)",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Family {
    pub prefix: &'static str,
    pub shape: ContainerShape,
    pub radii: Radii,
}

const FAMILIES: [(&str, ContainerShape, Radii); 12] = [
    ("cci", ContainerShape::Circle, Radii::Equal),
    ("ccin", ContainerShape::Circle, Radii::Linear),
    ("ccir", ContainerShape::Circle, Radii::Root),
    ("ccis", ContainerShape::Circle, Radii::InverseRoot),
    ("csq", SQUARE, Radii::Equal),
    ("csqv", SQUARE, Radii::Free),
    ("cpt", ContainerShape::Polygon { sides: 5 }, Radii::Equal),
    ("chx", ContainerShape::Polygon { sides: 6 }, Radii::Equal),
    ("chp", ContainerShape::Polygon { sides: 7 }, Radii::Equal),
    ("coc", ContainerShape::Polygon { sides: 8 }, Radii::Equal),
    ("cno", ContainerShape::Polygon { sides: 9 }, Radii::Equal),
    ("cdc", ContainerShape::Polygon { sides: 10 }, Radii::Equal),
];

impl Family {
    fn all() -> impl Iterator<Item = Self> {
        FAMILIES.into_iter().map(|(prefix, shape, radii)| Self { prefix, shape, radii })
    }

    /// The family and the count in a name such as `cci19.txt` or `CSQ47 (1).txt`.
    pub fn of_name(name: &str) -> Option<(Self, usize)> {
        let word = name.split(|letter: char| !letter.is_ascii_alphanumeric()).next()?;
        let (prefix, count) = word.split_at(word.find(|letter: char| letter.is_ascii_digit())?);
        let family = Self::all().find(|family| family.prefix.eq_ignore_ascii_case(prefix))?;
        Some((family, count.parse().ok()?))
    }

    /// The family of equal circles in a shape.
    pub fn of_shape(shape: ContainerShape) -> Option<Self> {
        Self::all().find(|family| family.shape == shape)
    }

    /// The unit circle, the square of side 1 or the polygon of circumradius 1, at the origin.
    pub fn container(&self) -> Result<Container, Invalid> {
        let size = match self.shape {
            ContainerShape::Circle => Size::Radius,
            SQUARE => Size::Side,
            _ => Size::Circumradius,
        };
        Container::new(self.shape.clone(), Some(size("1".parse()?)), None)
    }
}
