//! Local minimisation at one load, and continuation to no load, which estimates the true size.

use super::Halt;
use super::energy::{Energy, Setting};
use super::lbfgs::{Minimiser, Objective, Stopping};
use super::lengths::Load;
use super::task::{Arrangement, Task};
use crate::geometry::{Pose, Vector};

/// The strain at which an estimate is final.
pub const LEAST_STRAIN: f64 = 2e-6;
/// A jammed arrangement counts as this many times its size, so that any other is preferred.
const JAM_PENALTY: f64 = 1e3;
/// Overlaps whose root sum of squares is below this share of a thickness count as none.
const TOLERANCE: f64 = 1e-5;

/// A local minimum under load.
#[derive(Clone, Copy, Debug)]
pub struct Relaxed {
    /// The size plus the overlaps' energy over the load, which is a length. Walks compare minima by it.
    pub enthalpy: f64,
    /// The size at no load, by linear extrapolation. Packings stiffen under
    /// load, so this tends to fall short.
    pub estimate: f64,
}

impl Relaxed {
    pub const NONE: Self = Self { enthalpy: f64::INFINITY, estimate: f64::INFINITY };

    /// Whether the size without load may be under `bound`. An arrangement that buckles under load has
    /// an estimate that is too high, so the enthalpy, which is lower, is given some weight.
    pub fn may_beat(self, bound: f64) -> bool {
        0.8 * self.estimate + 0.2 * self.enthalpy < bound
    }
}

/// Whether a size from [`Relaxer::unload`] is that of an arrangement whose overlaps would not go.
pub fn is_jammed(size: f64, arrangement: &Arrangement) -> bool {
    size > 0.5 * JAM_PENALTY * arrangement.size()
}

/// Minimises the energy of a whole arrangement, or of a patch of it.
pub struct Relaxer<'a> {
    task: &'a Task<'a>,
    halt: &'a Halt<'a>,
    energy: Energy<'a>,
    minimiser: Minimiser,
    point: Vec<f64>,
    gradient: Vec<f64>,
}

impl<'a> Relaxer<'a> {
    /// A relaxer for all of the task's bodies.
    pub fn new(task: &'a Task, halt: &'a Halt<'a>) -> Self {
        let mut relaxer = Self::for_patches(task, halt);
        relaxer.energy.select(0..task.bodies.len(), task.movable);
        relaxer
    }

    /// A relaxer that holds no bodies until some are selected.
    pub fn for_patches(task: &'a Task, halt: &'a Halt<'a>) -> Self {
        let (energy, minimiser) = (Energy::new(task), Minimiser::default());
        Self { task, halt, energy, minimiser, point: Vec::new(), gradient: Vec::new() }
    }

    pub fn work(&self) -> u64 {
        self.energy.work
    }

    pub fn charge(&mut self, work: u64) {
        self.energy.work += work;
    }

    /// Turns to a patch of the bodies, of which the first `movable` can move.
    pub fn select(&mut self, ranks: &[usize], movable: usize) {
        self.energy.select(ranks.iter().copied(), movable);
    }

    fn usual_iterations(&self) -> usize {
        400 + 10 * self.task.movable.min(200)
    }

    /// Finds the nearest minimum, unless its enthalpy will not get down to `cutoff`.
    pub fn relax(
        &mut self,
        arrangement: &mut Arrangement,
        load: Load,
        cutoff: f64,
    ) -> Option<Relaxed> {
        self.relax_within(arrangement, load, cutoff, self.usual_iterations())
    }

    pub fn relax_within(
        &mut self,
        arrangement: &mut Arrangement,
        load: Load,
        cutoff: f64,
        iterations: usize,
    ) -> Option<Relaxed> {
        self.descend(arrangement, load, cutoff, iterations, |_| true)
    }

    /// Relaxes bodies that may swell and shrink, from the `swells` that they have. Gives their
    /// energy, unless that will not get down to the `cutoff`.
    pub fn relax_swelling(
        &mut self,
        arrangement: &mut Arrangement,
        swells: &mut Vec<f64>,
        setting: Setting,
        cutoff: f64,
        iterations: usize,
    ) -> Option<f64> {
        self.energy.place(&arrangement.poses, arrangement.stretch, setting, &mut self.point);
        self.energy.write_swells(swells, &mut self.point);
        let stopping = self.stopping(setting.load.strain, cutoff, iterations);
        let least = self
            .minimiser
            .minimise(&mut self.energy, &mut self.point, stopping, |_| !(self.halt)())?;
        arrangement.stretch = self.energy.read(&self.point, &mut arrangement.poses);
        swells.clear();
        swells.extend(self.energy.swells());
        Some(least)
    }

    /// Relaxes for as long as the work done so far allows, and gives the size's estimate.
    pub fn relax_while(
        &mut self,
        arrangement: &mut Arrangement,
        load: Load,
        allows: impl Fn(u64) -> bool,
    ) -> f64 {
        let relaxed = self.descend(arrangement, load, f64::INFINITY, usize::MAX, allows);
        relaxed.map_or(arrangement.size(), |relaxed| relaxed.estimate)
    }

