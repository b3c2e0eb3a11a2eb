//! Which of a drawing's shapes are items, and which is the container.

use crate::formats::account::Leftover;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Field, Found, Reading, Record, Request};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::spec::parse_container;
use crate::formats::syntax::{Drawing, FIGURES, ONLY_OVALS, Outline, Oval, loops};
use crate::problem::{Container, excerpt};

/// More outlines than this around all the items are hardly a container and its page.
const MOST_FRAMES: usize = 8;

/// Reads an SVG or a DXF. It holds one packing, and `--pick` has said what of it to take.
pub fn read_drawing(drawing: &Drawing, request: Request) -> Parsed<Vec<Found>> {
    let options = &ReadOptions { pick: None, ..request.options.clone() };
    let read = |reading: &mut Reading| {
        Shapes { drawing, ovals: drawing.ovals.iter().collect() }.finish(reading)
    };
    Request { options, ..request }.one("", read)
}

struct Shapes<'a> {
    drawing: &'a Drawing,
    /// Those that are still taken for items.
    ovals: Vec<&'a Oval>,
}

impl<'a> Shapes<'a> {
    fn finish(mut self, reading: &mut Reading) -> Parsed<()> {
        let account = &mut reading.account;
        account.omits_more = true;
        self.drawing.notes.iter().for_each(|note| account.note(*note));
        for (kind, count) in &self.drawing.left_out {
            account.leave(Leftover::Entity, *count, format!("{count} {kind}"));
        }
        match &self.drawing.unapplied {
            Some((what, _)) if self.drawing.takes_ovals_alone => {
                account.assume(format!("{what} was not applied"))
            }
            Some((what, line)) => {
                let what = format!("{what} may move, hide or clip shapes, and is not applied");
                let flag = [Remedy::Edit("the drawing without it"), Setting::Pick.to(ONLY_OVALS)];
                return Err(ambiguous(what, flag).at(*line));
            }
            None => {}
        }
        if self.ovals.is_empty() {
            return Err(self.nothing_found());
        }
        self.drop_given_container(reading);
        if !self.drawing.takes_ovals_alone {
            let outer = self.take_outer_ovals();
            let frames = self.frames()?;
            settle_container(&outer, &frames, reading)?;
        }
        if !self.drawing.left_out.is_empty() {
            reading
                .account
                .note(format!("only circles and ellipses are items, and not {}", self.counts()));
        }
        if self.ovals.iter().any(|oval| !oval.is_exact) {
            reading
                .account
                .assume(format!("irrational numbers were rounded, to about {FIGURES} figures"));
        }
        self.ovals.into_iter().try_for_each(|oval| {
            let line = oval.line;
            record_of(oval).and_then(|all| reading.push(all)).map_err(|fault| fault.at(line))
        })
    }

    fn counts(&self) -> String {
        let counts = self.drawing.left_out.iter().map(|(kind, count)| format!("{count} {kind}"));
        counts.collect::<Vec<_>>().join(", ")
    }

    fn nothing_found(&self) -> Fault {
        malformed(match &self.drawing.layer {
            Some(layer) => format!(
                "no layer or group `{}` shows a circle or an ellipse: --pick takes the name of \
                 one, or `{ONLY_OVALS}`",
                excerpt(layer)
            ),
            None if self.drawing.left_out.is_empty() => "the drawing is empty".into(),
            None => format!(
                "the drawing shows no circle or ellipse, only {}: curves and polygons are not read",
                self.counts()
            ),
        })
    }

    /// An oval that is the very container that `--container` gives is no item.
    fn drop_given_container(&mut self, reading: &mut Reading) {
        let Some(given) = &reading.options.container else { return };
        let largest = self.ovals.iter().map(|oval| oval.area()).fold(0.0, f64::max);
        // Equal items that fill their container are the worst of packings, not a container.
        if self.ovals.iter().all(|oval| oval.area() == largest) {
            return;
        }
        let is_given = |oval: &mut &Oval| oval.area() == largest && is_same(&oval.mapping(), given);
        if let Some(oval) = self.ovals.extract_if(.., is_given).last() {
            reading.account.note(format!("line {} draws the container, and is no item", oval.line));
        }
    }

    /// Removes the ovals that hold all the others, from the outermost in.
    fn take_outer_ovals(&mut self) -> Vec<&'a Oval> {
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
    fn frames(&self) -> Parsed<Vec<Outline>> {
        let doubt = |kind: &str, line: usize| {
            let what =
                format!("this {kind} could be an item, but only circles and ellipses are read");
            let flag = [Setting::Pick.to(ONLY_OVALS), Setting::Pick.choose(" LAYER")];
            Err(ambiguous(what, flag).at(line))
        };
        if let Some((kind, line)) = &self.drawing.suspect {
            return doubt(kind, *line);
        }
        let centers: Vec<_> = self.ovals.iter().map(|oval| oval.center()).collect();
        let mut frames = self.drawing.closed.clone();
        frames.extend(loops(self.drawing.open.clone(), &centers));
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
fn settle_container(outer: &[&Oval], frames: &[Outline], reading: &mut Reading) -> Parsed<()> {
    let is_given = reading.options.container.is_some();
    let mut drawn: Vec<_> = match outer.last() {
        Some(oval) if is_given || outer.len() > 1 => {
            let what = "this shape holds all the others, so it may be the container or an item";
            let flag = [
                Remedy::Set(Setting::Container, oval.mapping().into()),
                Setting::Pick.to(ONLY_OVALS),
            ];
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
                reading
                    .account
                    .assume(format!("line {line} is around all the items: it is the container"));
            }
            reading.set_container(parse_container(mapping)).map_err(|fault| fault.at(*line))
        }
        [(line, _), ..] if !is_given => {
            let what = match drawn.len() {
                1 => "the outline around the items is no circle, ellipse or upright rectangle",
                _ => "several outlines are around the items, and any may be the container",
            };
            let mappings = drawn.iter().filter_map(|(_, mapping)| mapping.as_ref());
            let mut flag: Vec<_> =
                mappings.map(|it| Remedy::Set(Setting::Container, it.clone().into())).collect();
            flag.extend(flag.is_empty().then_some(Setting::Container.choose("")));
            Err(ambiguous(what, flag).at(*line))
        }
        _ => Ok(()),
    }
}

/// Whether a mapping is the given container, however their numbers were written.
fn is_same(mapping: &str, given: &Container) -> bool {
    parse_container(mapping).is_ok_and(|drawn| drawn.region() == given.region())
}

fn record_of(oval: &Oval) -> Parsed<Record> {
    let mut record = Record::default();
    let [x, y] = oval.center.clone();
    record.put(Field::X, x)?;
    record.put(Field::Y, y)?;
    record.put(if oval.b.is_some() { Field::A } else { Field::R }, oval.a.clone())?;
    if let Some(b) = oval.b.clone() {
        record.put(Field::B, b)?;
    }
    if !oval.degrees.is_zero() {
        record.put(Field::ThetaDegrees, oval.degrees.clone())?;
    }
    Ok(record)
}
