//! The JSON of Florian Fontan's packingsolver, for its irregular problems.

use super::key::{Key, is_same, leave};
use super::lot::{
    Point, add, box_of, located_item, mirrored, open_rectangle, polygon, rectangle, sheet_of, sum,
};
use super::rings::{Side, circle_of_radius, joined};
use crate::formats::account::{Account, Leftover};
use crate::formats::build::{Found, Reading, Request, picked};
use crate::formats::error::Parsed;
use crate::formats::syntax::fold;
use crate::geometry::ContainerShape;
use crate::problem::rounding::exactly;
use crate::problem::{Container, Item, Number, Placement, Ring, Spacing};

/// A solution's outlines are written where they lie, so its poses only repeat them.
const HARMLESS: &str = "id x y angle mirror fixed_item_pos copies_min cost profit leftover_mode \
    leftover_corner open_dimension_xy_aspect_ratio";

pub fn read(root: Key, request: Request) -> Parsed<Vec<Found>> {
    let Some(bins) = root.get("bins")? else {
        return request.one("", |reading| read_instance(root, reading));
    };
    bins.pass_over();
    // A packing has one container, so each type of bin makes a packing of its own.
    let (mut names, mut groups) = (Vec::new(), Vec::<Vec<Key>>::new());
    for bin in bins.list()? {
        let name = format!("bin type {}", bin.need("id")?.text()?);
        match names.iter().take(1000).position(|known| *known == name) {
            Some(index) => groups[index].push(bin),
            None => {
                names.push(name);
                groups.push(vec![bin]);
            }
        }
    }
    request.among(&names, |index, reading| {
        read_sheets(&groups[index], reading)?;
        let unread = groups[index].iter().flat_map(|bin| bin.unread());
        leave(root.unread().into_iter().chain(unread), HARMLESS, &mut reading.account);
        Ok(())
    })
}

fn read_instance(root: Key, reading: &mut Reading) -> Parsed<()> {
    for part in root.need("item_types")?.list()? {
        let item = item_type(part, &mut reading.account)?;
        let copies = part.get("copies")?.map_or(Ok(1), Key::count)?;
        add(reading, &item, copies).map_err(|fault| part.node.blame(fault))?;
    }
    let bin = chosen_bin(root.need("bin_types")?, reading)?;
    let parameters = root.get("parameters")?.unwrap_or(root);
    let margin = bin.number_or_zero("item_bin_minimum_spacing")?;
    for defect in bin.list_of("defects")? {
        match defect.number_or_zero("item_defect_minimum_spacing")?.compare(&margin) {
            order if order.is_gt() => {
                return Err(
                    defect.refuse("needs more spacing than the bin, and both get one margin")
                );
            }
            order if order.is_lt() => reading.account.warn("defects get the bin's wider spacing"),
            _ => {}
        }
        let (item, at) = placed(defect, &shape(defect, &mut reading.account)?)?;
        reading.keep_outs.push(item.kept_out_at(at));
    }
    if let Some(fixed) = bin.list_of("fixed_items")?.first() {
        return Err(fixed.refuse("is a rule that is not read"));
    }
    reading.spacing =
        Spacing::new(parameters.number_or_zero("item_item_minimum_spacing")?, margin)?;
    let objective = fold(root.get("objective")?.map_or(Ok(""), Key::text)?);
    reading.container = Some(container(bin, &objective, parameters, reading)?);
    let is_price =
        |key: &Key| ["cost", "profit"].contains(&key.name) && key.text().ok() != Some("-1");
    if ["knapsack", "kp"].contains(&objective.as_str()) || root.unread().iter().any(is_price) {
        reading.account.warn("the job's costs and profits are not kept: every item counts alike");
    }
    leave(root.unread(), HARMLESS, &mut reading.account);
    Ok(())
}