    fn descend(
        &mut self,
        arrangement: &mut Arrangement,
        load: Load,
        cutoff: f64,
        iterations: usize,
        allows: impl Fn(u64) -> bool,
    ) -> Option<Relaxed> {
        let setting = Setting::under(load);
        let stopping = self.stopping(load.strain, cutoff * load.force, iterations);
        let enthalpy = self.minimise(arrangement, setting, stopping, allows)? / load.force;
        let inset_work =
            self.task.lengths.inset_work(arrangement.stretch, self.energy.forces, load);
        let estimate = 2.0 * enthalpy - arrangement.size() - inset_work / load.force;
        Some(Relaxed { enthalpy, estimate })
    }

    fn minimise(
        &mut self,
        arrangement: &mut Arrangement,
        setting: Setting,
        stopping: Stopping,
        allows: impl Fn(u64) -> bool,
    ) -> Option<f64> {
        self.energy.place(&arrangement.poses, arrangement.stretch, setting, &mut self.point);
        let may_go_on = |energy: &Energy| !(self.halt)() && allows(energy.work);
        let least =
            self.minimiser.minimise(&mut self.energy, &mut self.point, stopping, may_go_on)?;
        arrangement.stretch = self.energy.read(&self.point, &mut arrangement.poses);
        Some(least)
    }

    /// Lowers the load by continuation, and gives the size, unless that will exceed `bound`.
    pub fn unload(
        &mut self,
        arrangement: &mut Arrangement,
        mut strain: f64,
        bound: f64,
    ) -> Option<f64> {
        loop {
            strain = (strain / if strain > 3e-4 { 4.0 } else { 10.0 }).max(LEAST_STRAIN);
            let relaxed = self.relax(arrangement, self.task.load(strain), f64::INFINITY)?;
            if !relaxed.may_beat(bound) {
                return None;
            }
            let size = match ((self.halt)(), strain == LEAST_STRAIN) {
                // An estimate that was cut short must not displace one that was not.
                (true, _) => relaxed.estimate * (1.0 + 10.0 * strain),
                (false, true) => relaxed.estimate,
                (false, false) => continue,
            };
            let is_jammed =
                self.task.can_jam() && !self.loosen(&mut arrangement.clone(), 0.0, false);
            return Some(if is_jammed { JAM_PENALTY * size } else { size });
        }
    }

    /// Moves the bodies, under no load, until they have `slack` more room than the rules ask for.
    /// Says whether they got it, to within the tolerance. The container may grow unless it `is_rigid`.
    pub fn loosen(&mut self, arrangement: &mut Arrangement, slack: f64, is_rigid: bool) -> bool {
        let tolerance = (TOLERANCE * self.task.mean_inradius).max(0.3 * slack);
        let enough = 0.5 * tolerance * tolerance;
        let setting = Setting { is_rigid, slack, ..Setting::under(self.task.load(0.0)) };
        let stopping = Stopping {
            relative_gradient: 1e-6,
            enough: 0.1 * enough,
            ..self.stopping(0.0, f64::INFINITY, self.usual_iterations())
        };
        self.minimise(arrangement, setting, stopping, |_| true).is_some_and(|least| least < enough)
    }

    /// The energy of the selected patch in a container that stays as it is.
    pub fn patch_energy(&mut self, poses: &[Pose], stretch: Vector, load: Load) -> f64 {
        self.place_patch(poses, stretch, load);
        self.gradient.resize(self.point.len(), 0.0);
        self.energy.evaluate(&self.point, &mut self.gradient)
    }

    /// Relaxes the selected patch, unless its energy will not get down to `cutoff`.
    pub fn relax_patch(
        &mut self,
        poses: &mut [Pose],
        stretch: Vector,
        load: Load,
        cutoff: f64,
    ) -> Option<f64> {
        self.place_patch(poses, stretch, load);
        let mut stopping = self.stopping(load.strain, cutoff, 100);
        stopping.gradient *= 30.0;
        let least =
            self.minimiser.minimise(&mut self.energy, &mut self.point, stopping, |_| true)?;
        self.energy.read(&self.point, poses);
        Some(least)
    }

    fn place_patch(&mut self, poses: &[Pose], stretch: Vector, load: Load) {
        let setting = Setting { is_rigid: true, ..Setting::under(load) };
        self.energy.place(poses, stretch, setting, &mut self.point);
    }

    fn stopping(&self, strain: f64, cutoff: f64, iterations: usize) -> Stopping {
        Stopping {
            gradient: 0.02 * strain * self.task.mean_inradius,
            relative_gradient: 0.0,
            enough: f64::MIN,
            cutoff,
            longest_step: 0.7 * self.task.mean_radius,
            iterations,
        }
    }
}
