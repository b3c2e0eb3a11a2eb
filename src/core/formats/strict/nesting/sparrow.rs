//! The JSON of sparrow and jagua-rs: a strip's instance, perhaps with a solution.

use std::f64::consts::TAU;

use super::key::{Key, is_same, leave};
use super::lot::{
    Lot, ORIGIN, Part, Point, add, item_of, mirrored, open_rectangle, polygon, rectangle, sheet_of,
};
use crate::formats::build::{ANGLE_UNITS, Reading};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::options::AngleUnit;
use crate::formats::syntax::integer;
use crate::problem::limits::MAX_ROTATIONS;
use crate::problem::rounding::exactly;
use crate::problem::{Angle, Invalid, Item, Number, Placement, Ring, Spacing};

/// A strip has no zones, so `min_quality` limits nothing.
const HARMLESS: &str = "density run_time_sec container_id min_quality value cde_config \
    poly_simpl_tolerance narrow_concavity_cutoff narrow_concavity_cutoff_ratio prng_seed \
    n_samples ls_frac svg_draw_options";

/// jagua-rs keeps angles as radians in single precision, and so writes 30° as 29.999998.
const SLIP_IN_DEGREES: f64 = 1e-4;

pub fn read(root: Key, reading: &mut Reading) -> Parsed<()> {
    if root.node.get("items").is_none() && root.node.get("layout").is_some() {
        return Err(malformed("this solution has no outlines: give the file with its instance"));
    }
    if ["bins", "objects"].iter().any(|key| root.node.get(key).is_some()) {
        return Err(malformed("this job of jagua-rs has bins, and only its strips are read"));
    }
    reading.name = root.get("name")?.map(Key::text).transpose()?.map(str::to_owned);
    let height = match root.get("strip")? {
        Some(strip) => strip.need("height")?,
        None => root.need("strip_height")?,
    };
    // Before jagua-rs 2, the separation was among the solver's settings.
    let holder = match root.node.get("minitemseparation") {
        Some(_) => root,
        None => root.get("config")?.unwrap_or(root),
    };
    // Items grow and the strip shrinks by half of it, so it is the margin too.
    let gap = holder.number_or_zero("min_item_separation")?;
    reading.spacing = Spacing::new(gap.clone(), gap)?;
    let (mut lot, items) = (Lot::default(), root.need("items")?.list()?);
    for (index, item) in items.iter().enumerate() {
        let id = item.get("id")?;
        let name = format!("item_{}", id.map(Key::text).transpose()?.unwrap_or(&index.to_string()));
        let part = part(*item, &name)?;
        match id {
            Some(id) => lot.insert(id, part)?,
            None => lot.parts.push(part),
        }
    }
    let container = match root.get("solution")? {
        Some(solution) => {
            let is_new = items.iter().any(|item| item.node.get("orientation").is_some());
            read_placements(solution.need("layout")?, &mut lot, is_new, reading)?;
            let size = [solution.need("strip_width")?.number()?, height.number()?];
            solution.check(rectangle(ORIGIN, &size).and_then(|ring| sheet_of(&[ring], true)))?
        }
        None => {
            if lot.parts.iter().any(|part| !part.mirror_axes.is_empty()) {
                reading.account.warn("the job lets parts be mirrored, and they will not be");
            }
            lot.add_all(reading)?;
            height.check(open_rectangle("height", &height.number()?))?
        }
    };
    reading.container = Some(container);
    leave(root.unread(), HARMLESS, &mut reading.account);
    Ok(())
}

fn part(item: Key, name: &str) -> Parsed<Part> {
    let (angles, mirror_axes) = match item.get("orientation")? {
        Some(own) => {
            let axes = own.get("reflection_axes")?.map(Key::numbers).transpose()?;
            (rotation(own.need("rotation")?)?, axes.unwrap_or_default())
        }
        // spyrrow's own JSON has the step and the axis beside the older key.
        None => {
            let listed = item.get("allowed_orientations")?.map(Key::numbers).transpose()?;
            let listed = listed.map(|all| if all.is_empty() { vec![Number::ZERO] } else { all });
            let stepped = item.get("rotation_step")?.map(steps).transpose()?;
            let axis = item.get("reflection_axis")?.map(Key::number).transpose()?;
            (listed.or(stepped), axis.into_iter().collect())
        }
    };
    let part = item.check(Part::new(name, rings(item.need("shape")?)?, angles))?;
    Ok(Part { mirror_axes, demand: item.need("demand")?.count()?, ..part })
}

fn rotation(key: Key) -> Parsed<Option<Vec<Number>>> {
    let mode = key.need("mode")?;
    match mode.text()? {
        "continuous" => Ok(None),
        "discrete" => key.need("angles")?.numbers().map(Some),
        "stepped" => steps(key.need("step")?).map(Some),
        _ => Err(mode.refuse("must be discrete, stepped or continuous")),
    }
}

/// A step stands for the nearest whole part of a turn.
fn steps(key: Key) -> Parsed<Vec<Number>> {
    let step = key.number()?.value();
    let count = (360.0 / step).round();
    let divides = (count * step - 360.0).abs() < SLIP_IN_DEGREES;
    if !divides || !(1.0..=MAX_ROTATIONS as f64).contains(&count) {
        return Err(key.refuse("must divide 360° into at most 360 angles"));
    }
    (0..count as u32).map(|k| Ok(exactly(&(integer(360 * k) / integer(count as u32)))?)).collect()
}