/// The type of bin that `--pick` names, or else the first.
fn chosen_bin<'a>(types: Key<'a>, reading: &mut Reading) -> Parsed<Key<'a>> {
    let bins = types.list()?;
    let names: Vec<_> = (0..bins.len()).map(|id| format!("bin type {id}")).collect();
    let pick = reading.options.pick.as_deref().filter(|_| bins.len() > 1);
    let index = pick.map_or(Ok(0), |pick| picked(pick, &names))?;
    if bins.len() > 1 && pick.is_none() {
        reading.account.warn("only the first type of bin is used: --pick gives another");
    }
    for (other, bin) in bins.iter().enumerate().filter(|(other, _)| *other != index) {
        bin.pass_over();
        reading.account.leave(Leftover::Sheet, 1, names[other].clone());
    }
    bins.get(index).copied().ok_or_else(|| types.refuse("is empty"))
}

fn container(
    bin: Key,
    objective: &str,
    parameters: Key,
    reading: &mut Reading,
) -> Parsed<Container> {
    let rings = shape(bin, &mut reading.account)?;
    let stock = bin.get("copies")?.map_or(Ok(Number::ONE), Key::number)?.value();
    let open = objective.strip_prefix("opendimension").or(objective.strip_prefix("od"));
    let (Some(open), Some([low, high]), []) = (open, box_of(&rings), &reading.keep_outs[..]) else {
        if open.is_some() {
            reading.account.warn("a bin with defects or an outline stays whole, and is no strip");
        } else if (0.0..reading.items.len() as f64).contains(&stock) {
            reading.account.warn(format!("the job's limit on its bins, {stock}, is not kept"));
        }
        return bin.check(sheet_of(&rings, false));
    };
    reading.account.note("the bin's open side may take any length");
    let length = |axis: usize| sum(&high[axis], &low[axis].negated());
    bin.check(match open {
        "x" => open_rectangle("height", &length(1)?),
        "y" => open_rectangle("width", &length(0)?),
        _ => match parameters.number_or_zero("open_dimension_xy_aspect_ratio")? {
            ratio if ratio.value() <= 0.0 => Container::new(ContainerShape::Rectangle, None, None),
            // It is the height over the width.
            ratio => open_rectangle("aspect", &exactly(&ratio.exact().recip())?),
        },
    })
}

fn item_type(part: Key, account: &mut Account) -> Parsed<Item> {
    let mut rings = shape(part.get("shapes")?.map_or(Ok(part), only_shape)?, account)?;
    let mut ranges = part.list_of("allowed_rotations")?;
    let mirrors = ranges.iter().map(|range| range.is_set("mirror")).collect::<Parsed<Vec<_>>>()?;
    if !ranges.is_empty() && !mirrors.contains(&false) {
        rings = mirrored(&rings, 0);
    } else if part.is_set("allow_mirroring")? || mirrors.contains(&true) {
        account.warn("the job lets parts be mirrored, and they will not be");
        let mut mirrors = mirrors.into_iter();
        ranges.extract_if(.., |_| mirrors.next() == Some(true)).for_each(Key::pass_over);
    }
    let (mut angles, mut is_free) =
        (Vec::from_iter(ranges.is_empty().then_some(Number::ZERO)), false);
    for range in ranges {
        let [start, end] = range.pair("start", "end")?;
        match end.value() - start.value() {
            0.0 => angles.push(start),
            360.0.. => is_free = true,
            _ => {
                account.warn("of a range of angles that is no full turn, only the ends are used");
                angles.extend([start, end]);
            }
        }
    }
    let (item, _) = part.check(located_item(&rings))?;
    let is_limited = !is_free && item.radius().is_none();
    part.check(item.with_rotations(is_limited.then(|| angles.into())))
}

fn only_shape(shapes: Key) -> Parsed<Key> {
    match shapes.list()?[..] {
        [only] => Ok(only),
        _ => Err(shapes.refuse("must hold just one shape, as a part is one outline")),
    }
}

fn placed(key: Key, rings: &[Ring]) -> Parsed<(Item, Placement)> {
    let (item, [x, y]) = key.check(located_item(rings))?;
    Ok((item, key.check(Placement::new(x, y, Number::ZERO))?))
}

