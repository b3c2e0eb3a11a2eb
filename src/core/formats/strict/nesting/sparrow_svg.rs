//! The SVG that sparrow and jagua-rs draw. Its numbers are the solution's own, so y is not flipped.

use super::key::{Key, Seen};
use super::lot::{Lot, Part, add, polygon, sheet_of};
use super::sparrow::reflected;
use crate::formats::account::Leftover;
use crate::formats::build::Reading;
use crate::formats::error::{Fault, Parsed};
use crate::formats::syntax::parse_xml;
use crate::problem::{Angle, Number, Placement, Ring, excerpt};

/// What can neither move nor hide a part.
const STYLES: &str = "viewBox xmlns xlink version width height title text fill fill-opacity \
    fill-rule stroke stroke-width stroke-opacity";

pub fn is_sparrow_svg(text: &str) -> bool {
    [" id=\"items\"", "href=\"#item_"].iter().all(|mark| text.contains(mark))
        && [" id=\"bin_", " id=\"container_"].iter().any(|mark| text.contains(mark))
}

fn foreign(key: Key) -> Fault {
    key.refuse("is not as sparrow draws it: to read the file as any drawing, give --from svg")
}

pub fn read_sparrow_svg(text: &str, reading: &mut Reading) -> Parsed<()> {
    let (tree, seen) = (parse_xml(text)?, Seen::default());
    let root = Key::root(&tree, &seen).need("svg")?;
    let mut groups = root.all("g");
    // jagua-rs 2 has one more group around all.
    if let [only] = groups[..] {
        groups = only.all("g");
    }
    for group in groups {
        match group.get("id")?.ok_or_else(|| foreign(group))?.text()? {
            "items" if reading.items.is_empty() => read_items(group, reading)?,
            "quality_zones" => {}
            "optionals" => {
                group.pass_over();
                reading.account.leave(Leftover::Entity, 1, "the group `optionals`".into());
            }
            id if reading.container.is_none()
                && (id.starts_with("bin_") || id.starts_with("container_")) =>
            {
                reading.container = Some(group.check(sheet_of(&[ring(group)?], true))?);
            }
            _ => return Err(foreign(group)),
        }
    }
    let is_style = |key: &Key| STYLES.split(' ').any(|name| name == key.name);
    if let Some(key) = root.unread().into_iter().find(|key| !is_style(key)) {
        return Err(foreign(key));
    }
    // What was passed over must neither place a part nor move one.
    if text.contains("<style") || text.matches("#item_").count() != reading.items.len() {
        return Err(foreign(root));
    }
    reading.account.omits_more = true;
    if reading.options.rotations.is_none() {
        reading.account.note("sparrow's SVG has no rules: --rotations gives the allowed angles");
    }
    Ok(())
}

fn read_items(group: Key, reading: &mut Reading) -> Parsed<()> {
    let mut lot = Lot::default();
    let definitions = group.need("defs")?;
    for shape in [definitions.all("g"), definitions.all("path")].concat() {
        let id = shape.need("id")?;
        match id.text()? {
            name if name.starts_with("item_") => {
                lot.insert(id, shape.check(Part::new(name, vec![ring(shape)?], None))?)?;
            }
            // The simpler outline that the solver tests for collisions.
            name if name.starts_with("cd_shape_") => shape.pass_over(),
            _ => return Err(foreign(shape)),
        }
    }
    for copy in group.all("use") {
        let (part, motion) = (lot.take(copy.need("href")?)?, copy.need("transform")?);
        let (x, y, angle, is_mirrored) = match words(motion.text()?)[..] {
            ["translate", x, y, "rotate", angle] => (x, y, angle, false),
            ["translate", x, y, "rotate", angle, "scale", "1", "-1"] => (x, y, angle, true),
            _ => return Err(foreign(motion)),
        };
        let item = if is_mirrored { reflected(part)? } else { part.item.clone() };
        add(reading, &item, 1)?;
        let [x, y, angle] = [x, y, angle].map(|text| motion.number_in(text));
        reading.placements.push(motion.check(Placement::turned(x?, y?, Angle::Degrees(angle?)))?);
    }
    for name in lot.parts.iter().filter(|it| it.placed == 0).filter_map(|it| it.item.name()).take(8)
    {
        reading.account.leave(Leftover::Entity, 1, format!("the outline `{}`", excerpt(name)));
        reading.account.warn("the file has an outline that it never places");
    }
    Ok(())
}

fn words(text: &str) -> Vec<&str> {
    let parts = text.split(|letter: char| letter.is_whitespace() || ",()".contains(letter));
    parts.filter(|word| !word.is_empty()).collect()
}

/// A group's one path, which is `M x,y L x,y ... z`.
fn ring(group: Key) -> Parsed<Ring> {
    let data = group.get("path")?.ok_or_else(|| foreign(group))?.need("d")?;
    let inside = data.text()?.strip_prefix('M').and_then(|rest| rest.strip_suffix(['z', 'Z']));
    let point = |text| -> Parsed<[Number; 2]> {
        match words(text)[..] {
            [x, y] => Ok([data.number_in(x)?, data.number_in(y)?]),
            _ => Err(foreign(data)),
        }
    };
    let points = inside.ok_or_else(|| foreign(data))?.split('L').map(point);
    points.collect::<Parsed<Vec<_>>>().map(polygon)
}
