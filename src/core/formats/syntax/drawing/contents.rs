//! What a drawing shows: ovals, strokes, and what was left out or not understood.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Add;

use super::oval::Oval;
use super::real::Real;
use super::stroke::{MOST_VERTICES, Origin, Stroke, TOO_MANY_VERTICES};
use super::transform::Transform;
use crate::formats::error::{Cause, Parsed, TOO_MANY_ITEMS};
use crate::geometry::Vector;
use crate::problem::limits::{MAX_FILE_BYTES, MAX_ITEMS, MAX_LENGTH};
use crate::problem::{Number, excerpt};

/// The value of `--pick` that takes every circle and ellipse for an item, and nothing else.
pub const ONLY_OVALS: &str = "ovals";
const WRITTEN_OUT: Cause =
    Cause::Limit { what: "the drawing, with its copies written out,", limit: "512 MB" };

/// The size of a part of a drawing with its copies written out, found before any is made.
#[derive(Clone, Copy, Default)]
pub struct Bulk {
    ovals: u64,
    bytes: u64,
}

impl Bulk {
    /// Even the shortest entity takes time and memory, so each counts for 128 bytes more.
    pub fn of_entity(is_oval: bool, bytes: usize) -> Self {
        Self { ovals: is_oval.into(), bytes: bytes as u64 + 128 }
    }

    pub fn times(self, copies: u64) -> Self {
        Self { ovals: self.ovals.saturating_mul(copies), bytes: self.bytes.saturating_mul(copies) }
    }

    pub fn check(self) -> Parsed<Self> {
        match self {
            // One more may be the container.
            Self { ovals, .. } if ovals > MAX_ITEMS as u64 + 1 => Err(TOO_MANY_ITEMS.into()),
            Self { bytes, .. } if bytes > MAX_FILE_BYTES => Err(WRITTEN_OUT.into()),
            _ => Ok(self),
        }
    }
}

impl Add for Bulk {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let ovals = self.ovals.saturating_add(other.ovals);
        Self { ovals, bytes: self.bytes.saturating_add(other.bytes) }
    }
}

#[derive(Default)]
pub struct Drawing {
    /// The layers or groups to read, parted by commas.
    pub layer: Option<String>,
    pub takes_ovals_alone: bool,
    pub ovals: Vec<Oval>,
    pub strokes: Vec<Stroke>,
    /// For each copy of a block, from 1, the copy that it is in, or 0.
    pub outer_blocks: Vec<usize>,
    /// Its own unit of length in millimetres, if it states one.
    pub unit: Option<Real>,
    pub is_upside_down: bool,
    /// What `ovalpack draw` has recorded in it, and the items that it drew as points.
    pub record: Option<Vec<u8>>,
    pub points: Vec<Vector>,
    /// The kind and line of the first entity that could be an item, wherever it lies.
    pub suspect: Option<(String, usize)>,
    /// The first construct that could move, hide or clip a shape and is not applied, with its line.
    pub unapplied: Option<(String, usize)>,
    pub left_out: Counts,
    pub assumed: BTreeSet<&'static str>,
    pub warnings: BTreeSet<&'static str>,
    /// That of the entity that is being read.
    pub origin: Origin,
    vertices: usize,
    text_length: u64,
}

/// How many entities there are of each kind.
#[derive(Clone, Default)]
pub struct Counts(pub BTreeMap<String, usize>);

impl Counts {
    pub fn add(&mut self, kind: &str) {
        let kind = if self.0.len() < 30 { kind.chars().take(80).collect() } else { "more".into() };
        *self.0.entry(kind).or_default() += 1;
    }

    pub fn listed(&self) -> String {
        let counts = self.0.iter().map(|(kind, count)| format!("{count} {kind}"));
        counts.collect::<Vec<_>>().join(", ")
    }
}

/// Shapes are compared in floats before the checks on items see them.
fn check_range<'a>(mut numbers: impl Iterator<Item = &'a Number>) -> Parsed<()> {
    match numbers.all(|number| number.value().abs() <= MAX_LENGTH) {
        true => Ok(()),
        false => Err(Cause::Limit { what: "a length", limit: "1e100" }.into()),
    }
}

impl Drawing {
    pub fn new(pick: Option<&str>) -> Self {
        let layer = pick.filter(|pick| *pick != ONLY_OVALS).map(str::to_owned);
        Self { layer, takes_ovals_alone: pick == Some(ONLY_OVALS), ..Self::default() }
    }

    /// The names that `--pick` gives. A comma may part them, or belong to one.
    pub fn picks(&self) -> impl Iterator<Item = &str> {
        self.layer.iter().flat_map(|all| all.split(',').map(str::trim).chain([all.as_str()]))
    }

    /// The map from its own unit to the `wanted` one, where both are known.
    pub fn conversion(&self, wanted: Option<&Real>) -> Transform {
        let factor = self.unit.as_ref().zip(wanted).map_or(1.into(), |(own, to)| own.over(to));
        Transform::scale([factor.clone(), factor])
    }

    pub fn begin_entity(&mut self, line: usize) {
        self.origin = Origin { line, order: self.origin.order + 1, ..self.origin };
    }

    pub fn begin_block(&mut self) {
        self.outer_blocks.push(self.origin.block);
        self.origin.block = self.outer_blocks.len();
    }

    pub fn end_block(&mut self) {
        self.origin.block = self.outer_blocks[self.origin.block - 1];
    }

    /// A copy of a block, and each that it is in.
    pub fn blocks_around(&self, block: usize) -> impl Iterator<Item = usize> {
        let outer = |block: &usize| self.outer_blocks.get(block.checked_sub(1)?).copied();
        std::iter::successors(Some(block), outer).take_while(|block| *block > 0)
    }

    pub fn add_oval(&mut self, oval: Oval) -> Parsed<()> {
        check_range(oval.center.iter().chain([&oval.a]).chain(&oval.b))?;
        self.spend(oval.text_length())?;
        self.ovals.push(oval);
        Ok(())
    }

    pub fn add_stroke(&mut self, stroke: Stroke, kind: &str) -> Parsed<()> {
        check_range(stroke.vertices.iter().flatten())?;
        self.vertices += stroke.vertices.len();
        if self.vertices > MOST_VERTICES {
            return Err(TOO_MANY_VERTICES.into());
        }
        self.spend(stroke.vertices.iter().flatten().map(|it| it.text().len() as u64).sum())?;
        self.strokes.push(Stroke { kind: kind.into(), origin: self.origin, ..stroke });
        Ok(())
    }

    fn spend(&mut self, text_length: u64) -> Parsed<()> {
        self.text_length += text_length;
        if self.text_length > MAX_FILE_BYTES { Err(WRITTEN_OUT.into()) } else { Ok(()) }
    }

    /// Counts an entity that could be an item or a part of one, and whose outline is not known.
    pub fn suspect(&mut self, kind: &str, line: usize) {
        self.suspect.get_or_insert_with(|| (excerpt(kind), line));
        self.leave_out(kind);
    }

    /// Records a construct that is not on the list of those that are understood.
    pub fn cannot_apply(&mut self, what: impl Into<String>, line: usize) {
        self.unapplied.get_or_insert((what.into(), line));
    }

    /// Counts an entity that is no item.
    pub fn leave_out(&mut self, kind: &str) {
        self.left_out.add(kind);
    }

    /// Counts an entity that does not show. One that `has_shapes` would be read if it did.
    pub fn hide(&mut self, kind: &str, has_shapes: bool) {
        self.warnings.extend(has_shapes.then_some("hidden shapes were left out, and may be items"));
        self.leave_out(kind);
    }
}
