//! Turns each record into an item and its pose.

use super::{ITEM_IS_FOR_POSES, Reading};
use crate::formats::build::convention::{
    half_diagonal, moved, of_half_tangent, right_angle, rotated,
};
use crate::formats::build::field::{FIXED, Field, KEEP_OUT, SHEET};
use crate::formats::build::placement::placement_of;
use crate::formats::build::record::{Record, WrittenPose, text_length};
use crate::formats::error::{Parsed, TOO_MANY_ITEMS, malformed};
use crate::formats::options::{Anchor, AngleUnit};
use crate::formats::syntax::{ANGLE_PLACES, integer};
use crate::problem::limits::MAX_ITEMS;
use crate::problem::rounding::exactly;
use crate::problem::{Angle, ExactShape, Item, Number, Parameters, Placement, Value};

/// How many of the latest shapes are kept, so that equal polygons are checked and stored once.
const RECENT_SHAPES: usize = 64;
/// About what a polygon's corner takes in memory, in bytes.
const CORNER_BYTES: u64 = 128;

impl Reading<'_> {
    pub fn push(&mut self, record: Record) -> Parsed<()> {
        self.admit(record).map_err(|fault| self.in_item(fault))?;
        self.records += 1;
        Ok(())
    }

    fn admit(&mut self, mut record: Record) -> Parsed<()> {
        let unit = record.theta_field.and_then(|field| self.angles.given_unit(field));
        if unit == Some(AngleUnit::Degrees)
            && let Some(degrees) = record.take(Field::Theta)
        {
            record.theta_field = None;
            record.put(Field::ThetaDegrees, degrees)?;
        }
        let count = record.take_count()?;
        self.make_room(count, record.text_length())?;
        let (is_fixed, pose) = (record.take_truth(FIXED), record.take_pose()?);
        let sheet = record.take_other(SHEET);
        let on_sheet = |at: Placement| match &sheet {
            Some(Value::Number(sheet)) => at.on_sheet(sheet),
            _ => Ok(at),
        };
        if record.take_truth(KEEP_OUT) {
            let (item, has_size) = self.item_of(&mut record, false, true)?;
            if !has_size || count > 1 {
                return Err(malformed(
                    "a keep-out needs its own shape and size, and takes no count",
                ));
            }
            // Its vertices may well be given where they lie.
            let (x, y, angle) = pose.unwrap_or((Number::ZERO, Number::ZERO, Angle::ZERO));
            let mut region = item.with_rotations(None)?;
            let at = self.place(
                &mut region,
                (x, y, angle),
                unit == Some(AngleUnit::HalfTangent),
                record.is_foreign,
            )?;
            self.keep_outs.push(region.kept_out_at(on_sheet(at)?));
            return Ok(());
        }
        if sheet.is_some() && pose.is_none() {
            return Err(malformed("only an item with a pose has a sheet"));
        }
        let (mut item, has_size) = self.item_of(&mut record, pose.is_some(), is_fixed)?;
        self.check_like_the_others(has_size, pose.is_some(), is_fixed)?;
        if pose.is_some() && count > 1 {
            return Err(malformed("an item with a pose takes no count: give each its own pose"));
        }
        if let (Some(field), Some((.., angle))) = (record.theta_field, &pose) {
            let is_round = if has_size { item.radius() } else { self.options.radius.as_ref() };
            self.angles.observe(self.records + 1, field, angle.entry().1, is_round.is_some());
        }
        let is_tangent = unit == Some(AngleUnit::HalfTangent);
        let place = |pose| self.place(&mut item, pose, is_tangent, record.is_foreign);
        let placement = pose.map(place).transpose()?.map(on_sheet).transpose()?;
        let item = item.with_fixed_pose(if is_fixed { placement.clone() } else { None });
        self.placements.extend(placement);
        if has_size {
            self.items.extend(std::iter::repeat_n(item, count as usize));
        } else if item.has_rules() {
            self.early_rules.push((self.records - self.keep_outs.len(), item));
        }
        Ok(())
    }

    /// A record's item, and whether it has a size. One that has none is a point for now.
    fn item_of(
        &mut self,
        record: &mut Record,
        has_pose: bool,
        is_fixed: bool,
    ) -> Parsed<(Item, bool)> {
        let rotations = record.take_rotations();
        let sized = self.options.item.as_ref().filter(|common| common.is_sized_by(record));
        sized.map(|common| common.lend_shape(record)).transpose()?;
        let shape = match record.take_shape_keys()? {
            Some(keys) => Some(self.shape_of(keys)?),
            None => record.take_egg()?,
        };
        let common = sized.or(self.options.item.as_ref().filter(|_| has_pose));
        let (mut item, has_size) = match (shape, common) {
            (Some(shape), Some(common)) if sized.is_some() => {
                self.has_common_item = true;
                (common.item.with_shape(shape), true)
            }
            (Some(_), Some(_)) if !is_fixed || self.has_common_item => {
                return Err(malformed(ITEM_IS_FOR_POSES));
            }
            (Some(shape), _) => (Item::of(shape), true),
            (None, Some(common)) => {
                self.spend(text_length(&common.item.shape().parameters()))?;
                self.has_common_item = true;
                (common.item.clone(), true)
            }
            (None, None) => (Item::circle(Number::ZERO)?, false),
        };
        if record.name.is_some() {
            item = item.named(record.name.take());
        }
        // The flag comes now, and not after reading, as it decides whether degrees stay exact.
        let given = self.options.rotations.clone().filter(|_| !is_fixed && item.radius().is_none());
        if let Some(angles) = given.or(rotations) {
            item = item.with_rotations(Some(angles))?;
        }
        Ok((item, has_size))
    }

    pub fn shape_of(&mut self, keys: Parameters) -> Parsed<ExactShape> {
        if let Some((_, shape)) = self.recent_shapes.iter().rfind(|(own, _)| *own == keys) {
            return Ok(shape.clone());
        }
        let shape = ExactShape::from_parameters(keys.clone())?;
        match &shape {
            ExactShape::Egg(_) => return Ok(shape),
            ExactShape::Polygon(polygon) => {
                self.spend(polygon.nearest().corners().len() as u64 * CORNER_BYTES)?;
            }
            // Each of its vertices is written out, and so has been counted.
            ExactShape::Outline(_) => {}
        }
        if self.recent_shapes.len() == RECENT_SHAPES {
            self.recent_shapes.remove(0);
        }
        self.recent_shapes.push((keys, shape.clone()));
        Ok(shape)
    }

    /// Applies the conventions that flags give. To keep the pose exact, it may recast the `item`.
    fn place(
        &mut self,
        item: &mut Item,
        (mut x, mut y, mut angle): WrittenPose,
        is_tangent: bool,
        is_foreign: bool,
    ) -> Parsed<Placement> {
        let mut exact_turn = None;
        if is_tangent {
            (angle, exact_turn) = of_half_tangent(angle.entry().1)?;
        }
        let mut is_rounded = exact_turn.is_some();
        if let Some(common) = self.options.item.as_ref().filter(|_| self.has_common_item) {
            let are_mixed = angle.entry().0 != common.turn.entry().0;
            is_rounded |= are_mixed && !angle.is_zero() && !common.turn.is_zero();
            exact_turn =
                exact_turn.and_then(|own| Some(rotated(&own, &right_angle(&common.turn)?)));
            angle = common.turned(angle)?;
        }
        let wants_corner = is_foreign && self.options.anchor == Some(Anchor::Corner);
        let is_wanted = wants_corner || is_foreign && !self.has_anchor;
        let shift = is_wanted.then(|| half_diagonal(item.shape())).flatten();
        self.has_anchor |= shift.is_some();
        if wants_corner && shift.is_none() {
            self.account
                .assume("x and y are a corner only for rectangles and for squares with a side");
        }
        let shift = shift.filter(|_| wants_corner);
        if let Some(turn) = exact_turn.filter(|_| item.rotations().is_none())
            && let Some(keys) = moved(item.shape(), &shift.clone().unwrap_or_default(), &turn)?
        {
            self.account.note("turned polygons are held by their exact vertices, at angle 0");
            (*item, angle, is_rounded) =
                (item.with_shape(self.shape_of(keys)?), Angle::ZERO, false);
        } else if let Some(shift) = shift {
            if let Some(turn) = right_angle(&angle) {
                let [right, up] = rotated(&shift, &turn);
                (x, y) = (exactly(&(x.exact() + right))?, exactly(&(y.exact() + up))?);
            } else if let Some(keys) = moved(item.shape(), &shift, &[integer(1), integer(0)])? {
                *item = item.with_shape(self.shape_of(keys)?);
            }
        }
        let was_in_degrees = matches!(angle, Angle::Degrees(_));
        let placement = placement_of(item, x, y, angle)?;
        if was_in_degrees && matches!(placement.angle(), Angle::Radians(_)) {
            self.account.note(format!(
                "angles were turned into radians, to at least {ANGLE_PLACES} places"
            ));
        }
        if is_rounded && item.radius().is_none() {
            self.account.assume(format!(
                "irrational angles were rounded, to at least {ANGLE_PLACES} places"
            ));
        }
        Ok(placement)
    }

    /// All items have a size or none has, and likewise a pose, except that fixed ones always do.
    fn check_like_the_others(
        &mut self,
        has_size: bool,
        has_pose: bool,
        is_fixed: bool,
    ) -> Parsed<()> {
        if !has_size && !has_pose
            || self.records > self.keep_outs.len() && has_size == self.items.is_empty()
        {
            let who = if has_size { "item 1" } else { "it" };
            return Err(malformed(format!("{who} has no size: give r, or a and b")));
        }
        if is_fixed && !has_pose {
            return Err(malformed("a fixed item needs a pose, with both x and y"));
        }
        self.has_unplaced |= !has_pose;
        self.has_placed |= has_pose && !is_fixed;
        if self.has_unplaced && self.has_placed {
            return Err(malformed(
                "some items have x and y and some do not: place all or none, or only fixed ones",
            ));
        }
        Ok(())
    }

    fn make_room(&mut self, count: u64, text_length: u64) -> Parsed<()> {
        let total = count.saturating_add(self.items.len().max(self.placements.len()) as u64);
        if total > MAX_ITEMS as u64 {
            return Err(TOO_MANY_ITEMS.into());
        }
        self.spend(count * text_length)
    }
}
