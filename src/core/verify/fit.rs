//! Fills in what a packing leaves open: its container's centre and size.
//!
//! `guess` proposes them. It never hands back a packing, so it cannot change an item.

use std::borrow::Cow;

use super::guess::container::best_center;
pub use super::guess::container::{estimate, fit, sized};
use super::obeys;
use super::scene::Scene;
use crate::problem::{Center, Number, Packing};

/// The packing with `center: fit` replaced by the best centre that was found.
pub fn located(packing: &Packing) -> Cow<'_, Packing> {
    if !packing.container().has_free_center() {
        return Cow::Borrowed(packing);
    }
    let container = packing.container().with_center(Center::At(best_center(packing)));
    Cow::Owned(packing.clone().with_container(container.expect("that centre has been tried")))
}

/// A centre at which the packing's container is proved to hold the items, if one is found.
///
/// It is meant for a packing whose items stick out. It says nothing about overlaps.
pub fn center_that_fits(packing: &Packing) -> Option<[Number; 2]> {
    let free = packing.clone().with_container(packing.container().with_center(Center::Fit).ok()?);
    let moved = located(&free);
    let scene = Scene::new(&moved);
    let container = sized(&moved, &scene).ok().filter(|it| obeys(it, moved.container()))?;
    let fits = scene.protrusion(&container) == 0.0;
    moved.container().center().filter(|_| fits).cloned()
}
