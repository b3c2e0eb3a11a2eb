//! Takes a nearly valid packing to its nearest local optimum, with no search.
//!
//! Nothing here needs trust. The repair of the packing is the first result, and only a certified
//! packing that is strictly better takes its place.

mod best;
mod circles;
mod outcome;
mod solver;

use std::mem::discriminant;
use std::sync::atomic::Ordering;

pub use outcome::{Options, PolishError, Polished};

use crate::contacts::{of_sheets, rattlers, tight_contacts};
use crate::geometry::{ContainerShape, Region};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Container, Number, Objective, Packing};
use crate::repair::{
    RepairError, RepairMode, closed_up, has_sheets, is_nest, repair, repair_until,
};
use crate::solve::{Control, Progress};
use crate::verify::{Report, judged_layout};
use best::Best;
use circles::{ClosedGaps, Task};
use outcome::MAX_DIGITS;

/// The digits that circles get if none are asked for: those of a float.
const DEFAULT_DIGITS: u32 = 15;
/// Circles are first loosened by at least this share of the median radius, which floats can follow.
const USUAL_NEARNESS: f64 = 1e-9;
/// A descent whose relative error may be greater has found no optimum.
const CONVERGED: f64 = 1e-6;
/// A gap counts as a contact up to this share of the container's circumradius.
const TOUCHING: f64 = 1e-9;

/// Polishes a packing, of which `claimed` is the report.
pub fn polish(
    given: &Packing,
    claimed: &Report,
    options: Options,
    control: Control,
) -> Result<Polished, PolishError> {
    let objection = objection_to_digits(given);
    match (options.digits, objection) {
        (Some(digits), _) if !(1..=MAX_DIGITS).contains(&digits) => {
            Err(PolishError::DigitsOutOfRange(digits))
        }
        (Some(_), Some(objection)) => Err(objection),
        _ if has_sheets(given) && options.objective.keeps_container() => Err(PolishError::Sheets),
        (_, objection) => {
            let mut job = Job::new(given, claimed, options, control)?;
            job.descend(objection.is_none());
            let mut polished = job.finish()?;
            polished.warnings.extend(change_of_proportions(given, &polished.best.report.region));
            Ok(polished)
        }
    }
}

/// Why the method for circles cannot take the packing.
fn objection_to_digits(packing: &Packing) -> Option<PolishError> {
    if let Some(index) = packing.items().iter().position(|item| item.radius().is_none()) {
        return Some(PolishError::DigitsOfOtherShape(index + 1));
    }
    match packing.container().shape() {
        _ if is_nest(packing) => Some(PolishError::DigitsInNest),
        ContainerShape::Ellipse => Some(PolishError::DigitsInEllipse),
        ContainerShape::Circle
        | ContainerShape::Rectangle
        | ContainerShape::Polygon { .. }
        | ContainerShape::Vertices(_) => None,
    }
}

/// A file does not say that its container was a strip, so its user may not expect both sides to move.
fn change_of_proportions(given: &Packing, new: &Region) -> Option<String> {
    let old = given.container().region().filter(|_| given.container().restriction().is_none())?;
    let change = (new.stretch.x / old.stretch.x) / (new.stretch.y / old.stretch.y) - 1.0;
    (change.abs() > 1e-4).then(|| {
        format!(
            "the {}'s proportions have changed, since both of its lengths were free: \
             give --container with the length or the aspect that must stay",
            new.shape
        )
    })
}

/// The packing with its regular polygon sized by the side or circumradius, as `given` is.
///
/// A repair may have put an apothem in its place. The size is rounded up, by a few bits of a float.
fn in_measure_of(packing: &Packing, given: &Container) -> Option<Packing> {
    let (own, theirs) = (packing.container().size()?, given.size()?);
    if discriminant(own) == discriminant(theirs) {
        return None;
    }
    let ratio = packing.container().region()?.stretch.x / given.region()?.stretch.x;
    let size = theirs.map_lengths(|old| Number::from_f64(old.value() * ratio * (1.0 + 1e-15)));
    Some(packing.clone().with_container(given.with_size(size.ok()?).ok()?))
}

/// One polish.
struct Job<'a> {
    /// The packing that was given, with a centre and a size.
    given: Packing,
    /// Its violation, as a share of a typical item.
    flaw: f64,
    options: Options,
    control: Control<'a>,
    best: Best,
    /// The relative error of the best packing, with its contacts, once circles have converged.
    converged: Option<(f64, ClosedGaps)>,
    warnings: Vec<String>,
}

impl<'a> Job<'a> {
    fn new(
        given: &Packing,
        claimed: &Report,
        options: Options,
        control: Control<'a>,
    ) -> Result<Self, RepairError> {
        let mut best = Best::new(options.objective, given.instance());
        let modes: &[_] = match options.objective.keeps_container() {
            true => &[RepairMode::KeepContainer],
            false => &[RepairMode::Spread, RepairMode::Refit],
        };
        for &mode in modes {
            let may_stop = best.get().is_some();
            match repair_until(given, mode, &|| may_stop && control.stop.load(Ordering::Relaxed)) {
                Ok(repaired) => _ = best.offer(repaired),
                // The descent moves items farther than a repair does, and may yet part them.
                Err(RepairError::Unproved) => {}
                Err(_) if best.get().is_some() => {}
                Err(refusal) => return Err(refusal),
            }
        }
        // Shrinking the container alone would jam a loose packing's rim before its core had moved.
        let closed = best.get().filter(|_| !options.objective.keeps_container());
        if let Some(closed) = closed.and_then(|loose| closed_up(&loose.packing)) {
            best.offer(closed);
        }
        let usual = (claimed.fraction * claimed.region.area() / claimed.items as f64).sqrt();
        Ok(Self {
            given: given.clone().with_container(claimed.container.clone()),
            flaw: claimed.violation.upper / usual.max(f64::MIN_POSITIVE),
            options,
            control,
            best,
            converged: None,
            warnings: Vec::new(),
        })
    }

