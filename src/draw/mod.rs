//! Pictures of packings: SVG, PNG, an interactive page, and DXF for cutting.
//!
//! `figure` tells the kinds of item apart, and `container` the kinds of container.

mod colour;
mod container;
mod dxf;
mod egg;
mod figure;
mod frame;
mod inset;
pub mod markup;
mod numbers;
mod outline;
mod page;
mod png;
mod polygon;
mod rules;
mod shapes;
mod svg;
mod violations;
mod window;

use std::collections::HashSet;

use crate::contacts::{Contact, TooManyContacts, of_sheets, tight_contacts};
use crate::formats::cutting::{Sheet, extents, side_by_side};
use crate::geometry::{Layout, Pose, Vector};
use crate::problem::Packing;
use crate::verify::faithful_layout;
use frame::Frame;
use inset::Inset;
use shapes::Shapes;

/// The longer side of an SVG file in pixels, unless another is asked for.
pub const SVG_PIXELS: u32 = 800;
/// A gap of at most this share of the container's circumradius is drawn as a contact.
const CONTACT_GAP: f64 = 1e-6;

/// A place where an item meets another, or a wall.
struct Mark {
    items: Vec<usize>,
    point: Vector,
}

/// A packing, and what to show with it.
pub struct Picture<'a> {
    packing: &'a Packing,
    /// About the container's centre, and turned as in the file.
    layout: Layout,
    /// That of the first sheet, and of the whole picture.
    frame: Frame,
    /// Their keep-outs are in the layout's coordinates.
    sheets: Vec<Sheet>,
    /// Each item's place in `sheets`.
    sheet_of: Vec<u32>,
    /// The container's centre in the file.
    origin: Vector,
    shapes: Shapes,
    labels: bool,
    contacts: Vec<Mark>,
    violations: Vec<Mark>,
    /// The items that have a violation.
    violating: HashSet<usize>,
    inset: Option<Inset>,
}

impl<'a> Picture<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        let layout = faithful_layout(packing);
        let (mut sheets, origin) = (side_by_side(packing, &layout), layout.region.center);
        let layout = layout.moved_to(Pose { center: Vector::zeros(), theta: layout.region.theta });
        let (mut sheet_of, walls) = (vec![0; layout.items.len()], layout.region.placed());
        let mut corners = [Vector::repeat(f64::MAX), Vector::repeat(f64::MIN)];
        for (place, Sheet { shift, items, keep_outs }) in (0..).zip(&mut sheets) {
            items.iter().for_each(|&index| sheet_of[index] = place);
            keep_outs.iter_mut().for_each(|(_, region)| region.pose.center -= origin);
            let shapes = items.iter().map(|&index| &layout.items[index]).chain([&walls]);
            let [least, most] = extents(shapes.chain(keep_outs.iter().map(|(_, region)| region)));
            corners = [corners[0].inf(&(least + *shift)), corners[1].sup(&(most + *shift))];
        }
        let frame = Frame::around(corners);
        // What release 1 could draw keeps the plain elements that scripts may expect of it.
        let may_share = packing.version() > 1;
        Self {
            packing,
            shapes: Shapes::new(&layout.items, frame.scale, may_share),
            frame,
            sheets,
            sheet_of,
            origin,
            layout,
            labels: false,
            contacts: Vec::new(),
            violations: Vec::new(),
            violating: HashSet::new(),
            inset: None,
        }
    }

    /// Shows each item's number and name.
    pub fn add_labels(&mut self) {
        self.labels = true;
    }

    /// Shows where items touch each other and the walls.
    pub fn add_contacts(&mut self) -> Result<(), TooManyContacts> {
        let slack = CONTACT_GAP * self.layout.region.circumradius();
        self.contacts = self.marks(slack)?;
        Ok(())
    }

    /// Where a gap on any sheet exceeds its margin or clearance by at most `slack`.
    fn marks(&self, slack: f64) -> Result<Vec<Mark>, TooManyContacts> {
        // Keep-outs are found in the file's coordinates.
        let has_keep_outs = !self.packing.instance().keep_outs().is_empty();
        let center = if has_keep_outs { self.origin } else { Vector::zeros() };
        let layout = self.layout.moved_to(Pose { center, theta: self.layout.region.theta });
        let found = of_sheets(self.packing, &layout, |sheet| tight_contacts(sheet, slack), slack)?;
        let mark =
            |it: &Contact| Mark { items: it.touch.items().to_vec(), point: it.point - center };
        Ok(found.iter().map(mark).collect())
    }

    fn sheet_of(&self, item: usize) -> &Sheet {
        &self.sheets[self.sheet_of[item] as usize]
    }

    /// The frame of an item's sheet.
    fn frame_of(&self, item: usize) -> Frame {
        self.frame.shifted(self.sheet_of(item).shift)
    }

    fn frames(&self) -> impl Iterator<Item = Frame> {
        self.sheets.iter().map(|sheet| self.frame.shifted(sheet.shift))
    }

    fn title(&self) -> String {
        let count = self.layout.items.len();
        let unnamed = || format!("A packing of {count} item{}", if count == 1 { "" } else { "s" });
        self.packing.instance().name().map_or_else(unnamed, str::to_owned)
    }
}
