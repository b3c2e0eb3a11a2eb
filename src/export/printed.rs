//! The text that a script needs to print a packing whose shapes or rules are not in the model's data.
//!
//! A model holds floats. The shapes, the rules and all that they fix are therefore handed to the
//! script as JSON text, which keeps every digit and exact degrees.

use std::f64::consts::TAU;

use serde::Serialize;

use super::keys::{item_keys, keep_outs, without_size};
use crate::geometry::{Sizing, angle_between};
use crate::model::{Model, size_names};
use crate::problem::{Angle, Instance, Number, Packing, Parameters, Value};

/// Angles that are closer than this, in radians, count as one.
const SAME_ANGLE: f64 = 1e-6;

/// Each text is the inside of a JSON object, in ASCII with no apostrophe or backslash.
#[derive(Serialize)]
pub struct Printed {
    /// The format's version, the clearance and the margin.
    keys: String,
    /// All of the container but its `sizes`.
    container: String,
    sizes: Vec<PrintedSize>,
    /// The container's angle in radians.
    turn: f64,
    groups: Vec<Group>,
    keep_outs: Vec<String>,
}

/// A length that the solver chooses: `key` is `unit * variable / factor`.
#[derive(Serialize)]
struct PrintedSize {
    key: &'static str,
    variable: &'static str,
    factor: f64,
}

/// Consecutive items that differ only in their names and in what the solver chooses.
#[derive(Serialize)]
struct Group {
    first: usize,
    last: usize,
    keys: String,
    /// The keys that scale with an item of free size, which `keys` then lacks.
    lengths: Vec<Length>,
    /// Whether x and y come from the solver.
    moves: bool,
    /// Whether theta does.
    turns: bool,
    /// The item's `rotations_deg`, if the solver chooses among them.
    choices: Vec<Choice>,
}

/// A key whose value is the item's `growth` to a `power`, times a number or each of some points.
#[derive(PartialEq, Serialize)]
struct Length {
    key: &'static str,
    power: i32,
    number: f64,
    points: Vec<[f64; 2]>,
}

/// Takes the lengths out of an item's keys.
fn take_lengths(keys: &mut Parameters) -> Vec<Length> {
    let is_length =
        |(key, _): &mut (&str, Value)| !["shape", "sides", "p", "rotations_deg"].contains(key);
    let length = |(key, value)| {
        let (number, points) = match value {
            Value::Number(number) => (number.value(), Vec::new()),
            Value::Points(points) => {
                (0.0, points.iter().map(|q| q.each_ref().map(Number::value)).collect())
            }
            Value::Word(_) | Value::Numbers(_) | Value::List(_) => (0.0, Vec::new()),
        };
        Length { key, power: if key == "t" { -1 } else { 1 }, number, points }
    };
    keys.0.extract_if(.., is_length).map(length).collect()
}

#[derive(Serialize)]
struct Choice {
    /// As JSON.
    degrees: String,
    radians: f64,
    /// An angle stands for this one if the cosine of their difference is greater. An angle that
    /// repeats an earlier one has none.
    least_cosine: Option<f64>,
}

impl Printed {
    /// `start` is the packing that the model was built from.
    pub fn new(model: &Model, start: &Packing) -> Self {
        let instance = start.instance();
        let mut keys = Parameters::default();
        keys.push("format", version(model, instance));
        instance.spacing().entries().for_each(|(key, gap)| keys.push(key, gap));
        let factor = model.readout().scale_factor.unwrap_or(1.0);
        let is_free = |axis: &usize| match model.start().region.sizing {
            Sizing::Proportional { .. } | Sizing::Area { .. } => true,
            Sizing::Strip { axis: free } => *axis == free,
            Sizing::Fixed => false,
        };
        let names = size_names(&start.container().shape()).iter().enumerate();
        let sizes: Vec<PrintedSize> = names
            .filter(|(axis, _)| is_free(axis))
            .map(|(_, name)| PrintedSize { key: name.key, variable: name.variable, factor })
            .collect();
        let mut container = without_size(start.container());
        if sizes.is_empty() {
            container = start.container().parameters();
        } else {
            // A strip's given side stays. An aspect or a limit is no key of a sized container.
            container.0.retain(|(key, _)| !["aspect", "max_width", "max_height"].contains(key));
        }
        if let Sizing::Strip { axis } = model.start().region.sizing
            && version(model, instance) >= 3
        {
            container.push("free", ["width", "height"][axis]);
        }
        let keep_outs =
            keep_outs(instance).map(|it| json(&item_keys(it)) + r#", "keep_out": true"#).collect();
        let (turn, groups) = (model.start().region.theta, groups(model, start));
        Self { keys: json(&keys), container: json(&container), sizes, turn, groups, keep_outs }
    }
}

/// The version of the packing that a script prints. An item of free size may become a point.
pub fn version(model: &Model, instance: &Instance) -> u32 {
    instance.version(&[]).max(if model.readout().growth.is_some() { 2 } else { 1 })
}

fn groups(model: &Model, start: &Packing) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let poses = model.start().items.iter().zip(&model.readout().poses);
    for ((number, item), (placed, (.., theta))) in (1..).zip(start.items()).zip(poses) {
        let moves = item.fixed_pose().is_none();
        let chooses = model.is_global() && theta.is_some();
        let held = item.nearest_rotation(placed.pose.theta).filter(|_| moves && !chooses);
        let mut keys = item_keys(item);
        let grows = moves && model.readout().growth.is_some();
        let lengths = if grows { take_lengths(&mut keys) } else { Vec::new() };
        held.iter().map(|angle| angle.entry()).for_each(|(key, angle)| keys.push(key, angle));
        let keys = json(&keys) + if moves { "" } else { r#", "fixed": true"# };
        let turns = moves && held.is_none() && theta.is_some();
        match groups.last_mut() {
            Some(group) if group.keys == keys && group.lengths == lengths => group.last = number,
            _ => {
                let choices = item.rotations().filter(|_| turns).map(|all| choices(all));
                let choices = choices.unwrap_or_default();
                groups.push(Group {
                    first: number,
                    last: number,
                    keys,
                    lengths,
                    moves,
                    turns,
                    choices,
                });
            }
        }
    }
    groups
}

fn choices(degrees: &[Number]) -> Vec<Choice> {
    let radians: Vec<f64> = degrees.iter().map(|it| Angle::Degrees(it.clone()).radians()).collect();
    let choice = |(index, own): (usize, &f64)| {
        let gaps = radians.iter().map(|other| angle_between(*own, *other));
        let is_repeat = gaps.clone().take(index).any(|gap| gap <= SAME_ANGLE);
        let least_gap = gaps.filter(|gap| *gap > SAME_ANGLE).fold(TAU, f64::min);
        let least_cosine = (!is_repeat).then(|| (least_gap / 2.0).cos());
        Choice { degrees: json_number(&degrees[index]), radians: *own, least_cosine }
    };
    radians.iter().enumerate().map(choice).collect()
}

fn json(keys: &Parameters) -> String {
    let list = |entries: Vec<String>| format!("[{}]", entries.join(", "));
    let entry = |(key, value): &(&str, Value)| {
        let value = match value {
            Value::Word(word) => format!("\"{word}\""),
            other => other.nested(&json_number, &list),
        };
        format!("\"{key}\": {value}")
    };
    keys.0.iter().map(entry).collect::<Vec<_>>().join(", ")
}

/// A number that would change on its way through a float is a string.
fn json_number(number: &Number) -> String {
    match Number::from_f64(number.value()) {
        Ok(short) if short.equals(number) => short.to_string(),
        _ => format!("\"{number}\""),
    }
}
