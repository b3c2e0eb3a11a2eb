//! A picture as SVG, in plain elements that editors and LaTeX converters keep.

use std::io::{self, Write};
use std::ops::Range;

use super::colour::{INK, VIOLATION};
use super::markup::{Length, RING, circle, open, write_text};
use super::rules::FIXED_STYLE;
use super::shapes::DOT;
use super::{Mark, Picture, container, inset};
use crate::geometry::Vector;
use crate::problem::excerpt;

/// The most elements in a layer. It bounds the memory that a PNG needs.
const BATCH: usize = 20_000;

/// A run of elements that can be drawn on its own, over those before it.
pub enum Layer {
    Floor,
    Clearances(Range<usize>),
    Margin,
    KeepOuts,
    Items(Range<usize>),
    Turns(Range<usize>),
    Walls,
    Labels(Range<usize>),
    Contacts(Range<usize>),
    Violations(Range<usize>),
    Inset,
    Key,
}

impl Picture<'_> {
    /// Writes an SVG file whose longer side is `pixels` long.
    pub fn write_svg(&self, sink: &mut dyn Write, pixels: u32) -> io::Result<()> {
        let size = self.size();
        self.write_layers(sink, size, size * f64::from(pixels) / size.max(), &self.layers())
    }

    /// The picture without its inset, as an element for a page.
    pub fn inline_svg(&self) -> io::Result<String> {
        let mut layers = self.layers();
        layers.retain(|layer| !matches!(layer, Layer::Inset));
        let mut svg = Vec::new();
        let size = self.with_key(self.frame.size);
        self.write_layers(&mut svg, size, size, &layers)?;
        String::from_utf8(svg).map_err(io::Error::other)
    }

    /// The whole picture's size, in its own units.
    pub(super) fn size(&self) -> Vector {
        self.with_key(match self.inset {
            Some(_) => Vector::new(
                self.frame.size.x + inset::PANEL.x,
                self.frame.size.y.max(inset::PANEL.y),
            ),
            None => self.frame.size,
        })
    }

    /// The layers, from the back to the front.
    pub(super) fn layers(&self) -> Vec<Layer> {
        let batches =
            |count: usize| (0..count).step_by(BATCH).map(move |at| at..count.min(at + BATCH));
        let (items, rules) = (self.layout.items.len(), &self.layout.rules);
        let mut layers = vec![Layer::Floor];
        let all_if = |is_shown: bool| batches(if is_shown { items } else { 0 });
        layers.extend(all_if(rules.clearance > 0.0).map(Layer::Clearances));
        layers.extend((rules.margin > 0.0).then_some(Layer::Margin));
        layers.extend(self.has_keep_outs().then_some(Layer::KeepOuts));
        layers.extend(batches(items).map(Layer::Items));
        layers.extend(all_if(self.has_limited_turns()).map(Layer::Turns));
        layers.push(Layer::Walls);
        layers.extend(all_if(self.labels).map(Layer::Labels));
        layers.extend(batches(self.contacts.len()).map(Layer::Contacts));
        layers.extend(batches(self.violations.len()).map(Layer::Violations));
        layers.extend([Layer::Inset, Layer::Key]);
        layers
    }

    pub(super) fn write_layers(
        &self,
        sink: &mut dyn Write,
        view: Vector,
        pixels: Vector,
        layers: &[Layer],
    ) -> io::Result<()> {
        open(sink, view, pixels, &self.title())?;
        self.shapes.write_definitions(sink)?;
        self.write_rule_definitions(sink)?;
        for layer in layers {
            match layer {
                Layer::Floor => self.write_floor(sink),
                Layer::Clearances(range) => self.write_clearances(sink, range.clone()),
                Layer::Margin => self.write_margin(sink),
                Layer::KeepOuts => self.write_keep_outs(sink),
                Layer::Turns(range) => self.write_turns(sink, range.clone()),
                Layer::Key => self.write_key(sink, view),
                Layer::Items(range) => self.write_items(sink, range.clone()),
                Layer::Walls => self.write_walls(sink),
                Layer::Labels(range) => self.write_labels(sink, range.clone()),
                Layer::Contacts(range) => self.write_contacts(sink, range.clone()),
                Layer::Violations(range) => self.write_violations(sink, range.clone()),
                Layer::Inset => self
                    .inset
                    .iter()
                    .try_for_each(|inset| inset.write_beside(sink, &self.frame_of(inset.item))),
            }?;
        }
        writeln!(sink, "</svg>")
    }

    fn write_walls(&self, sink: &mut dyn Write) -> io::Result<()> {
        self.frames().try_for_each(|frame| {
            let walls = container::element(&self.layout.region, &frame);
            writeln!(
                sink,
                r#"<{walls} class="container" fill="none" stroke="{INK}" stroke-width="1.6"/>"#
            )
        })
    }

    fn write_items(&self, sink: &mut dyn Write, range: Range<usize>) -> io::Result<()> {
        // Fills let an overlap show through only where there is one to see.
        let opacity = if self.violations.is_empty() { "" } else { r#" fill-opacity="0.75""# };
        let namespace = self.shapes.namespace();
        writeln!(
            sink,
            r#"<g class="items" stroke="{INK}" stroke-linejoin="round"{opacity}{namespace}>"#
        )?;
        for index in range {
            let drawn = self.shapes.of(index);
            write!(
                sink,
                "<{}",
                drawn.element_at(self.layout.items[index].pose, &self.frame_of(index))
            )?;
            if self.layout.rules.is_fixed(index) {
                write!(sink, r#" class="fixed" {FIXED_STYLE}"#)?;
            } else if drawn.is_point() {
                write!(sink, r#" fill="{INK}""#)?;
            } else {
                write!(sink, r##" fill="#{:06x}""##, drawn.fill)?;
            }
            let mut width = (drawn.half_length() / 12.0).min(1.0);
            if self.violating.contains(&index) {
                write!(sink, r#" stroke="{VIOLATION}""#)?;
                width *= 2.0;
            }
            writeln!(sink, r#" stroke-width="{}"/>"#, Length(width))?;
        }
        writeln!(sink, "</g>")
    }

    /// Half the length of a mark's smallest item.
    fn room_for(&self, mark: &Mark) -> f64 {
        let halves = mark.items.iter().map(|&index| self.shapes.of(index).half_length());
        halves.fold(f64::INFINITY, f64::min)
    }

    /// Each item's number, over its name if it has one.
    fn write_labels(&self, sink: &mut dyn Write, range: Range<usize>) -> io::Result<()> {
        writeln!(sink, r#"<g class="labels" fill="{INK}" text-anchor="middle">"#)?;
        for index in range {
            let drawn = self.shapes.of(index);
            let mut center =
                self.frame_of(index).place(drawn.middle(self.layout.items[index].pose).center);
            let name = self.packing.items()[index].name().map(excerpt);
            let lines: Vec<String> = [(index + 1).to_string()].into_iter().chain(name).collect();
            // A label may spill over a slender item, but not far over its neighbours.
            let [short, long] = drawn.half_sizes;
            let mut room = (long / 4.0).clamp(short, 2.0 * short);
            if drawn.is_point() {
                room = 11.0 * lines.len() as f64;
                center.y -= DOT + room / 2.0 + 1.0;
            }
            let height = (room / lines.len() as f64).min(24.0);
            for (row, line) in lines.iter().enumerate() {
                let size = height.min(2.8 * room / line.chars().count() as f64);
                // Baselines are placed by hand, since converters ignore dominant-baseline.
                let drop = (row as f64 - (lines.len() - 1) as f64 / 2.0) * height + 0.35 * size;
                write_text(sink, center + Vector::new(0.0, drop), size, line)?;
            }
        }
        writeln!(sink, "</g>")
    }

    fn write_contacts(&self, sink: &mut dyn Write, range: Range<usize>) -> io::Result<()> {
        writeln!(sink, r#"<g class="contacts" fill="{INK}">"#)?;
        for contact in &self.contacts[range] {
            let radius = (self.room_for(contact) / 5.0).min(4.0);
            writeln!(
                sink,
                "<{}/>",
                circle(self.frame_of(contact.items[0]).place(contact.point), radius)
            )?;
        }
        writeln!(sink, "</g>")
    }

    fn write_violations(&self, sink: &mut dyn Write, range: Range<usize>) -> io::Result<()> {
        writeln!(sink, r#"<g class="violations" fill="none" stroke="{VIOLATION}">"#)?;
        for violation in &self.violations[range] {
            let radius = (self.room_for(violation) / 3.0).clamp(2.0, RING);
            let ring = circle(self.frame_of(violation.items[0]).place(violation.point), radius);
            writeln!(sink, r#"<{ring} stroke-width="{}"/>"#, Length(radius / 4.0))?;
        }
        writeln!(sink, "</g>")
    }
}
