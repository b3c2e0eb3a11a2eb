//! Repair by moving items one by one, for packings that cannot be spread.

use num_rational::BigRational;

use super::least_moves::Row;
use super::outcome::Halt;
use super::outcome::Repaired;
use super::pins::{Pins, forced, jammed, pin};
use super::rescale::Grain;
use super::site::Site;
use crate::geometry::{Boundary, Layout, Pose, Region, Sizing, Vector};
use crate::problem::rounding::exactly;
use crate::problem::{Angle, Container, Invalid, Number, Packing, Placement};
use crate::verify::{Scene, fit};

/// The room that is left in each gap, as a share of the coordinates. The proof needs a tenth of the
/// first. The second is for shapes whose gaps floats find less sharply.
const SLACKS: [f64; 2] = [1e-12, 1e-10];
/// Smaller slacks, which are enough only where the proof is sharp.
const FINE_SLACKS: [f64; 3] = [4e-15, 2e-14, 1e-13];
/// Items that miss by more than this share of the coordinates are no exact fit.
const NEARLY_EXACT: f64 = 1e-7;
/// Simple values are looked for within these shares of the coordinates.
const SNAP_TOLERANCES: [f64; 3] = [1e-5, 1e-8, 1e-11];
/// Holding one jam still may reveal another, up to this many times.
const MAX_JAMS: usize = 4;

/// Moves the items by as little as it can until they are certified, or else gives nothing.
///
/// The container must have a size. Those of its lengths that `sizing` frees are fitted again.
pub fn moved(packing: &Packing, sizing: Sizing, halt: &Halt) -> Result<Option<Repaired>, Invalid> {
    let job = Job::new(packing, sizing, halt);
    let mut site = job.start.clone();
    for slack in SLACKS.map(|share| share * job.extent) {
        let Some(rows) = site.relax(slack) else { return Ok(None) };
        let least = least_excess(&rows);
        if least < -NEARLY_EXACT * job.extent {
            // Turning can hinder, as for eggs that are nearly rectangles.
            return job.without_turning(slack);
        }
        if least > 0.0
            && let Some(repaired) = job.proved(&site, &[], slack)?
        {
            return Ok(Some(repaired));
        }
        if jammed(&rows, slack).next().is_some() {
            let exact = job.exact_fit(site, &rows, slack)?;
            return if exact.is_some() { Ok(exact) } else { job.without_turning(slack) };
        }
    }
    Ok(None)
}

/// As [`moved`] with less slack, for a packing that is valid but for rounding.
pub fn barely_moved(
    packing: &Packing,
    sizing: Sizing,
    halt: &Halt,
) -> Result<Option<Repaired>, Invalid> {
    let job = Job::new(packing, sizing, halt);
    let mut site = job.start.clone();
    for slack in FINE_SLACKS.map(|share| share * job.extent) {
        if site.relax(slack).is_some_and(|rows| least_excess(&rows) > 0.0)
            && let Some(repaired) = job.proved(&site, &[], slack)?
        {
            return Ok(Some(repaired));
        }
    }
    Ok(None)
}

fn least_excess(rows: &[Row]) -> f64 {
    rows.iter().map(|row| row.excess).fold(f64::INFINITY, f64::min)
}

/// What all attempts share.
struct Job<'a> {
    packing: &'a Packing,
    start: Site<'a>,
    /// Each item's interior point, in its own frame.
    middles: Vec<Vector>,
    /// The size of the coordinates, from the container's centre.
    extent: f64,
}

impl<'a> Job<'a> {
    fn new(packing: &'a Packing, sizing: Sizing, halt: &'a Halt<'a>) -> Self {
        let region =
            Region { center: Vector::zeros(), sizing, ..packing.container().provisional_region() };
        let mut layout = Layout { region, ..packing.instance().unsolved_layout() };
        layout.items = Scene::new(packing).placed();
        let middles = layout.items.iter().map(|item| item.shape.interior_point()).collect();
        let reaches = layout.items.iter().map(|item| item.pose.center.norm() + item.shape.reach());
        let extent = reaches.fold(layout.region.circumradius(), f64::max);
        Self { packing, start: Site::new(layout, halt), middles, extent }
    }

    /// An attempt that keeps every angle, if that makes any difference.
    fn without_turning(&self, slack: f64) -> Result<Option<Repaired>, Invalid> {
        if self.start.held.iter().all(|held| held[2]) {
            return Ok(None);
        }
        let mut site = self.start.clone();
        site.held.iter_mut().for_each(|held| held[2] = true);
        match site.relax(slack) {
            Some(rows) if least_excess(&rows) > 0.0 => self.proved(&site, &[], slack),
            _ => Ok(None),
        }
    }

