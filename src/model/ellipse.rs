//! Keeping items inside an elliptical container, in either formulation.
//!
//! A circle is one disc, and a polygon one disc for each corner. Discs, and ellipses that need no
//! margin, have exact conditions from the S-lemma. `sectors` relaxes those of all other items.

use nalgebra::Matrix2;

use super::expr::Tuple;
use super::kinds::Kinds;
use super::scene::Scene;
use super::sectors;
use super::statement::{SCALAR, Statement};
use crate::geometry::{Egg, Pose, Vector, least_of_unimodal};

const UNIT: [&str; 2] = ["-1", "1"];

/// A disc of item i, in the item's own frame. Its radius includes the margin.
struct Disc {
    center: Vector,
    radius: f64,
}

/// Declares the sets and variables. The size comes after them, and then [`require`].
pub fn declare(statement: &mut Statement, scene: &Scene) {
    let is_near = |i: i32| scene.is_near_curve(i, Vector::zeros(), scene.reach(i));
    let Kinds { circles, ellipses, boxy, pointed, distorted, polygons } =
        scene.kinds_at_rim(is_near);
    let mut discs = Vec::new();
    let mut add = |i: i32, n: i32, center: Vector, radius: f64| {
        if scene.is_near_curve(i, center, radius) {
            discs.push(([i, n, 0], Disc { center, radius: radius + scene.margin(i) }));
        }
    };
    circles.iter().for_each(|(i, circle)| add(*i, 1, Vector::zeros(), circle.a));
    for (i, polygon) in &polygons {
        (1..).zip(polygon.corners()).for_each(|(n, at)| add(*i, n, *at, polygon.rounding()));
    }
    discs.sort_by_key(|(tuple, _)| *tuple);
    let axes = scene.region.stretch.add_scalar(-starting_slack(statement, scene));
    declare_discs(statement, scene, discs, axes);
    let (exact, spaced): (Vec<_>, Vec<_>) =
        ellipses.into_iter().partition(|(i, _)| scene.margin(*i) == 0.0);
    declare_ellipses(statement, scene, &exact, axes);
    let mut others = [spaced, boxy, pointed, distorted].concat();
    others.sort_by_key(|(i, _)| *i);
    sectors::declare(statement, scene, &others, axes);
}

fn starting_slack(statement: &Statement, scene: &Scene) -> f64 {
    if scene.has_slack() { statement.scalar("slack0") } else { 0.0 }
}

fn declare_discs(
    statement: &mut Statement,
    scene: &Scene,
    discs: Vec<(Tuple, Disc)>,
    axes: Vector,
) {
    let (points, round): (Vec<_>, Vec<_>) = discs.iter().partition(|(_, disc)| disc.radius == 0.0);
    let start = |([i, ..], disc): &&(Tuple, Disc)| {
        disc_start(scene.item(*i).pose.to_world(disc.center), disc.radius, axes)
    };
    let starts: Vec<[f64; 3]> = round.iter().map(start).collect();
    let comment = "The circles, and the corners n of polygons, that could touch the container.";
    statement.set("DISCS", "i,n", comment, discs.iter().map(|(tuple, _)| *tuple));
    let mut all = statement.over("DISCS");
    let comment = "The disc's centre, in its item's frame and then in the container's.";
    all.data("disc_u", comment, discs.iter().map(|(_, disc)| disc.center.x));
    all.data("disc_v", "", discs.iter().map(|(_, disc)| disc.center.y));
    let [u, v] = ["disc_u[.]", "disc_v[.]"].map(|length| scene.grown(length));
    all.shared("disc_x", "", &format!("xc[i] + {u}*cos_theta[i] - {v}*sin_theta[i]"));
    all.shared("disc_y", "", &format!("yc[i] + {u}*sin_theta[i] + {v}*cos_theta[i]"));
    statement.set("POINT_DISCS", "i,n", "The discs of radius 0.", points.iter().map(|it| it.0));
    statement.set("ROUND_DISCS", "i,n", "The other discs.", round.iter().map(|it| it.0));
    let mut family = statement.over("ROUND_DISCS");
    let radii = round.iter().map(|(_, disc)| disc.radius);
    let comment = "The disc's radius, with the margin.";
    if scene.rules.has_free_sizes() {
        family.data("disc_r0", "", radii);
        let margin = if scene.has_wall_gap() { "wall_gap[i]" } else { "0" };
        family.define("disc_r", comment, &format!("growth[i]*(disc_r0[.] - {margin}) + {margin}"));
    } else {
        family.data("disc_r", comment, radii);
    }
    for (column, name) in ["disc_nu0", "disc_X0", "disc_Y0"].into_iter().enumerate() {
        family.data(name, "", starts.iter().map(|start| start[column]));
    }
    let least = statement.scalar("RX_min").min(statement.scalar("RY_min")) / 2.0;
    statement.over(SCALAR).data("nu_min", "", [least]);
    let mut family = statement.over("ROUND_DISCS");
    let comment = "A disc that touches does so at (RX*disc_X, RY*disc_Y), where the tangent lies \
                   disc_nu from the centre.";
    family.variable("disc_nu", comment, ["nu_min", "disc_nu0[.]", "span"]);
    let [lower, upper] = scene.unit_bounds();
    family.variable("disc_X", "", [lower, "disc_X0[.]", upper]);
    family.variable("disc_Y", "", [lower, "disc_Y0[.]", upper]);
}

