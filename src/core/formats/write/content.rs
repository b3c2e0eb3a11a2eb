//! What is to be written, as rows of keys and values.

use crate::formats::build::{FIXED, KEEP_OUT, ROTATIONS, SHEET};
use crate::problem::{
    Angle, Document, ExactEgg, ExactShape, Instance, Item, Packing, Parameters, Placement, Value,
};

/// An instance, with a placement for each item or for none.
#[derive(Clone, Copy)]
pub struct Content<'a> {
    pub instance: &'a Instance,
    pub placements: &'a [Placement],
}

/// An item with its pose, or a run of an instance's equal items.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub item: &'a Item,
    pub placement: Option<&'a Placement>,
    pub count: usize,
}

impl<'a> Content<'a> {
    pub fn of(document: &'a Document) -> Self {
        let placements = document.packing().map_or(&[][..], Packing::placements);
        Self { instance: document.instance(), placements }
    }

    /// The oldest version of our formats that holds it.
    pub fn version(self) -> u32 {
        self.instance.version(self.placements)
    }

    /// Its items that are eggs or circles. A format that holds nothing else has refused the others.
    pub fn eggs(self) -> impl Iterator<Item = &'a ExactEgg> + Clone {
        self.instance.items().iter().filter_map(|item| match item.shape() {
            ExactShape::Egg(egg) => Some(egg),
            ExactShape::Polygon(_) | ExactShape::Outline(_) => None,
        })
    }

    /// Those of [`Row::keys`] that any row has, in the order of a table's columns.
    pub fn used_keys(self) -> Vec<&'static str> {
        let mut used = Vec::new();
        for (key, _) in self.rows().flat_map(|row| row.keys().0) {
            if !used.contains(&key) {
                used.push(key);
            }
        }
        let others = ["x", "y", "theta", "theta_deg", SHEET, ROTATIONS, FIXED, KEEP_OUT];
        ExactShape::KEYS.into_iter().chain(others).filter(|key| used.contains(key)).collect()
    }

    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        let is_copy = move |one: &Item, other: &Item| {
            self.placements.is_empty() && one == other && one.fixed_pose().is_none()
        };
        let keep_outs = self.instance.keep_outs().iter();
        let keep_outs = keep_outs.map(|item| Row { item, placement: item.fixed_pose(), count: 1 });
        self.instance
            .items()
            .chunk_by(is_copy)
            .enumerate()
            .map(move |(index, run)| Row {
                item: &run[0],
                placement: self.placements.get(index).or(run[0].fixed_pose()),
                count: run.len(),
            })
            .chain(keep_outs)
    }
}

impl Row<'_> {
    /// Its shape, pose and rules. Each format has its own way with the count and the name.
    pub fn keys(self) -> Parameters {
        let mut keys = self.item.shape().parameters();
        if let Some(placement) = self.placement {
            let is_plain_circle = matches!(keys.0[..], [("r", _)]);
            keys.push("x", placement.x());
            keys.push("y", placement.y());
            if !is_plain_circle || *placement.angle() != Angle::ZERO {
                let (key, angle) = placement.angle().entry();
                keys.push(key, angle);
            }
            keys.0.extend(placement.given_sheet().map(|sheet| (SHEET, sheet.into())));
        }
        if let Some(angles) = self.item.rotations() {
            keys.push(ROTATIONS, Value::Numbers(angles.clone()));
        }
        if self.item.fixed_pose().is_some() {
            keys.push(if self.item.is_keep_out() { KEEP_OUT } else { FIXED }, "true");
        }
        keys
    }
}
