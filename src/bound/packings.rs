//! Packings from `solve`: of the instance, for the upper bound, and of its subsets, for targets.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::run::{Certified, Run};
use crate::geometry::{Pose, Vector};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Center, Instance, Item, Objective, Packing};
use crate::solve::{self, Budget, Control, Options, SolveError, Strategy};
use crate::verify::bound::Relaxation;
use crate::verify::{Verdict, verify};

/// About the seconds of one core in a unit of `solve`'s effort.
const EFFORT_SECONDS: f64 = 0.05;
/// However little time is left, a search for a packing may take so long.
const LEAST_SECONDS: f64 = 1.0;

/// How hard some items are to pack and to bound. A circle has no angle, and counts as half an item.
pub fn difficulty<'a>(items: impl IntoIterator<Item = &'a Item>) -> f64 {
    items.into_iter().map(|item| if item.radius().is_some() { 0.5 } else { 1.0 }).sum()
}

/// The items at these places, each free to move and turn, with no keep-outs.
pub fn freed(instance: &Instance, items: &[usize]) -> Option<Instance> {
    let free = |&index: &usize| Item::of(instance.items()[index].shape().clone());
    let container = instance.container().with_center(Center::Unwritten).ok()?;
    Some(
        instance
            .with_items(items.iter().map(free).collect())
            .ok()?
            .with_container(container)
            .with_keep_outs(Vec::new()),
    )
}

impl Run<'_> {
    /// Enough to find the optimum of a few items, and at most a share of the time that is left.
    pub fn budget(&self, instance: &Instance, share: f64) -> Budget {
        let (effort, seconds) =
            ((difficulty(instance.items()) - 4.0).exp2().ceil(), share * self.remaining());
        match effort * EFFORT_SECONDS <= (seconds * self.threads() as f64).max(2.0 * EFFORT_SECONDS)
        {
            true => Budget::Effort(effort as u64),
            false => Budget::Time(Duration::from_secs_f64(seconds.max(EFFORT_SECONDS))),
        }
    }

    /// `solve` with these options, on the run's threads and for at most half its time.
    pub fn pack(&self, instance: &Instance, options: Options) -> Result<Certified, SolveError> {
        let options = Options { threads: self.threads(), ..options };
        let (began, most, stop) = (Instant::now(), self.remaining() / 2.0, AtomicBool::new(false));
        let control = Control { stop: &stop, progress: &|_| {} };
        let found = thread::scope(|scope| {
            let solving = scope.spawn(|| solve::solve(instance, &options, control));
            while !solving.is_finished() {
                // An effort knows no clock, and some shapes take far longer for one than most.
                let is_late = began.elapsed().as_secs_f64() > most.max(LEAST_SECONDS);
                stop.store(is_late || self.is_stopped(), Relaxed);
                self.show(None);
                thread::sleep(Duration::from_millis(1));
            }
            solving.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        Ok(Certified { packing: found.packing, report: found.report })
    }

    /// The packing that the run starts from. Too many items or too little time leave it without one.
    pub fn first_packing(&self, instance: &Instance) -> Result<Option<Certified>, SolveError> {
        let start = self.options.start.as_ref();
        if instance.items().len() > MAX_ITEMS_TO_SOLVE {
            let own = start.map(|start| crate::model::given_start(instance, start)).transpose()?;
            let judged = own.map(|packing| Certified { report: verify(&packing, None), packing });
            return Ok(judged.filter(|judged| judged.report.verdict == Verdict::Certified));
        }
        let budget = Some(self.budget(instance, if start.is_some() { 0.02 } else { 0.2 }));
        match self.pack(instance, Options { budget, start: start.cloned(), ..Options::default() }) {
            Err(SolveError::NoPacking(_)) => Ok(None),
            found => found.map(Some),
        }
    }

    /// A certified packing near the bodies' poses. The instance's items are the bodies', in the
    /// order that `order` gives for each body.
    pub fn settle(
        &self,
        instance: &Instance,
        (relaxation, order): (&Relaxation, &[usize]),
        poses: &[Pose],
        objective: Objective,
    ) -> Option<Certified> {
        let mut layout = instance.unsolved_layout().centered();
        let frame = Pose { center: Vector::zeros(), theta: relaxation.room().turn };
        for (body, (&item, pose)) in order.iter().zip(poses).enumerate() {
            let origin = frame.of(Pose { center: pose.center / relaxation.scale(), ..*pose });
            let center = origin.to_world(-relaxation.body(body).anchor);
            layout.items[item].pose = Pose { center, ..origin };
        }
        layout.region = layout.recentered_region();
        let start = Packing::from_layout(instance, &layout).ok();
        let budget = Some(Budget::Time(Duration::from_secs_f64(self.remaining() / 10.0)));
        self.pack(
            instance,
            Options { objective, budget, start, strategy: Strategy::Local, ..Options::default() },
        )
        .ok()
    }
}
