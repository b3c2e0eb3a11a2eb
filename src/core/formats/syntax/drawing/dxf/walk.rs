//! What a DXF's model space shows, with its blocks put where they are inserted.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::entities::{Block, Entity, Sections, unescaped_name};
use super::paths;
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::syntax::drawing::contents::{Bulk, Drawing};
use crate::formats::syntax::drawing::oval::Oval;
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::stroke::Stroke;
use crate::formats::syntax::drawing::transform::{Point, Transform, nearest};
use crate::formats::syntax::text::TOO_DEEP;
use crate::problem::excerpt;

/// The entities that cannot be an item, nor a part of one.
#[rustfmt::skip]
const ANNOTATIONS: [&str; 19] = [
    "TEXT", "MTEXT", "ATTRIB", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION",
    "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE", "ACAD_TABLE", "POINT", "RAY", "XLINE",
    "VIEWPORT", "IMAGE", "OLE2FRAME", "LIGHT",
];

/// Lengths are converted to the `unit`, which is in millimetres, if the file states its own.
pub fn parse_dxf(text: &str, pick: Option<&str>, unit: Option<&Real>) -> Parsed<Drawing> {
    let mut sections = Sections::of(text)?;
    let mut drawing = Drawing::new(pick);
    (drawing.unit, drawing.record) = (sections.unit.take(), sections.record.take());
    let (map, is_picked) = (drawing.conversion(unit), drawing.layer.is_none());
    let mut walk = Walk { sections: &sections, drawing, bulks: HashMap::new(), heights: [None; 2] };
    walk.bulk(&sections.entities, 0)?;
    walk.visit_all(
        &sections.entities,
        &Place { map, z: [1.0, 0.0], layer: "0", is_picked, depth: 0 },
    )?;
    Ok(walk.drawing)
}

/// Where a list of entities is shown.
struct Place<'a> {
    map: Transform,
    /// The factor and the offset that it gives to heights.
    z: [f64; 2],
    /// The layer that entities on layer 0 take.
    layer: &'a str,
    is_picked: bool,
    depth: usize,
}

struct Walk<'a> {
    sections: &'a Sections<'a>,
    drawing: Drawing,
    /// By the block's line.
    bulks: HashMap<usize, Bulk>,
    /// The z of the first oval, and of the first stroke.
    heights: [Option<f64>; 2],
}

impl<'a> Walk<'a> {
    fn block(&self, insert: &Entity) -> Parsed<&'a Block<'a>> {
        let name = insert.name();
        let missing = || malformed(format!("the block `{}` is not defined", excerpt(&name)));
        self.sections.blocks.get(&name).ok_or_else(missing)
    }

    fn bulk(&mut self, entities: &[Entity], depth: usize) -> Parsed<Bulk> {
        entities.iter().try_fold(Bulk::default(), |sum, entity| {
            let own = self.bulk_of(entity, depth).and_then(|own| (sum + own).check());
            own.map_err(|fault| fault.at(entity.line))
        })
    }

    fn bulk_of(&mut self, entity: &Entity, depth: usize) -> Parsed<Bulk> {
        let own = Bulk::of_entity(matches!(entity.kind, "CIRCLE" | "ELLIPSE"), entity.body.len());
        let Some(Ok(block)) = (entity.kind == "INSERT").then(|| self.block(entity)) else {
            return Ok(own);
        };
        let inside = match self.bulks.get(&block.head.line) {
            Some(known) => *known,
            None if depth == 64 => return Err(TOO_DEEP.into()),
            None => self.bulk(&block.entities, depth + 1)?,
        };
        self.bulks.insert(block.head.line, inside);
        let [columns, rows] = grid(entity)?;
        let head = Bulk::of_entity(false, block.head.body.len());
        Ok(own + (head + inside).times(columns as u64 * rows as u64))
    }

