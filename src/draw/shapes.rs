//! The distinct shapes of a picture, each worked out once.

use std::borrow::Cow;
use std::io::{self, Write};

use super::colour;
use super::figure::{Element, compare, figure};
use super::frame::Frame;
use super::markup::{circle, id_of};
use crate::geometry::{ItemShape, Placed, Pose, Vector};

/// The radius of the dot that stands for a point, in the picture's units.
pub const DOT: f64 = 2.5;
/// A repeated outline of more bytes than this is written once. Plain elements suit more programs.
const LONGEST_REPEATED: usize = 200;

pub struct Shapes {
    distinct: Vec<Drawn>,
    /// Each item's index in `distinct`.
    of_item: Vec<u32>,
    /// The elements that items refer to.
    definitions: Vec<String>,
}

/// One shape, in the picture's units.
pub struct Drawn {
    /// About its interior point, since viewers have too few digits for a distant origin.
    shape: ItemShape,
    /// That point in the item's frame, in the layout's units.
    interior: Vector,
    /// Kept if several items have the shape.
    element: Option<Element>,
    pub half_sizes: [f64; 2],
    pub fill: u32,
}

impl Shapes {
    pub fn new(items: &[Placed], scale: f64, may_share: bool) -> Self {
        let shape = |index: usize| &items[index].shape;
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_unstable_by(|&one, &other| compare(shape(one), shape(other)));
        let alike = order.chunk_by(|&one, &other| shape(one) == shape(other));
        let mut groups: Vec<_> = alike.map(|group| (shape(group[0]).area(), group)).collect();
        groups.sort_by(|one, other| other.0.total_cmp(&one.0));

        let (mut of_item, mut definitions) = (vec![0; items.len()], Vec::new());
        let draw = |(rank, (_, group)): (usize, &(f64, &[usize]))| {
            group.iter().for_each(|&index| of_item[index] = rank as u32);
            let interior = figure(shape(group[0])).middle();
            let drawn = match shape(group[0]) {
                ItemShape::Outline(outline) => outline.about(interior).scaled(scale).into(),
                convex => convex.centered().scaled(scale),
            };
            let mut element = (group.len() > 1).then(|| figure(&drawn).element());
            if let Some(Element::Turned(text)) = &mut element
                && may_share
                && text.len() > LONGEST_REPEATED
            {
                let id = id_of(text);
                definitions.push(format!(r#"<{text} id="{id}" class="shared"/>"#));
                *text = format!(r##"use xlink:href="#{id}""##);
            }
            Drawn {
                interior,
                element,
                half_sizes: figure(&drawn).half_sizes(),
                shape: drawn,
                fill: colour::fill(rank, groups.len()),
            }
        };
        let distinct = groups.iter().enumerate().map(draw).collect();
        Self { distinct, of_item, definitions }
    }

    pub fn of(&self, item: usize) -> &Drawn {
        &self.distinct[self.of_item[item] as usize]
    }

    /// The place of an item's shape among the distinct ones, from the largest.
    pub fn rank_of(&self, item: usize) -> u32 {
        self.of_item[item]
    }

    /// The attribute that a group of items needs, with a space before it, or nothing.
    pub fn namespace(&self) -> &'static str {
        // Older editors know `href` only in this namespace.
        if self.definitions.is_empty() {
            ""
        } else {
            r#" xmlns:xlink="http://www.w3.org/1999/xlink""#
        }
    }

    pub fn write_definitions(&self, sink: &mut dyn Write) -> io::Result<()> {
        self.definitions.iter().try_for_each(|element| writeln!(sink, "<defs>{element}</defs>"))
    }
}

impl Drawn {
    /// As [`Self::element_at`], for a shape that is no item's.
    pub fn alone(placed: &Placed, frame: &Frame) -> String {
        let shapes = Shapes::new(std::slice::from_ref(placed), frame.scale, false);
        shapes.of(0).element_at(placed.pose, frame)
    }

    pub fn is_point(&self) -> bool {
        self.half_sizes[1] == 0.0
    }

    /// Half its length, as far as marks and lines are concerned. A point's are those of a small item.
    pub fn half_length(&self) -> f64 {
        if self.is_point() { 8.0 * DOT } else { self.half_sizes[1] }
    }

    /// The pose of the interior point of an item at `pose`.
    pub fn middle(&self, pose: Pose) -> Pose {
        pose.of(Pose::at(self.interior))
    }

    /// The name and the geometry of the element for an item at `pose`.
    pub fn element_at(&self, pose: Pose, frame: &Frame) -> String {
        let afresh = || Cow::Owned(figure(&self.shape).element());
        let middle = self.middle(pose);
        match &*self.element.as_ref().map_or_else(afresh, Cow::Borrowed) {
            Element::Circle { radius } => {
                circle(frame.place(middle.center), if self.is_point() { DOT } else { *radius })
            }
            Element::Turned(text) => format!("{text} {}", frame.transform(middle)),
        }
    }
}
