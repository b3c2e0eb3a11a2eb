//! Building instances and packings in code, and reading them back.

use super::error::Error;
use super::spec::{Pose, Spec};
use super::value::Value;
use crate::problem::limits::MAX_ITEMS;
use crate::problem::{Instance, Invalid, Item, Packing, Spacing};

/// An instance before it is checked, with the keys of a file's top level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct InstanceSpec {
    /// A name for reports and pictures.
    pub name: Option<String>,
    /// The container, which needs no size.
    pub container: Spec,
    /// The items. One with a `count` stands for that many.
    pub items: Vec<Spec>,
    /// The least distance between two items.
    pub clearance: Value,
    /// The least distance from an item to the wall.
    pub margin: Value,
}

impl InstanceSpec {
    /// An instance with no name, clearance or margin.
    pub fn new(container: Spec, items: impl IntoIterator<Item = Spec>) -> Self {
        let items = items.into_iter().collect();
        Self { name: None, container, items, clearance: 0.into(), margin: 0.into() }
    }

    /// Sets the least distance between two items.
    pub fn clearance(self, clearance: impl Into<Value>) -> Self {
        Self { clearance: clearance.into(), ..self }
    }

    /// Sets the least distance from an item to the wall.
    pub fn margin(self, margin: impl Into<Value>) -> Self {
        Self { margin: margin.into(), ..self }
    }

    /// Checks it as a file would be checked. An error names the item, counted from 1, and the key.
    pub fn build(&self) -> Result<Instance, Error> {
        self.build_around(|| self.checked_items())
    }

    /// As [`Self::build`], with the given items in place of its own.
    #[doc(hidden)]
    pub fn build_around(
        &self,
        items: impl FnOnce() -> Result<Vec<Item>, Error>,
    ) -> Result<Instance, Error> {
        let container = self.container.container()?;
        let spacing =
            Spacing::new(self.clearance.number("clearance")?, self.margin.number("margin")?);
        let spacing = spacing.map_err(Error::invalid)?;
        let instance = Instance::new(self.name.clone(), container, items()?);
        Ok(instance.map_err(Error::invalid)?.with_spacing(spacing))
    }

    #[doc(hidden)]
    pub fn checked_items(&self) -> Result<Vec<Item>, Error> {
        let (mut items, mut number) = (Vec::with_capacity(self.items.len()), 1);
        // Equal items are checked once, and share their numbers.
        for run in self.items.chunk_by(|one, other| one == other) {
            let (item, count) =
                run[0].item().map_err(|error| error.at(format!("item {number}")))?;
            let total = count.saturating_mul(run.len() as u64).saturating_add(items.len() as u64);
            if total > MAX_ITEMS as u64 {
                return Err(Error::invalid(Invalid::TooManyItems(total)));
            }
            items.resize(total as usize, item);
            number += run.len();
        }
        Ok(items)
    }
}

impl Instance {
    /// The number of items.
    pub fn item_count(&self) -> usize {
        self.items().len()
    }

    /// Its container, its rules and each of its items and then its keep-outs, with their exact numbers.
    pub fn spec(&self) -> InstanceSpec {
        InstanceSpec {
            name: self.name().map(str::to_owned),
            container: Spec::of_container(self.container()),
            items: self.items().iter().chain(self.keep_outs()).map(Spec::of_item).collect(),
            clearance: Value::exactly(self.spacing().clearance()),
            margin: Value::exactly(self.spacing().margin()),
        }
    }
}

impl Packing {
    /// The instance with a pose for each item, fixed ones included. Nothing is verified yet.
    ///
    /// If the container has no size, the smallest one that holds the items is meant.
    pub fn from_poses(
        instance: Instance,
        poses: impl IntoIterator<Item = impl Into<Pose>>,
    ) -> Result<Self, Error> {
        let (items, mut poses) = (instance.items(), poses.into_iter());
        let place = |((number, item), pose): ((usize, &Item), Pose)| {
            pose.placement(item).map_err(|error| error.at(format!("item {number}")))
        };
        let paired = (1..).zip(items).zip(poses.by_ref().map(Into::into));
        let placements: Vec<_> = paired.map(place).collect::<Result<_, _>>()?;
        if let surplus @ 1.. = poses.take(MAX_ITEMS).count() {
            let (items, poses) = (items.len(), items.len() + surplus);
            return Err(Error::invalid(Invalid::PoseCount { items, poses }));
        }
        Self::new(instance, placements).map_err(Error::invalid)
    }

    /// Each item's x, y and angle in radians, as the nearest floats.
    pub fn poses(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        let poses = self.placements().iter().map(|placement| placement.pose());
        poses.map(|pose| [pose.center.x, pose.center.y, pose.theta])
    }

    /// Each item's pose, with its exact numbers.
    pub fn exact_poses(&self) -> impl ExactSizeIterator<Item = Pose> {
        self.placements().iter().map(Pose::of)
    }
}