    /// Gives simple exact values to the coordinates that are jammed, and slack to all the others.
    fn exact_fit(
        &self,
        mut site: Site,
        rows: &[Row],
        slack: f64,
    ) -> Result<Option<Repaired>, Invalid> {
        let (mut rows, is_curved) = (rows.to_vec(), site.layout.region.shape.walls() == 0);
        if let Some(theta) = self.spin(&site, &rows, slack) {
            site.turn(theta);
            rows = site.relax(slack).unwrap_or_default();
        }
        for tolerance in SNAP_TOLERANCES.map(|share| share * self.extent) {
            let (mut site, mut rows) = (site.clone(), rows.clone());
            let mut pins = vec![Pins::default(); self.middles.len()];
            for _ in 0..MAX_JAMS {
                let forced = forced(jammed(&rows, slack), pins.len()).into_iter().enumerate();
                for (index, axes) in forced.filter_map(|(index, axes)| Some((index, axes?))) {
                    // Sliding along a curved wall leads out through it, though at first not at all.
                    let axes = axes.map(|is_forced| is_forced || is_curved);
                    let new = pin(&mut site, index, axes, self.middles[index], tolerance);
                    pins[index]
                        .iter_mut()
                        .zip(new)
                        .for_each(|(old, new)| *old = old.take().or(new));
                }
                rows = site.relax(slack).unwrap_or_default();
                if jammed(&rows, slack).next().is_none() || least_excess(&rows) < -tolerance {
                    break;
                }
            }
            if let Some(repaired) = self.proved(&site, &pins, slack)? {
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// A packing in a circle can spin freely. This turn sets a jammed item upright, or on an axis.
    fn spin(&self, site: &Site, rows: &[Row], slack: f64) -> Option<f64> {
        let is_round = match site.layout.region.boundary() {
            Boundary::Circle { .. } => true,
            Boundary::Walls(_) | Boundary::Ellipse(_) => false,
        };
        let angle = |&(index, _): &(usize, _)| {
            let Pose { center, theta } = site.layout.items[index].pose;
            match site.layout.items[index].shape.disc_radius() {
                Some(_) => (center.norm() > 1e-3 * self.extent).then(|| center.y.atan2(center.x)),
                None => Some(theta),
            }
        };
        let angle = jammed(rows, slack).flat_map(|row| &row.terms).find_map(angle)?;
        let quarter = std::f64::consts::FRAC_PI_2;
        (is_round && site.layout.rules.freedoms.is_empty())
            .then(|| (angle / quarter).round() * quarter - angle)
    }

    /// The site in exact numbers, if that is certified.
    fn proved(&self, site: &Site, pins: &[Pins], slack: f64) -> Result<Option<Repaired>, Invalid> {
        let unpinned = Pins::default();
        let place =
            |index: usize| self.placement(index, site, pins.get(index).unwrap_or(&unpinned));
        let placements = (0..self.middles.len()).map(place).collect::<Result<_, _>>()?;
        let moved = Packing::new(self.packing.instance().clone(), placements)?;
        let container = self.container(&moved, site, slack)?;
        Ok(Repaired::if_certified(moved.with_container(container)))
    }

    fn container(&self, moved: &Packing, site: &Site, slack: f64) -> Result<Container, Invalid> {
        let region = &site.layout.region;
        if region.sizing == Sizing::Fixed {
            Ok(moved.container().clone())
        } else if region.interior_point() == region.center {
            fit::fit(moved, &Scene::new(moved))
        } else {
            // Some walls may move inward as it grows, so it grows by only a part of the slack.
            let padding = 1.0 + slack / self.extent / 8.0;
            moved.container().resized(site.layout.fitted_region().stretch * padding)
        }
    }

    /// An item's new pose. Whatever has not moved keeps its digits.
    fn placement(&self, index: usize, site: &Site, pins: &Pins) -> Result<Placement, Invalid> {
        let old = &self.packing.placements()[index];
        let [from, to] = [&self.start, site].map(|site| site.layout.items[index].pose);
        let [old_origin, origin] = [from, to].map(|pose| pose.to_world(-self.middles[index]));
        let center = |axis: usize| self.packing.container().center().map(|at| at[axis].exact());
        let coordinate = |axis: usize| match &pins[axis] {
            Some(exact) => exactly(&(center(axis).unwrap_or_default() + exact)),
            None if origin[axis] == old_origin[axis] => Ok([old.x(), old.y()][axis].clone()),
            None => {
                let offset = BigRational::from_float(origin[axis]).unwrap_or_default();
                Grain::at_most(1e-15, self.extent)
                    .nearest(&(center(axis).unwrap_or_default() + offset))
            }
        };
        let angle = match &pins[2] {
            Some(degrees) => Angle::Degrees(exactly(degrees)?),
            None if to.theta == from.theta || self.start.held[index][2] => old.angle().clone(),
            None => Angle::Radians(Number::from_f64(to.theta)?),
        };
        Placement::turned(coordinate(0)?, coordinate(1)?, angle)
    }
}