    fn is_stopped(&self) -> bool {
        self.control.stop.load(Ordering::Relaxed)
    }

    fn start(&self) -> Packing {
        let start = self.best.get().map_or(&self.given, |best| &best.packing).clone();
        in_measure_of(&start, self.given.container()).unwrap_or(start)
    }

    fn show(&self, done: f64) {
        let best = self.best.get().map(|best| best.report.region.score());
        (self.control.progress)(Progress { done, best });
    }

    fn descend(&mut self, are_circles: bool) {
        self.show(0.0);
        if self.given.items().len() > MAX_ITEMS_TO_SOLVE {
            let count = self.given.items().len();
            let warning = format!("{count} items are past the limit of 5,000 to polish");
            self.warnings.push(warning + ", so they were only repaired");
        } else if are_circles {
            self.descend_as_circles();
        } else if !self.is_stopped() {
            self.descend_by_solver();
        }
        self.show(1.0);
    }

    fn descend_by_solver(&mut self) {
        // Each call of the solver would count its own progress from 0 to 1.
        let (start, control) = (self.start(), Control { progress: &|_| {}, ..self.control });
        let trouble = match self.options.objective {
            Objective::CommonScale => solver::grow_items(&start, &mut self.best, control),
            objective => solver::descend(&start, objective, &mut self.best, control),
        };
        if let Some(trouble) = trouble.filter(|_| !self.is_stopped()) {
            self.warnings.push(format!("this may be no local optimum: {trouble}"));
        }
    }

    /// The first descent loosens the packing by a little more than its violation. Where optima lie close
    /// together that may lead to a worse one, and then it starts again with less.
    fn descend_as_circles(&mut self) {
        let digits = self.options.digits.unwrap_or(0).max(DEFAULT_DIGITS);
        let (stop, objective) = (self.control.stop, self.options.objective);
        let is_stopped = &|| stop.load(Ordering::Relaxed);
        let (first, finest) =
            ((self.flaw / 10.0).max(USUAL_NEARNESS), 0.01 * 0.1f64.powi(digits as i32));
        let later = [USUAL_NEARNESS, 1e-14, 1e-22]
            .into_iter()
            .filter(|&next| finest < next && next < first);
        for nearness in [first].into_iter().chain(later).chain([finest]) {
            if self.is_stopped() || self.converged.is_some() {
                break;
            }
            let task = Task { objective, digits, nearness, is_stopped };
            let Some(reached) = circles::descend(&self.start(), task) else {
                self.warnings.push("the items take up no room, so no size is best".to_owned());
                break;
            };
            let (offered, error) = match reached.packing {
                Ok(certified) => (certified, reached.error),
                Err(unproved) => {
                    let mode = if objective.keeps_container() {
                        RepairMode::KeepContainer
                    } else {
                        RepairMode::Refit
                    };
                    let Ok(repaired) = repair(&unproved, mode) else { continue };
                    let cost = self.best.loss(&repaired.packing, &unproved);
                    (repaired, reached.error + cost.abs())
                }
            };
            let loss = self.best.offer(offered);
            self.show(0.5);
            if error < CONVERGED && loss <= error {
                self.converged = Some((error, reached.closed));
            } else if reached.error >= CONVERGED && nearness <= USUAL_NEARNESS {
                // Less room would only make a descent harder.
                break;
            }
        }
    }

    /// The digits that were reached, up to those that were asked for. Too few get a warning.
    fn digits(&mut self) -> Option<u32> {
        let asked = self.options.digits.unwrap_or(DEFAULT_DIGITS);
        let reached = self.converged.as_ref().map(|(error, _)| asked.min(-error.log10() as u32));
        let has_tried = objection_to_digits(&self.given).is_none() && self.warnings.is_empty();
        self.warnings.extend(match reached {
            Some(reached) if reached < asked && self.options.digits.is_some() => {
                Some(format!("only {reached} of the {asked} digits were reached"))
            }
            None if has_tried && !self.is_stopped() => {
                Some("this may be no local optimum: the descent did not converge".to_owned())
            }
            _ => None,
        });
        reached
    }

    fn finish(mut self) -> Result<Polished, PolishError> {
        let (digits, interrupted) = (self.digits(), self.is_stopped());
        let best = self.best.take().ok_or(RepairError::Unproved)?;
        let layout = judged_layout(&best.packing, &best.report);
        let noise = 8.0 * f64::EPSILON * layout.region.center.amax();
        let slack = TOUCHING * layout.region.circumradius() + noise;
        let contacts = of_sheets(&best.packing, &layout, |one| tight_contacts(one, slack), slack);
        let mut contacts = contacts.unwrap_or_else(|too_many| {
            self.warnings.push(too_many.to_string());
            Vec::new()
        });
        if let Some((_, closed)) = &self.converged {
            contacts.retain(|contact| closed.admits(contact.touch, |k| layout.rules.is_fixed(k)));
        }
        let rattlers = rattlers(&layout, &contacts);
        let is_held = |item: &usize| rattlers.binary_search(item).is_err();
        contacts.retain(|contact| contact.touch.items().iter().all(is_held));
        Ok(Polished { best, digits, contacts, rattlers, interrupted, warnings: self.warnings })
    }
}
