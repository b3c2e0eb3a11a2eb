//! Finding the poses and the size among a solver's values.

use super::container::{scale_factor, size_factor, size_names};
use super::scene::Scene;
use super::statement::{Role, Statement};
use crate::geometry::{ContainerShape, Layout, Pose, Sizing, Vector};

/// The columns, from 0, that hold a packing.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Readout {
    /// The model's unit of length.
    pub unit: f64,
    /// The container's one length, or its two.
    pub size: Vec<usize>,
    /// For each item: x and y in the container's frame, and theta unless it is a circle.
    pub poses: Vec<(usize, usize, Option<usize>)>,
    /// For each item, the point of its own frame that x and y locate. It is empty if all are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pivots: Vec<[f64; 2]>,
    /// For a container of vertices, what its scale is multiplied by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale_factor: Option<f64>,
    /// In a global model, an angle's column holds its cosine, and its sine lies this much later.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sine_offset: Option<usize>,
    /// Where sizes are free, the first of the columns with the factor on each item.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub growth: Option<usize>,
}

impl Readout {
    pub(super) fn new(statement: &Statement, scene: &Scene) -> Self {
        let first = |name: &str| match &statement.symbols[statement.symbol_named(name)].role {
            Role::Variable(variable) => variable.first_column,
            _ => unreachable!("`{name}` is a variable"),
        };
        let [x, y, theta] =
            ["xc", "yc", if scene.is_global { "cosine" } else { "theta" }].map(first);
        let mut poses: Vec<_> =
            (0..scene.items.len()).map(|index| (x + index, y + index, None)).collect();
        for member in statement.members(statement.set_named("TURNING")) {
            poses[member.tuple[0] as usize - 1].2 = Some(theta + member.position);
        }
        let shape = &scene.region.shape;
        Self {
            unit: scene.unit,
            size: size_names(shape).iter().map(|name| first(name.variable)).collect(),
            poses,
            pivots: scene.pivots.iter().map(|&pivot| pivot.into()).collect(),
            scale_factor: scale_factor(shape),
            sine_offset: scene.is_global.then(|| first("sine") - theta),
            growth: scene.rules.has_free_sizes().then(|| first("growth")),
        }
    }

    /// Whether it suits a container and a number of items, and reads only the first `columns`.
    pub fn suits(&self, shape: &ContainerShape, items: usize, columns: usize) -> bool {
        let last_of = |theta: usize| theta.saturating_add(self.sine_offset.unwrap_or(0));
        let poses = self.poses.iter().flat_map(|&(x, y, theta)| [x, y, theta.map_or(x, last_of)]);
        self.unit > 0.0
            && self.size.len() == size_names(shape).len()
            && self.poses.len() == items
            && self.growth.is_none_or(|first| first.saturating_add(items) <= columns)
            && [0, items].contains(&self.pivots.len())
            && self.scale_factor.is_some_and(|it| it > 0.0) == scale_factor(shape).is_some()
            && poses.chain(self.size.iter().copied()).all(|column| column < columns)
    }

    /// Moves a layout's items and walls to where the `values` put them. Fixed items and
    /// given lengths are left as they are, to the last bit.
    pub fn apply(&self, values: &[f64], layout: &mut Layout) {
        let lengths = |x: usize, y: usize| Vector::new(values[x], values[y]) * self.unit;
        let region = &mut layout.region;
        let stretch = lengths(self.size[0], self.size[self.size.len() - 1])
            / self.scale_factor.unwrap_or_else(|| size_factor(&region.shape));
        match region.sizing {
            Sizing::Proportional { .. } | Sizing::Area { .. } => region.stretch = stretch,
            Sizing::Strip { axis } => region.stretch[axis] = stretch[axis],
            Sizing::Fixed => {}
        }
        let frame = region.pose();
        let angle = |column: usize| match self.sine_offset {
            Some(offset) => values[column + offset].atan2(values[column]),
            None => values[column],
        };
        for (index, (item, &(x, y, theta))) in layout.items.iter_mut().zip(&self.poses).enumerate()
        {
            if layout.rules.is_fixed(index) {
                continue;
            }
            let theta = theta.map_or(item.pose.theta, |column| angle(column) + frame.theta);
            item.pose = Pose { center: frame.to_world(lengths(x, y)), theta };
            if let Some(&pivot) = self.pivots.get(index) {
                item.pose.center = item.pose.to_world(-Vector::from(pivot));
            }
        }
        let Some(first) = self.growth else { return };
        for index in 0..self.poses.len() {
            let pivot = self.pivots.get(index).map_or(Vector::zeros(), |&pivot| pivot.into());
            if !layout.rules.is_fixed(index) {
                layout.grow(index, values[first + index], pivot);
            }
        }
    }
}
