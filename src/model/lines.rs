//! The direction of the line between two items: an angle, or in a global model a unit normal.

use std::f64::consts::TAU;

use super::expr::Tuple;
use super::scene::Scene;
use super::statement::Statement;

/// With near pairs, a line beside a polygon may turn this many radians more than its two items.
const EXTRA_SWING: f64 = 0.3;

/// How far a face's direction may turn. A limit lets a polygon's far corners be left out.
pub fn max_swing(scene: &Scene, [i, j, _]: Tuple) -> f64 {
    match scene.step {
        _ if j < 0 => 0.0,
        Some(_) if scene.kinds.is_polygon(i) || scene.kinds.is_polygon(j) => {
            TAU.min(scene.max_turn(i).max(scene.max_turn(j)) + EXTRA_SWING)
        }
        _ => TAU,
    }
}

/// Declares the variables of the `LINES`, whose normals start at these angles.
pub fn declare(statement: &mut Statement, scene: &Scene, angles: Vec<f64>) {
    let is_limited = scene.step.is_some() && !scene.kinds.polygons.is_empty();
    let swings = statement.tuples("LINES").iter().map(|line| max_swing(scene, *line));
    let swings: Option<Vec<f64>> = is_limited.then(|| swings.collect());
    let mut lines = statement.over("LINES");
    lines.data("phi0", "The best separating direction at the start.", angles);
    if scene.is_global {
        let comment = "The normal of a line between items i and j, towards j.";
        lines.variable("normal_x", comment, ["-1", "cos(phi0[.])", "1"]);
        lines.variable("normal_y", "", ["-1", "sin(phi0[.])", "1"]);
        return lines.require("unit_normal", "", "normal_x[.]^2 + normal_y[.]^2 == 1");
    }
    let swing = swings.map_or("2*pi", |swings| {
        lines.data("max_swing", "How far it may turn. Unlisted corners then cannot cross.", swings);
        "max_swing[.]"
    });
    lines.variable(
        "phi",
        "The angle of the normal of a line between items i and j, towards j.",
        [&format!("phi0[.] - {swing}"), "phi0[.]", &format!("phi0[.] + {swing}")],
    );
}

/// Defines (`u`, `v`) over the `FACES`: the face's direction, in its item's own frame.
pub fn define_directions(statement: &mut Statement, scene: &Scene) {
    let pieces =
        if statement.has_symbol("psi") { "if (j) in PIECE_LINES then psi[j] else " } else { "" };
    let mut faces = statement.over("FACES");
    let in_own_frame = "That direction in the item's own frame.";
    if scene.is_global {
        for (axis, comment) in [("x", "The direction that a face looks along."), ("y", "")] {
            let formula = format!(
                "if (i,j) in LINES then normal_{axis}[i,j] \
                 else if (j,i) in LINES then -normal_{axis}[j,i] else c{axis}[-j]"
            );
            faces.define(&format!("heading_{axis}"), comment, &formula);
        }
        faces.lifted(
            "u",
            in_own_frame,
            "heading_x[.]*cosine[i] + heading_y[.]*sine[i]",
            ["-1", "1"],
        );
        return faces.lifted("v", "", "heading_y[.]*cosine[i] - heading_x[.]*sine[i]", ["-1", "1"]);
    }
    faces.define(
        "heading",
        "The angle that a face looks along.",
        &format!(
            "if (i,j) in LINES then phi[i,j] else if (j,i) in LINES then phi[j,i] + pi \
             else {pieces}side_angle[-j]"
        ),
    );
    faces.shared("u", in_own_frame, "cos(heading[.] - theta[i])");
    faces.shared("v", "", "sin(heading[.] - theta[i])");
}

/// The formula of the distance from item i to item j along their line's normal.
pub fn distance(scene: &Scene) -> &'static str {
    match scene.is_global {
        true => "(xc[j] - xc[i])*normal_x[.] + (yc[j] - yc[i])*normal_y[.]",
        false => "(xc[j] - xc[i])*cos(phi[.]) + (yc[j] - yc[i])*sin(phi[.])",
    }
}