    fn visit_all(&mut self, entities: &[Entity], place: &Place) -> Parsed<()> {
        let drawn = LazyCell::new(|| {
            let others = entities.iter().filter(|entity| entity.kind != "HATCH");
            paths::defining_points(others.flat_map(Entity::groups)).collect::<HashSet<_>>()
        });
        // The groups from 91 to 75 hold a hatch's boundary.
        let fills_outlines = |hatch: &Entity| {
            let boundary = hatch.groups().skip_while(|it| it.0 != 91).take_while(|it| it.0 != 75);
            let mut points = paths::defining_points(boundary).peekable();
            hatch.text(71) == Some("1")
                || points.peek().is_some() && points.all(|it| drawn.contains(&it))
        };
        for (index, entity) in entities.iter().enumerate() {
            if entity.kind == "HATCH" && fills_outlines(entity) {
                self.drawing.leave_out("HATCH");
            } else if !matches!(entity.kind, "VERTEX" | "SEQEND") {
                let rest = &entities[index + 1..];
                self.visit(entity, rest, place).map_err(|fault| fault.at(entity.line))?;
            }
        }
        Ok(())
    }

    fn visit(&mut self, entity: &Entity, rest: &[Entity], place: &Place) -> Parsed<()> {
        let layer = entity.text(8).filter(|layer| *layer != "0").unwrap_or(place.layer);
        let key = unescaped_name(layer);
        let is_named = self.drawing.picks().any(|name| name.to_uppercase() == key);
        self.drawing.begin_entity(entity.line);
        self.drawing.origin.is_keep_out = self.drawing.record.is_some() && key == "KEEP_OUT";
        let (is_picked, is_insert) = (place.is_picked || is_named, entity.kind == "INSERT");
        // An insert on a layer that is off still shows those of its entities that have their own.
        let is_hidden = self.sections.frozen_layers.contains(&key)
            || self.sections.layers_off.contains(&key) && !is_insert;
        let has_shapes = is_picked && !ANNOTATIONS.contains(&entity.kind) && entity.kind != "LINE";
        let is_closed = entity.kind == "CIRCLE"
            || entity.kind.ends_with("POLYLINE") && entity.integer(70)? & 1 == 1;
        if is_closed
            && is_picked
            && !is_hidden
            && entity.is_dashed().unwrap_or(self.sections.dashed_layers.contains(&key))
        {
            self.drawing
                .warnings
                .insert("a dashed shape was read like any other, but may be a construction line");
        }
        match entity.kind {
            _ if entity.integer(67)? == 1
                || entity.text(410).is_some_and(|it| !it.eq_ignore_ascii_case("model")) =>
            {
                self.drawing.leave_out("in paper space")
            }
            _ if is_hidden => {
                self.drawing.hide(&format!("hidden on the layer `{}`", excerpt(layer)), has_shapes)
            }
            _ if entity.integer(60)? == 1 => self.drawing.hide("hidden", has_shapes),
            "INSERT" => self.insert(entity, layer, is_picked, place)?,
            _ if !is_picked => self.drawing.leave_out("on other layers"),
            "CIRCLE" => self.circle(entity, place)?,
            "ARC" if is_whole(entity)? => self.circle(entity, place)?,
            "ELLIPSE" if is_whole(entity)? => self.ellipse(entity, place)?,
            kind @ ("LINE" | "LWPOLYLINE" | "POLYLINE" | "ARC" | "ELLIPSE" | "SPLINE") => {
                match self.drawing.takes_ovals_alone {
                    true => self.drawing.leave_out(kind),
                    false => self.stroke(entity, rest, &key, place)?,
                }
            }
            "POINT" if self.drawing.record.is_some() && key != "CONTACTS" => {
                self.drawing.points.push(nearest(&place.map.point(&entity.point(10)?)));
            }
            kind if ANNOTATIONS.contains(&kind) => self.drawing.leave_out(kind),
            kind => self.drawing.suspect(kind, entity.line),
        }
        Ok(())
    }

    /// A circle's centre is in its own coordinate system, which its extrusion may mirror.
    fn circle(&mut self, entity: &Entity, place: &Place) -> Parsed<()> {
        let (side, radius) = (side(entity)?, entity.real(40)?);
        if radius.is_negative() {
            return Err(malformed("the radius is negative"));
        }
        let [x, y] = entity.point(10)?;
        let axes = [[radius.clone(), 0.into()], [0.into(), radius]];
        let z = f64::from(side) * entity.float_or(30, 0.0)?;
        self.oval(&[&x * &side.into(), y], z, &axes, entity, place)
    }

