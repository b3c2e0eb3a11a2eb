//! What a drawing shows: ovals, other outlines, and what was left out or not understood.

use std::collections::BTreeMap;
use std::ops::Add;

use super::outline::Outline;
use super::oval::Oval;
use crate::formats::error::{Cause, Parsed, TOO_MANY_ITEMS};
use crate::problem::excerpt;
use crate::problem::limits::{MAX_FILE_BYTES, MAX_ITEMS};

/// The value of `--pick` that takes every circle and ellipse for an item, and nothing else.
pub const ONLY_OVALS: &str = "ovals";
const MOST_EDGES: usize = 5_000_000;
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
    /// The one layer or group to read.
    pub layer: Option<String>,
    pub takes_ovals_alone: bool,
    pub ovals: Vec<Oval>,
    pub closed: Vec<Outline>,
    pub open: Vec<Outline>,
    /// The kind and line of the first entity that could be an item, wherever it lies.
    pub suspect: Option<(String, usize)>,
    /// The first construct that could move, hide or clip a shape and is not applied, with its line.
    pub unapplied: Option<(String, usize)>,
    pub left_out: BTreeMap<String, usize>,
    pub notes: Vec<&'static str>,
    edges: usize,
    text_length: u64,
}

impl Drawing {
    pub fn new(pick: Option<&str>) -> Self {
        let layer = pick.filter(|pick| *pick != ONLY_OVALS).map(str::to_owned);
        Self { layer, takes_ovals_alone: pick == Some(ONLY_OVALS), ..Self::default() }
    }

    pub fn add_oval(&mut self, oval: Oval) -> Parsed<()> {
        self.text_length += oval.text_length();
        self.ovals.push(oval);
        if self.text_length > MAX_FILE_BYTES { Err(WRITTEN_OUT.into()) } else { Ok(()) }
    }

    /// Takes one piece of an entity that `leave_out` has counted.
    pub fn add_outline(&mut self, outline: Outline, is_closed: bool) -> Parsed<()> {
        if self.takes_ovals_alone {
            return Ok(());
        }
        self.edges += outline.edges.len() + 2;
        if self.edges > MOST_EDGES {
            let what = "the number of points on the drawing's lines";
            return Err(Cause::Limit { what, limit: "5,000,000" }.into());
        }
        if is_closed || outline.all_but_closes() { &mut self.closed } else { &mut self.open }
            .push(outline);
        Ok(())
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
        let kind =
            if self.left_out.len() < 30 { kind.chars().take(80).collect() } else { "more".into() };
        *self.left_out.entry(kind).or_default() += 1;
    }
}
