//! Which of a drawing's shapes are sheets, parts and holes.
//!
//! `join` closes the strokes, `tree` finds which shape lies in which, `roles` says what each is, and
//! `parts` makes the items. `frames` goes first where all items are circles and ellipses.

mod closed;
mod frames;
mod graph;
mod join;
mod parts;
mod roles;
mod tree;

use std::collections::HashMap;

use crate::formats::account::Leftover;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{KEEP_OUT, Reading, Record, SHEET, Take};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::{DrawnAs, Purpose};
use crate::formats::strict::recorded_packing;
use crate::formats::syntax::{Counts, Drawing, ONLY_OVALS, Real, Stroke};
use crate::geometry::Vector;
use crate::problem::digits::figures;
use crate::problem::{Document, Packing, excerpt};
use closed::Closed;
use frames::{Frames, are_frames, stays_container};
use join::{Joined, join};
use parts::{Place, container_of, record_of};
use roles::{Role, check_crossings, check_marks, roles};
use tree::Tree;

/// Points count as one within this share of their outline's size.
const NEAR: f64 = 1e-4;
const OTHER_LAYERS: [Remedy; 3] = [
    Remedy::Edit("a mended drawing"),
    Setting::Pick.choose(" LAYER"),
    Setting::Pick.to(ONLY_OVALS),
];

fn spot(point: Vector) -> String {
    format!("({}, {})", figures(point.x), figures(point.y))
}

/// Reads an SVG or a DXF as the options say.
pub fn read_drawing(drawing: &Drawing, reading: &mut Reading) -> Parsed<()> {
    let options = reading.options;
    let stated =
        options.drawn_as.filter(|it| *it == DrawnAs::Nest || options.purpose != Purpose::Start);
    let wants_parts = options.purpose == Purpose::Solve && options.container.is_some();
    match begin(drawing, reading)? {
        Some(packing) if stated == Some(DrawnAs::Parts) => {
            reading.adopt(&Document::Instance(packing.instance().clone()))
        }
        Some(packing) => reading.adopt(&Document::Packing(packing)),
        None => {
            let meaning = stated.or(wants_parts.then_some(DrawnAs::Parts));
            let mut reader = Reader {
                drawing,
                meaning,
                is_stated: stated.is_some(),
                unused: drawing.left_out.clone(),
                reading,
            };
            return reader.read(&mut |record, reading| reading.push(record));
        }
    }
    leave(&drawing.left_out, reading);
    Ok(())
}

/// Gives the parts of a drawing that is one of several.
pub fn read_parts(drawing: &Drawing, reading: &mut Reading, take: Take) -> Parsed<()> {
    let Some(packing) = begin(drawing, reading)? else {
        let (meaning, unused) = (Some(DrawnAs::Parts), drawing.left_out.clone());
        return Reader { drawing, meaning, is_stated: true, unused, reading }.read(take);
    };
    packing.items().iter().try_for_each(|item| {
        let mut record = Record::default();
        item.shape()
            .parameters()
            .0
            .into_iter()
            .try_for_each(|(key, it)| record.put_other(key, it))?;
        take(record, reading)
    })
}

/// Refuses what was not understood, and gives the packing that a DXF of ours has on record.
fn begin(drawing: &Drawing, reading: &mut Reading) -> Parsed<Option<Packing>> {
    let account = &mut reading.account;
    account.omits_more = true;
    drawing.assumed.iter().for_each(|assumption| account.assume(*assumption));
    drawing.warnings.iter().for_each(|warning| account.warn(*warning));
    match (&drawing.unapplied, &drawing.suspect) {
        (Some((what, _)), _) if drawing.takes_ovals_alone => {
            account.assume(format!("{what} was not applied"))
        }
        (Some((what, line)), _) => {
            let what = format!("{what} may move, hide or clip shapes, and is not applied");
            let flag = [Remedy::Edit("the drawing without it"), Setting::Pick.to(ONLY_OVALS)];
            return Err(ambiguous(what, flag).at(*line));
        }
        (_, Some((kind, line))) if !drawing.takes_ovals_alone => {
            return Err(ambiguous(
                format!("this {kind} could be an item, but is not read"),
                &OTHER_LAYERS[1..],
            )
            .at(*line));
        }
        _ => {}
    }
    if drawing.record.is_none() || drawing.layer.is_some() || drawing.takes_ovals_alone {
        return Ok(None);
    }
    let packing = recorded_packing(drawing);
    match packing {
        Some(_) => account
            .note("the drawing shows the packing that ovalpack recorded in it, so that was read"),
        None => account.warn(
            "the drawing has changed since ovalpack wrote it, so it was read as it is drawn, \
             with no rules",
        ),
    }
    Ok(packing)
}