    /// An ellipse is in world coordinates, so its extrusion only says which way it is traced.
    fn ellipse(&mut self, entity: &Entity, place: &Place) -> Parsed<()> {
        side(entity)?;
        let (major, ratio) = (entity.point(11)?, entity.real(40)?);
        let minor = [&-&major[1] * &ratio, &major[0] * &ratio];
        self.oval(&entity.point(10)?, entity.float_or(30, 0.0)?, &[major, minor], entity, place)
    }

    fn oval(
        &mut self,
        center: &Point,
        z: f64,
        axes: &[Point; 2],
        entity: &Entity,
        place: &Place,
    ) -> Parsed<()> {
        let oval = Oval::new(center, axes, &place.map, self.drawing.origin)?;
        let z = place.z[0] * z + place.z[1];
        let first = *self.heights[0].get_or_insert(z);
        if (z - first).abs() > 1e-6 * oval.area().sqrt() && !self.drawing.takes_ovals_alone {
            let what = format!("this {} is at z = {z}, and the first at z = {first}", entity.kind);
            return Err(ambiguous(
                what,
                [Setting::Pick.choose(" ovals to flatten them"), Setting::Pick.choose(" LAYER")],
            ));
        }
        self.drawing.add_oval(oval)
    }

    fn insert(
        &mut self,
        entity: &Entity,
        layer: &str,
        is_picked: bool,
        place: &Place,
    ) -> Parsed<()> {
        let block = self.block(entity)?;
        if block.head.integer(70)? & 4 == 4 {
            self.drawing.suspect("INSERT of another file", entity.line);
            return Ok(());
        }
        if place.depth == 64 {
            return Err(TOO_DEEP.into());
        }
        if entity.text(360).is_some_and(|handle| self.sections.filters.contains(handle)) {
            self.drawing.cannot_apply("this INSERT's XCLIP", entity.line);
        }
        let side = side(entity)?;
        let placed = (place.map.after(&Transform::scale([side.into(), 1.into()]))?)
            .after(&Transform::translation(entity.point_or_origin(10)?))?
            .after(&Transform::rotation(&entity.real_or(50, 0)?))?;
        let base = block.head.point_or_origin(10)?.map(|part| -&part);
        let scaled = Transform::scale([entity.real_or(41, 1)?, entity.real_or(42, 1)?])
            .after(&Transform::translation(base))?;
        let (up, stretch) = (place.z[0] * f64::from(side), entity.float_or(43, 1.0)?);
        let lift = entity.float_or(30, 0.0)? - stretch * block.head.float_or(30, 0.0)?;
        let z = [up * stretch, place.z[1] + up * lift];
        // An array's spacing is turned with the block, but not scaled with it.
        let ([columns, rows], steps) =
            (grid(entity)?, [entity.real_or(44, 0)?, entity.real_or(45, 0)?]);
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |at| (row, at))) {
            let offset = [&steps[0] * &column.into(), &steps[1] * &row.into()];
            let map = placed.after(&Transform::translation(offset))?.after(&scaled)?;
            let inner = Place { map, z, layer, is_picked, depth: place.depth + 1 };
            self.drawing.begin_block();
            self.visit_all(&block.entities, &inner)?;
            self.drawing.end_block();
        }
        Ok(())
    }

    fn stroke(
        &mut self,
        entity: &Entity,
        rest: &[Entity],
        layer: &str,
        place: &Place,
    ) -> Parsed<()> {
        let (kind, is_polyline) = (entity.kind, entity.kind.ends_with("POLYLINE"));
        let flags = if is_polyline { entity.integer(70)? } else { 0 };
        let vertices = &rest[..rest.iter().take_while(|next| next.kind == "VERTEX").count()];
        // The flags 8, 16 and 64 mark a polyline in space and the two kinds of mesh.
        let is_in_space = matches!(kind, "LINE" | "SPLINE") || flags & 8 == 8;
        let side = if is_in_space { Some(1) } else { side(entity).ok() }
            .filter(|_| flags & (16 | 64) == 0);
        if matches!(kind, "ARC" | "ELLIPSE") && span(entity)?.0 == 0.0 {
            let warning = "an arc that ends at its first angle was left out, but may be whole";
            self.drawing.warnings.insert(warning);
        }
        let path = match (kind, side) {
            (_, None) => None,
            ("ARC", _) => Some(paths::arc(entity)?),
            ("ELLIPSE", Some(side)) => Some(paths::elliptic_arc(entity, side)?),
            ("SPLINE", _) if entity.text(10).is_some() => paths::spline(entity)?,
            ("SPLINE", _) => {
                self.drawing.warnings.insert(
                    "a SPLINE has only fit points, and programs differ on the curve through them",
                );
                paths::fitted_spline(entity)?
            }
            _ if vertices.is_empty() && entity.text(10).is_none() => return Ok(()),
            _ => paths::polyline(entity, vertices)?,
        };
        let (Some(path), Some(side)) = (path, side) else {
            self.drawing.suspect(kind, entity.line);
            return Ok(());
        };
        let mirror = if kind == "ELLIPSE" { 1 } else { side };
        let map = place.map.after(&Transform::scale([mirror.into(), 1.into()]))?;
        let mut width = 0.0f64;
        for holder in [entity].into_iter().chain(vertices) {
            for (code, text) in holder.groups() {
                let value = || Entity::number(code, text).map(|number| number.value());
                match code {
                    40 | 41 | 43 if is_polyline => width = width.max(value()?),
                    30 | 31 | 38 => {
                        self.note_height(place.z[0] * f64::from(mirror) * value()? + place.z[1])
                    }
                    _ => {}
                }
            }
        }
        let width = width * nearest(&map.vector(&[1.into(), 0.into()])).norm();
        let pen = BuildHasherDefault::<DefaultHasher>::default().hash_one((layer, entity.text(6)));
        self.drawing.add_stroke(Stroke { pen, width, ..path.stroke(&map)? }, kind)
    }

    fn note_height(&mut self, z: f64) {
        if (z - *self.heights[1].get_or_insert(z)).abs() > 1e-6 {
            self.drawing.assumed.insert("lines at different heights were read as seen from above");
        }
    }
}

