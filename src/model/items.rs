//! The items' data and poses, and the gaps that the rules ask for. Both formulations share them.

use super::expr::Tuple;
use super::kinds::Measures;
use super::scene::{ROUNDING, Scene, in_parallel};
use super::size::stretch_bounds;
use super::statement::{SCALAR, Statement};
use super::{angles, container, eggs, polygons};
use crate::geometry::{Layout, Pose, Vector};

/// The definitions that give an item's pose in the packing. No constraint uses them, and a global
/// model lacks the last.
pub const PACKING_POSE: [&str; 3] = ["packing_x", "packing_y", "packing_theta"];

/// Declares the shapes and the starting poses.
pub fn declare_data(statement: &mut Statement, scene: &Scene, start: &Layout) {
    statement.set("ITEMS", "i", "The items.", scene.select(|_| true));
    eggs::declare_data(statement, scene, start);
    let mut items = statement.over("ITEMS");
    let column = |read: fn(&Pose) -> f64| start.items.iter().map(move |item| read(&item.pose));
    items.data("x0", "The starting pose.", column(|pose| pose.center.x));
    items.data("y0", "", column(|pose| pose.center.y));
    items.data("theta0", "", column(|pose| pose.theta));
    let mut centre = ["x0[i]", "y0[i]"].map(String::from);
    if !scene.pivots.is_empty() {
        let comment = "The item's centre in its own frame, whose origin may lie outside it.";
        items.data("pivot_x", comment, scene.pivots.iter().map(|pivot| pivot.x));
        items.data("pivot_y", "", scene.pivots.iter().map(|pivot| pivot.y));
        let [x, y] = turned(["pivot_x[i]", "pivot_y[i]"], "cos(theta0[i])", "sin(theta0[i])");
        centre = [format!("x0[i] + {x}"), format!("y0[i] + {y}")];
    }
    eggs::declare_scaled(statement, scene);
    let [x, y] = centre;
    let mut offset = [format!("({x} - center_x)"), format!("({y} - center_y)")];
    if statement.has_symbol("turn") {
        offset = turned([&offset[0], &offset[1]], "cos(turn)", "sin(-turn)");
    }
    for (name, offset) in ["xc0", "yc0"].into_iter().zip(offset) {
        statement.over("ITEMS").derived(name, "", &format!("{offset}/unit"));
    }
    polygons::declare_data(statement, scene);

    let turning = scene.select(|number| scene.has_angle(number));
    statement.set("TURNING", "i", "The items that are not circles, and so have an angle.", turning);
    eggs::declare_exponent_sets(statement, scene);
    let fixed = scene.select(|number| scene.is_fixed(number));
    statement.set("FIXED", "i", "The items that stay at their starting poses.", fixed);
}

/// The formulas of a vector that is turned by the angle with this cosine and sine.
fn turned([x, y]: [&str; 2], cos: &str, sin: &str) -> [String; 2] {
    [format!("({x}*{cos} - {y}*{sin})"), format!("({x}*{sin} + {y}*{cos})")]
}

/// Declares the poses, which are the first columns. A rule holds one by giving it equal bounds.
pub fn declare_poses(statement: &mut Statement, scene: &Scene) {
    let has_fixed = !statement.tuples("FIXED").is_empty();
    let mut items = statement.over("ITEMS");
    for (axis, name, comment) in [(0, "xc", "The centre of item i."), (1, "yc", "")] {
        let start = format!("{name}0[i]");
        let mut bounds = match scene.step {
            Some(_) => ["-", "+"].map(|sign| format!("{start} {sign} max_move")),
            None if scene.is_global => [("low", -1.0), ("high", 1.0)].map(|(end, sign)| {
                items.data(&format!("{name}_{end}"), "", farthest_centers(scene, axis, sign));
                format!("{name}_{end}[i]")
            }),
            None => ["-span", "span"].map(String::from),
        };
        for (bound, end) in bounds.iter_mut().zip(["min", "max"]).filter(|_| has_fixed) {
            let formula = format!("if (i) in FIXED then {start} else {bound}");
            items.derived(&format!("{name}_{end}"), "", &formula);
            *bound = format!("{name}_{end}[i]");
        }
        items.variable(name, comment, [&bounds[0], &start, &bounds[1]]);
    }
    angles::declare(statement, scene);
    declare_way_back(statement, scene);
}

