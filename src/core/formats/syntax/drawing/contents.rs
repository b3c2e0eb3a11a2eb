//! What a drawing shows, sorted into items, a container, doubts and things that do not matter.

use std::collections::BTreeMap;
use std::ops::Add;

use super::outline::{Outline, loops};
use super::oval::{FIGURES, Oval};
use crate::formats::build::{Reading, TOO_MANY_ITEMS};
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};
use crate::formats::spec::parse_container;
use crate::problem::limits::{MAX_FILE_BYTES, MAX_ITEMS};
use crate::problem::{Container, excerpt};

/// The value of `--pick` that takes every circle and ellipse for an item, and nothing else.
const OVALS: &str = "ovals";
/// More outlines than this around all the items are hardly a container and its page.
const MOST_FRAMES: usize = 8;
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
    layer: Option<String>,
    takes_ovals_alone: bool,
    ovals: Vec<Oval>,
    closed: Vec<Outline>,
    open: Vec<Outline>,
    /// The kind and line of the first entity that could be an item, wherever it lies.
    suspect: Option<(String, usize)>,
    left_out: BTreeMap<String, usize>,
    edges: usize,
    text_length: u64,
}

impl Drawing {
    pub fn new(pick: Option<&str>) -> Self {
        let layer = pick.filter(|pick| *pick != OVALS).map(str::to_owned);
        Self { layer, takes_ovals_alone: pick == Some(OVALS), ..Self::default() }
    }

    pub fn picked_layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    pub fn takes_ovals_alone(&self) -> bool {
        self.takes_ovals_alone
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
        if is_closed { &mut self.closed } else { &mut self.open }.push(outline);
        Ok(())
    }

    /// Counts an entity that could be an item or a part of one, and whose outline is not known.
    pub fn suspect(&mut self, kind: &str, line: usize) {
        self.suspect.get_or_insert_with(|| (excerpt(kind), line));
        self.leave_out(kind);
    }

    /// Counts an entity that is no item.
    pub fn leave_out(&mut self, kind: &str) {
        let kind = if self.left_out.len() < 30 { excerpt(kind) } else { "more".into() };
        *self.left_out.entry(kind).or_default() += 1;
    }

    pub fn finish(mut self, reading: &mut Reading) -> Parsed<()> {
        if self.ovals.is_empty() {
            return Err(self.nothing_found());
        }
        self.drop_given_container(reading);
        if !self.takes_ovals_alone {
            let outer = self.take_outer_ovals();
            let frames = self.frames()?;
            settle_container(&outer, &frames, reading)?;
        }
        if !self.left_out.is_empty() {
            reading.note(format!("only circles and ellipses are items, and not {}", self.counts()));
        }
        if self.ovals.iter().any(|oval| !oval.is_exact) {
            reading.note(format!("irrational numbers were rounded, to about {FIGURES} figures"));
        }
        self.ovals.into_iter().try_for_each(|oval| {
            let line = oval.line;
            oval.into_record().and_then(|all| reading.push(all)).map_err(|fault| fault.at(line))
        })
    }

    fn counts(&self) -> String {
        let counts = self.left_out.iter().map(|(kind, count)| format!("{count} {kind}"));
        counts.collect::<Vec<_>>().join(", ")
    }

    fn nothing_found(&self) -> Fault {
        malformed(match &self.layer {
            Some(layer) => format!(
                "no layer or group `{}` shows a circle or an ellipse: --pick takes the name of \
                 one, or `{OVALS}`",
                excerpt(layer)
            ),
            None if self.left_out.is_empty() => "the drawing is empty".into(),
            None => format!(
                "the drawing shows no circle or ellipse, only {}: curves and polygons are not read",
                self.counts()
            ),
        })
    }

    /// An oval that is the very container that `--container` gives is no item.
    fn drop_given_container(&mut self, reading: &mut Reading) {
        let Some(given) = &reading.options.container else { return };
        let largest = self.ovals.iter().map(Oval::area).fold(0.0, f64::max);
        // Equal items that fill their container are the worst of packings, not a container.
        if self.ovals.iter().all(|oval| oval.area() == largest) {
            return;
        }
        let is_given = |oval: &mut Oval| oval.area() == largest && is_same(&oval.mapping(), given);
        if let Some(oval) = self.ovals.extract_if(.., is_given).last() {
            reading.note(format!("line {} draws the container, and is no item", oval.line));
        }
    }

