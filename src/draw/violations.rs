//! What a picture shows of a verdict.

use std::collections::HashSet;

use super::colour::FIXED;
use super::inset::{Filled, Inset, Opposite, Site};
use super::{Mark, Picture};
use crate::contacts::{Contact, Figure, tight_contacts};
use crate::geometry::{Layout, Placed, Rules, Vector, angle_between, unit};
use crate::verify::{Offence, Offender, Report, Verdict};

/// Floating point tells an overlap from a contact beyond this share of the circumradius.
const RESOLUTION: f64 = 1e-12;

impl Picture<'_> {
    /// Marks a violated packing's offences, and magnifies the worst.
    pub fn add_violations(&mut self, report: &Report) {
        let tolerance = report.tolerance.value();
        let Some(worst) = report.offenders.first().filter(|_| report.verdict == Verdict::Violated)
        else {
            return;
        };
        // A report names only the worst few. A pile too dense to search keeps just those.
        let visible = tolerance.max(RESOLUTION * self.layout.region.circumradius());
        self.violations =
            (!report.pile).then(|| self.marks(-visible).ok()).flatten().unwrap_or_default();
        self.mark_forbidden_turns(visible);
        let marked: HashSet<_> = self.violations.iter().map(|mark| mark.items.clone()).collect();
        for offender in report.offenders.iter().filter(|one| one.depth.lower > tolerance) {
            let items = offender.offence.items();
            if !marked.contains(&items) {
                let point = match offender.offence {
                    Offence::Rotation { item } => self.middle_of(item),
                    Offence::Pair { .. }
                    | Offence::Wall { .. }
                    | Offence::Clearance { .. }
                    | Offence::KeepOut { .. }
                    | Offence::Margin { .. } => offender.point - report.region.center,
                };
                self.violations.push(Mark { items, point });
            }
        }
        self.violating = self.violations.iter().flat_map(|mark| mark.items.clone()).collect();
        self.inset = self.inset_of(worst);
    }

    fn mark_forbidden_turns(&mut self, tolerance: f64) {
        for (index, item) in self.layout.items.iter().enumerate() {
            let miss = angle_between(item.pose.theta, self.allowed_angle(index));
            if miss > RESOLUTION && miss * item.shape.reach() > tolerance {
                self.violations.push(Mark { items: vec![index], point: self.middle_of(index) });
            }
        }
    }

    /// The angle nearest to its own that an item may take.
    fn allowed_angle(&self, index: usize) -> f64 {
        let theta = self.layout.items[index].pose.theta;
        self.packing.items()[index].nearest_rotation(theta).map_or(theta, |angle| angle.radians())
    }

    fn middle_of(&self, index: usize) -> Vector {
        self.shapes.of(index).middle(self.layout.items[index].pose).center
    }

    fn filled(&self, index: usize) -> Filled<'_> {
        let is_fixed = self.layout.rules.is_fixed(index);
        (&self.layout.items[index], if is_fixed { FIXED } else { self.shapes.of(index).fill })
    }

    fn inset_of(&self, offender: &Offender) -> Option<Inset> {
        let rules = &self.layout.rules;
        let (index, other, required) = match offender.offence {
            Offence::Wall { item, .. } | Offence::Margin { item, .. } => {
                (item, Opposite::Wall(&self.layout.region), rules.margin_of(item))
            }
            Offence::Pair { first, second } | Offence::Clearance { first, second } => {
                (second, Opposite::Item(self.filled(first)), rules.clearance_of(first, second))
            }
            Offence::KeepOut { item, region } => {
                let (_, region) = self.sheet_of(item).keep_outs.iter().find(|it| it.0 == region)?;
                (item, Opposite::Item((region, FIXED)), rules.margin)
            }
            Offence::Rotation { item } => {
                return Some(Inset::of_turn(offender, self.filled(item), self.allowed_angle(item)));
            }
        };
        let item @ (placed, _) = self.filled(index);
        let contact = self.deepest_contact(other, placed)?;
        let normal = contact.place.map(|place| place.normal).unwrap_or_default();
        let (spot, outward) = match (other, Figure::of(placed).smooth()) {
            // A root of (10) is where two eggs come nearest only if they all but touch.
            (Opposite::Item((other, _)), _)
                if required > 0.0
                    && contact.place.is_none()
                    && other.shape.is_convex()
                    && placed.shape.is_convex() =>
            {
                let outward = unit(placed.hull_separation(other).angle);
                (placed.hull_support(outward).point, outward)
            }
            (_, Some(egg)) => {
                (contact.point, egg.gradient(contact.point).try_normalize(0.0).unwrap_or_default())
            }
            (Opposite::Item(_), None) => (contact.point, -normal),
            (Opposite::Wall(_), None) => (contact.point, normal),
        };
        let site = Site { item, other, spot, outward, required };
        Some(Inset::of_gap(offender, &site, self.frame.scale))
    }

    /// Where an offence is deepest. A clearance or a margin is the same all round, so it is left out.
    fn deepest_contact(&self, other: Opposite, item: &Placed) -> Option<Contact> {
        let items = match other {
            Opposite::Item((other, _)) => vec![other.clone(), item.clone()],
            Opposite::Wall(_) => vec![item.clone()],
        };
        let count = items.len();
        let alone = Layout { region: self.layout.region.clone(), items, rules: Rules::default() };
        let contacts = tight_contacts(&alone, f64::INFINITY).ok()?.into_iter();
        let of_offence = contacts.filter(|contact| contact.touch.items().len() == count);
        of_offence.min_by(|one, other| one.gap.total_cmp(&other.gap))
    }
}
