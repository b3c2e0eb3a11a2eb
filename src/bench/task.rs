//! Whether two instances ask for the same thing.

use crate::kpc::{self, Problem};
use crate::problem::{Instance, Item, Number, Objective};

/// Whether the two have the same shapes in the same order, whatever their rules.
pub fn same_shapes(one: &Instance, other: &Instance) -> bool {
    all_match(one.items(), other.items(), |one, other| one.shape().equals(other.shape()))
}

/// Whether the two ask for the same items in the same shape under the same rules, whatever their
/// names and sizes.
pub fn same_task(one: &Instance, other: &Instance) -> bool {
    same_setting(one, other) && all_match(one.items(), other.items(), same_item)
}

/// Whether `found` holds the items of `asked` in their order, but for `left_out` of them.
pub fn answers(found: &Instance, left_out: usize, asked: &Instance) -> bool {
    let mut stock = asked.items().iter();
    same_setting(found, asked)
        && found.items().len() + left_out == asked.items().len()
        && found.items().iter().all(|item| stock.any(|other| same_item(item, other)))
}

/// As [`same_task`], for everything but the items.
pub fn same_setting(one: &Instance, other: &Instance) -> bool {
    one.spacing().clearance().equals(other.spacing().clearance())
        && one.spacing().margin().equals(other.spacing().margin())
        && one.container().shape() == other.container().shape()
        && one.container().turn().equals(other.container().turn())
}

/// Whatever binds the container's size or place, in words. A packing alone does not show it.
pub fn limits(instance: &Instance, goal: Objective) -> Option<String> {
    let container = instance.container();
    let lengths = match container.size() {
        Some(size) if goal.keeps_container() => size.entries(),
        _ => container.restriction().map(|limit| limit.entries()).unwrap_or_default(),
    };
    let mut words: Vec<_> =
        lengths.iter().map(|(key, length)| format!("{key}={}", length.value())).collect();
    if instance.items().iter().any(|item| item.fixed_pose().is_some()) {
        let center = container.center_point();
        words.push(format!("center={},{}", center.x, center.y));
    }
    (!words.is_empty()).then(|| words.join(" "))
}

fn same_item(one: &Item, other: &Item) -> bool {
    let same_angles = |one: &_, other: &_| all_match::<Number>(one, other, Number::equals);
    one.shape().equals(other.shape())
        && both(one.rotations(), other.rotations(), |one, other| same_angles(one, other))
        && both(one.fixed_pose(), other.fixed_pose(), |one, other| one.equals(other))
}

fn all_match<T>(one: &[T], other: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| same(one, other))
}

/// Whether both are absent, or both are there and the same.
fn both<T>(one: Option<T>, other: Option<T>, same: impl Fn(T, T) -> bool) -> bool {
    match (one, other) {
        (Some(one), Some(other)) => same(one, other),
        (one, other) => one.is_none() && other.is_none(),
    }
}

/// The paper's problem that an instance is named for, if it still is that problem.
pub fn paper_problem(instance: &Instance) -> Option<&'static Problem> {
    match kpc::select(instance.name()?)? {
        Ok([problem]) if same_task(instance, &problem.instance()) => Some(problem),
        _ => None,
    }
}
