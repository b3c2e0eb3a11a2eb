//! The container's size: its start, its bounds, and the objective.

use std::f64::consts::PI;

use super::container::{size_factor, size_names, straight_walls, unit_inradius};
use super::kinds::Measures;
use super::scene::{ROUNDING, Scene};
use super::statement::{SCALAR, Statement};
use crate::geometry::{Layout, Outline, Region, Sizing, Vector};

/// Declares the model's unit and frame, and the starting size, all in the instance's units.
pub fn declare_start(statement: &mut Statement, scene: &Scene, start: &Layout) {
    let mut scalars = statement.over(SCALAR);
    scalars.data("unit", "The model's unit of length, a power of two.", [scene.unit]);
    let Region { center, stretch, shape, theta, .. } = &start.region;
    scalars.data("center_x", "The container's centre, which is the model's origin.", [center.x]);
    scalars.data("center_y", "", [center.y]);
    if *theta != 0.0 {
        scalars.data("turn", "The container's angle. The model's axes turn with it.", [*theta]);
    }
    for (name, length) in size_names(shape).iter().zip(stretch) {
        let comment = "The container's size at the start.";
        scalars.data(name.start, comment, [size_factor(shape) * length]);
    }
    scalars.data("pi", "", [PI]);
}

/// Declares bounds that cut off no optimum, unless moves are limited.
pub fn declare_limits(statement: &mut Statement, scene: &Scene) {
    let [lower, upper] = stretch_bounds(scene);
    let largest = scene.fitted.resized(upper);
    let span = largest.circumradius() + largest.interior_point().norm();
    // While the slack is negative, items stick out of the container.
    let span = match scene.has_slack() {
        true => 2.0 * scene.numbers().map(|i| outermost(scene, i)).fold(span, f64::max),
        false => span,
    };
    let mut scalars = statement.over(SCALAR);
    scalars.data("span", "No point of the container lies farther out than this.", [span]);
    let comment = "How far a centre may move along each axis. Unlisted items then cannot meet.";
    scalars.data("max_move", comment, [scene.step.unwrap_or(span)]);
    let factor = size_factor(&scene.region.shape);
    for (axis, name) in size_names(&scene.region.shape).iter().enumerate() {
        let (name, comment) = (name.variable, "Bounds on the container's size.");
        scalars.data(&format!("{name}_min"), comment, [factor * lower[axis]]);
        scalars.data(&format!("{name}_max"), "", [factor * upper[axis]]);
    }
}

fn outermost(scene: &Scene, number: i32) -> f64 {
    scene.item(number).pose.center.norm() + scene.reach(number)
}

/// The least and the greatest [`Region::stretch`].
pub fn stretch_bounds(scene: &Scene) -> [Vector; 2] {
    let (given, fitted) = (scene.region.stretch, scene.fitted.stretch);
    let mut lower = Vector::repeat(least_stretch(scene));
    let mut upper = Vector::repeat(ample_stretch(scene));
    if let Some(step) = scene.step {
        // No wall may come in by more than a step. One that has the centre outside it comes in as
        // the container grows.
        let walls = straight_walls(&Region::unit(scene.region.shape.clone()));
        let speeds = || walls.iter().map(|wall| wall.distance);
        let shrinking = step / speeds().reduce(f64::max).unwrap_or(1.0);
        lower = lower.sup(&fitted.add_scalar(-shrinking));
        if let Some(speed) = speeds().filter(|speed| *speed < 0.0).reduce(f64::min) {
            upper = upper.inf(&fitted.add_scalar(step / -speed));
        }
        if let Some(outline) = &scene.region.outline {
            // Nor may a bay move by more, whichever way the size changes.
            let change = step / outline.farthest_distance(Vector::zeros());
            (lower, upper) =
                (lower.sup(&given.add_scalar(-change)), upper.inf(&given.add_scalar(change)));
        }
    }
    match scene.region.sizing {
        Sizing::Proportional { aspect } => {
            upper.component_mul_assign(&Vector::new(aspect.max(1.0), aspect.recip().max(1.0)));
        }
        Sizing::Area { max } => upper = upper.inf(&max),
        Sizing::Strip { axis } => {
            (lower[1 - axis], upper[1 - axis]) = (given[1 - axis], given[1 - axis])
        }
        Sizing::Fixed => (lower, upper) = (given, given),
    }
    if scene.is_global {
        return within_cutoff(scene, lower, upper);
    }
    [lower.inf(&upper), upper]
}

