//! The unit of angles whose name gives none.

use std::f64::consts::TAU;

use super::field::Field;
use crate::formats::account::Account;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::error::{Fault, Parsed, ambiguous};
use crate::formats::options::AngleUnit;
use crate::problem::{Number, excerpt};

/// Solvers let an angle wander by a turn or two. This is 4π, rounded up.
pub const MOST_RADIANS: f64 = 12.567;

pub const ANGLE_UNITS: [Remedy; 2] = [Setting::Angles.to("degrees"), Setting::Angles.to("radians")];

/// What a file's angles have shown of their unit.
#[derive(Default)]
pub struct AngleSurvey {
    given: Option<AngleUnit>,
    /// Whether the file is someone else's, so that `theta` states no unit.
    is_foreign: bool,
    /// Whether any angle had no unit, and whether any had one.
    has_open: bool,
    has_overruled: bool,
    /// Whether an angle turns anything but a circle.
    matters: bool,
    has_large: bool,
    /// The first item whose angle looks like degrees: with no unit, and under our own key.
    open: Option<(usize, String)>,
    own: Option<(usize, String)>,
}

impl AngleSurvey {
    pub fn new(given: Option<AngleUnit>) -> Self {
        Self { given, ..Self::default() }
    }

    /// For a file that has our keys, but is not in our format.
    pub fn distrust_theta(&mut self) {
        self.is_foreign = true;
    }

    fn is_open(&self, field: Field) -> bool {
        field == Field::Angle || field == Field::Theta && self.is_foreign
    }

    /// The unit that `--angles` gives to an angle that is written under `field`.
    pub fn given_unit(&mut self, field: Field) -> Option<AngleUnit> {
        self.has_open |= self.is_open(field);
        self.has_overruled |= !self.is_open(field);
        self.given.filter(|_| self.is_open(field))
    }

    /// Takes an item's angle, as it is read in radians.
    pub fn observe(&mut self, item: usize, field: Field, theta: &Number, is_round: bool) {
        let size = theta.value().abs();
        self.matters |= !is_round && size > 0.0;
        let first = match self.is_open(field) {
            true if self.given.is_none() => {
                self.has_large |= size > TAU;
                &mut self.open
            }
            false if field == Field::Theta => &mut self.own,
            _ => return,
        };
        if size > MOST_RADIANS && size <= 360.0 {
            first.get_or_insert_with(|| (item, excerpt(theta.text())));
        }
    }

    /// Refuses angles that look like degrees, unless the file or the user has given their unit.
    ///
    /// `is_named` says that `--columns` calls them theta, which is in radians.
    pub fn conclude(&self, is_named: bool, account: &mut Account) -> Parsed<()> {
        if let Some((item, angle)) = self.open.as_ref().filter(|_| self.matters) {
            let what = format!("the angle {angle} looks like degrees, and the file gives no unit");
            return Err(Fault { item: Some(*item), ..ambiguous(what, ANGLE_UNITS) });
        }
        if let Some((item, angle)) = self.own.as_ref().filter(|_| self.matters) {
            account.warn(format!(
                "item {item}: theta is always in radians, but {angle} looks like degrees: write \
                 theta_deg for those"
            ));
        }
        if self.has_open && self.matters && self.given.is_none() {
            account
                .alternatives
                .extend(["degrees", "half-tangent"].map(|it| Setting::Angles.to(it)));
            match self.has_large {
                true => account.assume(
                    "angles past 2π were read as radians: give --angles degrees if they are not",
                ),
                false if is_named => {}
                false => account.assume("angles with no unit were read as radians"),
            }
        }
        if self.has_overruled
            && !self.has_open
            && self.given.is_some_and(|it| it != AngleUnit::Radians)
        {
            account.warn("--angles was not used, as the file's angles are radians by their name");
        }
        Ok(())
    }
}
