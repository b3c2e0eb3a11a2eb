//! Parts and compacts nests, by the true outlines and sheet by sheet.
//!
//! `cover` cuts each shape into convex pieces, and `gaps` keeps near pieces apart by lines. `nest`
//! makes linear rows of those gaps, `steps` solves programs over them, and `decimals` rounds.

mod cover;
mod decimals;
mod gaps;
mod nest;
mod program;
mod steps;

use super::outcome::{Halt, Repaired};
use crate::geometry::Sizing;
use crate::problem::digits::to_figures;
use crate::problem::{ExactShape, Invalid, Item, Packing};
use decimals::written;
use nest::Nest;
use steps::Mover;

/// The room that is left in each gap, as a share of the coordinates. The second is for fits that are
/// nearly exact, and the third for shapes whose proofs are less sharp.
const SLACKS: [f64; 3] = [1e-10, 1e-12, 1e-8];
/// Parts that overlap too deeply to be moved clear are first spread by these shares.
const SPREADS: [f64; 4] = [0.0, 0.05, 0.3, 2.0];

/// Whether only compaction can move a packing's items: it has an outline, a keep-out or sheets, or
/// polygons in a strip that its file states.
pub fn is_nest(packing: &Packing) -> bool {
    let is_new = packing.container().version() >= 3;
    let is_part = |item: &Item| match item.shape() {
        ExactShape::Outline(_) => true,
        ExactShape::Polygon(_) => is_new,
        ExactShape::Egg(_) => false,
    };
    has_sheets(packing)
        || packing.container().outline().is_some()
        || !packing.instance().keep_outs().is_empty()
        || packing.items().iter().any(is_part)
}

/// Whether its container is a sheet of a given size, of which there may be several.
pub fn has_sheets(packing: &Packing) -> bool {
    packing.placements().iter().any(|at| at.given_sheet().is_some())
}

/// Moves the parts by as little as it can until they are certified, or else gives nothing.
///
/// The container must have a size. Those of its lengths that `sizing` frees may grow, but a sheet's never do.
pub fn parted(packing: &Packing, sizing: Sizing, halt: &Halt) -> Result<Option<Repaired>, Invalid> {
    let sizing = if has_sheets(packing) { Sizing::Fixed } else { sizing };
    sheet_by_sheet(packing, |sheet| {
        if let Some(certified) = Repaired::if_certified(sheet.clone()) {
            return Ok(Some(certified));
        }
        let start = Nest::new(sheet, sizing);
        for spread in SPREADS.into_iter().filter(|&share| share == 0.0 || sizing != Sizing::Fixed) {
            // Parts that fit each other exactly would not after turning together.
            for turns in [false, true].into_iter().filter(|&turns| !turns || start.can_turn()) {
                let (mut nest, mut step) =
                    (Nest { turns, ..start.clone() }, vec![0.0; start.unknowns()]);
                step[..2].fill(spread * start.lever);
                nest.advance(&step);
                if let Some(repaired) = proved(sheet, &start, nest, halt)? {
                    return Ok(Some(repaired));
                }
            }
        }
        Ok(None)
    })
}

/// Slides the parts, and turns those that may, to shrink the container's free lengths. On given
/// sheets it pushes them to the left instead. The result is never worse than `start`.
///
/// Once halted, it still rounds and proves what it has.
pub fn compacted(start: Repaired, halt: &Halt) -> Repaired {
    let compact = |sheet: &Packing| {
        let slid = compacted_sheet(sheet, false, halt)?;
        let turned = compacted_sheet(slid.as_ref().map_or(sheet, |it| &it.packing), true, halt)?;
        Ok(turned.or(slid).or_else(|| Repaired::if_certified(sheet.clone())))
    };
    sheet_by_sheet(&start.packing, compact).ok().flatten().unwrap_or(start)
}

/// A better packing of one sheet, if one is found.
fn compacted_sheet(sheet: &Packing, turns: bool, halt: &Halt) -> Result<Option<Repaired>, Invalid> {
    let (region, is_pushed) = (sheet.container().provisional_region(), has_sheets(sheet));
    let start = Nest::new(sheet, if is_pushed { Sizing::Fixed } else { region.sizing });
    if halt() || (turns && !start.can_turn()) {
        return Ok(None);
    }
    let mut nest = Nest { turns, ..start.clone() };
    if is_pushed {
        nest.add_pusher();
    }
    if Mover::new(halt).descend(&mut nest) < 1e-12 {
        return Ok(None);
    }
    nest.bodies.truncate(start.bodies.len());
    // Where parts fit exactly, the size is often a short decimal, which leaves no slack.
    let shortened = |half, old| if half == old { old } else { to_figures(2.0 * half, 6) / 2.0 };
    let short = nest.stretch.zip_map(&start.stretch, shortened);
    let is_short = (0..2).all(|k| (short[k] / nest.stretch[k] - 1.0).abs() < 1e-8);
    let exact = (is_short && !is_pushed).then(|| Nest {
        stretch: short,
        sizing: Sizing::Fixed,
        ..nest.clone()
    });
    for nest in exact.into_iter().chain([nest]) {
        if let Some(found) = proved(sheet, &start, nest, &|| false)? {
            let is_better = is_pushed || found.report.region.objective() < region.objective();
            return Ok(is_better.then_some(found));
        }
    }
    Ok(None)
}

/// The nest in decimals, once its gaps have room for the rounding, if that is certified.
fn proved(
    packing: &Packing,
    start: &Nest,
    mut nest: Nest,
    halt: &Halt,
) -> Result<Option<Repaired>, Invalid> {
    let mut mover = Mover::new(halt);
    for slack in SLACKS.map(|share| share * start.extent) {
        if !mover.part(&mut nest, slack, slack / 4.0) {
            break;
        }
        for snaps in [false, true] {
            let repaired = Repaired::if_certified(written(packing, [start, &nest], slack, snaps)?);
            if repaired.is_some() {
                return Ok(repaired);
            }
        }
    }
    Ok(None)
}

/// The packing with each sheet changed, unless `change` gives nothing for one.
fn sheet_by_sheet(
    packing: &Packing,
    change: impl Fn(&Packing) -> Result<Option<Repaired>, Invalid>,
) -> Result<Option<Repaired>, Invalid> {
    let (sheets, mut placements) = (packing.sheets(), packing.placements().to_vec());
    if sheets.len() == 1 {
        return change(packing);
    }
    for indices in sheets.into_values() {
        let items = indices.iter().map(|&k| packing.items()[k].clone()).collect();
        // Each says its sheet, so that the first is not taken for a container that may change.
        let own = |&k: &usize| placements[k].clone().on_sheet(&placements[k].sheet().into());
        let own = indices.iter().map(own).collect::<Result<_, _>>()?;
        let Some(changed) = change(&Packing::new(packing.instance().with_items(items)?, own)?)?
        else {
            return Ok(None);
        };
        for (&index, new) in indices.iter().zip(changed.packing.placements()) {
            placements[index] = new.clone().with_sheet_of(&placements[index]);
        }
    }
    Ok(Repaired::if_certified(Packing::new(packing.instance().clone(), placements)?))
}