fn leave(unused: &Counts, reading: &mut Reading) {
    for (kind, count) in &unused.0 {
        reading.account.leave(Leftover::Entity, *count, format!("{count} {kind}"));
    }
    if !unused.0.is_empty() {
        reading.account.note(format!("ignored {}", unused.listed()));
    }
}

struct Reader<'a, 'r, 'o> {
    drawing: &'a Drawing,
    /// Absent for a nest that no flag has named.
    meaning: Option<DrawnAs>,
    /// Whether the user gave the meaning.
    is_stated: bool,
    unused: Counts,
    reading: &'r mut Reading<'o>,
}

impl<'a> Reader<'a, '_, '_> {
    fn read(&mut self, take: Take) -> Parsed<()> {
        let Joined { closed, open } = join(self.drawing, &mut self.unused)?;
        let (mut shapes, is_framed) = self.without_frames(closed)?;
        // These may lie across the wall and each other, so they have no place in the tree.
        let mut keep_outs: Vec<_> = shapes.extract_if(.., |it| it.origin.is_keep_out).collect();
        keep_outs.sort_by_key(|it| it.origin.order);
        let are_ovals = shapes.iter().all(|shape| shape.oval().is_some());
        let (tree, sheets) = self.tree_of(shapes, is_framed)?;
        let (is_parts, account) = (self.meaning == Some(DrawnAs::Parts), &mut self.reading.account);
        let roles = roles(&tree, &sheets, self.meaning, account)?;
        if is_parts && !are_ovals {
            check_crossings(&tree, &roles, account)?;
        }
        let in_a_bin = are_ovals && !self.is_stated && !roles.is_empty();
        check_marks(&open, &tree, &roles, in_a_bin, account)?;
        if roles.is_empty() {
            return Err(self.nothing_found());
        }
        // Loose circles keep their places, from which a model may start.
        let has_places = !is_parts || in_a_bin && roles.iter().all(|role| *role == Role::Part);
        if is_parts {
            keep_outs.drain(..).for_each(|_| self.unused.add("keep-out"));
        }
        self.build(&tree, &roles, &sheets, &keep_outs, has_places, take)?;
        let Reading { account, options, .. } = &mut *self.reading;
        if is_parts && !self.is_stated && !has_places {
            account.assume("the drawing was read as parts, with what lies inside them as holes: --as nest reads a packing");
        }
        if self.drawing.is_upside_down {
            account.note(match has_places {
                true => "the SVG's coordinates were kept, so y runs down its picture",
                false => "y was turned to run up, so that the parts look as they do in the SVG",
            });
        }
        if has_places
            && !are_ovals
            && options.rotations.is_some()
            && options.purpose == Purpose::Judge
        {
            account.warn("an outline is at angle 0 as it is drawn, so --rotations does not check how it was turned");
        }
        if !is_parts && options.purpose == Purpose::Judge {
            account.room = 0.0;
        }
        leave(&self.unused, self.reading);
        Ok(())
    }

