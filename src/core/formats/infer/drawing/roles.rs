//! What each closed shape is: a sheet, a part or a hole. And whether the open ones are mere marks.

use super::closed::{Closed, Lie, open_at};
use super::tree::Tree;
use super::{NEAR, OTHER_LAYERS, spot};
use crate::formats::account::Account;
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::options::DrawnAs;
use crate::formats::syntax::Stroke;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Sheet,
    Part,
    /// Of the sheet or the part with this index.
    Hole(usize),
    /// It draws the shape with this index again.
    Repeat(usize),
}

/// Each shape's role. Without a `meaning`, it is a nest in which only the drawing can declare a hole.
pub fn roles(
    tree: &Tree,
    sheets: &[usize],
    meaning: Option<DrawnAs>,
    account: &mut Account,
) -> Parsed<Vec<Role>> {
    let (shapes, mut roles) = (&tree.shapes, vec![Role::Part; tree.shapes.len()]);
    sheets.iter().for_each(|&sheet| roles[sheet] = Role::Sheet);
    let mut has_loose_parts = vec![false; shapes.len()];
    tree.loose_children().for_each(|(_, root)| has_loose_parts[root] = true);
    for (index, shape) in shapes.iter().enumerate() {
        let Some((mut parent, lie)) = tree.parents[index] else { continue };
        if let Role::Repeat(original) = roles[parent] {
            parent = original;
        }
        let (line, outer_line) = (shape.origin.line, shapes[parent].origin.line);
        let is_said = tree.says_hole(index, parent);
        let crosses_hole = || {
            let mut holes = tree.near(shape.bounds).filter(|&it| roles[it] == Role::Hole(parent));
            holes.any(|hole| shape.lie_in(&shapes[hole]) != Lie::Apart)
        };
        roles[index] = match (roles[parent], lie) {
            (Role::Part, Lie::Same) if tree.is_repeat[index] => {
                let what = format!("the outline of line {outer_line} is drawn twice");
                if meaning.is_none() && shape.stroke().is_none_or(|stroke| !stroke.is_joined) {
                    let what = format!("{what}, or two parts lie on each other");
                    let flag = Setting::As.choose(" nest, if it is one part");
                    return Err(ambiguous(what, [flag]).at(line));
                }
                account.warn("an outline that is drawn twice counts once, but may be two parts");
                Role::Repeat(parent)
            }
            (Role::Part, Lie::Same) => Role::Part,
            (Role::Hole(owner), Lie::Same)
                if tree.says_hole(parent, owner)
                    && !tree.says_hole(index, owner)
                    && !tree.is_repeat[index] =>
            {
                Role::Part
            }
            (_, Lie::Same) => Role::Repeat(parent),
            (Role::Sheet, _) if is_said && has_loose_parts[parent] => Role::Hole(parent),
            (Role::Part, _) if is_said || meaning == Some(DrawnAs::Parts) => Role::Hole(parent),
            (Role::Part, _)
                if meaning.is_none() && shape.oval().and(shapes[parent].oval()).is_some() =>
            {
                Role::Part
            }
            (Role::Part, _) if crosses_hole() => Role::Part,
            (Role::Part, _) if meaning.is_some() => {
                if tree.are_copies(index, parent) {
                    account.warn(
                        "an outline in another block than the part around it was read as a hole, \
                         but may be a part that lies on it",
                    );
                }
                Role::Hole(parent)
            }
            (Role::Part, _) => {
                shape.check(shapes[parent].size())?;
                let what = format!(
                    "this outline lies inside that of line {outer_line}, as a hole or as a part on another"
                );
                return Err(
                    ambiguous(what, [Setting::As.to("nest"), Setting::As.to("parts")]).at(line)
                );
            }
            (Role::Hole(owner), _) if meaning == Some(DrawnAs::Parts) => {
                account.warn(format!(
                    "parts lie in the holes of line {}, which may be a sheet or a border and no part",
                    shapes[owner].origin.line
                ));
                Role::Part
            }
            _ => Role::Part,
        };
        if roles[index] == Role::Hole(parent) && shape.is_painted_over_by(&shapes[parent]) {
            account.warn(
                "a subpath was read as a hole, but shows filled: it runs the same way as the one \
                 around it, and the fill-rule is not evenodd",
            );
        }
    }
    Ok(roles)
}