/// The multiplier that suits a disc best, and the point that goes with it.
fn disc_start(center: Vector, radius: f64, axes: Vector) -> [f64; 3] {
    let point = |nu: f64| {
        let room = axes.map(|axis| (axis * axis - radius * nu).max(1e-12 * axis * axis));
        center.component_mul(&axes).component_div(&room)
    };
    let level = |nu: f64| center.component_div(&axes).dot(&point(nu)) + radius / nu;
    let greatest = (axes.min().powi(2) / radius).clamp(axes.min(), axes.max());
    let nu = least_of_unimodal(axes.min(), greatest, level);
    let point = point(nu).map(|coordinate| coordinate.clamp(-1.5, 1.5));
    [nu, point.x, point.y]
}

fn declare_ellipses(statement: &mut Statement, scene: &Scene, eggs: &[(i32, Egg)], axes: Vector) {
    let start = |&(i, egg): &(i32, Egg)| ([i, 0, 0], ellipse_start(egg, scene.item(i).pose, axes));
    let comment = "The ellipses that could touch the container.";
    let starts = statement.set_with(["RIM_ELLIPSES", "i", comment], eggs.iter().map(start));
    let span = statement.scalar("span");
    let mut family = statement.over("RIM_ELLIPSES");
    for (column, name) in ["far_lambda0", "far_X0", "far_Y0"].into_iter().enumerate() {
        family.data(name, "", starts.iter().map(|start| start[column]));
    }
    family.data(
        "far_lambda_min",
        "",
        eggs.iter().map(|(_, egg)| (egg.reach() / span).powi(2) / 2.0),
    );
    let comment = "An ellipse that touches does so at (RX*far_X, RY*far_Y), with this multiplier.";
    let [lower, upper] = scene.unit_bounds();
    family.variable("far_lambda", comment, ["far_lambda_min[i]", "far_lambda0[i]", upper]);
    family.variable("far_X", "", [lower, "far_X0[i]", upper]);
    family.variable("far_Y", "", [lower, "far_Y0[i]", upper]);
}

/// As [`disc_start`], in the plane where the container is the unit circle.
fn ellipse_start(egg: Egg, pose: Pose, axes: Vector) -> [f64; 3] {
    let map = Matrix2::from_diagonal(&axes.map(f64::recip))
        * pose.rotation().matrix()
        * Matrix2::new(egg.a, 0.0, 0.0, egg.b);
    let (shape, center) = (map * map.transpose(), pose.center.component_div(&axes));
    let largest_eigenvalue = (shape.trace() + (shape.m11 - shape.m22).hypot(2.0 * shape.m12)) / 2.0;
    let point = |lambda: f64| {
        (Matrix2::identity() - shape / lambda).try_inverse().unwrap_or_default() * center
    };
    let least = largest_eigenvalue * (1.0 + 1e-12);
    let lambda = least_of_unimodal(least, least.max(1.0), |it| center.dot(&point(it)) + it);
    let point = point(lambda).map(|coordinate| coordinate.clamp(-1.5, 1.5));
    [lambda.min(1.5), point.x, point.y]
}

pub fn require(statement: &mut Statement, scene: &Scene) {
    // A disc's condition needs a radius that is not negative, as it could be with the slack in it.
    let axes = match scene.has_slack() {
        true => ["(RX - common_slack)", "(RY - common_slack)"],
        false => ["RX", "RY"],
    };
    require_discs(statement, axes);
    require_ellipses(statement, axes);
    sectors::require(statement, scene, axes);
}

