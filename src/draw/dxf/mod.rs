//! A packing as DXF for cutting: one closed outline for each item, in the file's own coordinates.

mod document;

use std::f64::consts::{PI, TAU};
use std::io::{self, Write};

use nalgebra::Matrix2;

use super::figure::{CUTTING_ERROR, Contour, figure};
use super::{Picture, container};
use crate::geometry::{Layout, Placed, Pose, Vector};
use crate::problem::excerpt;
use crate::verify::{Report, judged_layout};
use document::{Document, Layer};

const CONTAINER: Layer = Layer { name: "CONTAINER", colour: 5 };
const ITEMS: Layer = Layer { name: "ITEMS", colour: 7 };
const FIXED: Layer = Layer { name: "FIXED", colour: 8 };
const LABELS: Layer = Layer { name: "LABELS", colour: 3 };
const CONTACTS: Layer = Layer { name: "CONTACTS", colour: 1 };

impl Picture<'_> {
    /// Writes the items, and the container that `report` judged.
    pub fn write_dxf(&self, sink: &mut dyn Write, report: &Report) -> io::Result<()> {
        let layout = judged_layout(self.packing, report);
        let walls = container::outline(&layout.region);
        let comment = format!(
            "Polylines for eggs and superellipses are within {CUTTING_ERROR:e} of their longer \
             half-axis of the true curve. All other outlines are exact."
        );
        let most_entities = 1 + 2 * layout.items.len() + self.contacts.len();
        let mut file = Document::begin(
            sink,
            &comment,
            &self.dxf_layers(),
            extents(&walls, &layout),
            most_entities,
        )?;
        write_contour(&mut file, CONTAINER, &figure(&walls.shape).contour(), walls.pose)?;
        let mut index = 0;
        for run in layout.items.chunk_by(|one, other| one.shape == other.shape) {
            let contour = figure(&run[0].shape).contour();
            for item in run {
                let layer = if layout.rules.is_fixed(index) { FIXED } else { ITEMS };
                write_contour(&mut file, layer, &contour, item.pose)?;
                index += 1;
            }
        }
        for (index, item) in layout.items.iter().enumerate().filter(|_| self.labels) {
            self.write_dxf_label(&mut file, index, item)?;
        }
        for contact in &self.contacts {
            file.entity("POINT", CONTACTS, "AcDbPoint")?;
            file.point(10, contact.point + layout.region.center)?;
        }
        file.finish()
    }

    fn dxf_layers(&self) -> Vec<Layer> {
        let mut layers = vec![CONTAINER, ITEMS];
        layers.extend(self.layout.rules.has_fixed_items().then_some(FIXED));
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

/// The bottom left and the top right of all that is drawn.
fn extents(walls: &Placed, layout: &Layout) -> [Vector; 2] {
    let extent = |direction| {
        let all = layout.items.iter().chain([walls]);
        all.map(|shape| shape.hull_support(direction).value).fold(f64::MIN, f64::max)
    };
    [-1.0, 1.0]
        .map(|sign| sign * Vector::new(extent(sign * Vector::x()), extent(sign * Vector::y())))
}

fn write_contour(
    file: &mut Document,
    layer: Layer,
    contour: &Contour,
    pose: Pose,
) -> io::Result<()> {
    // These are exact at right angles, so that upright sides stay exactly upright.
    let (sin, cos) = (pxfm::f_sinpi(pose.theta / PI), pxfm::f_cospi(pose.theta / PI));
    let turn = Matrix2::new(cos, -sin, sin, cos);
    match contour {
        Contour::Point => {
            file.entity("POINT", layer, "AcDbPoint")?;
            file.point(10, pose.center)
        }
        Contour::Circle { center, radius } => {
            file.entity("CIRCLE", layer, "AcDbCircle")?;
            file.point(10, pose.center + turn * center)?;
            file.number(40, *radius)
        }
        Contour::Ellipse { major, ratio } => {
            file.entity("ELLIPSE", layer, "AcDbEllipse")?;
            file.point(10, pose.center)?;
            file.point(11, turn * major)?;
            file.number(40, *ratio)?;
            file.number(41, 0.0)?;
            file.number(42, TAU)
        }
        Contour::Polyline(vertices) => {
            file.entity("LWPOLYLINE", layer, "AcDbPolyline")?;
            file.group(90, vertices.len())?;
            // Flag 1 closes it.
            file.group(70, 1)?;
            vertices.iter().try_for_each(|vertex| {
                file.flat_point(10, pose.center + turn * vertex.point)?;
                if vertex.bulge == 0.0 { Ok(()) } else { file.number(42, vertex.bulge) }
            })
        }
    }
}
