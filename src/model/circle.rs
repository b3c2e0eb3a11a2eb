//! Keeping items inside a circular container, in either formulation.
//!
//! Circles, ellipses, polygons and superellipses with p > 2 have exact conditions. `arcs` relaxes
//! that of a distorted egg, and `sectors` that of a superellipse with p < 2.

use super::kinds::Kinds;
use super::pieces::absolute_value;
use super::scene::Scene;
use super::statement::Statement;
use super::{arcs, sectors};
use crate::geometry::{Egg, Freedom, Polygon, Pose, Vector};

/// Declares the sets and variables. The size comes after them, and then [`require`].
pub fn declare(statement: &mut Statement, scene: &Scene) {
    let is_near = |number: i32| {
        let item = scene.item(number);
        let within =
            |distance: f64| scene.can_reach_wall(number, scene.fitted.stretch.x - distance);
        within(item.pose.center.norm() + scene.reach(number))
            && within(item.farthest_distance(Vector::zeros()))
    };
    let Kinds { circles, ellipses, boxy, pointed, distorted, polygons } =
        scene.kinds_at_rim(is_near);
    let circles = circles.iter().map(|(i, _)| [*i, 0, 0]);
    statement.set("RIM_CIRCLES", "i", "The circles that could touch the container.", circles);
    let mut turning = statement.over("TURNING");
    let comment = "The centre of item i, along the item's own axes.";
    turning.lifted("along", comment, "xc[i]*cos_theta[i] + yc[i]*sin_theta[i]", ["-span", "span"]);
    turning.lifted("across", "", "yc[i]*cos_theta[i] - xc[i]*sin_theta[i]", ["-span", "span"]);
    declare_ellipses(statement, scene, &ellipses);
    declare_superellipses(statement, scene, &boxy);
    arcs::declare(statement, scene, distorted);
    sectors::declare(statement, scene, &pointed, scene.region.stretch);
    declare_polygons(statement, scene, &polygons);
    declare_anchor(statement, scene);
}

fn declare_polygons(statement: &mut Statement, scene: &Scene, polygons: &[(i32, Polygon)]) {
    let mut near = Vec::new();
    for (i, polygon) in polygons {
        let corners = (1..).zip(polygon.corners());
        let corners = corners.filter(|(_, at)| scene.is_near_curve(*i, **at, polygon.rounding()));
        near.extend(corners.map(|(n, _)| [*i, n, 0]));
    }
    statement.set("RIM_VERTICES", "i,n", "The corners that could touch the container.", near);
}

/// A packing in a circle can spin freely, and Newton's method then takes wild steps near the
/// optimum. So one item, the anchor, keeps its bearing from the centre. It is large and far out, so
/// that it is unlikely to be loose or central.
fn declare_anchor(statement: &mut Statement, scene: &Scene) {
    let leverage = |index: &usize| scene.reaches[*index] * scene.items[*index].pose.center.norm();
    let best =
        (0..scene.items.len()).max_by(|one, other| leverage(one).total_cmp(&leverage(other)));
    let stops_spin = |number: i32| match scene.freedom(number) {
        Freedom::Free => false,
        Freedom::Angles(_) => scene.has_angle(number),
        Freedom::Fixed => scene.has_angle(number) || scene.item(number).pose.center.norm() > 0.0,
    };
    // A global model has its own rows against every symmetry.
    let can_spin =
        !scene.is_global && scene.keep_outs.is_empty() && !scene.numbers().any(stops_spin);
    let anchor = best
        .filter(|_| can_spin)
        .map(|index| ([index as i32 + 1, 0, 0], scene.items[index].pose.center));
    let comment = "The one item that stays on its starting line through the centre.";
    let centers = statement.set_with(["ANCHOR", "i", comment], anchor);
    let bearings = centers.iter().map(|center| center.y.atan2(center.x));
    statement.over("ANCHOR").data("bearing", "The angle of that line.", bearings);
}

/// An item's centre, and its farthest point from the container's centre, along its own axes.
fn center_and_farthest(egg: Egg, pose: Pose) -> (Vector, Vector) {
    let center = -pose.to_local(Vector::zeros());
    let peaks = egg.farthest_parameters(-center).into_iter().map(|s| egg.boundary(s));
    let farthest =
        peaks.max_by(|one, other| (center + one).norm().total_cmp(&(center + other).norm()));
    (center, farthest.unwrap_or_default())
}