    /// The closed shapes. If all items are ovals, the frames around them are settled and left out.
    fn without_frames(&mut self, closed: Vec<Stroke>) -> Parsed<(Vec<Closed<'a>>, bool)> {
        let (drawing, options) = (self.drawing, self.reading.options);
        let mut rings: Vec<_> = closed.into_iter().map(Closed::of_stroke).collect();
        rings.sort_by_key(|ring| ring.origin.order);
        let (mut ovals, given) = (drawing.ovals.iter().collect(), options.container.as_ref());
        let may_infer = !self.is_stated && !drawing.takes_ovals_alone;
        let frames = Frames::take(&mut ovals, given, may_infer);
        let outer: Vec<_> = frames.outer().collect();
        let plate = given.filter(|_| self.meaning.is_some() && may_infer);
        let is_framed = drawing.takes_ovals_alone
            || may_infer
                && are_frames(&rings, &ovals)
                && plate.is_none_or(|given| {
                    outer.iter().chain(&rings).all(|it| stays_container(it, given))
                });
        if !is_framed {
            rings.extend(drawing.ovals.iter().map(Closed::of_oval));
            return Ok((rings, false));
        }
        if let Some(oval) = frames.given.last() {
            self.reading
                .account
                .note(format!("line {} draws the container, and is no item", oval.origin.line));
        }
        let drawn = outer.iter().chain(&rings).filter(|it| !it.is_backdrop()).map(|it| it.origin);
        match (plate, drawn.chain(frames.given.iter().map(|it| it.origin)).next()) {
            (Some(_), Some(frame)) => self.reading.account.warn(format!(
                "line {} was taken for a container, and the circles and ellipses in it for the \
                 items: if it is a plate with holes, give --as parts",
                frame.line
            )),
            _ => frames.settle(&rings, self.reading)?,
        }
        let replaced = rings.iter().filter_map(Closed::stroke).filter(|_| given.is_some());
        replaced.for_each(|ring| self.unused.add(&ring.kind));
        // With no frame around them all, ovals may still lie on several round sheets.
        let has_sheet =
            given.is_some() || drawing.takes_ovals_alone || !(outer.is_empty() && rings.is_empty());
        Ok((ovals.into_iter().map(Closed::of_oval).collect(), has_sheet))
    }

    /// The tree of the shapes, and its sheets unless the container is settled already.
    fn tree_of(
        &mut self,
        mut shapes: Vec<Closed<'a>>,
        is_framed: bool,
    ) -> Parsed<(Tree<'a>, Vec<usize>)> {
        let (drawing, given) = (self.drawing, self.reading.options.container.as_ref());
        let is_parts = self.meaning == Some(DrawnAs::Parts);
        let has_others =
            |page: &Closed| shapes.iter().any(|it| it.origin.order != page.origin.order);
        let page = shapes.iter().position(|shape| shape.is_backdrop() && has_others(shape));
        let page = page.map(|index| shapes.remove(index));
        let mut tree = Tree::new(shapes, drawing);
        if !drawing.takes_ovals_alone && (!is_framed || is_parts || tree.has_blocks_with_holes()) {
            tree.grow(!is_parts)?;
        }
        let has_sheets = !is_parts && !is_framed;
        let mut sheets = if has_sheets {
            tree.sheets(given, given.is_some() || page.is_some())
        } else {
            Vec::new()
        };
        match page {
            Some(page) if has_sheets && sheets.is_empty() && given.is_none() => {
                tree.shapes.push(page);
                tree = Tree::new(tree.shapes, drawing);
                tree.grow(true)?;
                sheets = tree.sheets(None, false);
            }
            Some(_) => self.unused.add("background"),
            None => {}
        }
        Ok((tree, sheets))
    }

