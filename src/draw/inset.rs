//! The worst violation, magnified until it can be seen.

use std::io::{self, Write};

use super::colour::{INK, KEPT_FREE, VIOLATION};
use super::container;
use super::figure::figure;
use super::frame::{Frame, MARGIN, flipped};
use super::markup::{Point, RING, circle, open, polygon, write_text};
use super::shapes::DOT;
use super::window::{Window, square};
use crate::geometry::{Placed, Pose, Region, Vector};
use crate::pieces::cut;
use crate::problem::digits::{figures, to_figures};
use crate::verify::Offender;
use crate::wording::{describe_bounds, describe_offence};

/// The size of the inset with its caption, and half the side of its window, in a picture's units.
pub const PANEL: Vector = Vector::new(2.0 * (HALF + MARGIN), 2.0 * (HALF + MARGIN) + 68.0);
const HALF: f64 = 150.0;
/// How deep the violation is drawn.
const DRAWN_DEPTH: f64 = 40.0;
/// A depth below this share of the coordinates is lost in their rounding.
const RESOLUTION: f64 = 1e-12;

/// A shape and its holes, as polygons.
type Rings = Vec<Vec<Vector>>;

/// An item with its fill.
pub type Filled<'a> = (&'a Placed, u32);

/// Where an item comes too near to another, or to the wall.
pub struct Site<'a> {
    pub item: Filled<'a>,
    pub other: Opposite<'a>,
    /// On the item's boundary.
    pub spot: Vector,
    /// The item's unit normal there.
    pub outward: Vector,
    /// The clearance or the margin that applies, or 0.
    pub required: f64,
}