fn point(key: Key) -> Parsed<Point> {
    key.numbers()?.try_into().map_err(|_| key.refuse("must give each point as [x, y]"))
}

fn rings(shape: Key) -> Parsed<Vec<Ring>> {
    let ring =
        |key: Key| key.list()?.into_iter().map(point).collect::<Parsed<Vec<_>>>().map(polygon);
    if shape.node.is_list() {
        return Ok(vec![ring(shape)?]);
    }
    let (kind, data) = (shape.need("type")?, shape.need("data")?);
    match kind.text()? {
        word if is_same(word, "simple_polygon") => Ok(vec![ring(data)?]),
        word if is_same(word, "polygon") => {
            [data.need("outer")?].into_iter().chain(data.list_of("inner")?).map(ring).collect()
        }
        word if is_same(word, "rectangle") => {
            let corner = [data.number_or_zero("x_min")?, data.number_or_zero("y_min")?];
            Ok(vec![data.check(rectangle(corner, &data.pair("width", "height")?))?])
        }
        _ => {
            Err(kind.refuse("must be simple_polygon, polygon or rectangle: a part is one outline"))
        }
    }
}

fn read_placements(layout: Key, lot: &mut Lot, is_new: bool, reading: &mut Reading) -> Parsed<()> {
    let mut poses = Vec::new();
    for placed in layout.need("placed_items")?.list()? {
        let (part, motion) = (lot.take(placed.need("item_id")?)?, placed.need("transformation")?);
        let item = match motion.is_set("reflected")? {
            true if part.mirror_axes.is_empty() => {
                return Err(motion.refuse("mirrors a part that the instance does not let it"));
            }
            true => motion.check(reflected(part))?,
            false => part.item.clone(),
        };
        add(reading, &item, 1)?;
        poses.push((motion, motion.need("rotation")?.number()?));
    }
    lot.check_counts()?;
    let are_radians = !is_new && are_radians(poses.iter().map(|(_, angle)| angle), reading)?;
    for (item, (motion, mut angle)) in reading.items.iter_mut().zip(poses) {
        if are_radians {
            angle = motion.check(Number::from_f64(angle.value().to_degrees()))?;
            reading.account.assume("the angles are radians, and were rounded to degrees");
        }
        // The part is judged as it is placed, and only its rule gives way.
        if let Some(index) = allowed_near(item, angle.value()) {
            let mut angles = item.rotations().map_or(Vec::new(), |all| all.to_vec());
            if !((angles[index].exact() - angle.exact()) / integer(360)).is_integer() {
                angles[index] = angle.clone();
                *item = item.clone().with_rotations(Some(angles.into()))?;
                reading.account.assume("an angle within 0.0001° of an allowed one is allowed");
            }
        }
        let [x, y] = point(motion.need("translation")?)?;
        reading.placements.push(motion.check(Placement::turned(x, y, Angle::Degrees(angle)))?);
    }
    Ok(())
}

/// The part with y negated. A mirror in the axis at a, and then a turn by r, is that turned by r + 2a.
pub fn reflected(part: &Part) -> Result<Item, Invalid> {
    let item = part.item.with_shape(item_of(&mirrored(&part.rings, 1))?.shape().clone());
    let Some(turns) = part.item.rotations() else { return Ok(item) };
    let sums = part.mirror_axes.iter().flat_map(|axis| {
        turns.iter().map(|turn| exactly(&(turn.exact() + axis.exact() * integer(2))))
    });
    item.with_rotations(Some(sums.take(MAX_ROTATIONS + 1).collect::<Result<_, _>>()?))
}

/// Which of an item's angles these degrees are, to single precision.
fn allowed_near(item: &Item, degrees: f64) -> Option<usize> {
    let miss = |allowed: &Number| (degrees - allowed.value() + 180.0).rem_euclid(360.0) - 180.0;
    item.rotations()?.iter().position(|allowed| miss(allowed).abs() < SLIP_IN_DEGREES)
}

/// jagua-rs wrote radians up to 0.6, and degrees since, under the same keys.
fn are_radians<'a>(
    angles: impl Iterator<Item = &'a Number> + Clone,
    reading: &Reading,
) -> Parsed<bool> {
    let keep_rules = |factor: f64| {
        reading.items.iter().zip(angles.clone()).all(|(item, angle)| {
            item.rotations().is_none() || allowed_near(item, angle.value() * factor).is_some()
        })
    };
    let greatest = angles.clone().map(|angle| angle.value().abs()).fold(0.0, f64::max);
    match (reading.options.angles, keep_rules(1.0), keep_rules(360.0 / TAU)) {
        (Some(AngleUnit::Degrees), ..) => Ok(false),
        (Some(AngleUnit::Radians), ..) => Ok(true),
        _ if greatest == 0.0 || greatest > TAU + 1e-6 => Ok(false),
        (_, as_degrees, as_radians) if as_degrees != as_radians => Ok(as_radians),
        _ => Err(ambiguous("jagua-rs wrote radians up to 0.6, and degrees since", ANGLE_UNITS)),
    }
}