    fn build(
        &mut self,
        tree: &Tree,
        roles: &[Role],
        sheets: &[usize],
        keep_outs: &[Closed],
        has_places: bool,
        take: Take,
    ) -> Parsed<()> {
        let shapes = &tree.shapes;
        let mut in_order: Vec<usize> = (0..shapes.len()).collect();
        in_order.sort_by_key(|&index| shapes[index].origin.order);
        let mut holes: HashMap<usize, Vec<&Closed>> = HashMap::new();
        for &index in &in_order {
            match roles[index] {
                Role::Hole(owner) => holes.entry(owner).or_default().push(&shapes[index]),
                Role::Repeat(_) => self.unused.add("repeated outline"),
                Role::Sheet | Role::Part => {}
            }
        }
        let holes_of = |owner: usize| holes.get(&owner).map_or(&[][..], Vec::as_slice);
        let mut offsets = vec![[Real::from(0), 0.into()]];
        if let [first, others @ ..] = sheets {
            self.settle_sheet(
                &shapes[*first],
                if others.is_empty() { holes_of(*first) } else { &[] },
                others.len(),
            )?;
            for other in others.iter().map(|&index| &shapes[index]) {
                other.check(other.size())?;
                offsets.push(other.offset_from(&shapes[*first])?);
            }
        }
        let parts = in_order.iter().filter(|&&index| roles[index] == Role::Part);
        let parts = parts.map(|&index| {
            (&shapes[index], holes_of(index), sheet_of(&shapes[index], shapes, sheets), false)
        });
        // Where sheets are several, each may have its own defects.
        let defects = sheets.iter().enumerate().filter(|_| sheets.len() > 1);
        let defects = defects.flat_map(|(place, &sheet)| {
            holes_of(sheet).iter().map(move |it| (*it, &[][..], place, true))
        });
        // A keep-out's holes follow it in its block.
        let rings: Vec<&Closed> = keep_outs.iter().collect();
        let keep_outs = rings
            .chunk_by(|one, next| one.origin.block != 0 && one.origin.block == next.origin.block)
            .map(|all| (all[0], &all[1..], sheet_of(all[0], shapes, sheets), true));
        for (shape, holes, sheet, is_defect) in parts.chain(defects).chain(keep_outs) {
            let place = match has_places {
                true => Place::Drawn(&offsets[sheet]),
                false => Place::Free { is_mirrored: self.drawing.is_upside_down },
            };
            let taken = record_of(shape, holes, &place, self.reading).and_then(|mut record| {
                (sheets.len() > 1)
                    .then(|| record.put_other(SHEET, (sheet as u32 + 1).into()))
                    .transpose()?;
                is_defect.then(|| record.put_other(KEEP_OUT, "true".into())).transpose()?;
                take(record, self.reading)
            });
            taken.map_err(|fault| fault.at(shape.origin.line))?;
        }
        Ok(())
    }

    fn settle_sheet(&mut self, sheet: &Closed, holes: &[&Closed], copies: usize) -> Parsed<()> {
        let (line, Reading { account, options, .. }) = (sheet.origin.line, &mut *self.reading);
        let what = match copies {
            0 => format!("line {line} is around other outlines: it is the container"),
            _ => format!(
                "line {line} and {copies} more like it are around other outlines: they are the sheets"
            ),
        };
        match &options.container {
            Some(given) if !sheet.is_shaped_like(given) && !self.is_stated => account.warn(format!(
                "line {line} was taken for a container, which --container replaces, but may be a part"
            )),
            _ if self.is_stated => account.note(what),
            _ => account.assume(what),
        }
        container_of(sheet, holes, self.reading)
    }

    fn nothing_found(&self) -> Fault {
        malformed(match &self.drawing.layer {
            Some(layer) => format!(
                "no layer or group `{}` shows a closed shape: --pick takes the names of some, or \
                 `{ONLY_OVALS}`",
                excerpt(layer)
            ),
            None if self.unused.0.is_empty() => "the drawing is empty".into(),
            None if self.drawing.takes_ovals_alone => {
                format!("the drawing shows no circle or ellipse, only {}", self.unused.listed())
            }
            None => format!("the drawing shows no closed shape, only {}", self.unused.listed()),
        })
    }
}

/// The place among the sheets of the one that a part's middle is deepest in, or nearest to.
fn sheet_of(part: &Closed, shapes: &[Closed], sheets: &[usize]) -> usize {
    if sheets.len() < 2 {
        return 0;
    }
    let middle = (part.bounds[0] + part.bounds[1]) / 2.0;
    let holder =
        sheets.iter().position(|&it| shapes[it].spans(part.bounds) && shapes[it].holds(part));
    let depths = sheets.iter().map(|&sheet| shapes[sheet].depth(middle)).enumerate();
    holder.or_else(|| Some(depths.max_by(|one, other| one.1.total_cmp(&other.1))?.0)).unwrap_or(0)
}