/// The columns and rows of an INSERT's array.
fn grid(insert: &Entity) -> Parsed<[i32; 2]> {
    let count = |code, spacing| -> Parsed<i32> {
        // With no spacing, the copies would lie on each other and show as one.
        let most = if insert.float_or(spacing, 0.0)? == 0.0 { 1 } else { i32::MAX.into() };
        Ok(insert.integer(code)?.clamp(1, most) as i32)
    };
    Ok([count(70, 44)?, count(71, 45)?])
}

/// 1 if the entity's extrusion points up, and -1 if down, which reverses its own x axis.
fn side(entity: &Entity) -> Parsed<i32> {
    let tilt = entity.float_or(210, 0.0)?.hypot(entity.float_or(220, 0.0)?);
    match entity.float_or(230, 1.0)? {
        z if tilt < 1e-12 * z.abs() => Ok(z.signum() as i32),
        _ => Err(malformed(format!("the {} is tilted out of the xy plane", entity.kind))),
    }
}

/// How far apart the angles of an ARC's or an ELLIPSE's ends are, and a turn in their unit.
fn span(entity: &Entity) -> Parsed<(f64, f64)> {
    let (start, turn) = if entity.kind == "ARC" { (50, 360.0) } else { (41, TAU) };
    Ok(((entity.float_or(start + 1, turn)? - entity.float_or(start, 0.0)?).abs(), turn))
}

/// Whether its ends are a turn apart, as programs round that. One that is a little short is
/// joined like any gap, but one that is a little over would be a speck.
fn is_whole(entity: &Entity) -> Parsed<bool> {
    span(entity).map(|(span, turn)| (-2e-6..1e-3).contains(&(span - turn)))
}
