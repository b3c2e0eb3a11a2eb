//! Proposes the centre and the size that a packing leaves open.
//!
//! Floats suggest the numbers, and the proof chooses among them. A poor suggestion can only make
//! the container larger or the verdict worse.

use std::f64::consts::PI;

use num_rational::BigRational;

use crate::geometry::{ContainerShape, Layout, Placed, Region, Sizing, Vector};
use crate::problem::digits::to_figures;
use crate::problem::limits::MIN_AXIS;
use crate::problem::rounding::{exactly, simplest_near};
use crate::problem::{Center, Container, Invalid, Number, Packing};
use crate::verify::item::body::Body;
use crate::verify::scene::Scene;

/// A centre is looked for among the simplest numbers within these shares of the container's size.
/// The widest is for a curved wall, along which floats find the centre to only half their digits.
const CENTER_TOLERANCES: [f64; 3] = [1e-7, 1e-14, 1e-17];

/// The best centre that is found for the container. It is within the limits on coordinates.
pub fn best_center(packing: &Packing) -> [Number; 2] {
    // Measured from one of them, items far from the origin keep their digits.
    let first = &packing.placements()[0];
    let anchor = [first.x().clone(), first.y().clone()];
    let anchored = about(packing, anchor.clone()).expect("an item's place is within the limits");
    let layout = packing.layout_with(Body::all(&anchored).iter().map(|body| body.placed().pose));
    let mut best: Option<((f64, f64), [Number; 2])> = None;
    let mut tried = Vec::new();
    for center in centers(packing, &layout, anchor.each_ref().map(Number::exact)) {
        if tried.contains(&center) {
            continue;
        }
        let trial = judged_about(packing, &center);
        tried.push(center);
        let Ok((rank @ (protrusion, size), at)) = trial else { continue };
        if protrusion == 0.0 && size <= layout.region.objective() * (1.0 + 1e-14) {
            return at;
        }
        if best.as_ref().is_none_or(|(least, _)| rank < *least) {
            best = Some((rank, at));
        }
    }
    best.map_or(anchor, |(_, at)| at)
}

fn about(packing: &Packing, center: [Number; 2]) -> Result<Packing, Invalid> {
    Ok(packing.clone().with_container(packing.container().with_center(Center::At(center))?))
}

/// How far items stick out of the container about a centre, how large it is, and that centre.
fn judged_about(
    packing: &Packing,
    [x, y]: &[BigRational; 2],
) -> Result<((f64, f64), [Number; 2]), Invalid> {
    let center = [exactly(x)?, exactly(y)?];
    let moved = about(packing, center.clone())?;
    let scene = Scene::new(&moved);
    let container = sized(&moved, &scene)?;
    let rank = (scene.protrusion(&container), container.provisional_region().objective());
    Ok((rank, center))
}

/// Exact points near the centre of `layout`, which is measured from `anchor`, simplest first.
///
/// Where items fit exactly, the centre or its offset from an item is usually a short decimal.
fn centers<'a>(
    packing: &'a Packing,
    layout: &'a Layout,
    anchor: [BigRational; 2],
) -> impl Iterator<Item = [BigRational; 2]> + 'a {
    let offset =
        [0, 1].map(|k| BigRational::from_float(layout.region.center[k]).unwrap_or_default());
    let near = move |share: f64| {
        let tolerance = share * layout.region.circumradius();
        [
            [0, 1].map(|k| simplest_near(&(&anchor[k] + &offset[k]), tolerance)),
            [0, 1].map(|k| &anchor[k] + simplest_near(&offset[k], tolerance)),
        ]
    };
    let middle = std::iter::once_with(|| [0, 1].map(|axis| exact_middle(packing, layout, axis)));
    CENTER_TOLERANCES.into_iter().flat_map(near).chain(middle)
}

