//! Applies the flags to what was read, and checks the whole.

use super::{ITEM_IS_FOR_POSES, Reading, checked_name};
use crate::formats::account::Loaded;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::column::Column;
use crate::formats::build::field::Field;
use crate::formats::build::measure::half_lengths;
use crate::formats::build::record::text_length;
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::Anchor;
use crate::formats::write::container_mapping;
use crate::problem::digits::{figures, to_figures};
use crate::problem::rounding::{Round, exactly};
use crate::problem::{Container, Document, Instance, Invalid, Item, Number, Packing};

impl Reading<'_> {
    /// Applies `--radius` and `--container`, and checks the whole.
    pub fn finish(mut self) -> Parsed<Loaded> {
        if self.items.is_empty() && self.placements.is_empty() {
            return Err(Invalid::NoItems.into());
        }
        self.name.as_deref().map(checked_name).transpose()?;
        self.account_for_item()?;
        self.apply_radius()?;
        for (index, ruled) in std::mem::take(&mut self.early_rules) {
            self.items[index] = ruled.with_shape(self.items[index].shape().clone());
        }
        let theta = Column::Of(Field::Theta);
        let is_named = self.options.columns.as_ref().is_some_and(|all| all.0.contains(&theta));
        self.angles.conclude(is_named, &mut self.account)?;
        match (self.options.anchor, self.has_anchor) {
            (None, true) => self.account.alternatives.push(Setting::Anchor.to("corner")),
            (Some(Anchor::Corner), false) if !self.has_unplaced => {
                self.account.warn(
                    "--anchor corner was not used, as no other program's table places a rectangle",
                );
            }
            _ => {}
        }
        if self.options.axes.is_some() && !self.axes_are_spent {
            self.account.note("--axes was not used, as no table's columns were taken as a and b");
        }
        self.note_points();
        self.leave_room()?;
        let container = self.settle_container()?;
        let instance = Instance::new(self.name, container, self.items)?
            .with_spacing(self.spacing)
            .with_keep_outs(self.keep_outs);
        let document = match self.has_unplaced || self.placements.is_empty() {
            true => Document::Instance(instance),
            false => Document::Packing(Packing::new(instance, self.placements)?),
        };
        Ok(Loaded { document, account: self.account })
    }

    /// Says what became of `--item`.
    fn account_for_item(&mut self) -> Parsed<()> {
        let Some(common) = &self.options.item else { return Ok(()) };
        if self.options.radius.is_some() {
            return Err(malformed("--item and --radius both give the items: leave one out"));
        }
        // Beside an instance, the flag is meant for the file of `--start`.
        match self.has_common_item {
            true => self.account.note(common.description(&self.items)),
            false => self.account.note("--item was not used, as the items have their own shapes"),
        }
        self.account.alternatives.extend(common.other_orientations());
        Ok(())
    }

    /// States how far a drawing's outlines may be off, and widens the spacing by that.
    fn leave_room(&mut self) -> Parsed<()> {
        let account = &mut self.account;
        if account.distances != [0.0; 2] {
            let [gap, stray] = account.distances.map(rounded_up).map(figures);
            account.assume(format!(
                "ends up to {gap} apart were joined, and the outlines are within {stray} of the curves"
            ));
        }
        if account.room > 0.0 {
            account.room = rounded_up(account.room);
            let room = figures(account.room);
            account.note(format!("to leave room for that, the margin is {room} wider, and the clearance twice as much"));
            self.spacing = self.spacing.widened(account.room)?;
        }
        Ok(())
    }

    fn note_points(&mut self) {
        let is_point = |item: &Item| item.radius().is_some_and(Number::is_zero);
        let Some(first) = self.items.iter().position(is_point) else { return };
        self.account.note(match self.items.iter().filter(|item| is_point(item)).count() {
            1 => format!("item {} has a radius of 0, so it is a point", first + 1),
            all => format!(
                "{all} items have a radius of 0, so they are points, from item {}",
                first + 1
            ),
        });
    }

    fn apply_radius(&mut self) -> Parsed<()> {
        let Some(radius) = self.options.radius.as_ref().filter(|_| !self.radius_is_spent) else {
            let missing = self.missing_size.take().unwrap_or(ambiguous(
                "the items have centres but no size",
                [Setting::Radius.choose(" R, if they are equal circles")],
            ));
            return if self.items.is_empty() { Err(missing) } else { Ok(()) };
        };
        let circle = Item::circle(radius.clone())?;
        let Some(first) = self.items.first() else {
            return self.fill_with(&circle);
        };
        let is_shared = |own: &&Number| {
            self.items.iter().all(|item| item.radius().is_some_and(|radius| radius.equals(own)))
        };
        let Some(own) = first.radius().filter(is_shared) else {
            return Err(malformed("--radius is for equal circles, and these items are not"));
        };
        self.account.note(format!("--radius {radius} replaces the file's radius, {own}"));
        self.spend((self.items.len() * radius.text().len()) as u64)?;
        for item in &mut self.items {
            *item = item.with_shape(circle.shape().clone());
        }
        Ok(())
    }

    /// Puts the same item at each centre.
    pub fn fill_with(&mut self, item: &Item) -> Parsed<()> {
        if self.options.item.is_some() {
            return Err(malformed(ITEM_IS_FOR_POSES));
        }
        self.spend(self.placements.len() as u64 * text_length(&item.shape().parameters()))?;
        self.items = vec![item.clone(); self.placements.len()];
        Ok(())
    }

    fn settle_container(&mut self) -> Parsed<Container> {
        self.account.alternatives.extend(self.options.container.as_ref().and_then(from_corner));
        match (self.options.container.clone(), self.container.take()) {
            (Some(given), Some(own)) if given != own => {
                self.account.note(format!("--container replaces {}", container_mapping(&own)));
                Ok(given)
            }
            (Some(given), None)
                if given.center().is_none()
                    && !given.has_free_center()
                    && self.is_in_unit_square() =>
            {
                self.account.note(
                    "the container lies about the origin, though the centres lie in [0,1]²: for \
                     that square, give --container unit-square",
                );
                Ok(given)
            }
            (Some(container), _) | (None, Some(container)) => Ok(container),
            (None, None) => Err(self.missing_container()),
        }
    }

    fn is_in_unit_square(&self) -> bool {
        let inside = |number: &Number| number.value() > 0.0 && number.value() < 1.0;
        !self.placements.is_empty()
            && self.placements.iter().all(|at| inside(at.x()) && inside(at.y()))
    }

    fn missing_container(&self) -> Fault {
        let flag =
            [Setting::Container.choose(" circle, rectangle, polygon:N, unit-square or a mapping")];
        match self.is_in_unit_square() {
            true => {
                ambiguous("the file names no container, though its centres lie in [0,1]²", flag)
            }
            false => ambiguous("the file names no container", flag),
        }
    }
}

/// At least a length, in two figures.
fn rounded_up(length: f64) -> f64 {
    to_figures(1.05 * length, 2)
}

/// The container with the lower left corner of its box at the origin, if it has no centre.
fn from_corner(container: &Container) -> Option<Remedy> {
    let is_upright = container.turn().is_zero() && matches!(container.shape().walls(), 0 | 4);
    let is_open = container.center().is_none() && !container.has_free_center() && is_upright;
    let halves = is_open.then(|| half_lengths(container, Round::Nearest))??;
    let [x, y] = halves.map(|half| exactly(&half).ok());
    let mapping = container_mapping(container);
    let spec = format!("{}, center: [{}, {}]}}", mapping.strip_suffix('}')?, x?, y?);
    Some(Remedy::Set(Setting::Container, spec.into()))
}