    /// Removes the ovals that hold all the others, from the outermost in.
    fn take_outer_ovals(&mut self) -> Vec<Oval> {
        let mut outer = Vec::new();
        while outer.len() < MOST_FRAMES
            && let Some(largest) = self.ovals.iter().max_by(|a, b| a.area().total_cmp(&b.area()))
        {
            // A container is often drawn twice, for its fill and for its edge.
            let (area, center) = (largest.area(), largest.center());
            let is_copy = |oval: &Oval| oval.area() == area && oval.center() == center;
            let mut others = self.ovals.iter().filter(|oval| !is_copy(oval)).peekable();
            if others.peek().is_none() || !others.all(|oval| largest.holds(oval)) {
                break;
            }
            outer.extend(self.ovals.extract_if(.., |oval| is_copy(oval)).last());
        }
        outer
    }

    /// The closed outlines, if each is around all the items. Any other could be an item.
    fn frames(&mut self) -> Parsed<Vec<Outline>> {
        let doubt = |kind: &str, line: usize| {
            let what =
                format!("this {kind} could be an item, but only circles and ellipses are read");
            let flag = format!("--pick {OVALS} if they are all the items, or --pick LAYER");
            Err(ambiguous(what, flag).at(line))
        };
        if let Some((kind, line)) = &self.suspect {
            return doubt(kind, *line);
        }
        let centers: Vec<_> = self.ovals.iter().map(Oval::center).collect();
        let mut frames = std::mem::take(&mut self.closed);
        frames.extend(loops(std::mem::take(&mut self.open), &centers));
        for (index, frame) in frames.iter().enumerate() {
            let is_quick = index < MOST_FRAMES && frame.edges.len() * centers.len() < 1 << 28;
            if !(is_quick && centers.iter().all(|center| frame.holds(*center))) {
                return doubt(&frame.kind, frame.line);
            }
        }
        Ok(frames)
    }
}

/// Takes the one outline around the items for the container, unless `--container` gives another.
fn settle_container(outer: &[Oval], frames: &[Outline], reading: &mut Reading) -> Parsed<()> {
    let is_given = reading.options.container.is_some();
    let mut drawn: Vec<_> = match outer.last() {
        Some(oval) if is_given || outer.len() > 1 => {
            let what = "this shape holds all the others, so it may be the container or an item";
            let flag = format!("--container '{}', or --pick {OVALS} for an item", oval.mapping());
            return Err(ambiguous(what, flag).at(oval.line));
        }
        Some(oval) => vec![(oval.line, Some(oval.mapping()))],
        None => Vec::new(),
    };
    drawn.extend(frames.iter().map(|frame| (frame.line, frame.mapping.clone())));
    drawn.dedup_by(|one, other| one.1.is_some() && one.1 == other.1);
    match &drawn[..] {
        [(line, Some(mapping))] => {
            if !is_given {
                reading.note(format!("line {line} is around all the items: it is the container"));
            }
            reading.set_container(parse_container(mapping)).map_err(|fault| fault.at(*line))
        }
        [(line, _), ..] if !is_given => {
            let what = match drawn.len() {
                1 => "the outline around the items is no circle, ellipse or upright rectangle",
                _ => "several outlines are around the items, and any may be the container",
            };
            let mappings = drawn.iter().filter_map(|(_, mapping)| mapping.as_ref());
            let flags: Vec<_> = mappings.map(|it| format!("--container '{it}'")).collect();
            let flag = if flags.is_empty() { "--container".into() } else { flags.join(" or ") };
            Err(ambiguous(what, flag).at(*line))
        }
        _ => Ok(()),
    }
}

/// Whether a mapping is the given container, however their numbers were written.
fn is_same(mapping: &str, given: &Container) -> bool {
    parse_container(mapping).is_ok_and(|drawn| drawn.region() == given.region())
}
