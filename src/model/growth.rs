//! Free sizes: each item is its starting shape times a variable factor, about its centre.

use super::container::unit_inradius;
use super::kinds::Measures;
use super::scene::Scene;
use super::statement::{SCALAR, Statement};

pub fn declare(statement: &mut Statement, scene: &Scene) {
    let sizes: Vec<f64> = scene.rules.sizes.iter().map(|it| it.unscaled * it.factor).collect();
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    let comment = "The mean size at the start. The objective is in multiples of it.";
    statement.over(SCALAR).data("size_unit", comment, [if mean > 0.0 { mean } else { 1.0 }]);
    let widest = unit_inradius(&scene.region.shape)[1] * scene.region.stretch.min();
    let range = |i: i32| {
        if scene.is_fixed(i) {
            return [1.0; 3];
        }
        let most = (widest - scene.margin(i)) / Measures::of(&scene.item(i).shape).inner_radius;
        let change = scene.step.map_or(f64::INFINITY, |step| step / scene.reach(i));
        let most = most.clamp(0.0, 1.0 + change);
        // An item that shrinks meets nothing new. Unlimited, it can leave any overlap at the start.
        [0.0, most.min(1.0), most]
    };
    let mut items = statement.over("ITEMS");
    items.data("size0", "Item i's size at the start. A fixed item's counts as 0.", sizes);
    let comment = "The factor by which item i is larger than at the start.";
    items.variable_within("growth", comment, scene.numbers().map(range));
}