/// The middle of the items along an axis. It is exact for circles, however long their numbers.
fn exact_middle(packing: &Packing, layout: &Layout, axis: usize) -> BigRational {
    let noise = 1e-14 * layout.region.circumradius();
    let [behind, ahead] = [-1, 1].map(|sign: i32| {
        let normal = Vector::ith(axis, f64::from(sign));
        let extent =
            |k: usize| layout.items[k].hull_support(normal).value + layout.rules.margin_of(k);
        let exact_extent = |k: usize| {
            let (item, at) = (&packing.items()[k], &packing.placements()[k]);
            let own = extent(k) - layout.items[k].pose.center.dot(&normal);
            let own = match (item.radius(), layout.rules.is_fixed(k)) {
                (Some(radius), true) => radius.exact(),
                (Some(radius), false) => {
                    radius.exact() + packing.instance().spacing().margin().exact()
                }
                (None, _) => {
                    simplest_near(&BigRational::from_float(own).unwrap_or_default(), noise)
                }
            };
            own + [at.x(), at.y()][axis].exact() * BigRational::from_integer(sign.into())
        };
        let all = 0..layout.items.len();
        let farthest = all.clone().map(extent).fold(f64::MIN, f64::max);
        all.filter(|&k| extent(k) >= farthest - noise).map(exact_extent).max().unwrap_or_default()
    });
    (ahead - behind) / BigRational::from_integer(2.into())
}

/// The smallest container about the packing's centre, in floating point. A strip's fixed side and
/// any limits are set aside.
pub fn estimate(packing: &Packing, scene: &Scene) -> Region {
    let given = packing.container().provisional_region();
    let sizing = match given.sizing {
        Sizing::Proportional { .. } => given.sizing,
        Sizing::Area { .. } | Sizing::Strip { .. } | Sizing::Fixed => given.shape.free_sizing(),
    };
    let placed = scene.placed();
    // An item that stays within what the interior points alone need cannot set the size.
    let inner = |item: &Placed| item.pose.to_world(item.shape.interior_point()).norm();
    let farthest = || placed.iter().map(inner).fold(0.0, f64::max) * 0.999_999;
    let needed = match given.shape {
        ContainerShape::Polygon { sides } => farthest() * (PI / f64::from(sides)).cos(),
        ContainerShape::Circle => farthest(),
        ContainerShape::Rectangle | ContainerShape::Ellipse | ContainerShape::Vertices(_) => 0.0,
    };
    let rules = packing.instance().rules();
    let outer = placed.iter().zip(&scene.bodies).enumerate().filter_map(|(index, (item, body))| {
        let margin = rules.margin_of(index);
        (body.center.mid().norm() + body.shape.reach() + margin >= needed).then_some((item, margin))
    });
    let fitted = Region { center: Vector::zeros(), sizing, ..given.clone() }.fitted_to(outer);
    // Points in a row need no height at all.
    given.resized(fitted.stretch.map(|length| length.max(MIN_AXIS)))
}

/// The container as it is if it has a size, and otherwise fitted.
pub fn sized(packing: &Packing, scene: &Scene) -> Result<Container, Invalid> {
    let container = packing.container();
    if container.size().is_some() { Ok(container.clone()) } else { fit(packing, scene) }
}

/// The container about its centre, at the least size found to hold the items, by proof.
///
/// A strip's fixed side and a side at its limit stay as they are, so items may stick out there.
/// It fails only if the size is past the limits on lengths.
pub fn fit(packing: &Packing, scene: &Scene) -> Result<Container, Invalid> {
    let (container, estimate) = (packing.container(), estimate(packing, scene));
    // Where items fit exactly, the size is often a short decimal next to the estimate.
    let mut half = estimate.stretch.map(|length| {
        let short = to_figures(length, 11);
        if (short - length).abs() <= 4.0 * f64::EPSILON * length { short } else { length }
    });
    let growing = match estimate.sizing {
        Sizing::Proportional { .. } | Sizing::Fixed => container.clone(),
        Sizing::Area { .. } => container.resized(half)?.settled(),
        Sizing::Strip { axis } => {
            // The walls of the fixed side are moved out of the way while the other is fitted.
            half[1 - axis] *= 2.0;
            container.resized(half)?.settled()
        }
    };
    let mut padding = f64::EPSILON;
    loop {
        let protrusion = scene.protrusion(&growing.resized(half)?);
        if protrusion == 0.0 {
            return container.resized(half);
        }
        // The padding grows without bound, so either the proof or the limit ends the loop.
        half = half.map(|length| length + protrusion + padding * length);
        padding *= 4.0;
    }
}
