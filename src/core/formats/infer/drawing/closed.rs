//! A closed shape of a drawing, and how it lies to another.

use std::f64::consts::{PI, TAU};

use super::{NEAR, OTHER_LAYERS, spot};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::syntax::{Origin, Oval, Real, Stroke, nearest, place_of, point_of};
use crate::geometry::{ContainerShape, Outline, Vector};
use crate::problem::digits::to_figures;
use crate::problem::{Container, Number};

/// How many of a ring's sides are tried. The exact checks on outlines find what these miss.
const SAMPLED_SIDES: usize = 64;

pub enum Form<'a> {
    Oval(&'a Oval),
    Ring(Box<(Stroke, Outline)>),
}

pub struct Closed<'a> {
    pub form: Form<'a>,
    pub origin: Origin,
    pub bounds: [Vector; 2],
    pub area: f64,
}

/// How a shape lies to a larger one.
#[derive(Clone, Copy, PartialEq)]
pub enum Lie {
    Same,
    Inside,
    MostlyInside,
    Crossing,
    Apart,
}

impl<'a> Closed<'a> {
    pub fn of_oval(oval: &'a Oval) -> Self {
        let corner = |sign: f64| {
            sign * Vector::new(oval.support(sign * Vector::x()), oval.support(sign * Vector::y()))
        };
        Self {
            form: Form::Oval(oval),
            origin: oval.origin,
            bounds: [-1.0, 1.0].map(corner),
            area: PI * oval.area(),
        }
    }

    pub fn of_stroke(stroke: Stroke) -> Self {
        let (origin, bounds, area) = (stroke.origin, stroke.bounds(), stroke.area());
        let ring = |it: &Stroke| it.edges().map(|edge| (edge.from, edge.bulge)).collect();
        let ring = if area < 0.0 { ring(&stroke.reversed()) } else { ring(&stroke) };
        let outline = Outline::new(vec![ring], false);
        Self { form: Form::Ring(Box::new((stroke, outline))), origin, bounds, area: area.abs() }
    }

