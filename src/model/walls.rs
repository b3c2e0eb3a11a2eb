//! A container's straight sides, and which items could meet them.

use super::scene::Scene;
use super::statement::Statement;
use crate::geometry::{Sizing, Wall};

/// Declares `SIDES` and `WALLS`, from the fitted container's walls. A curved one has none.
pub fn declare(statement: &mut Statement, scene: &Scene, walls: &[Wall]) {
    let comment = match walls.last() {
        Some(last) if last.normal.y == -1.0 => "The container's sides. The last is the bottom.",
        _ => "The container's sides, anticlockwise.",
    };
    statement.set("SIDES", "k", comment, walls.iter().map(|wall| [wall.side as i32, 0, 0]));
    let mut sides = statement.over("SIDES");
    let comment = "Equation (5): the outward normal of side k.";
    sides.data("cx", comment, walls.iter().map(|wall| wall.normal.x));
    sides.data("cy", "", walls.iter().map(|wall| wall.normal.y));
    let mut near = Vec::new();
    for number in scene.numbers() {
        let met = walls.iter().filter(|wall| can_meet(scene, number, wall));
        near.extend(met.map(|wall| [number, wall.side as i32, 0]));
    }
    statement.set("WALLS", "i,k", "Item i must stay behind side k.", near);
}

fn can_meet(scene: &Scene, number: i32, wall: &Wall) -> bool {
    let item = scene.item(number);
    let within = |extent: f64| scene.can_reach_wall(number, wall.distance - extent);
    if scene.is_fixed(number) && !can_move(scene.region.sizing, wall) {
        return false;
    }
    scene.step.is_none()
        || within(wall.normal.dot(&item.pose.center) + scene.reach(number))
            && within(item.hull_support(wall.normal).value)
}

fn can_move(sizing: Sizing, wall: &Wall) -> bool {
    match sizing {
        // A container grows about its centre, so a side through the centre stays.
        Sizing::Proportional { .. } | Sizing::Area { .. } => wall.distance != 0.0,
        Sizing::Strip { axis } => wall.normal[axis] != 0.0,
        Sizing::Fixed => false,
    }
}
