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
mod page;
mod png;
mod polygon;
mod rules;
mod shapes;
mod svg;
mod violations;
mod window;

use std::collections::HashSet;

use crate::contacts::{Contact, TooManyContacts, tight_contacts};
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

impl From<&Contact> for Mark {
    fn from(contact: &Contact) -> Self {
        Self { items: contact.touch.items().to_vec(), point: contact.point }
    }
}

/// A packing, and what to show with it.
pub struct Picture<'a> {
    packing: &'a Packing,
    /// About the container's centre, and turned as in the file.
    layout: Layout,
    frame: Frame,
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
        let layout = layout.moved_to(Pose { center: Vector::zeros(), theta: layout.region.theta });
        let frame = Frame::around(&container::outline(&layout.region), &layout.items);
        // What release 1 could draw keeps the plain elements that scripts may expect of it.
        let may_share = packing.version() > 1;
        Self {
            packing,
            shapes: Shapes::new(&layout.items, frame.scale, may_share),
            frame,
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
        self.contacts = tight_contacts(&self.layout, slack)?.iter().map(Mark::from).collect();
        Ok(())
    }

    fn title(&self) -> String {
        let count = self.layout.items.len();
        let unnamed = || format!("A packing of {count} item{}", if count == 1 { "" } else { "s" });
        self.packing.instance().name().map_or_else(unnamed, str::to_owned)
    }
}