    pub fn oval(&self) -> Option<&'a Oval> {
        if let Form::Oval(oval) = self.form { Some(oval) } else { None }
    }

    pub fn stroke(&self) -> Option<&Stroke> {
        if let Form::Ring(ring) = &self.form { Some(&ring.0) } else { None }
    }

    pub fn is_backdrop(&self) -> bool {
        self.stroke().is_some_and(|stroke| stroke.is_backdrop)
    }

    /// Whether the fill of a subpath around it covers it too.
    pub fn is_painted_over_by(&self, outer: &Self) -> bool {
        self.stroke().zip(outer.stroke()).is_some_and(|(own, theirs)| {
            own.is_nonzero
                && !(own.is_joined || theirs.is_joined)
                && self.origin.order == outer.origin.order
                && own.area() * theirs.area() > 0.0
        })
    }

    /// The diagonal of its box.
    pub fn size(&self) -> f64 {
        (self.bounds[1] - self.bounds[0]).norm()
    }

    /// About a point's distance from its boundary, which is positive inside.
    pub fn depth(&self, point: Vector) -> f64 {
        match &self.form {
            Form::Oval(oval) => oval.depth(point),
            Form::Ring(ring) => -ring.1.signed_distance(point).0,
        }
    }

    fn samples(&self, sides: usize) -> Vec<Vector> {
        match &self.form {
            Form::Oval(oval) => (0..32).map(|k| oval.point_at(f64::from(k) * TAU / 32.0)).collect(),
            Form::Ring(ring) => ring.0.samples(sides).collect(),
        }
    }

    /// Whether a box lies in its own, or all but.
    pub fn spans(&self, [least, most]: [Vector; 2]) -> bool {
        (self.bounds[0] - least).max().max((most - self.bounds[1]).max())
            <= NEAR * (most - least).norm()
    }

    pub fn lie_in(&self, other: &Self) -> Lie {
        let near = NEAR * self.size();
        let depths: Vec<f64> =
            self.samples(SAMPLED_SIDES).into_iter().map(|at| other.depth(at)).collect();
        let outside = depths.iter().filter(|depth| **depth < -near).count();
        match (outside, depths.iter().any(|depth| *depth > near)) {
            (0, false) if other.area - self.area <= 4.0 * near * self.size() => Lie::Same,
            (0, _) => Lie::Inside,
            (_, true) if 2 * outside < depths.len() => Lie::MostlyInside,
            (_, true) => Lie::Crossing,
            (_, false) => Lie::Apart,
        }
    }

    /// Whether another lies in it as in a container, which a faulty packing's items stick out of.
    pub fn holds(&self, other: &Self) -> bool {
        other.area < self.area && matches!(other.lie_in(self), Lie::Inside | Lie::MostlyInside)
    }

    /// The lower left corner of its vertices' box, or an oval's centre.
    pub fn anchor(&self) -> [Real; 2] {
        [0, 1].map(|axis| match &self.form {
            Form::Oval(oval) => Real::of(&oval.center[axis]),
            Form::Ring(ring) => {
                let all = ring.0.vertices.iter().map(|vertex| &vertex[axis]);
                Real::of(all.min_by(|one, other| one.compare(other)).unwrap_or(&Number::ZERO))
            }
        })
    }

    /// How far it lies from a shape that it is a copy of. That is exact if they are drawn alike.
    pub fn offset_from(&self, other: &Self) -> Parsed<[Real; 2]> {
        let (own, theirs, rough) =
            (self.anchor(), other.anchor(), self.bounds[0] - other.bounds[0]);
        let exact = [0, 1].map(|axis| &own[axis] - &theirs[axis]);
        let is_alike = (nearest(&exact) - rough).amax() <= 1e-12 * (self.size() + rough.amax());
        if is_alike { Ok(exact) } else { point_of(rough) }
    }

    /// Whether a move would put it on another, to within what is known of the two.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        let known = |it: &Self| it.stroke().map_or(0.0, |it| it.stray + 2.0 * it.gap_length());
        let near = 1e-12 * (self.size() + self.bounds[0].amax()) + known(self) + known(other);
        let lies_on = |one: &Self, other: &Self| {
            let shift = other.bounds[0] - one.bounds[0];
            one.samples(1_000).into_iter().all(|at| other.depth(at + shift).abs() <= near)
        };
        lies_on(self, other) && lies_on(other, self)
    }

    /// Its vertices, if all its sides are straight.
    fn corners(&self) -> Option<Vec<&[Number; 3]>> {
        let vertices = &self.stroke()?.vertices;
        let starts = vertices.windows(2).filter(|pair| place_of(&pair[0]) != place_of(&pair[1]));
        let corners: Vec<_> = starts.map(|pair| &pair[0]).collect();
        corners.iter().all(|corner| corner[2].is_zero()).then_some(corners)
    }

    /// As `--container` takes it, if it is a circle, an ellipse or an upright rectangle.
    pub fn mapping(&self) -> Option<String> {
        if let Some(oval) = self.oval() {
            return Some(oval.mapping());
        }
        let [first, second, third, fourth] = self.corners()?[..] else { return None };
        let is_upright = [[second, fourth], [fourth, second]].iter().any(|[beside, above]| {
            beside[0].equals(&third[0])
                && beside[1].equals(&first[1])
                && above[0].equals(&first[0])
                && above[1].equals(&third[1])
        });
        let [from, to] = [first, third].map(|[x, y, _]| [x, y].map(Real::of));
        let [width, height] = [0, 1].map(|axis| (&to[axis] - &from[axis]).abs().to_number(0).ok());
        let [x, y] = [0, 1].map(|axis| (&to[axis] + &from[axis]).half().to_number(0).ok());
        let (width, height, x, y) = (width?, height?, x?, y?);
        is_upright.then(|| {
            format!("{{shape: rectangle, width: {width}, height: {height}, center: [{x}, {y}]}}")
        })
    }

    /// Whether it is of a container's kind of shape, at any size.
    pub fn is_shaped_like(&self, container: &Container) -> bool {
        let corners = self.corners().map_or(0, |corners| corners.len());
        let region = container.provisional_region();
        let length = self.stroke().map_or(0.0, Stroke::length);
        let is_as_round = |area: f64, around: f64| {
            (self.area * around.powi(2) / (area * length.powi(2)) - 1.0).abs() < 1e-3
        };
        match (container.shape(), &region.outline) {
            (_, Some(own)) => is_as_round(own.area(), own.area() / own.half_thickness()),
            (ContainerShape::Circle, _) => self.oval().is_some_and(|oval| oval.b.is_none()),
            (ContainerShape::Ellipse, _) => self.oval().is_some(),
            (ContainerShape::Rectangle, _) => {
                self.stroke().is_some()
                    && self.area > 0.999 * (self.bounds[1] - self.bounds[0]).product()
            }
            (ContainerShape::Polygon { .. } | ContainerShape::Vertices(_), _) => {
                let own = region.corners();
                let sides =
                    own.iter().zip(own.iter().cycle().skip(1)).map(|(from, to)| (to - from).norm());
                corners == own.len() && is_as_round(region.area(), sides.sum())
            }
        }
    }

    /// Whether it has a container's shape and size, wherever the two lie.
    pub fn is_as_large_as(&self, container: &Container) -> bool {
        let is_equal = |area: f64| (area / self.area - 1.0).abs() < NEAR;
        self.is_shaped_like(container) && container.region().is_some_and(|it| is_equal(it.area()))
    }

    /// Refuses it if it may not show as it was read, or has a gap that is wide for a shape of `size`.
    pub fn check(&self, size: f64) -> Parsed<()> {
        let Some(stroke) = self.stroke() else { return Ok(()) };
        let what = match stroke.flaw {
            Some(flaw) => format!("this {} {flaw}", stroke.kind),
            None if stroke.gap_length() > NEAR * size => open_at(stroke, stroke.gap),
            None => return Ok(()),
        };
        Err(ambiguous(what, OTHER_LAYERS).at(self.origin.line))
    }
}

/// Says where an outline fails to close.
pub fn open_at(stroke: &Stroke, [from, to]: [Vector; 2]) -> String {
    let (kind, length) = (&stroke.kind, to_figures((to - from).norm(), 3));
    format!("the outline of this {kind} has a gap of {length}, from {} to {}", spot(from), spot(to))
}