/// The solution's bins of one type.
fn read_sheets(bins: &[Key], reading: &mut Reading) -> Parsed<()> {
    let (mut first, mut sheets) = (None, 0u32);
    for bin in bins {
        let account = &mut reading.account;
        let defects =
            bin.list_of("defects")?.into_iter().map(|it| placed(it, &drawn(it, account)?));
        let defects = defects.collect::<Parsed<Vec<_>>>()?;
        let own = (bin.check(sheet_of(&drawn(*bin, account)?, false))?, defects);
        if *first.get_or_insert_with(|| own.clone()) != own {
            return Err(bin.refuse("has two bins of one type that differ"));
        }
        let read = |key: Key| {
            let (item, at) = placed(key, &drawn(only_shape(key.need("item_shapes")?)?, account)?)?;
            Ok((item.named(Some(format!("item_{}", key.need("id")?.count()?).into())), at))
        };
        let parts = bin.list_of("items")?.into_iter().map(read).collect::<Parsed<Vec<_>>>()?;
        let copies = bin.need("copies")?.count()?;
        if copies == 0 && !parts.is_empty() {
            return Err(bin.refuse("has a bin with items and no copies"));
        }
        for _ in 0..if parts.is_empty() { 0 } else { copies } {
            sheets += 1;
            for (item, at) in &parts {
                add(reading, item, 1)?;
                let (at, is_alone) = (at.clone(), bins.len() == 1 && copies == 1);
                reading.placements.push(if is_alone { at } else { at.on_sheet(&sheets.into())? });
            }
        }
    }
    let (container, defects) = first.unzip();
    reading.container = container;
    reading.keep_outs.extend(defects.into_iter().flatten().map(|(item, at)| item.kept_out_at(at)));
    reading.account.note(
        "packingsolver's solution has no rules or demands: --clearance and --margin give spacings",
    );
    Ok(())
}

/// An instance's shape and its holes.
fn shape(key: Key, account: &mut Account) -> Parsed<Vec<Ring>> {
    let mut ring = |key: Key| {
        if key.is_set("is_path")? {
            return Err(key.refuse("is an open path, and no outline"));
        }
        let origin = || Parsed::Ok([key.number_or_zero("x")?, key.number_or_zero("y")?]);
        let kind = key.need("type")?;
        match kind.text()? {
            "circle" => key.check(circle_of_radius(&origin()?, &key.need("radius")?.number()?)),
            "rectangle" => key.check(rectangle(origin()?, &key.pair("width", "height")?)),
            "polygon" => {
                let points = key.need("vertices")?.list()?.into_iter().map(|it| it.pair("x", "y"));
                points.collect::<Parsed<Vec<_>>>().map(polygon)
            }
            "general" => elements(key.need("elements")?, account),
            _ => Err(kind.refuse("must be circle, rectangle, polygon or general")),
        }
    };
    [key].into_iter().chain(key.list_of("holes")?).map(&mut ring).collect()
}

/// A solution's shape and its holes.
fn drawn(key: Key, account: &mut Account) -> Parsed<Vec<Ring>> {
    let rings = [key.need("shape")?].into_iter().chain(key.list_of("holes")?);
    rings.map(|ring| elements(ring, account)).collect()
}

fn elements(list: Key, account: &mut Account) -> Parsed<Ring> {
    joined(&list.list()?.into_iter().map(element).collect::<Parsed<Vec<_>>>()?, account)
}

fn element(key: Key) -> Parsed<Side> {
    // An instance has `start: {x, y}` where a solution has `xs` and `ys`.
    let point = |name, x, y| -> Parsed<Point> {
        key.get(name)?.map_or_else(|| key.pair(x, y), |point| point.pair("x", "y"))
    };
    let kind = key.need("type")?;
    let arc = match kind.text()? {
        word if is_same(word, "LineSegment") => None,
        word if is_same(word, "CircularArc") => {
            let is_anticlockwise = match key.get("orientation")? {
                None => key.need("anticlockwise").and_then(|_| key.is_set("anticlockwise"))?,
                Some(way) => match fold(way.text()?).as_str() {
                    "anticlockwise" | "a" | "full" | "f" => true,
                    "clockwise" | "c" => false,
                    _ => return Err(way.refuse("must be Anticlockwise, Clockwise or Full")),
                },
            };
            Some((point("center", "xc", "yc")?, is_anticlockwise))
        }
        _ => return Err(kind.refuse("must be LineSegment or CircularArc")),
    };
    Ok(Side { key, from: point("start", "xs", "ys")?, to: point("end", "xe", "ye")?, arc })
}