/// Among parts whose places mean nothing, a small one across another's edge is rather a hole astray.
pub fn check_crossings(tree: &Tree, roles: &[Role], account: &mut Account) -> Parsed<()> {
    let shapes = &tree.shapes;
    for (index, shape) in shapes.iter().enumerate().filter(|(index, _)| roles[*index] == Role::Part)
    {
        let crosses = |&other: &usize| {
            other < index
                && roles[other] == Role::Part
                && !tree.are_copies(index, other)
                && shape.oval().and(shapes[other].oval()).is_none()
                && matches!(shape.lie_in(&shapes[other]), Lie::Crossing | Lie::MostlyInside)
        };
        let Some(other) = tree.near(shape.bounds).find(crosses) else { continue };
        if 4.0 * shape.area < shapes[other].area || tree.says_hole(index, other) {
            shape.check(shape.size())?;
            let what = format!(
                "this outline, around {}, crosses that of line {}, so it is no hole",
                spot((shape.bounds[0] + shape.bounds[1]) / 2.0),
                shapes[other].origin.line
            );
            return Err(ambiguous(what, OTHER_LAYERS).at(shape.origin.line));
        }
        account.warn("outlines that cross each other were read as separate parts");
    }
    Ok(())
}

/// Refuses an open chain that looks like a part with a side missing, and warns of one that may be.
///
/// Circles and ellipses `in_a_bin` are often drawn with three walls or with axes.
pub fn check_marks(
    open: &[Stroke],
    tree: &Tree,
    roles: &[Role],
    in_a_bin: bool,
    account: &mut Account,
) -> Parsed<()> {
    let is_part = |index: &usize| roles[*index] == Role::Part;
    let sizes = (0..roles.len()).filter(is_part).map(|index| tree.shapes[index].size());
    let smallest = sizes.reduce(f64::min).unwrap_or(0.0);
    let mut all = open.iter().chain(tree.shapes.iter().filter_map(Closed::stroke));
    let is_wide =
        |it: &&Stroke| it.width > smallest / 10.0 && tree.near(it.bounds()).any(|it| is_part(&it));
    if let Some(Stroke { kind, origin, .. }) = all.find(is_wide) {
        account.warn(format!(
            "the width of the {kind} on line {} is not read, though it may make an item",
            origin.line
        ));
    }
    let mut doubt = None;
    for chain in open.iter().filter(|chain| !chain.is_flat()) {
        let (near, ends) = (NEAR * chain.size(), chain.ends());
        let around: Vec<usize> = tree.near(chain.bounds()).collect();
        let depths = |index: usize| chain.samples(64).map(move |at| tree.shapes[index].depth(at));
        let holder =
            around.iter().filter(|&&index| depths(index).all(|depth| depth >= -near)).max();
        let is_on_part = |end: &_| {
            around.iter().any(|it| is_part(it) && tree.shapes[*it].depth(*end).abs() <= near)
        };
        // It is engraved on a part, or draws some of an outline again.
        if holder.is_some_and(|index| is_part(index) || depths(*index).all(|depth| depth <= near)) {
            continue;
        }
        let is_outline =
            turning(chain).abs() > 170f64.to_radians() || !in_a_bin && ends.iter().all(is_on_part);
        let is_curve = ["ARC", "ELLIPSE", "SPLINE"].contains(&chain.kind.as_str());
        if smallest == 0.0 && !in_a_bin || is_outline && (is_curve || !in_a_bin) {
            return Err(ambiguous(open_at(chain, ends), OTHER_LAYERS).at(chain.origin.line));
        }
        if is_outline || chain.size() > smallest / 4.0 && (is_curve || !in_a_bin) {
            doubt.get_or_insert(chain);
        }
    }
    if let Some(chain) = doubt {
        let gap = open_at(chain, chain.ends());
        account.warn(format!("line {}: {gap}, so it was taken for a mark", chain.origin.line));
    }
    Ok(())
}

/// The angle through which a stroke turns, from its start to its end.
fn turning(stroke: &Stroke) -> f64 {
    let (mut sum, mut heading) = (0.0, None);
    for edge in stroke.edges() {
        let (chord, sweep) = (edge.to - edge.from, edge.sweep());
        let along = chord.y.atan2(chord.x);
        let (sin, cos) = heading.map_or(0.0, |last: f64| along - sweep / 2.0 - last).sin_cos();
        sum += sin.atan2(cos) + sweep;
        heading = Some(along + sweep / 2.0);
    }
    sum
}
