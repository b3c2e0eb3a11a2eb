//! The HTML report: the summary, the regression, the table and the gallery.

use std::io::{self, Write};

use serde::Serialize;

use super::comparison::Summary;
use super::folder::Entry;
use super::regression::{self, Fit, PRINTED, TERMS};
use super::side_by_side::SideBySide;
use super::table::{Row, has_bounds};
use crate::bound::describe_gap;
use crate::draw::Picture;
use crate::draw::markup::write_page;
use crate::problem::digits::{figures, shortest};

#[derive(Serialize)]
struct Page<'a> {
    title: &'static str,
    summary: Vec<(&'static str, String)>,
    side_by_side: Option<&'a SideBySide>,
    regression: Option<Regression>,
    has_bounds: bool,
    results: Vec<Card>,
}

#[derive(Serialize)]
struct Card {
    row: Row,
    /// To seven figures, at any scale.
    circumradius: Option<String>,
    area: Option<String>,
    lower_bound: Option<String>,
    gap: Option<String>,
    picture: Option<String>,
}

/// The same rows fitted twice: the paper's fractions, then ours.
#[derive(Serialize)]
struct Regression {
    names: Vec<String>,
    terms: [&'static str; 5],
    printed: [f64; 5],
    fits: [Fit; 2],
    /// The range of both axes of both plots, in twentieths.
    range: [i32; 2],
}

impl Regression {
    fn of(entries: &[&Entry]) -> Option<Self> {
        let row = |entry: &&Entry| {
            let (problem, report) = (entry.problem?, entry.certified()?);
            let name = entry.record.instance.clone();
            Some((name, regression::terms(problem)?, problem.fraction, report.fraction))
        };
        let (names, rows, paper, ours): (_, Vec<_>, _, _) =
            entries.iter().filter_map(row).collect();
        let fits = [Fit::new(&rows, paper)?, Fit::new(&rows, ours)?];
        let plotted = fits.iter().flat_map(|fit| fit.actual.iter().chain(&fit.predicted));
        let steps = plotted.map(|fraction| (20.0 * fraction).floor() as i32);
        let range = [steps.clone().min()?, steps.max()? + 1];
        Some(Self { names, terms: TERMS, printed: PRINTED, fits, range })
    }
}

impl Card {
    fn of(entry: &Entry) -> io::Result<Self> {
        let found = entry.found.as_ref();
        let picture = found.map(|found| {
            let mut picture = Picture::new(&found.packing);
            picture.add_violations(&found.report);
            picture.inline_svg()
        });
        Ok(Self {
            row: Row::new(entry, false, str::to_owned),
            circumradius: found.map(|found| figures(found.report.region.circumradius())),
            area: found.map(|found| figures(found.report.region.area())),
            lower_bound: entry.record.bound.map(|bound| shortest(bound.lower_bound).into()),
            gap: entry.gap().map(describe_gap),
            picture: picture.transpose()?,
        })
    }
}

pub fn write(
    sink: &mut dyn Write,
    entries: &[Entry],
    summary: &Summary,
    side_by_side: Option<&SideBySide>,
) -> io::Result<()> {
    let best = best_of_each_instance(entries);
    let page = Page {
        title: "ovalpack campaign",
        summary: summary.own_lines(),
        side_by_side,
        regression: Regression::of(&best),
        has_bounds: has_bounds(entries),
        results: best.into_iter().map(Card::of).collect::<io::Result<_>>()?,
    };
    write_page(sink, "report.html", page)
}

/// An instance counts once, however many seeds it had. Its runs are neighbours, in the keys' order.
fn best_of_each_instance(entries: &[Entry]) -> Vec<&Entry> {
    let instances = entries.chunk_by(|one, other| one.stem() == other.stem());
    instances.filter_map(|runs| runs.iter().min_by(|one, other| one.rank(other))).collect()
}
