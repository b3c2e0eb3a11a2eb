//! How a packing's rules show in its picture, and the key that explains them.

use std::io::{self, Write};
use std::ops::Range;

use super::colour::{FIXED, INK, KEPT_FREE, RULE};
use super::frame::{MARGIN, flipped};
use super::markup::{Length, Point, circle, id_of, polygon, write_text};
use super::shapes::Drawn;
use super::{Picture, container};
use crate::geometry::{Vector, left_of, unit};
use crate::problem::excerpt;

/// The fill of a fixed item.
pub const FIXED_STYLE: &str = r#"fill="url(#fixed-stripes)""#;
const KEEP_OUT_STYLE: &str = r#"fill="url(#keep-out-mesh)""#;
const KEY_HEIGHT: f64 = 20.0;
const KEY_FONT: f64 = 12.0;
/// The width of a symbol in the key, with the space after it.
const SYMBOL: f64 = 22.0;

/// A symbol of the key, as an element about the origin, and its words.
type Entry = (String, String);

impl Picture<'_> {
    pub(super) fn has_limited_turns(&self) -> bool {
        self.packing.items().iter().any(|item| item.rotations().is_some())
    }

    pub(super) fn has_keep_outs(&self) -> bool {
        !self.packing.instance().keep_outs().is_empty()
    }

    pub(super) fn write_rule_definitions(&self, sink: &mut dyn Write) -> io::Result<()> {
        if self.has_keep_outs() {
            writeln!(
                sink,
                r##"<defs><pattern id="keep-out-mesh" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<path d="M0 0H6V6H0Z" fill="#fff"/><path d="M2 0H3V6H2ZM0 2H6V3H0Z" fill="{RULE}"/></pattern></defs>"##
            )?;
        }
        if !self.layout.rules.has_fixed_items() {
            return Ok(());
        }
        writeln!(
            sink,
            r##"<defs><pattern id="fixed-stripes" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<path d="M0 0H6V6H0Z" fill="#{FIXED:06x}"/><path d="M2 0H3V6H2Z" fill="{RULE}"/></pattern></defs>"##
        )
    }

    /// The inside of each sheet, with its margin tinted.
    pub(super) fn write_floor(&self, sink: &mut dyn Write) -> io::Result<()> {
        let (region, margin) = (&self.layout.region, self.layout.rules.margin);
        for frame in self.frames() {
            let mut floor = container::element(region, &frame);
            if margin > 0.0 && region.outline.is_none() {
                writeln!(sink, r#"<{floor} fill="{KEPT_FREE}"/>"#)?;
                floor = container::inner_element(region, margin, &frame);
            }
            writeln!(sink, r##"<{floor} fill="#fff"/>"##)?;
        }
        Ok(())
    }

    /// The edge of a convex container's margin, and a band along an outline and around a keep-out.
    pub(super) fn write_margin(&self, sink: &mut dyn Write) -> io::Result<()> {
        let (region, margin) = (&self.layout.region, self.layout.rules.margin);
        let mut bands = Vec::new();
        for (sheet, frame) in self.sheets.iter().zip(self.frames()) {
            bands.extend(sheet.keep_outs.iter().map(|(_, region)| Drawn::alone(region, &frame)));
            if region.outline.is_some() {
                bands.push(container::element(region, &frame));
            } else {
                let edge = container::inner_element(region, margin, &frame);
                writeln!(sink, r#"<{edge} class="margin" fill="none" {}/>"#, dashed())?;
            }
        }
        if bands.is_empty() {
            return Ok(());
        }
        self.open_bands(sink, "margin", "none", 2.0 * margin)?;
        bands.iter().try_for_each(|band| writeln!(sink, "<{band}/>"))?;
        writeln!(sink, "</g>")
    }

    pub(super) fn write_keep_outs(&self, sink: &mut dyn Write) -> io::Result<()> {
        writeln!(sink, r#"<g class="keep-outs" {KEEP_OUT_STYLE} stroke="{RULE}">"#)?;
        for (sheet, frame) in self.sheets.iter().zip(self.frames()) {
            for (_, region) in &sheet.keep_outs {
                writeln!(sink, "<{}/>", Drawn::alone(region, &frame))?;
            }
        }
        writeln!(sink, "</g>")
    }

    /// Opens a group whose strokes are tinted bands of this width, and show only on the sheets.
    fn open_bands(
        &self,
        sink: &mut dyn Write,
        tag: impl std::fmt::Display,
        fill: &str,
        width: f64,
    ) -> io::Result<()> {
        let floor = |frame| format!("<{}/>", container::element(&self.layout.region, &frame));
        let floors: String = self.frames().map(floor).collect();
        let (id, namespace) = (id_of(&floors), self.shapes.namespace());
        writeln!(sink, r#"<clipPath id="{id}-{tag}">{floors}</clipPath>"#)?;
        writeln!(
            sink,
            r#"<g class="clearances" clip-path="url(#{id}-{tag})" fill="{fill}" stroke="{KEPT_FREE}" stroke-width="{}" stroke-linejoin="round"{namespace}>"#,
            Length(width * self.frame.scale),
        )
    }

    /// A band of half the clearance around each item, so that two bands touch at the least gap.
    pub(super) fn write_clearances(
        &self,
        sink: &mut dyn Write,
        range: Range<usize>,
    ) -> io::Result<()> {
        let width = self.layout.rules.clearance * self.frame.scale;
        self.open_bands(sink, range.start, KEPT_FREE, self.layout.rules.clearance)?;
        for index in range {
            let (item, drawn) = (&self.layout.items[index], self.shapes.of(index));
            if item.shape.disc_radius().is_some() {
                // A stroke would not show around a point.
                let disc = circle(
                    self.frame_of(index).place(item.pose.center),
                    drawn.half_sizes[1] + width / 2.0,
                );
                writeln!(sink, r#"<{disc} stroke="none"/>"#)?;
            } else {
                writeln!(sink, "<{}/>", drawn.element_at(item.pose, &self.frame_of(index)))?;
            }
        }
        writeln!(sink, "</g>")
    }

    /// An arrowhead along the x axis of each item whose turns are limited, clear of its label.
    pub(super) fn write_turns(&self, sink: &mut dyn Write, range: Range<usize>) -> io::Result<()> {
        writeln!(sink, r#"<g class="turns" fill="{INK}" fill-opacity="0.55">"#)?;
        for index in range.filter(|&index| self.packing.items()[index].rotations().is_some()) {
            let drawn = self.shapes.of(index);
            let (middle, [room, _]) =
                (drawn.middle(self.layout.items[index].pose), drawn.half_sizes);
            let along = flipped(unit(middle.theta));
            let tip = self.frame_of(index).place(middle.center) + along * 0.9 * room;
            writeln!(sink, "<{}/>", arrowhead(tip, along * (0.4 * room).min(9.0)))?;
        }
        writeln!(sink, "</g>")
    }

    fn key(&self) -> Vec<Entry> {
        let swatch = |style: &str| format!(r#"path d="M0 -5H16V5H0Z" {style}"#);
        let (rules, spacing) = (&self.layout.rules, self.packing.instance().spacing());
        let mut entries = Vec::new();
        if rules.margin > 0.0 {
            let style = format!(r#"fill="{KEPT_FREE}" {}"#, dashed());
            entries.push((swatch(&style), format!("margin {}", excerpt(spacing.margin().text()))));
        }
        if rules.clearance > 0.0 {
            let style = format!(r#"fill="{KEPT_FREE}""#);
            let gap = excerpt(spacing.clearance().text());
            entries.push((swatch(&style), format!("clearance {gap}")));
        }
        if rules.has_fixed_items() {
            entries.push((swatch(FIXED_STYLE), "fixed".to_owned()));
        }
        if self.has_keep_outs() {
            entries.push((swatch(KEEP_OUT_STYLE), "keep-out".to_owned()));
        }
        if self.has_limited_turns() {
            let head = arrowhead(Vector::new(15.0, 0.0), Vector::new(9.0, 0.0));
            entries.push((format!(r#"{head} fill-opacity="0.55""#), "limited turns".to_owned()));
        }
        entries
    }

    /// The size of a picture with its key below it, if it has any rules.
    pub(super) fn with_key(&self, size: Vector) -> Vector {
        match self.key().iter().map(width_of).reduce(|sum, width| sum + width) {
            Some(width) => Vector::new(size.x.max(MARGIN + width), size.y + KEY_HEIGHT),
            None => size,
        }
    }

    /// Writes the key along the bottom of a picture of the size `view`.
    pub(super) fn write_key(&self, sink: &mut dyn Write, view: Vector) -> io::Result<()> {
        let mut at = Vector::new(MARGIN, view.y - 0.7 * KEY_HEIGHT);
        for entry @ (symbol, words) in &self.key() {
            let place = Point(at);
            writeln!(
                sink,
                r#"<g class="key" transform="translate({place})" fill="{INK}"><{symbol}/>"#
            )?;
            write_text(sink, Vector::new(SYMBOL, 0.35 * KEY_FONT), KEY_FONT, words)?;
            writeln!(sink, "</g>")?;
            at.x += width_of(entry);
        }
        Ok(())
    }
}

/// The width of an entry with the space after it, for letters of up to 0.6 of the font's size.
fn width_of((_, words): &Entry) -> f64 {
    SYMBOL + 0.6 * KEY_FONT * words.chars().count() as f64 + MARGIN
}

fn dashed() -> String {
    format!(r#"stroke="{RULE}" stroke-width="0.8" stroke-dasharray="4 3""#)
}

/// A triangle that runs along `length` to its `tip`.
fn arrowhead(tip: Vector, length: Vector) -> String {
    let (base, across) = (tip - length, 0.4 * left_of(length));
    format!(r#"path d="{}""#, polygon(&[tip, base + across, base - across]))
}
