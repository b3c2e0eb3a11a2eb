//! ESICUP's nesting XML: an instance, and any solutions that were published for it.

use std::collections::HashMap;

use super::key::{Key, Seen, leave};
use super::lot::{Lot, Part, add, box_of, open_rectangle, rectangle, sheet_of, sum};
use super::rings::{Side, joined};
use crate::formats::account::{Account, Leftover};
use crate::formats::build::{Found, Reading, Request};
use crate::formats::error::Parsed;
use crate::formats::syntax::{Node, Real, integer, parse_xml};
use crate::problem::rounding::exactly;
use crate::problem::{Angle, Invalid, Number, Placement, Ring, Value, excerpt};

const HARMLESS: &str = "n xMin xMax yMin yMax nfps ifps date usagePercentage extraInfo";

pub fn is_esicup(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("<nesting") && text.contains("<lot")
}

/// Without `--pick` this gives the instance, or every solution to a caller that takes several.
pub fn read_esicup(text: &str, request: Request) -> Parsed<Vec<Found>> {
    let (tree, seen) = (parse_xml(text)?, Seen::default());
    let root = Key::root(&tree, &seen).need("nesting")?;
    let solutions = root.get("solutions")?.map_or(Vec::new(), |all| all.all("solution"));
    if solutions.is_empty() || request.options.pick.is_none() && !request.takes_several {
        return request.one("", |reading| {
            if !solutions.is_empty() {
                let count = solutions.len();
                reading.account.note(format!("--pick gives a solution: the file has {count}"));
                reading.account.omits_more = true;
            }
            read(&tree, None, reading)
        });
    }
    let name = |solution: &Key| {
        let algorithm = solution.node.get("extrainfo").and_then(|info| info.get("algorithm"));
        algorithm.and_then(|name| name.text()).unwrap_or("solution").to_owned()
    };
    let names: Vec<_> = solutions.iter().map(name).collect();
    request.among(&names, |index, reading| read(&tree, Some(index), reading))
}

fn read(tree: &Node, wanted: Option<usize>, reading: &mut Reading) -> Parsed<()> {
    let seen = Seen::default();
    let root = Key::root(tree, &seen).need("nesting")?;
    reading.name = root.get("name")?.map(Key::text).transpose()?.map(str::to_owned);
    let (problem, mut polygons) = (root.need("problem")?, HashMap::new());
    for polygon in root.need("polygons")?.all("polygon") {
        if polygons.insert(polygon.need("id")?.text()?, (polygon, false)).is_some() {
            return Err(polygon.refuse("has the id of another"));
        }
    }
    let mut lot = Lot::default();
    for piece in problem.need("lot")?.all("piece") {
        let (id, ring) = (piece.need("id")?, outline(piece, &mut polygons, &mut reading.account)?);
        let listed = piece.need("orientation")?.all("enumeration").into_iter();
        let angles = listed.map(|it| it.need("angle")?.number()).collect::<Parsed<_>>()?;
        let part = piece.check(Part::new(id.text()?, vec![ring], Some(angles)))?;
        lot.insert(id, Part { demand: piece.need("quantity")?.count()?, ..part })?;
    }
    let board = problem.need("boards")?.need("piece")?;
    let mut rings = [outline(board, &mut polygons, &mut reading.account)?];
    let (id, stock) = (board.need("id")?.text()?, board.need("quantity")?.count()?);
    // One rectangular board stands for a strip along x, and is only long enough.
    let strip = box_of(&rings).filter(|_| stock == 1);
    let solutions = root.get("solutions")?.map_or(Vec::new(), |all| all.all("solution"));
    let solution = wanted.map(|index| solutions[index]);
    solutions.iter().zip(0..).filter(|it| Some(it.1) != wanted).for_each(|it| it.0.pass_over());
    match solution {
        Some(solution) => read_placements(solution, &mut lot, (id, stock), reading)?,
        None => lot.add_all(reading)?,
    }
    let container = match (&strip, solution) {
        (Some([low, high]), None) => open_rectangle("height", &sum(&high[1], &low[1].negated())?),
        (Some([low, high]), Some(solution)) => {
            let end = far_end(reading)?.filter(|it| it.value() > low[0].value());
            let end = end.filter(|end| end.compare(&high[0]).is_lt()).unwrap_or(high[0].clone());
            let size = [sum(&end, &low[0].negated())?, sum(&high[1], &low[1].negated())?];
            check_length(solution, &size[0], &mut reading.account);
            rings[0] = rectangle(low.clone(), &size)?;
            sheet_of(&rings, true)
        }
        (None, Some(_)) => sheet_of(&rings, false),
        (None, None) => {
            reading.account.warn(format!("the job's limit on its boards, {stock}, is not kept"));
            sheet_of(&rings, false)
        }
    };
    reading.container = Some(board.check(container)?);
    let spare =
        polygons.values().filter(|(_, is_used)| !is_used).map(|it| it.0.pass_over()).count();
    if spare > 0 {
        reading.account.leave(Leftover::Entity, spare, format!("{spare} polygons of no piece"));
    }
    leave(root.unread(), HARMLESS, &mut reading.account);
    Ok(())
}