#[derive(Clone, Copy)]
pub enum Opposite<'a> {
    Item(Filled<'a>),
    Wall(&'a Region),
}

/// An item and what it offends, as polygons about the window's centre.
pub struct Inset {
    /// An item of the offence, which tells its sheet.
    pub item: usize,
    /// The violation's place in the layout.
    spot: Vector,
    /// The item, with the gap that it must keep if there is one.
    claimed: Rings,
    /// The item without that gap, if there is one.
    bare: Option<Rings>,
    fill: u32,
    /// The other item, the container, or the item at an allowed angle.
    other: Rings,
    /// The other item's fill. Nothing else has one.
    other_fill: Option<u32>,
    /// The items that are points, and have no outline.
    dots: Vec<Vector>,
    /// The offence, its depth and the magnification.
    caption: [String; 3],
}

impl Inset {
    /// Magnifies an overlap, a protrusion or a narrow gap. The picture has `scale` units a length.
    pub fn of_gap(offender: &Offender, site: &Site, scale: f64) -> Self {
        let Site { item: (item, fill), other, spot, outward, required } = *site;
        let depth = offender.depth.lower;
        let zoom = (DRAWN_DEPTH / (depth * scale)).max(2.0);
        let half = HALF / (zoom * scale);
        let center = spot + outward * required - outward * (depth / 2.0).min(half / 2.0);
        let window = Window { center, half };
        let other_item = match other {
            Opposite::Item(filled) => Some(filled),
            Opposite::Wall(_) => None,
        };
        let extent = spot.amax() + figure(&item.shape).half_sizes()[1] + required;
        let (mut bare, mut dots) = (Vec::new(), Vec::new());
        let [claimed, opposite] = if depth < RESOLUTION * extent {
            straight_edges(outward, other_item.is_some())
        } else {
            bare = shown(item, 0.0, &window);
            let items = [item].into_iter().chain(other_item.map(|(other, _)| other));
            dots.extend(items.filter_map(|item| dot(item, &window)));
            let opposite = match other {
                Opposite::Item((other, _)) => shown(other, 0.0, &window),
                Opposite::Wall(region) => magnified(container::within(region, &window), &window),
            };
            [shown(item, required, &window), opposite]
        };
        let magnification = match zoom {
            ..1000.0 => format!("magnified {zoom:.0} times"),
            ..f64::INFINITY => format!("magnified {zoom:.1e} times"),
            _ => "magnified more than 1e300 times".to_owned(),
        };
        Self {
            item: offender.offence.items()[0],
            spot,
            claimed,
            bare: (required > 0.0).then_some(bare),
            fill,
            other: opposite,
            other_fill: other_item.map(|(_, fill)| fill),
            dots,
            caption: caption(offender, magnification),
        }
    }

    /// Shows a whole item over its outline at the nearest `allowed` angle, which is in radians.
    pub fn of_turn(offender: &Offender, (item, fill): Filled, allowed: f64) -> Self {
        let spot = item.pose.to_world(item.shape.interior_point());
        let shape = item.shape.centered();
        let window = Window { center: spot, half: 1.1 * shape.reach() };
        let miss = to_figures((offender.depth.lower / item.shape.reach()).to_degrees(), 4);
        let angles = format!("{}° from {}°", figures(miss), figures(allowed.to_degrees()));
        let upright = Placed { shape, pose: Pose { center: spot, theta: allowed } };
        Self {
            item: offender.offence.items()[0],
            spot,
            claimed: shown(item, 0.0, &window),
            bare: None,
            fill,
            other: shown(&upright, 0.0, &window),
            other_fill: None,
            dots: Vec::new(),
            caption: caption(offender, angles),
        }
    }

    /// Draws the inset to the right of the packing, with a line to the place that it shows.
    pub fn write_beside(&self, sink: &mut dyn Write, frame: &Frame) -> io::Result<()> {
        let spot = frame.place(self.spot);
        let top = (spot.y - HALF - MARGIN).min(frame.size.y - PANEL.y).max(0.0);
        let edge = Vector::new(frame.size.x + MARGIN, top + MARGIN + HALF);
        let ring = 1.27 * RING;
        let start = spot + (edge - spot).normalize() * ring;
        writeln!(sink, r#"<g class="leader" fill="none" stroke="{INK}">"#)?;
        writeln!(sink, "<{}/>", circle(spot, ring))?;
        writeln!(
            sink,
            r#"<path d="M{}L{}" stroke-dasharray="5 4"/></g>"#,
            Point(start),
            Point(edge)
        )?;
        self.write(sink, Vector::new(frame.size.x, top))
    }

    /// The inset alone, as an element for a page.
    pub fn inline_svg(&self) -> io::Result<String> {
        let mut text = Vec::new();
        open(&mut text, PANEL, PANEL, &self.caption[..2].join(" "))?;
        self.write(&mut text, Vector::zeros())?;
        Ok(String::from_utf8_lossy(&text).into_owned() + "</svg>")
    }

    fn write(&self, sink: &mut dyn Write, corner: Vector) -> io::Result<()> {
        let path = |rings: &Rings| {
            let ring =
                |ring: &Vec<_>| polygon(&ring.iter().copied().map(flipped).collect::<Vec<_>>());
            rings.iter().map(ring).collect::<String>()
        };
        let [window, item, other] = [&vec![square(HALF)], &self.claimed, &self.other].map(path);
        let own_fill = format!("#{:06x}", self.fill);
        let fill = if self.bare.is_some() { KEPT_FREE } else { &own_fill };
        // An item offends where it is inside another item, but outside the container.
        let (ground, other_fill, outside, inside) = match self.other_fill {
            Some(other_fill) => ("#fff", format!("#{other_fill:06x}"), fill, VIOLATION),
            None => ("#e4e6ea", "#fff".to_owned(), VIOLATION, fill),
        };
        let center = Point(corner.add_scalar(MARGIN + HALF));
        writeln!(
            sink,
            r#"<g class="inset" transform="translate({center})">
<clipPath id="offended"><path d="{other}"/></clipPath>
<path d="{window}" fill="{ground}"/>
<path d="{other}" fill="{other_fill}"/>
<path d="{item}" fill="{outside}"/>
<path d="{item}" fill="{inside}" clip-path="url(#offended)"/>
<path d="{item}{other}{window}" fill="none" stroke="{INK}" stroke-width="1.2"/>"#
        )?;
        if let Some(bare) = self.bare.as_ref().map(path) {
            writeln!(
                sink,
                r#"<path d="{bare}" fill="{own_fill}" fill-opacity="0.75" stroke="{INK}"/>"#
            )?;
        }
        writeln!(sink, r#"<g fill="{INK}" text-anchor="middle">"#)?;
        for &dot in &self.dots {
            writeln!(sink, "<{}/>", circle(flipped(dot), 2.0 * DOT))?;
        }
        for (row, line) in [24.0, 44.0, 64.0].into_iter().zip(&self.caption) {
            let size = (3.4 * HALF / line.len() as f64).min(15.0);
            write_text(sink, Vector::new(0.0, HALF + row), size, line)?;
        }
        writeln!(sink, "</g></g>")
    }
}

/// An item and its opposite at a magnification that leaves no curvature to see.
fn straight_edges(outward: Vector, opposite_is_item: bool) -> [Rings; 2] {
    let window = square(HALF);
    let sign = if opposite_is_item { -1.0 } else { 1.0 };
    [
        cut(&window, outward, DRAWN_DEPTH / 2.0),
        cut(&window, sign * outward, -sign * DRAWN_DEPTH / 2.0),
    ]
    .map(|ring| vec![ring])
}

fn caption(offender: &Offender, last_line: String) -> [String; 3] {
    [describe_offence(offender), format!("by {}", describe_bounds(offender.depth)), last_line]
}

/// What the window shows of an item that is grown by `offset`.
fn shown(item: &Placed, offset: f64, window: &Window) -> Rings {
    magnified(window.clip(figure(&item.shape).trace(item.pose, offset, window)), window)
}

/// Where the window shows an item, if it is a point.
fn dot(item: &Placed, window: &Window) -> Option<Vector> {
    let place = (item.pose.center - window.center) / window.half * HALF;
    (item.shape.disc_radius() == Some(0.0) && place.amax() <= HALF).then_some(place)
}

fn magnified(mut rings: Rings, window: &Window) -> Rings {
    rings.iter_mut().flatten().for_each(|corner| *corner = *corner / window.half * HALF);
    rings
}
