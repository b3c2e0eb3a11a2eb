//! A packing as DXF for cutting, in the file's own coordinates.
//!
//! An outline is a block, so that its holes belong to it. Any other shape is one closed entity.

mod document;

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::io::{self, Write};

use super::Picture;
use crate::formats::cutting::{Cut, cuts, extents, record_of};
use crate::geometry::{CUTTING_ERROR, Contour, Placed, Pose};
use crate::problem::digits::to_figures;
use crate::problem::excerpt;
use crate::verify::{Report, judged_layout};
use document::{Document, INHERITED, Layer};

const CONTAINER: Layer = Layer { name: "CONTAINER", colour: 5 };
const ITEMS: Layer = Layer { name: "ITEMS", colour: 7 };
const FIXED: Layer = Layer { name: "FIXED", colour: 8 };
const KEEP_OUT: Layer = Layer { name: "KEEP_OUT", colour: 6 };
const LABELS: Layer = Layer { name: "LABELS", colour: 3 };
const CONTACTS: Layer = Layer { name: "CONTACTS", colour: 1 };

impl Picture<'_> {
    /// Writes the items, and the container that `report` judged.
    pub fn write_dxf(&self, sink: &mut dyn Write, report: &Report) -> io::Result<()> {
        let layout = judged_layout(self.packing, report);
        let cuts = cuts(self.packing, &layout);
        let outlines = cuts.iter().filter(|(_, placed)| placed.shape.is_outline());
        let blocks: BTreeMap<_, _> =
            outlines.map(|(cut, it)| (self.block_of(*cut), &it.shape)).collect();
        let comment = format!(
            "Polylines for eggs and superellipses are within {CUTTING_ERROR:e} of their longer \
             half-axis of the true curve. All other outlines are exact."
        );
        let blocks: Vec<_> = blocks.into_iter().map(|(name, it)| (name, Contour::of(it))).collect();
        let rings =
            |contour: &Contour| if let Contour::Rings(all) = contour { all.len() } else { 1 };
        let in_blocks: usize = blocks.iter().map(|(_, contour)| rings(contour)).sum();
        let mut file = Document::begin(
            sink,
            &comment,
            &self.dxf_layers(),
            extents(cuts.iter().map(|(_, placed)| placed)),
            blocks.iter().map(|(name, _)| name.clone()),
            in_blocks + 2 * cuts.len() + self.contacts.len(),
        )?;
        for (place, (_, contour)) in blocks.iter().enumerate() {
            file.block(place, |file| write_contour(file, INHERITED, contour))?;
        }
        file.begin_entities()?;
        for run in cuts.chunk_by(|(_, one), (_, other)| one.shape == other.shape) {
            let contour = Contour::of(&run[0].1.shape);
            for (cut, Placed { shape, pose }) in run {
                match shape.is_outline() {
                    true => {
                        write_insert(&mut file, self.layer_of(*cut), &self.block_of(*cut), *pose)
                    }
                    false => write_contour(&mut file, self.layer_of(*cut), &contour.at(*pose)),
                }?;
            }
        }
        for (cut, placed) in cuts.iter().filter(|_| self.labels) {
            if let Cut::Item(index) = cut {
                self.write_dxf_label(&mut file, *index, placed)?;
            }
        }
        for contact in &self.contacts {
            file.entity("POINT", CONTACTS, "AcDbPoint")?;
            let shift = self.sheet_of(contact.items[0]).shift;
            file.point(10, contact.point + layout.region.center + shift)?;
        }
        let container = report.container.as_written(self.packing.version());
        file.finish(&record_of(&self.packing.clone().with_container(container))?)
    }

    fn block_of(&self, cut: Cut) -> String {
        match cut {
            Cut::Container => "SHEET".to_owned(),
            Cut::KeepOut(index) => format!("KEEP_OUT_{}", index + 1),
            Cut::Item(index) => format!("PART_{}", self.shapes.rank_of(index) + 1),
        }
    }

    fn layer_of(&self, cut: Cut) -> Layer {
        match cut {
            Cut::Container => CONTAINER,
            Cut::KeepOut(_) => KEEP_OUT,
            Cut::Item(index) if self.layout.rules.is_fixed(index) => FIXED,
            Cut::Item(_) => ITEMS,
        }
    }

    fn dxf_layers(&self) -> Vec<Layer> {
        let mut layers = vec![CONTAINER, ITEMS];
        layers.extend(self.layout.rules.has_fixed_items().then_some(FIXED));
        layers.extend(self.has_keep_outs().then_some(KEEP_OUT));
        layers.extend(self.labels.then_some(LABELS));
        layers.extend((!self.contacts.is_empty()).then_some(CONTACTS));
        layers
    }

    /// The item's number and name, centred on its interior point.
    fn write_dxf_label(&self, file: &mut Document, index: usize, item: &Placed) -> io::Result<()> {
        let name = self.packing.items()[index].name().map(|name| format!(" {}", excerpt(name)));
        let words = format!("{}{}", index + 1, name.unwrap_or_default());
        let drawn = self.shapes.of(index);
        let room = if drawn.is_point() { drawn.half_length() } else { drawn.half_sizes[0] };
        let height = room * (2.0 / words.chars().count() as f64).min(0.6) / self.frame.scale;
        let middle = drawn.middle(item.pose).center;
        file.entity("TEXT", LABELS, "AcDbText")?;
        file.point(10, middle)?;
        file.number(40, height)?;
        file.text(1, &words)?;
        // Groups 72 and 73 centre the text on the second point.
        file.group(72, 1)?;
        file.point(11, middle)?;
        file.group(100, "AcDbText")?;
        file.group(73, 2)
    }
}

fn write_insert(file: &mut Document, layer: Layer, block: &str, pose: Pose) -> io::Result<()> {
    file.entity("INSERT", layer, "AcDbBlockReference")?;
    file.group(2, block)?;
    file.point(10, pose.center)?;
    // Round degrees come back from radians a last place off.
    let (degrees, round) = (pose.theta.to_degrees(), to_figures(pose.theta.to_degrees(), 10));
    file.number(50, if (round - degrees).abs() < 1e-13 { round } else { degrees })
}

fn write_contour(file: &mut Document, layer: Layer, contour: &Contour) -> io::Result<()> {
    match *contour {
        Contour::Circle { center, radius: 0.0 } => {
            file.entity("POINT", layer, "AcDbPoint")?;
            file.point(10, center)
        }
        Contour::Circle { center, radius } => {
            file.entity("CIRCLE", layer, "AcDbCircle")?;
            file.point(10, center)?;
            file.number(40, radius)
        }
        Contour::Ellipse { center, major, ratio } => {
            file.entity("ELLIPSE", layer, "AcDbEllipse")?;
            file.point(10, center)?;
            file.point(11, major)?;
            file.number(40, ratio)?;
            file.number(41, 0.0)?;
            file.number(42, TAU)
        }
        Contour::Rings(ref rings) => rings.iter().try_for_each(|ring| {
            file.entity("LWPOLYLINE", layer, "AcDbPolyline")?;
            file.group(90, ring.len())?;
            // Flag 1 closes it.
            file.group(70, 1)?;
            ring.iter().try_for_each(|&(point, bulge)| {
                file.flat_point(10, point)?;
                if bulge == 0.0 { Ok(()) } else { file.number(42, bulge) }
            })
        }),
    }
}
