//! Where an item comes nearest to the container: the line maxima of equation (3) for straight
//! walls, and the points that lie locally farthest out for a curved one.

use rayon::prelude::*;

use super::contact::{Contact, FLUSH, Feature, Place, Root, Touch};
use super::figure::Figure;
use super::outline::Rings;
use super::places;
use crate::geometry::{Boundary, Layout, Placed, Pose, Region, Vector};

/// A line that bounds the container, where an item comes locally nearest to its boundary.
#[derive(Clone, Copy, Debug)]
pub struct Approach {
    /// k in equation (5). A curved wall has no sides.
    pub side: Option<u32>,
    /// The outward unit normal.
    pub normal: Vector,
    /// From the container's centre to the line.
    pub distance: f64,
    /// For a curved wall, the item's point, from the container's centre.
    pub point: Option<Vector>,
}

/// A container about its own centre, with its boundary at hand.
pub struct Enclosure {
    region: Region,
    boundary: Boundary,
}

impl Enclosure {
    pub fn new(region: &Region) -> Self {
        Self {
            boundary: region.boundary(),
            region: Region { center: Vector::zeros(), ..region.clone() },
        }
    }

    /// Every approach of an item, which is placed about the container's centre, but for some whose
    /// gap is more than `most`. This is the one place where contacts tell kinds of container apart.
    pub fn approaches(&self, item: &Placed, most: f64) -> Vec<Approach> {
        let (center, reach) = (item.pose.center, item.shape.reach());
        let curved =
            |normal, distance, point| Approach { side: None, normal, distance, point: Some(point) };
        match &self.boundary {
            Boundary::Walls(walls) => (walls.iter())
                .filter(|wall| wall.distance - wall.normal.dot(&center) - reach <= most)
                .map(|wall| Approach {
                    side: Some(wall.side),
                    normal: wall.normal,
                    distance: wall.distance,
                    point: None,
                })
                .collect(),
            Boundary::Circle { radius } if radius - center.norm() - reach > most => Vec::new(),
            Boundary::Circle { radius } => {
                let outward = |point: Vector| point.try_normalize(0.0).unwrap_or(Vector::x());
                let points = Figure::of(item).farthest_points(Vector::zeros());
                points.into_iter().map(|point| curved(outward(point), *radius, point)).collect()
            }
            Boundary::Ellipse(ellipse) => {
                let axes = self.region.stretch;
                let room = 1.0 - self.region.pose().to_local(center).component_div(&axes).norm();
                if (room * axes.min()).min(room * axes.max()) - reach > most {
                    return Vec::new();
                }
                let peaks = self.region.protrusions_from(*ellipse, item).into_iter();
                peaks
                    .map(|(n, past)| curved(n, n.dot(&past.point) - past.value, past.point))
                    .collect()
            }
        }
    }
}

/// The contacts whose gap exceeds the margin by at most `slack`: by item, and then by side or with
/// the least gap first.
pub fn maxima(layout: &Layout, slack: f64) -> Vec<Contact> {
    if let Some(outline) = &layout.region.outline {
        let shape = &outline.scaled(layout.region.stretch.x);
        let outside =
            Figure::Outline(Rings::new(Placed { shape, pose: layout.region.pose() }, true));
        let of_item = |index: usize| at_obstacle(layout, index, &outside, slack);
        return (0..layout.items.len()).into_par_iter().flat_map_iter(of_item).collect();
    }
    let (enclosure, center) = (Enclosure::new(&layout.region), layout.region.center);
    let of_item = |(index, item): (usize, &Placed)| {
        let item = Placed {
            pose: Pose { center: item.pose.center - center, ..item.pose },
            ..item.clone()
        };
        let required = layout.rules.margin_of(index);
        let approaches = enclosure.approaches(&item, required + slack).into_iter();
        let mut found: Vec<Contact> = approaches
            .map(|approach| contact(index, &item, approach, center, required))
            .filter(|contact| contact.excess() <= slack)
            .collect();
        if layout.region.shape.walls() == 0 {
            found.sort_by(|one, other| one.gap.total_cmp(&other.gap));
            let is_round = layout.region.stretch.x == layout.region.stretch.y;
            if is_round && item.shape.disc_radius().is_some() && item.pose.center == Vector::zeros()
            {
                found.truncate(1);
                found.iter_mut().for_each(|contact| contact.root = Root::Continuum);
            }
        }
        found
    };
    layout.items.par_iter().enumerate().flat_map_iter(of_item).collect()
}

/// An item's contacts with a keep-out, or with all that lies outside an outline. With no limit on the
/// `slack`, it is that of a near pair.
pub fn at_obstacle(layout: &Layout, index: usize, obstacle: &Figure, slack: f64) -> Vec<Contact> {
    let (item, required) = (&layout.items[index], layout.rules.margin_of(index));
    let slack = if slack.is_finite() { slack } else { super::NEAR * item.shape.centered().reach() };
    let size = item.pose.center.amax() + item.shape.reach() + required;
    let touch = |_| Touch::Wall { item: index, side: None };
    let on_item = |it: Contact| Contact {
        point: it.point - it.place.map_or(Vector::zeros(), |at| at.normal * it.gap),
        ..it
    };
    places::contacts([&Figure::of(item), obstacle], [required, slack, size], touch)
        .into_iter()
        .map(on_item)
        .collect()
}

fn contact(index: usize, item: &Placed, at: Approach, center: Vector, required: f64) -> Contact {
    let (figure, normal) = (Figure::of(item), at.normal);
    let face = figure.face(normal, if at.point.is_some() { 0.0 } else { FLUSH });
    let ends = at.point.map_or(face.ends, |point| [point; 2]);
    let value = ends[0].dot(&normal).max(ends[1].dot(&normal));
    let flush = (ends[0] != ends[1]).then(|| ends.map(|end| center + end));
    let wall = if at.side.is_some() { Feature::Side } else { Feature::Curve };
    // An egg's own frame keeps the digits of a point that is far from the container's centre.
    let multiplier = figure.smooth().map(|egg| {
        let local = match at.point {
            Some(point) => egg.pose.to_local(point),
            None => egg.shape.support(egg.pose.rotation().inverse() * normal).point,
        };
        1.0 / egg.shape.gradient(local).norm()
    });
    Contact {
        touch: Touch::Wall { item: index, side: at.side },
        root: if flush.is_some() { Root::Continuum } else { Root::Maximum },
        point: center + ends[0].lerp(&ends[1], 0.5),
        multiplier,
        value: Some(value),
        gap: at.distance - value,
        required,
        place: Some(Place { normal, features: [face.feature, wall], flush }),
        keep_out: None,
    }
}