fn declare_ellipses(statement: &mut Statement, scene: &Scene, eggs: &[(i32, Egg)]) {
    let start = |&(i, egg): &(i32, Egg)| {
        let (center, farthest) = center_and_farthest(egg, scene.item(i).pose);
        [egg.reach(), farthest.x / egg.a, farthest.y / egg.b, (center + farthest).dot(&farthest)]
    };
    let starts: Vec<[f64; 4]> = eggs.iter().map(start).collect();
    let members = eggs.iter().map(|(i, _)| [*i, 0, 0]);
    statement.set("RIM_ELLIPSES", "i", "The ellipses that could touch the container.", members);
    let mut ellipses = statement.over("RIM_ELLIPSES");
    ellipses.data("major", "The longer semi-axis.", starts.iter().map(|start| start[0]));
    for (column, name) in [(1, "far_X0"), (2, "far_Y0"), (3, "far_lambda0")] {
        ellipses.data(name, "", starts.iter().map(|start| start[column]));
    }
    let comment = "The farthest point of an ellipse is (A*far_X, B*far_Y), with this multiplier.";
    ellipses.variable("far_lambda", comment, ["major[i]^2", "far_lambda0[i]", "span^2"]);
    let [lower, upper] = scene.unit_bounds();
    ellipses.variable("far_X", "", [lower, "far_X0[i]", upper]);
    ellipses.variable("far_Y", "", [lower, "far_Y0[i]", upper]);
}

/// The farthest point lies in the quarter of the boundary that faces away from the centre. There
/// the squared distance is concave in X^p and Y^p, so it has only one stationary point.
fn declare_superellipses(statement: &mut Statement, scene: &Scene, eggs: &[(i32, Egg)]) {
    let starts: Vec<_> =
        eggs.iter().map(|&(i, egg)| center_and_farthest(egg, scene.item(i).pose)).collect();
    let members = eggs.iter().map(|(i, _)| [*i, 0, 0]);
    let comment = "The superellipses that could touch the container.";
    statement.set("RIM_BOXES", "i", comment, members);
    for (axis, (prefix, formula)) in
        [("along_", "along[.]"), ("across_", "across[.]")].into_iter().enumerate()
    {
        let offsets: Vec<f64> = starts.iter().map(|(center, _)| center[axis]).collect();
        absolute_value(
            &mut statement.over("RIM_BOXES").prefixed(prefix),
            formula,
            &offsets,
            "2*span",
        );
    }
    let logit = |(center, farthest): &(Vector, Vector)| {
        let moments = (center + farthest).component_mul(farthest);
        (moments.x / moments.y).abs().ln().clamp(-90.0, 90.0)
    };
    let mut boxes = statement.over("RIM_BOXES");
    boxes.data("corner0", "", starts.iter().map(logit));
    let comment = "Places the farthest point on the outer corner: it is log(X^p/Y^p).";
    boxes.variable("corner", comment, ["-100", "corner0[i]", "100"]);
    let comment = "That point, from the item's centre and from the container's.";
    boxes.shared("corner_x", comment, "A[i]*(1 + exp(-corner[i]))^(-1/p[i])");
    boxes.shared("corner_y", "", "B[i]*(1 + exp(corner[i]))^(-1/p[i])");
    boxes.define("corner_u", "", "along_abs[i] + corner_x[i]");
    boxes.define("corner_v", "", "across_abs[i] + corner_y[i]");
}

pub fn require(statement: &mut Statement, scene: &Scene) {
    // To keep a gap from a circle is to lie within a smaller one.
    let radius = if scene.has_wall_gap() { "(R - wall_gap[i])" } else { "R" };
    statement.over("ANCHOR").require(
        "no_spin",
        "Any packing in a circle can be turned to meet this. Drop it if you add a constraint that \
         depends on direction.",
        "sin(bearing[i])*xc[i] == cos(bearing[i])*yc[i]",
    );
    statement.over("RIM_CIRCLES").require(
        "circle_inside",
        "A circle lies inside the container.",
        &format!("xc[i]^2 + yc[i]^2 <= ({radius} - {})^2", scene.grown("A[i]")),
    );
    let mut ellipses = statement.over("RIM_ELLIPSES");
    let comment = "An ellipse lies inside exactly when some multiplier meets these (the S-lemma).";
    ellipses.require("ellipse_x", comment, "(far_lambda[i] - A[i]^2)*far_X[i]/A[i] == along[i]");
    ellipses.require("ellipse_y", "", "(far_lambda[i] - B[i]^2)*far_Y[i]/B[i] == across[i]");
    ellipses.require(
        "ellipse_inside",
        "",
        &format!(
            "along[i]*(along[i] + A[i]*far_X[i]) + across[i]*(across[i] + B[i]*far_Y[i]) \
         + far_lambda[i] <= {radius}^2"
        ),
    );
    let mut boxes = statement.over("RIM_BOXES");
    boxes.require(
        "corner_radial",
        "At the farthest point of a superellipse the normal points along the radius.",
        "corner[i] == log(corner_u[i]*corner_x[i]/(corner_v[i]*corner_y[i]))",
    );
    boxes.require("corner_inside", "", &format!("corner_u[i]^2 + corner_v[i]^2 <= {radius}^2"));
    arcs::require(statement, radius);
    sectors::require(statement, scene, ["R", "R"]);
    if !scene.kinds.polygons.is_empty() {
        let [x, y, rounding] =
            ["vertex_x[.]", "vertex_y[.]", "rounding[i]"].map(|it| scene.grown(it));
        statement.over("RIM_VERTICES").require(
            "vertex_inside",
            "Each corner of a polygon lies inside the container.",
            &format!("(along[i] + {x})^2 + (across[i] + {y})^2 <= ({radius} - {rounding})^2"),
        );
    }
}
