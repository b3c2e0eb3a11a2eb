//! The separating formulation: a line between each pair, and each item's extent towards it.
//!
//! The extent is the item's support function. A *face* (i, j) is item i together with the direction
//! towards item j, or towards side −j. Each kind of item states its extent once, over its faces,
//! for pairs and walls alike.

use std::f64::consts::PI;

use super::expr::Tuple;
use super::outlines::{PieceLines, is_pieced};
use super::scene::{Face, Scene, in_parallel};
use super::statement::Statement;
use super::{container, eggs, lines, polygons};
use crate::geometry::unit;

/// Declares the sets and variables. The size comes after them, and then [`require`].
pub fn declare(statement: &mut Statement, scene: &Scene, pieces: &PieceLines) {
    let faces = declare_lines(statement, scene, pieces);
    pieces.declare(statement);
    let tuples = faces.iter().map(|face| face.tuple);
    let comment = "Item i, which is no circle, faces item j, or side -j if j < 0.";
    statement.set("FACES", "i,j", comment, tuples);
    lines::define_directions(statement, scene);
    let of_eggs = eggs::declare_extents(statement, scene, &faces);
    let of_polygons = polygons::declare_extents(statement, scene, &faces);
    statement.over("FACES").define(
        "extent",
        "The support function: how far item i extends from its centre along the face's direction.",
        &format!("{of_polygons}{of_eggs}"),
    );
}

/// Declares the pairs and their lines, and returns the faces in order.
fn declare_lines(statement: &mut Statement, scene: &Scene, pieces: &PieceLines) -> Vec<Face> {
    let whole = scene.pairs.iter().filter(|pair| !is_pieced(scene, **pair));
    let (lines, round): (Vec<Tuple>, Vec<Tuple>) =
        whole.partition(|[i, j, _]| scene.has_angle(*i) || scene.has_angle(*j));
    let angles =
        in_parallel(&lines, |[i, j, _]| scene.item(i).hull_separation(scene.item(j)).angle);
    let walls = container::straight_walls(&scene.fitted);
    let side_angles: Vec<f64> = walls.iter().map(|it| it.normal.y.atan2(it.normal.x)).collect();

    let at_wall = |&[i, k, _]: &Tuple| (i, -k, side_angles[k as usize - 1]);
    let both_ways = |(&[i, j, _], &angle): (&Tuple, &f64)| [(i, j, angle), (j, i, angle + PI)];
    let face = |(i, j, angle): (i32, i32, f64)| Face {
        tuple: [i, j, 0],
        direction: unit(angle - scene.item(i).pose.theta),
    };
    let at_walls = statement.tuples("WALLS").iter().map(at_wall);
    let all = at_walls.chain(lines.iter().zip(&angles).flat_map(both_ways)).chain(pieces.of_eggs());
    let mut faces: Vec<Face> = all.filter(|(i, ..)| scene.has_angle(*i)).map(face).collect();
    faces.sort_unstable_by_key(|face| face.tuple);

    statement.over("SIDES").data("side_angle", "The angle of that normal.", side_angles);
    statement.set("CIRCLE_PAIRS", "i,j", "Two circles that must not overlap, with i < j.", round);
    statement.set("LINES", "i,j", "Any other two items that must not overlap, with i < j.", lines);
    lines::declare(statement, scene, angles);
    faces
}

pub fn require(statement: &mut Statement, scene: &Scene, pieces: &PieceLines) {
    pieces.require(statement, scene);
    eggs::require_extents(statement);
    polygons::require_extents(statement, scene);
    if let Some(limit) = container::wall_limit(scene) {
        let mut walls = statement.over("WALLS");
        let comment = "How far item i extends towards side k.";
        walls.define("outward", comment, "if (i) in TURNING then extent[i,-k] else A[i]");
        let inside =
            format!("cx[k]*xc[i] + cy[k]*yc[i] + {} <= {limit}", scene.grown("outward[.]"));
        walls.require("inside", "Equation (4): item i lies behind side k.", &inside);
    }
    require_circles_apart(statement, scene);
    let mut lines = statement.over("LINES");
    let comment = "How far items i and j extend towards each other.";
    lines.define("forward", comment, "if (i) in TURNING then extent[i,j] else A[i]");
    lines.define("backward", "", "if (j) in TURNING then extent[j,i] else A[j]");
    let gap = if scene.has_pair_gap() { " + gap" } else { "" };
    lines.require(
        "apart",
        "Along phi, the centres are at least as far apart as the two items extend.",
        &format!(
            "{} + {}{gap} <= {}",
            scene.grown("forward[.]"),
            scene.grown_j("backward[.]"),
            lines::distance(scene)
        ),
    );
}

fn require_circles_apart(statement: &mut Statement, scene: &Scene) {
    let radii = format!("{} + {}", scene.grown("A[i]"), scene.grown_j("A[j]"));
    let mut sides = [format!("({radii})"), radii.clone()];
    if scene.has_pair_gap() || scene.rules.has_free_sizes() {
        // Two points may be kept apart by the slack alone, so the divisor needs a floor.
        let distance = |&[i, j, _]: &Tuple| {
            (scene.reach(i) + scene.reach(j) + scene.rules.clearance).max(1e-3 * scene.radius)
        };
        let distances: Vec<f64> = statement.tuples("CIRCLE_PAIRS").iter().map(distance).collect();
        let comment = "About the least distance between the two centres.";
        statement.over("CIRCLE_PAIRS").data("pair_scale", comment, distances);
        let gap = if scene.has_pair_gap() { " + gap" } else { "" };
        sides = ["pair_scale[.]".to_owned(), format!("({radii}{gap})^2/pair_scale[.]")];
    }
    let [divisor, least] = sides;
    statement.over("CIRCLE_PAIRS").require(
        "circles_apart",
        "Two circles need only their distance. The division makes the row a length.",
        &format!("((xc[j] - xc[i])^2 + (yc[j] - yc[i])^2)/{divisor} >= {least}"),
    );
}
