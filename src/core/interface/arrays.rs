//! Short cuts for the Python module, which holds items and poses in arrays.

use super::building::InstanceSpec;
use super::error::Error;
use super::spec::Pose;
use super::value::Value;
use crate::problem::{Instance, Item, Number};

#[doc(hidden)]
impl InstanceSpec {
    /// As [`Self::build`]. An error in an item starts with `source`, which names their list.
    pub fn build_from(&self, source: &str) -> Result<Instance, Error> {
        self.build_around(|| self.checked_items().map_err(|error| error.at(source)))
    }

    /// As [`Self::build`], with circles for its items. It is much faster than a `Spec` for each.
    pub fn build_circles(&self, radii: &[Value]) -> Result<Instance, Error> {
        let circle = |(number, radius): (usize, &Value)| {
            let item = radius.number("r").and_then(|r| Item::circle(r).map_err(Error::invalid));
            item.map_err(|error| error.at(format!("radii: item {number}")))
        };
        self.build_around(|| (1..).zip(radii).map(circle).collect())
    }
}

#[doc(hidden)]
impl Instance {
    /// Each item's radius, if it is a circle.
    pub fn radii(&self) -> impl Iterator<Item = Option<f64>> {
        self.items().iter().map(|item| item.radius().map(Number::value))
    }

    /// The same container and rules around the first item alone, which is quick to describe.
    pub fn sample(&self) -> Result<Self, Error> {
        self.with_items(self.items()[..1].to_vec()).map_err(Error::invalid)
    }

    /// A copy, with a new name if one is given.
    pub fn titled(&self, name: Option<String>) -> Result<Self, Error> {
        let name = name.or_else(|| self.name().map(str::to_owned));
        let copy = Self::new(name, self.container().clone(), self.items().to_vec());
        Ok(copy
            .map_err(Error::invalid)?
            .with_spacing(self.spacing().clone())
            .with_keep_outs(self.keep_outs().to_vec()))
    }

    /// The pose itself, or a fixed item's exact one if these are the floats nearest to that.
    /// So the floats of [`Packing::poses`] can always be given back.
    pub fn pose_meant(&self, index: usize, pose: Pose) -> Pose {
        let Some(fixed) = self.items().get(index).and_then(Item::fixed_pose) else { return pose };
        let nearest = fixed.pose();
        match pose == Pose::new(nearest.center.x, nearest.center.y, nearest.theta) {
            true => Pose::of(fixed),
            false => pose,
        }
    }
}
