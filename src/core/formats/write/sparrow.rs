//! Writes a strip as jagua-rs 2 reads it: the instance and, of a packing, the solution.

use std::io::{self, Write};

use super::content::Content;
use super::mapping::Syntax;
use crate::formats::build::convention::moved;
use crate::formats::syntax::{ANGLE_PLACES, Real, half, integer, quoted};
use crate::problem::rounding::exactly;
use crate::problem::{
    Angle, Center, Container, Document, Instance, Invalid, Item, Number, Packing, Placement,
    Restriction, Ring, Size, Value,
};

/// The strip's height, and its width if it has one.
fn size(container: &Container) -> Option<(&Number, Option<&Number>)> {
    match (container.size(), container.restriction()) {
        (Some(Size::Rectangle { width, height }), _) => Some((height, Some(width))),
        (None, Some(Restriction::Height(height))) => Some((height, None)),
        _ => None,
    }
}

/// An item's outer ring and then its holes, if they are polygons with decimal vertices.
fn rings(item: &Item) -> Option<Vec<Value>> {
    let mut keys = item.shape().parameters();
    if keys.0.iter().all(|(key, _)| *key != "vertices") {
        keys = moved(item.shape(), &Default::default(), &[integer(1), integer(0)]).ok()??;
    }
    let mut rings = Vec::new();
    for (key, value) in keys.0 {
        match (key, value) {
            ("shape", _) => {}
            ("vertices", ring) => rings.insert(0, ring),
            ("holes", Value::List(holes)) => rings.extend(holes.iter().cloned()),
            _ => return None,
        }
    }
    let is_plain = |value: &Value| {
        let ring = Ring::of("vertices", value);
        ring.is_ok_and(|it| {
            it.is_straight() && !it.points.iter().flatten().any(Number::is_fraction)
        })
    };
    rings.iter().all(is_plain).then_some(rings)
}

/// Each different item and its demand. Those that came from sparrow keep their order, and so their ids.
fn kinds(instance: &Instance) -> Vec<(&Item, usize)> {
    let mut kinds: Vec<(&Item, usize)> = Vec::new();
    for item in instance.items() {
        match kinds.iter_mut().rfind(|(known, _)| *known == item) {
            Some((_, demand)) => *demand += 1,
            None => kinds.push((item, 1)),
        }
    }
    kinds.sort_by_key(|(item, _)| id_in(item));
    kinds
}

fn id_in(item: &Item) -> Option<usize> {
    item.name()?.strip_prefix("item_")?.parse().ok()
}

/// What of an instance the format cannot hold.
pub fn obstacle(instance: &Instance) -> Option<String> {
    let (container, spacing) = (instance.container(), instance.spacing());
    let is_upright = container.turn().is_zero();
    let what = match size(container).filter(|_| is_upright) {
        None => "a container that is no upright rectangle with a height",
        _ if !instance.keep_outs().is_empty() => "a keep-out",
        _ if instance.items().iter().any(|item| item.fixed_pose().is_some()) => "a fixed item",
        _ if !spacing.clearance().equals(spacing.margin()) => "a margin other than the clearance",
        _ if kinds(instance).iter().any(|(item, _)| rings(item).is_none()) => {
            "an item that is no polygon with decimal vertices"
        }
        _ => return None,
    };
    Some(what.to_owned())
}

/// The packing with its strip's corner at the origin and its angles in degrees, if it was not so.
pub fn adapt(content: Content) -> Result<(Option<Document>, Vec<String>), Invalid> {
    let (instance, container) = (content.instance, content.instance.container());
    let (kinds, mut notes) = (kinds(instance), Vec::new());
    let is_renamed = |id: usize| kinds[id].0.name().is_some() && id_in(kinds[id].0) != Some(id);
    notes.extend((0..kinds.len()).any(is_renamed).then_some("the items' names were left out"));
    let has_holes = kinds.iter().any(|(item, _)| rings(item).is_some_and(|all| all.len() > 1));
    notes.extend(has_holes.then_some("holes were written, though sparrow itself refuses them"));
    let mut document = None;
    match size(container) {
        Some((_, Some(_))) if content.placements.is_empty() => {
            notes.push("the rectangle became a strip, so its width was left out");
        }
        Some((height, Some(width))) => {
            let center = [half(width)?, half(height)?];
            let own = container.center().cloned().unwrap_or([Number::ZERO, Number::ZERO]);
            let shift = [0, 1].map(|axis| center[axis].exact() - own[axis].exact());
            let is_turned =
                |at: &Placement| matches!(at.angle(), Angle::Radians(it) if !it.is_zero());
            let (is_moved, is_rounded) =
                (shift != [integer(0), integer(0)], content.placements.iter().any(is_turned));
            notes.extend(is_moved.then_some("moved, so that the strip's corner is the origin"));
            notes.extend(is_rounded.then_some("radians were rounded to degrees, to 40 places"));
            let place = |at: &Placement| {
                let degrees = match at.angle() {
                    Angle::Radians(theta) => {
                        Real::of(theta).to_degrees().to_number(ANGLE_PLACES)?
                    }
                    Angle::Degrees(degrees) => degrees.clone(),
                };
                let [x, y] = [(at.x(), &shift[0]), (at.y(), &shift[1])]
                    .map(|(own, shift)| exactly(&(own.exact() + shift)));
                Placement::turned(x?, y?, Angle::Degrees(degrees))
            };
            if is_moved || is_rounded {
                let placements = content.placements.iter().map(place).collect::<Result<_, _>>()?;
                let moved =
                    instance.clone().with_container(container.with_center(Center::At(center))?);
                document = Some(Document::Packing(Packing::new(moved, placements)?));
            }
        }
        _ => {}
    }
    Ok((document, notes.into_iter().map(str::to_owned).collect()))
}

