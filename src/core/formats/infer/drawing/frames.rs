//! Frames around nothing but circles and ellipses: a container, and perhaps the page around it.

use super::closed::Closed;
use super::parts::container_of;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::Reading;
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::spec::parse_container;
use crate::formats::syntax::{ONLY_OVALS, Oval};
use crate::problem::Container;

/// More outlines than this around all the items are hardly a container and its page.
const MOST_FRAMES: usize = 8;

/// The ovals that are no items.
#[derive(Default)]
pub struct Frames<'a> {
    /// The oval that is the very container that `--container` gives.
    pub given: Vec<&'a Oval>,
    /// The ovals that hold all the others, from the outermost in. Each may be drawn more than once.
    outer: Vec<Vec<&'a Oval>>,
}

impl<'a> Frames<'a> {
    /// Takes the frames out of some ovals: the `given` container, and the outer ones if it `may_infer`.
    pub fn take(ovals: &mut Vec<&'a Oval>, given: Option<&Container>, may_infer: bool) -> Self {
        let mut frames = Self::default();
        let largest = ovals.iter().map(|oval| oval.area()).fold(0.0, f64::max);
        // Equal items that fill their container are the worst of packings, not a container.
        if let Some(given) = given.filter(|_| ovals.iter().any(|oval| oval.area() != largest)) {
            let is_given = |oval: &mut &Oval| {
                oval.area() == largest
                    && parse_container(&oval.mapping())
                        .is_ok_and(|it| it.region() == given.region())
            };
            frames.given = ovals.extract_if(.., is_given).collect();
        }
        while may_infer
            && frames.outer.len() < MOST_FRAMES
            && let Some(largest) = ovals.iter().max_by(|a, b| a.area().total_cmp(&b.area()))
        {
            // A container is often drawn twice, for its fill and for its edge.
            let (area, center) = (largest.area(), largest.center());
            let is_copy = |oval: &Oval| oval.area() == area && oval.center() == center;
            let mut others = ovals.iter().filter(|oval| !is_copy(oval)).peekable();
            if others.peek().is_none() || !others.all(|oval| largest.holds(oval)) {
                break;
            }
            frames.outer.push(ovals.extract_if(.., |oval| is_copy(oval)).collect());
        }
        frames
    }

    pub fn outer(&self) -> impl DoubleEndedIterator<Item = Closed<'a>> {
        self.outer.iter().map(|copies| Closed::of_oval(copies[copies.len() - 1]))
    }

    /// Takes the one outline around the items for the container, unless `--container` gives another.
    pub fn settle(&self, rings: &[Closed], reading: &mut Reading) -> Parsed<()> {
        let (is_given, outer) = (reading.options.container.is_some(), self.outer().next_back());
        if let Some(outer) = outer.as_ref().filter(|_| is_given || self.outer.len() > 1) {
            let what = "this shape holds all the others, so it may be the container, an item or a part with holes";
            let own = outer.mapping().map(|it| Remedy::Set(Setting::Container, it.into()));
            let flags =
                own.into_iter().chain([Setting::Pick.to(ONLY_OVALS), Setting::As.to("parts")]);
            return Err(ambiguous(what, flags.collect::<Vec<_>>()).at(outer.origin.line));
        }
        let mut drawn: Vec<&Closed> = outer.iter().chain(rings).collect();
        drawn.dedup_by(|one, other| one.bounds == other.bounds && one.is_copy_of(other));
        match drawn[..] {
            [only] if is_given => {
                only.mapping().map_or(Ok(()), |it| reading.set_container(parse_container(&it)))
            }
            [only] => {
                let line = only.origin.line;
                reading
                    .account
                    .assume(format!("line {line} is around all the items: it is the container"));
                container_of(only, &[], reading)
            }
            [first, ..] if !is_given => {
                let what = "several outlines are around the items, and any may be the container";
                let mappings = drawn.iter().filter_map(|frame| frame.mapping());
                let mut flags: Vec<_> =
                    mappings.map(|it| Remedy::Set(Setting::Container, it.into())).collect();
                flags.extend(flags.is_empty().then_some(Setting::Container.choose("")));
                flags.push(Setting::As.to("nest"));
                Err(ambiguous(what, flags).at(first.origin.line))
            }
            _ => {
                if drawn.iter().filter(|frame| !frame.is_backdrop()).count() > 1 {
                    reading.account.warn("several outlines around the items were left out, but one may be a part with holes: --as nest reads it so");
                }
                Ok(())
            }
        }
    }
}

/// Whether every ring is around all the ovals. One that is small beside them is rather an item.
pub fn are_frames(rings: &[Closed], ovals: &[&Oval]) -> bool {
    let area: f64 = ovals.iter().map(|oval| oval.area() * std::f64::consts::PI).sum();
    let is_frame = |ring: &Closed| {
        ring.stroke().is_some_and(|it| it.vertices.len() * ovals.len() < 1 << 28)
            && ovals.iter().all(|oval| ring.depth(oval.center()) > 0.0)
            && ovals.iter().any(|oval| ring.holds(&Closed::of_oval(oval)))
            && ring.area > area / 2.0
    };
    !ovals.is_empty() && rings.len() <= MOST_FRAMES && rings.iter().all(is_frame)
}

/// Whether a frame is the container even where parts are wanted: it is of the given one's shape,
/// or an upright rectangle that is one entity.
pub fn stays_container(frame: &Closed, given: &Container) -> bool {
    let is_whole = frame
        .stroke()
        .is_some_and(|it| !it.is_joined && !["path", "polyline"].contains(&it.kind.as_str()));
    frame.is_backdrop() || frame.is_shaped_like(given) || is_whole && frame.mapping().is_some()
}