/// How far along an axis each centre can lie, on the side with this sign, in a container of any
/// allowed size.
fn farthest_centers(scene: &Scene, axis: usize, sign: f64) -> impl Iterator<Item = f64> {
    let extent = |stretch: Vector| {
        let corners = scene.region.resized(stretch).corners().into_iter();
        corners.map(|corner| sign * corner[axis]).reduce(f64::max).unwrap_or(stretch[axis])
    };
    let [least, greatest] = stretch_bounds(scene).map(extent);
    scene.numbers().map(move |i| {
        let kept_off = Measures::of(&scene.item(i).shape).inner_radius + scene.margin(i);
        sign * (least.max(greatest) - kept_off + ROUNDING)
    })
}

/// Defines the [`PACKING_POSE`], by undoing the pivot, the unit and the container's pose.
fn declare_way_back(statement: &mut Statement, scene: &Scene) {
    let mut offset = ["unit*xc[i]", "unit*yc[i]"].map(String::from);
    if !scene.pivots.is_empty() {
        let [x, y] = turned(["pivot_x[i]", "pivot_y[i]"], "cos_theta[i]", "sin_theta[i]");
        let [x, y] = [x, y].map(|length| scene.grown(&length));
        offset = [format!("(unit*xc[i] - {x})"), format!("(unit*yc[i] - {y})")];
    }
    let mut angle = "theta[i]";
    if statement.has_symbol("turn") {
        offset = turned([&offset[0], &offset[1]], "cos(turn)", "sin(turn)");
        angle = "theta[i] + turn";
    }
    let ([x, y], mut items) = (offset, statement.over("ITEMS"));
    let comment = "The pose of item i in the packing, in the instance's frame and units.";
    items.define(PACKING_POSE[0], comment, &format!("center_x + {x}"));
    items.define(PACKING_POSE[1], "", &format!("center_y + {y}"));
    if !scene.is_global {
        statement.over("TURNING").define(PACKING_POSE[2], "", angle);
    }
}

/// Defines `gap` and `wall_gap`, where the rules or a kept container call for them.
pub fn declare_gaps(statement: &mut Statement, scene: &Scene, start: &Layout) {
    let mut slack = "";
    if scene.has_slack() {
        declare_slack(statement, scene);
        slack = " + common_slack";
    }
    if scene.has_pair_gap() {
        let mut scalars = statement.over(SCALAR);
        let comment =
            "The least distance between two items, in the instance's units and the model's.";
        scalars.data("clearance", comment, [start.rules.clearance]);
        scalars.define("gap", "", &format!("clearance/unit{slack}"));
    }
    if scene.has_wall_gap() {
        let comment = "The least distance to the wall, in the instance's units and the model's.";
        statement.over(SCALAR).data("margin", comment, [start.rules.margin]);
        let slack = if container::takes_slack_itself(scene) { "" } else { slack };
        let formula = format!("if (i) in FIXED then 0 else margin/unit{slack}");
        statement.over("ITEMS").define("wall_gap", "", &formula);
    }
}

/// The slack starts at the most that the starting poses leave, so that the start is feasible.
fn declare_slack(statement: &mut Statement, scene: &Scene) {
    let moving = || scene.numbers().filter(|number| !scene.is_fixed(*number));
    let between = |[i, j, _]: Tuple| scene.item(i).hull_separation(scene.item(j)).gap;
    let in_pairs = in_parallel(&scene.pairs, between).into_iter();
    let in_pairs = in_pairs.map(|gap| gap - scene.rules.clearance);
    let at_wall = moving().map(|i| -scene.region.protrusion(scene.item(i)) - scene.rules.margin);
    let thickest = moving().map(|i| Measures::of(&scene.item(i).shape).inner_radius);
    let thickest = thickest.fold(0.0, f64::max) + scene.rules.margin;
    let most = scene.max_slack().min(container::max_slack(scene, thickest));
    let start = in_pairs.chain(at_wall).fold(most, f64::min);
    let mut scalars = statement.over(SCALAR);
    let comment = "The bounds and the start of the slack.";
    scalars.data("slack_min", comment, [2.0 * start.min(0.0) - scene.radius]);
    scalars.data("slack_max", "", [most]);
    scalars.data("slack0", "", [start]);
    let comment = "What every gap has to spare. It is negative while the items do not fit.";
    scalars.variable("common_slack", comment, ["slack_min", "slack0", "slack_max"]);
}
