//! A picture as a page that needs no other file, with the verdict and each item's numbers.

use std::io::{self, Write};

use serde::Serialize;

use super::markup::write_page;
use super::numbers::Numbers;
use super::{Inset, Picture};
use crate::problem::digits::figures;
use crate::verify::Report;
use crate::wording::{describe_offender, describe_rules};

#[derive(Serialize)]
struct Page {
    title: String,
    picture: String,
    inset: Option<String>,
    verdict: String,
    facts: Vec<(&'static str, String)>,
    numbers: Numbers,
    /// Whether the page needs no styles or script for rules, shared outlines or lists.
    is_plain: bool,
}

impl Picture<'_> {
    pub fn write_html(&self, sink: &mut dyn Write, report: &Report) -> io::Result<()> {
        let page = Page {
            title: self.title(),
            picture: self.inline_svg()?,
            inset: self.inset.as_ref().map(Inset::inline_svg).transpose()?,
            verdict: report.verdict.to_string(),
            facts: facts(report),
            numbers: Numbers::of(self.packing),
            is_plain: self.packing.version() == 1,
        };
        write_page(sink, "packing.html", page)
    }
}

fn facts(report: &Report) -> Vec<(&'static str, String)> {
    let fitted = if report.fitted { ", fitted" } else { "" };
    let mut facts = vec![
        ("items", report.items.to_string()),
        ("container", format!("{}{fitted}", report.region.shape)),
    ];
    facts.extend((report.sheets > 1).then(|| ("sheets", report.sheets.to_string())));
    facts.extend(report.measures().into_iter().map(|(name, value)| (name, figures(value))));
    let turn = Some(report.container.turn()).filter(|turn| !turn.is_zero());
    facts.extend(turn.map(|turn| turn.entry()).map(|(key, angle)| (key, angle.text().to_owned())));
    facts.extend(describe_rules(report).map(|rules| ("rules", rules)));
    facts.push(("fraction", figures(report.fraction)));
    facts.push(("tolerance", figures(report.tolerance.value())));
    facts.extend(report.offenders.first().map(|worst| ("worst", describe_offender(worst))));
    facts
}