fn require_discs(statement: &mut Statement, [a, b]: [&str; 2]) {
    let mut all = statement.over("DISCS");
    all.quotient("disc_level_x", "That centre, over the container's axes.", ["disc_x[.]", a], UNIT);
    all.quotient("disc_level_y", "", ["disc_y[.]", b], UNIT);
    statement.over("POINT_DISCS").require(
        "point_inside",
        "A sharp corner lies inside the container.",
        "disc_level_x[.]^2 + disc_level_y[.]^2 <= 1",
    );
    let mut discs = statement.over("ROUND_DISCS");
    let comment = "The multiplier over each axis, and its inverse.";
    discs.quotient("disc_nu_x", comment, ["disc_nu[.]", a], ["0", "span/RX_min"]);
    discs.quotient("disc_nu_y", "", ["disc_nu[.]", b], ["0", "span/RY_min"]);
    discs.quotient("disc_inverse", "", ["1", "disc_nu[.]"], ["1/span", "1/nu_min"]);
    let mut comment = "A disc lies inside exactly when some multiplier meets these (the S-lemma).";
    for (axis, x, point) in [(a, "x", "disc_X"), (b, "y", "disc_Y")] {
        let room = format!("{axis} - disc_r[.]*disc_nu_{x}[.]");
        let formula = format!("({room})*{point}[.] == disc_{x}[.]");
        discs.require(&format!("disc_touch_{x}"), std::mem::take(&mut comment), &formula);
        discs.require(&format!("disc_room_{x}"), "", &format!("{room} >= 0"));
    }
    discs.require(
        "disc_inside",
        "",
        "disc_level_x[.]*disc_X[.] + disc_level_y[.]*disc_Y[.] + disc_r[.]*disc_inverse[.] <= 1",
    );
}

fn require_ellipses(statement: &mut Statement, [a, b]: [&str; 2]) {
    let mut ellipses = statement.over("RIM_ELLIPSES");
    let comment = "The item's centre, in the plane where the container is the unit circle.";
    ellipses.quotient("level_x", comment, ["xc[i]", a], UNIT);
    ellipses.quotient("level_y", "", ["yc[i]", b], UNIT);
    let comment = "The multiplier times one axis of the container, and times two.";
    ellipses.lifted("far_a", comment, &format!("{a}*far_lambda[i]"), ["0", "RX_max"]);
    ellipses.lifted("far_b", "", &format!("{b}*far_lambda[i]"), ["0", "RY_max"]);
    ellipses.lifted("far_aa", "", &format!("{a}*far_a[i]"), ["0", "RX_max^2"]);
    ellipses.lifted("far_ab", "", &format!("{b}*far_a[i]"), ["0", "RX_max*RY_max"]);
    ellipses.lifted("far_bb", "", &format!("{b}*far_b[i]"), ["0", "RY_max^2"]);
    let comment = "The item's matrix in that plane, over the multiplier.";
    let xx = "(A[i]*cos_theta[i])^2 + (B[i]*sin_theta[i])^2";
    let yy = "(A[i]*sin_theta[i])^2 + (B[i]*cos_theta[i])^2";
    let xy = "(A[i]^2 - B[i]^2)*cos_theta[i]*sin_theta[i]";
    ellipses.quotient("far_xx", comment, [xx, "far_aa[i]"], ["0", "1"]);
    ellipses.quotient("far_yy", "", [yy, "far_bb[i]"], ["0", "1"]);
    ellipses.quotient("far_xy", "", [xy, "far_ab[i]"], UNIT);
    ellipses.require(
        "ellipse_x",
        "An ellipse lies inside exactly when some multiplier meets these (the S-lemma).",
        "(1 - far_xx[i])*far_X[i] - far_xy[i]*far_Y[i] == level_x[i]",
    );
    ellipses.require(
        "ellipse_y",
        "",
        "(1 - far_yy[i])*far_Y[i] - far_xy[i]*far_X[i] == level_y[i]",
    );
    let formula = "level_x[i]*far_X[i] + level_y[i]*far_Y[i] + far_lambda[i] <= 1";
    ellipses.require("ellipse_inside", "", formula);
    let comment = "The identity less that matrix is positive semidefinite.";
    ellipses.require("ellipse_trace", comment, "far_xx[i] + far_yy[i] <= 2");
    ellipses.require("ellipse_determinant", "", "(1 - far_xx[i])*(1 - far_yy[i]) >= far_xy[i]^2");
}
