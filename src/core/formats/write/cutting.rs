//! What a DXF for cutting holds: the sheets side by side, and a record of the packing.
//!
//! DXF has only floats, and no eggs or rules, so the record has the packing as our YAML. The reader
//! takes it only if the drawing shows just what [`cuts`] makes of it.

use std::io::{self, Read};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::content::Content;
use super::native::write_yaml;
pub use crate::formats::syntax::RECORD_KEY;
use crate::geometry::{Layout, Placed, Pose, Vector};
use crate::problem::Packing;
use crate::problem::digits::to_figures;
use crate::problem::limits::MAX_FILE_BYTES;

/// A copy of the container, where a drawing puts it.
pub struct Sheet {
    pub shift: Vector,
    pub items: Vec<usize>,
    /// Each with its index, and not shifted.
    pub keep_outs: Vec<(usize, Placed)>,
}

/// The bottom left and the top right of some shapes.
pub fn extents<'a>(shapes: impl Iterator<Item = &'a Placed> + Clone) -> [Vector; 2] {
    let extent = |direction| {
        shapes.clone().map(|shape| shape.hull_support(direction).value).fold(f64::MIN, f64::max)
    };
    [-1.0, 1.0]
        .map(|sign| sign * Vector::new(extent(sign * Vector::x()), extent(sign * Vector::y())))
}

/// The sheets from left to right, and in rows if they are many. The first stays where it is.
pub fn side_by_side(packing: &Packing, layout: &Layout) -> Vec<Sheet> {
    let sheet = |(number, items)| Sheet {
        shift: Vector::zeros(),
        items,
        keep_outs: packing.instance().keep_outs_on(number),
    };
    let mut sheets: Vec<Sheet> = packing.sheets().into_iter().map(sheet).collect();
    if sheets.len() > 1 {
        let walls = layout.region.placed();
        let keep_outs = sheets.iter().flat_map(|sheet| &sheet.keep_outs).map(|(_, region)| region);
        let [least, most] = extents(layout.items.iter().chain([&walls]).chain(keep_outs));
        let size = most - least;
        let pitch = size.map(|side| to_figures(side + 0.08 * size.max(), 3));
        let columns =
            (2.0 * sheets.len() as f64 * pitch.y / pitch.x).sqrt().ceil().max(3.0) as usize;
        for (place, sheet) in sheets.iter_mut().enumerate() {
            let cell = Vector::new((place % columns) as f64, -((place / columns) as f64));
            sheet.shift = cell.component_mul(&pitch);
        }
    }
    sheets
}

/// What a drawn shape is. Keep-outs and items have their indices.
#[derive(Clone, Copy)]
pub enum Cut {
    Container,
    KeepOut(usize),
    Item(usize),
}

/// Each sheet with its keep-outs, and then the items in their order.
pub fn cuts(packing: &Packing, layout: &Layout) -> Vec<(Cut, Placed)> {
    let (mut cuts, mut shifts) = (Vec::new(), vec![Vector::zeros(); layout.items.len()]);
    let shifted = |placed: &Placed, shift: Vector| Placed {
        shape: placed.shape.clone(),
        pose: Pose { center: placed.pose.center + shift, ..placed.pose },
    };
    let walls = layout.region.placed();
    for Sheet { shift, items, keep_outs } in side_by_side(packing, layout) {
        cuts.push((Cut::Container, shifted(&walls, shift)));
        cuts.extend(keep_outs.iter().map(|(k, region)| (Cut::KeepOut(*k), shifted(region, shift))));
        items.into_iter().for_each(|index| shifts[index] = shift);
    }
    let items = layout.items.iter().zip(shifts).map(|(item, shift)| shifted(item, shift));
    cuts.extend((0..).map(Cut::Item).zip(items));
    cuts
}

/// The packing's YAML, compressed by gzip.
pub fn record_of(packing: &Packing) -> io::Result<Vec<u8>> {
    let mut sink = io::BufWriter::new(GzEncoder::new(Vec::new(), Compression::fast()));
    let content = Content { instance: packing.instance(), placements: packing.placements() };
    write_yaml(content, &mut sink)?;
    sink.into_inner()?.finish()
}

/// The YAML in a record, unless that is damaged or past the limit on a file's size.
pub fn text_of_record(record: &[u8]) -> Option<String> {
    let mut text = String::new();
    let length = GzDecoder::new(record).take(MAX_FILE_BYTES).read_to_string(&mut text).ok()?;
    (length < MAX_FILE_BYTES as usize).then_some(text)
}
