//! What a solver does not change in an instance, by the keys of our files.

use crate::problem::{Container, Instance, Item, Parameters, Value};

/// A container's keys with its restriction in place of its size, and the centre that a model uses.
pub fn without_size(container: &Container) -> Parameters {
    let mut keys = container.parameters();
    let size = container.size().map(|size| size.entries()).unwrap_or_default();
    keys.0.retain(|(key, _)| *key != "free" && size.iter().all(|(own, _)| own != key));
    keys.0.retain(|(key, _)| *key != "center" || !container.has_free_center());
    if let Some(restriction) = container.restriction().filter(|_| container.size().is_some()) {
        restriction.entries().into_iter().for_each(|(key, length)| keys.push(key, length));
    }
    keys
}

/// An item's shape, its allowed angles and its fixed pose.
pub fn item_keys(item: &Item) -> Parameters {
    let mut keys = item.shape().parameters();
    if let Some(angles) = item.rotations() {
        keys.push("rotations_deg", Value::Numbers(angles.clone()));
    }
    if let Some(pose) = item.fixed_pose() {
        [("x", pose.x()), ("y", pose.y()), pose.angle().entry()]
            .into_iter()
            .for_each(|(key, number)| keys.push(key, number));
    }
    keys
}

/// The keep-outs on the one sheet that a model has.
pub fn keep_outs(instance: &Instance) -> impl Iterator<Item = &Item> {
    instance.keep_outs_on(1).into_iter().map(|(index, _)| &instance.keep_outs()[index])
}