/// Tightens bounds on the stretch to what is no worse than the start's.
fn within_cutoff(scene: &Scene, mut lower: Vector, upper: Vector) -> [Vector; 2] {
    let cutoff = scene.region.stretch * (1.0 + ROUNDING);
    let upper = upper.inf(&match scene.region.sizing {
        Sizing::Area { .. } => lower.yx().map(|other| cutoff.product() / other),
        Sizing::Proportional { .. } | Sizing::Strip { .. } | Sizing::Fixed => cutoff,
    });
    if scene.region.shape.has_two_lengths() {
        lower = lower.sup(&upper.yx().map(|other| least_product(scene) / other));
    }
    // The start is valid, so only rounding could put it below a bound.
    [lower.inf(&scene.region.stretch), upper]
}

/// Twice a stretch that holds the start, or the items in a row. So the bound is never active.
fn ample_stretch(scene: &Scene) -> f64 {
    let [inradius, _] = unit_inradius(&scene.region.shape);
    let gaps = scene.items.len() as f64 * scene.rules.clearance / 2.0 + scene.rules.margin;
    let in_a_row = (scene.reaches.iter().sum::<f64>() + gaps).max(scene.radius);
    let obstacles = scene.numbers().filter(|i| scene.is_fixed(*i)).map(|i| outermost(scene, i));
    let obstacles =
        obstacles.chain(scene.keep_outs.iter().map(|it| it.farthest_distance(Vector::zeros())));
    let inradius = scene.region.outline.as_ref().map_or(inradius, Outline::half_thickness);
    let needed = (in_a_row + obstacles.fold(0.0, f64::max)) / inradius;
    2.0 * needed.max(scene.fitted.stretch.max()).max(scene.region.stretch.max())
}

/// No container is narrower than a disc inside an item, or has less area than the items.
fn least_stretch(scene: &Scene) -> f64 {
    let shape = &scene.region.shape;
    let measures = |number: i32| Measures::of(&scene.item(number).shape);
    let discs = scene.numbers().map(|i| measures(i).inner_radius + scene.margin(i));
    let disc = discs.reduce(f64::max).filter(|disc| *disc > 0.0);
    // Points alone need no width, but an ellipse's formulas divide by it.
    let by_width = disc.unwrap_or(1e-6 * scene.radius) / unit_inradius(shape)[1];
    if shape.has_two_lengths() {
        return by_width;
    }
    by_width.max(least_product(scene).sqrt())
}

/// The product of the stretch's two parts at which the container has the items' area.
fn least_product(scene: &Scene) -> f64 {
    let area: f64 = scene.items.iter().map(|item| Measures::of(&item.shape).least_area).sum();
    area / Region::unit(scene.region.shape.clone()).area()
}

/// Declares the size and the objective. A length that is given is a variable with equal bounds.
pub fn declare_variables(statement: &mut Statement, scene: &Scene) {
    let names = size_names(&scene.region.shape);
    let mut scalars = statement.over(SCALAR);
    for name in names {
        let (variable, start) = (name.variable, name.start);
        let range = [format!("{variable}_min"), format!("{start}/unit"), format!("{variable}_max")];
        let comment = format!("The container's {start}.");
        scalars.variable(variable, &comment, range.each_ref().map(String::as_str));
    }
    let [first, last] = [0, names.len() - 1].map(|axis| names[axis].variable);
    let objective = match scene.region.sizing {
        Sizing::Proportional { aspect } => {
            if names.len() == 2 {
                scalars.data("aspect", "The container's width over its height.", [aspect]);
                scalars.require("keep_aspect", "", &format!("{first} == aspect*{last}"));
            }
            first.to_owned()
        }
        Sizing::Area { .. } => {
            if scene.is_global {
                let lengths = scene.region.stretch * size_factor(&scene.region.shape);
                let comment = "The start's objective, which no optimum exceeds.";
                scalars.data("cutoff", comment, [lengths.product() * (1.0 + ROUNDING)]);
                scalars.require("within_cutoff", "", &format!("{first}*{last} <= cutoff"));
            }
            format!("{first}*{last}")
        }
        Sizing::Strip { axis } => names[axis].variable.to_owned(),
        Sizing::Fixed if scene.rules.has_free_sizes() => {
            return statement.minimise("ITEMS", "-size0[i]/size_unit*growth[i]");
        }
        Sizing::Fixed => "-common_slack".to_owned(),
    };
    statement.minimise(SCALAR, &objective);
}