/// A piece's one component. Each polygon comes with whether it was used.
fn outline(
    piece: Key,
    polygons: &mut HashMap<&str, (Key, bool)>,
    account: &mut Account,
) -> Parsed<Ring> {
    let component = piece.need("component")?;
    if !component.number_or_zero("type")?.is_zero() {
        return Err(component.refuse("is read only with the type 0"));
    }
    let id = component.need("idPolygon")?;
    let (polygon, is_used) = polygons.get_mut(id.text()?).ok_or(id.refuse("names no polygon"))?;
    *is_used = true;
    let side = |key| {
        let (from, to) = (Key::pair(key, "x0", "y0")?, key.pair("x1", "y1")?);
        Ok(Side { key, from, to, arc: None })
    };
    let segments = polygon.need("lines")?.all("segment");
    let sides = segments.into_iter().map(side).collect::<Parsed<Vec<_>>>()?;
    if let Some(count) = polygon.get("nVertices")?
        && count.count()? != sides.len() as u64
    {
        account.warn(format!("`{}` miscounts its vertices", excerpt(id.text()?)));
    }
    let offset = [component.number_or_zero("xOffset")?, component.number_or_zero("yOffset")?];
    component.check(joined(&sides, account)?.mapped(|axis, number| sum(number, &offset[axis])))
}

fn read_placements(
    solution: Key,
    lot: &mut Lot,
    (board, stock): (&str, u64),
    reading: &mut Reading,
) -> Parsed<()> {
    for placed in solution.all("placement") {
        add(reading, &lot.take(placed.need("idPiece")?)?.item, 1)?;
        if placed.get("mirror")?.map_or(Ok("none"), Key::text)? != "none" {
            return Err(placed.refuse("mirrors a piece, which its orientations do not allow"));
        }
        let sheet = placed.get("boardNumber")?.map_or(Ok(1), Key::count)?;
        if placed.get("idBoard")?.map_or(Ok(board), Key::text)? != board || sheet > stock {
            return Err(placed.refuse("is on a board that the instance does not have"));
        }
        let ([x, y], angle) = (placed.pair("x", "y")?, placed.need("angle")?.number()?);
        let at = Placement::turned(x, y, Angle::Degrees(angle));
        let sheet = exactly(&integer(sheet))?;
        let at = if stock > 1 { at.and_then(|at| at.on_sheet(&sheet)) } else { at };
        reading.placements.push(placed.check(at)?);
    }
    lot.check_counts()
}

/// The greatest x of any piece: exactly at right angles, and otherwise a little more.
fn far_end(reading: &Reading) -> Result<Option<Number>, Invalid> {
    let ends = reading.items.iter().zip(&reading.placements).map(|(item, at)| {
        let keys = item.shape().parameters().0;
        let points = keys.iter().find_map(|(_, value)| match value {
            Value::Points(points) => Some(&points[..]),
            _ => None,
        });
        let degrees = Real::of(at.angle().entry().1);
        let [cos, sin] = degrees.cos_sin();
        let x = |[x, y]: &[Number; 2]| &(&Real::of(x) * &cos) - &(&Real::of(y) * &sin);
        let reach = points.unwrap_or_default().iter().map(x).max_by(Real::compare);
        &reach.unwrap_or(0.into()) + &Real::of(at.x())
    });
    let Some(end) = ends.max_by(Real::compare) else { return Ok(None) };
    match end.is_exact() {
        true => end.to_number(0).map(Some),
        false => Number::from_f64(end.value().next_up().next_up()).map(Some),
    }
}

/// Warns if the length that a solution states is not its own, even as rounded.
fn check_length(solution: Key, length: &Number, account: &mut Account) {
    let stated = solution.node.get("extrainfo").and_then(|info| info.get("solutionwidth"));
    let Some(text) = stated.and_then(Node::text).map(str::trim) else { return };
    let places = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let is_off = |claim: f64| (claim - length.value()).abs() >= 0.1_f64.powi(places as i32);
    if text.parse().is_ok_and(is_off) {
        let (text, length) = (excerpt(text), length.value());
        account.warn(format!("the solution states a length of {text}, but takes {length}"));
    }
}