/// Whether it has a length or an angle that JSON has no number for.
pub fn needs_quotients(Content { instance, placements }: Content) -> bool {
    let sides = size(instance.container()).into_iter().flat_map(|(up, across)| [Some(up), across]);
    let poses = placements.iter().flat_map(|at| [at.x(), at.y(), at.angle().entry().1]);
    let angles = instance.items().iter().filter_map(Item::rotations).flat_map(|all| all.iter());
    let others = instance.container().center().into_iter().flatten();
    let others = others.chain([instance.spacing().clearance()]);
    sides.flatten().chain(poses).chain(angles).chain(others).any(Number::is_fraction)
}

pub fn write_sparrow(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    let (instance, json) =
        (content.instance, |value: &Value| Syntax::Json.value(value).into_owned());
    let (height, width) = size(instance.container()).ok_or(io::ErrorKind::InvalidInput)?;
    let (kinds, gap) = (kinds(instance), instance.spacing().clearance());
    let item = |(id, (item, demand)): (usize, &(&Item, usize))| {
        let rotation = match item.rotations() {
            Some(all) => format!(r#""discrete", "angles": {}"#, json(&Value::Numbers(all.clone()))),
            None => r#""continuous""#.to_owned(),
        };
        let mut rings = rings(item).unwrap_or_default().into_iter().map(|ring| json(&ring));
        let shape = match (rings.next().unwrap_or_default(), rings.collect::<Vec<_>>().join(", ")) {
            (outer, inner) if inner.is_empty() => format!(r#""simple_polygon", "data": {outer}"#),
            (outer, inner) => {
                format!(r#""polygon", "data": {{"outer": {outer}, "inner": [{inner}]}}"#)
            }
        };
        let rules =
            format!(r#""demand": {demand}, "orientation": {{"rotation": {{"mode": {rotation}}}}}"#);
        format!(r#"    {{"id": {id}, {rules}, "shape": {{"type": {shape}}}}}"#)
    };
    let items: Vec<_> = kinds.iter().enumerate().map(item).collect();
    writeln!(sink, "{{\n  \"name\": {},", quoted(instance.name().unwrap_or_default()))?;
    writeln!(sink, "  \"strip_height\": {height},\n  \"min_item_separation\": {gap},")?;
    write!(sink, "  \"items\": [\n{}\n  ]", items.join(",\n"))?;
    if let Some(width) = width.filter(|_| !content.placements.is_empty()) {
        let area: f64 = kinds.iter().map(|(it, n)| it.shape().nearest().area() * *n as f64).sum();
        let density = format!("\"density\": {}", area / width.value() / height.value());
        let placed = |(item, at): (&Item, &Placement)| {
            let id = kinds.iter().position(|(kind, _)| *kind == item).unwrap_or_default();
            let (x, y, degrees) = (at.x(), at.y(), at.angle().entry().1);
            let motion = format!(r#"{{"rotation": {degrees}, "translation": [{x}, {y}]}}"#);
            format!(r#"    {{"item_id": {id}, "transformation": {motion}}}"#)
        };
        let placed: Vec<_> = instance.items().iter().zip(content.placements).map(placed).collect();
        write!(
            sink,
            ",\n  \"solution\": {{\"strip_width\": {width}, {density}, \"run_time_sec\": 0, "
        )?;
        writeln!(sink, "\"layout\": {{\"container_id\": 0, {density}, \"placed_items\": [")?;
        write!(sink, "{}\n  ]}}}}", placed.join(",\n"))?;
    }
    writeln!(sink, "\n}}")
}
