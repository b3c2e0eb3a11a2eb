//! The kinds of item, and the few questions that the other modules may ask of any of them.

use super::{Cover, Egg, EggKind, Outline, Polygon, Support, Vector, wall_normal};

/// An item's shape, in its own frame.
#[derive(Clone, Debug, PartialEq)]
pub enum ItemShape {
    Egg(Egg),
    Polygon(Polygon),
    /// It has inward corners, holes or arcs, or more corners than a polygon may.
    Outline(Outline),
}

impl From<Egg> for ItemShape {
    fn from(egg: Egg) -> Self {
        Self::Egg(egg)
    }
}

impl From<Polygon> for ItemShape {
    fn from(polygon: Polygon) -> Self {
        Self::Polygon(polygon)
    }
}

impl From<Outline> for ItemShape {
    fn from(outline: Outline) -> Self {
        Self::Outline(outline)
    }
}

impl ItemShape {
    /// The support function of its convex hull, along a non-zero `direction`.
    pub fn hull_support(&self, direction: Vector) -> Support {
        match self {
            Self::Egg(egg) => egg.support(direction),
            Self::Polygon(polygon) => polygon.support(direction),
            Self::Outline(outline) => outline.hull_support(direction),
        }
    }

    /// The greatest distance from `from` to a point of the shape.
    pub fn farthest_distance(&self, from: Vector) -> f64 {
        match self {
            Self::Egg(egg) => egg.farthest_distance(from),
            Self::Polygon(polygon) => polygon.farthest_distance(from),
            Self::Outline(outline) => outline.farthest_distance(from),
        }
    }

    /// The greatest distance from the frame's origin, which may lie outside a polygon.
    pub fn reach(&self) -> f64 {
        match self {
            Self::Egg(egg) => egg.reach(),
            Self::Polygon(polygon) => polygon.farthest_distance(Vector::zeros()),
            Self::Outline(outline) => outline.farthest_distance(Vector::zeros()),
        }
    }

    pub fn area(&self) -> f64 {
        match self {
            Self::Egg(egg) => egg.area(),
            Self::Polygon(polygon) => polygon.area(),
            Self::Outline(outline) => outline.area(),
        }
    }

    /// A point well inside its hull: an egg's centre, or else the hull's centroid.
    pub fn interior_point(&self) -> Vector {
        match self {
            Self::Egg(_) => Vector::zeros(),
            Self::Polygon(polygon) => polygon.centroid(),
            Self::Outline(outline) => outline.hull(Cover::Inner).centroid(),
        }
    }

    /// About half the shape's least width, as a scale for tolerances. It is 0 for a point.
    pub fn half_thickness(&self) -> f64 {
        match self {
            Self::Egg(egg) => egg.a.min(egg.b),
            Self::Polygon(polygon) => polygon.inner_radius(),
            Self::Outline(outline) => outline.half_thickness(),
        }
    }

    /// The least width over all directions, or a little less.
    pub fn least_width(&self) -> f64 {
        match self {
            Self::Egg(egg) if egg.t == 0.0 && egg.p >= 2.0 => 2.0 * egg.a.min(egg.b),
            Self::Egg(egg) => {
                let extreme = |k: u32| egg.support(wall_normal(k, 256)).point;
                // Rounding by next to nothing merges the points that coincide at a sharp tip.
                Polygon::from_core((0..256).map(extreme).collect(), f64::MIN_POSITIVE).least_width()
            }
            Self::Polygon(polygon) => polygon.least_width(),
            Self::Outline(outline) => outline.hull(Cover::Inner).least_width(),
        }
    }

    pub fn is_outline(&self) -> bool {
        matches!(self, Self::Outline(_))
    }

    pub fn is_convex(&self) -> bool {
        match self {
            Self::Egg(egg) => egg.is_convex(),
            Self::Polygon(_) => true,
            Self::Outline(outline) => outline.is_convex(),
        }
    }

    /// The radius, if the shape is a disc about its frame's origin, so that no turn changes it.
    pub fn disc_radius(&self) -> Option<f64> {
        match self {
            Self::Egg(egg) => (egg.kind() == EggKind::Circle).then_some(egg.a),
            Self::Polygon(polygon) => {
                (polygon.corners() == [Vector::zeros()]).then(|| polygon.rounding())
            }
            Self::Outline(_) => None,
        }
    }

    /// How many turns about the interior point map the shape onto itself. A disc gives none,
    /// and an outline counts as having no symmetry.
    pub fn rotational_symmetry(&self) -> Option<u32> {
        match self {
            Self::Egg(egg) => egg.rotational_symmetry(),
            Self::Polygon(polygon) => polygon.rotational_symmetry(),
            Self::Outline(_) => Some(1),
        }
    }

    /// The same shape at `factor` times the size, about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        match self {
            Self::Egg(egg) => egg.scaled(factor).into(),
            Self::Polygon(polygon) => polygon.scaled(factor).into(),
            Self::Outline(outline) => outline.scaled(factor).into(),
        }
    }

    /// The same shape in a frame whose origin is its interior point.
    pub fn centered(&self) -> Self {
        match self {
            Self::Egg(_) => self.clone(),
            Self::Polygon(polygon) => polygon.about(polygon.centroid()).into(),
            Self::Outline(outline) => outline.about(self.interior_point()).into(),
        }
    }
}
