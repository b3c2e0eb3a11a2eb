//! Seeded property tests: what each format is given comes back from it.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use proptest::{collection, option};

use super::read::read_bytes;
use super::write::adapt::{Margin, adapt, obstacle};
use super::write::content::Content;
use super::write::{ampl, writer_of};
use super::{Format, ReadOptions, parse_container, parse_item, placement_of};
use crate::geometry::ContainerShape;
use crate::problem::{
    Angle, Container, Document, ExactEgg, Instance, Item, Number, Packing, Placement, Size, Spacing,
};

/// Writes a document, and reads it back with nothing but the content to tell the format from.
pub fn through(format: Format, document: &Document) -> Document {
    let mut bytes = Vec::new();
    writer_of(format).unwrap()(Content::of(document), &mut bytes).unwrap();
    let container = (format == Format::Shp).then(|| document.instance().container().clone());
    let options = ReadOptions { container, ..ReadOptions::default() };
    let text = String::from_utf8_lossy(&bytes).into_owned();
    read_bytes(bytes, Path::new("-"), &options)
        .unwrap_or_else(|fault| panic!("{fault:?} in {text}"))
        .document
}

fn length() -> impl Strategy<Value = Number> {
    r"[1-9](\.[0-9]{1,40})?([eE]-[0-9])?|[1-9]/[1-9][0-9]?".prop_map(|text| text.parse().unwrap())
}

fn signed() -> impl Strategy<Value = Number> {
    r"-?[01](\.[0-9]{1,40})?(e-[0-9]{1,3})?|-?1/[1-9]".prop_map(|text| text.parse().unwrap())
}

fn name() -> impl Strategy<Value = Option<String>> {
    let awkward =
        r##"([-=+@'" ,;:#\\\[\]{}\t\r\n\x00\x{85}\x{2028}\x{feff}a1é]|null|items:|param ){0,6}"##;
    option::of(prop_oneof![awkward, any::<String>()])
}

fn container() -> impl Strategy<Value = Container> {
    let parts = (0..6, 3..8u32, length(), length(), option::of([signed(), signed()]));
    parts.prop_map(|(kind, sides, width, height, center)| {
        let (shape, size) = match kind {
            0 => (ContainerShape::Polygon { sides }, Some(Size::Apothem(width))),
            1 => (ContainerShape::Polygon { sides }, Some(Size::Circumradius(width))),
            2 => (ContainerShape::Polygon { sides }, Some(Size::Side(width))),
            3 => (ContainerShape::Rectangle, Some(Size::Rectangle { width, height })),
            4 => (ContainerShape::Circle, Some(Size::Radius(width))),
            _ => (ContainerShape::Circle, None),
        };
        Container::new(shape, size, center).unwrap()
    })
}

fn document() -> impl Strategy<Value = Document> {
    let egg = option::weighted(0.2, (length(), 1..=32u32, signed()));
    let row = (length(), egg, name(), [signed(), signed(), signed()], 1..3usize);
    let parts = (name(), container(), collection::vec(row, 1..5), prop::bool::weighted(0.7));
    parts.prop_map(|(title, container, rows, is_packing)| {
        let (mut items, mut placements) = (Vec::new(), Vec::new());
        for (a, egg, name, [x, y, theta], copies) in rows {
            let item = match egg {
                Some((b, half_p, t)) => Item::new(a, b, 2 * half_p, t),
                None => Item::circle(a),
            };
            items.extend(vec![item.unwrap().named(name.map(Into::into)); copies]);
            placements.extend(vec![Placement::new(x, y, theta).unwrap(); copies]);
        }
        let instance = Instance::new(title, container, items).unwrap();
        match is_packing {
            true => Document::Packing(Packing::new(instance, placements).unwrap()),
            false => Document::Instance(instance),
        }
    })
}

/// Fills each `#` of a mapping with one of the lengths.
fn filled(template: &str, lengths: &[Number]) -> String {
    lengths.iter().fold(template.to_owned(), |text, length| text.replacen('#', length.text(), 1))
}

fn any_container() -> impl Strategy<Value = Container> {
    let sizes = prop::sample::select(vec![
        "shape: ellipse, a: #, b: #",
        "shape: ellipse, aspect: #",
        "shape: rectangle, height: #",
        "shape: rectangle, max_width: #, max_height: #",
        "shape: pentagon, side: #",
        "vertices: [[0, 0], [#, 0], [0, 1], [0, 0]], scale: #",
        "vertices: [[0, 0, 0.5], [#, 0], [0, 1]]",
        "shape: circle, radius: 9, holes: [[[0, 0], [1, 0], [0, 1]]]",
        "shape: rectangle, width: #, height: #, free: height",
    ]);
    let places =
        prop::sample::select(vec!["", "center: fit", "center: [1, 2], theta_deg: #", "theta: -#"]);
    (sizes, places, [length(), length(), length()]).prop_map(|(size, place, lengths)| {
        parse_container(&filled(&format!("{{{size}, {place}}}"), &lengths)).unwrap()
    })
}

fn any_item() -> impl Strategy<Value = Item> {
    let shapes = prop::sample::select(vec![
        "{r: #}",
        "{a: #, b: #, p: 2.5}",
        "{shape: rectangle, width: #, height: #, corner_radius: 1e-11}",
        "{shape: polygon, sides: 7, apothem: #}",
        "{shape: square, circumradius: #}",
        "{vertices: [[0, 0], [0, #], [#, 0]]}",
        "{vertices: [[-1, -1], [#, -1], [-0.5, -0.5], [-1, #]]}",
        "{vertices: [[20, 0, 1], [-20, 0, 1]], holes: [[[#, 0, -1], [0, 0, -0.5]], [[0, 11], [1, 11], [0, 12]]]}",
    ]);
    let rotations = option::of(collection::vec(signed(), 1..4));
    (shapes, [length(), length()], rotations, name()).prop_map(|(shape, lengths, angles, name)| {
        let item = parse_item(&filled(shape, &lengths)).unwrap().item;
        item.named(name.map(Into::into)).with_rotations(angles.map(Into::into)).unwrap()
    })
}

/// A document with any shapes, container and rules.
fn ruled_document() -> impl Strategy<Value = Document> {
    let row = (any_item(), [signed(), signed(), signed()], any::<[bool; 2]>(), 1..3usize);
    let row = (row, option::weighted(0.3, 1..4u32), prop::bool::weighted(0.2));
    let gap = || option::of(length()).prop_map(|gap| gap.unwrap_or(Number::ZERO));
    let parts = (any_container(), collection::vec(row, 1..5), [gap(), gap()], any::<bool>());
    parts.prop_map(|(container, rows, [clearance, margin], is_packing)| {
        let (mut items, mut placements) = (Vec::new(), Vec::new());
        for ((item, [x, y, angle], [in_degrees, is_fixed], copies), sheet, is_kept_out) in rows {
            let angle = if in_degrees { Angle::Degrees(angle) } else { Angle::Radians(angle) };
            let item = if is_kept_out { item.with_rotations(None).unwrap() } else { item };
            let placement = placement_of(&item, x, y, angle).unwrap();
            let placement =
                sheet.iter().fold(placement, |at, &it| at.on_sheet(&it.into()).unwrap());
            if is_kept_out && !items.is_empty() {
                items.push(item.kept_out_at(placement));
                continue;
            }
            items.extend(vec![item.with_fixed_pose(is_fixed.then(|| placement.clone())); copies]);
            placements.extend(vec![placement; copies]);
        }
        let is_packing = is_packing || items.iter().all(|item| item.fixed_pose().is_some());
        let instance = Instance::new(None, container, items).unwrap();
        let instance = instance.with_spacing(Spacing::new(clearance, margin).unwrap());
        match is_packing {
            true => Document::Packing(Packing::new(instance, placements).unwrap()),
            false => Document::Instance(instance),
        }
    })
}

/// The axes and centres.
fn lengths(document: &Document) -> Vec<&Number> {
    let content = Content::of(document);
    let axes = content.eggs().flat_map(|egg| [egg.a(), egg.b()]);
    axes.chain(content.placements.iter().flat_map(|at| [at.x(), at.y()])).collect()
}

fn holds(format: Format, document: &Document) -> bool {
    let (is_packing, instance) = (document.packing().is_some(), document.instance());
    obstacle(format, instance).is_none()
        && match format {
            Format::Shp => !is_packing,
            Format::Ampl => true,
            _ => is_packing && instance.container().size().is_some(),
        }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::with_cases(400) })]

    #[test]
    fn our_formats_keep_everything(document in document()) {
        for format in [Format::Yaml, Format::Json, Format::Csv, Format::Tsv] {
            prop_assert_eq!(&through(format, &document), &document, "{}", format);
        }
    }

    #[test]
    fn our_formats_keep_every_shape_and_rule(document in ruled_document()) {
        let content = Content::of(&document);
        let ampl = (content.version() >= 2 && !ampl::needs_quotients(content)).then_some(Format::Ampl);
        for format in [Format::Yaml, Format::Json, Format::Csv, Format::Tsv].into_iter().chain(ampl) {
            prop_assert_eq!(&through(format, &document), &document, "{}", format);
        }
    }

    #[test]
    fn other_formats_keep_every_digit_once_adapted(original in document()) {
        for format in [Format::Pac, Format::Shp, Format::Ampl, Format::Packomania] {
            if !holds(format, &original) {
                continue;
            }
            let adapted = adapt(format, Content::of(&original), Margin::None).unwrap();
            let written = adapted.document.as_ref().unwrap_or(&original);
            let back = through(format, written);
            prop_assert_eq!(lengths(&back), lengths(written), "{}", format);
            let eggs = |of| Content::of(of).eggs().map(ExactEgg::nearest).collect::<Vec<_>>();
            prop_assert_eq!(eggs(&back), eggs(written));
            prop_assert_eq!(back.instance().container().region(), written.instance().container().region());
            prop_assert!(adapt(format, Content::of(written), Margin::Shrink).unwrap().document.is_none());
            if format != Format::Packomania {
                for (old, new) in lengths(&original).into_iter().zip(lengths(&back)) {
                    prop_assert!(old == new || old.is_fraction() && old.value() == new.value());
                }
            }
            if format == Format::Ampl {
                let names = |of: &Document| of.instance().items().iter().map(|item| item.name().map(String::from)).collect::<Vec<_>>();
                prop_assert_eq!(names(&back), names(&original));
                prop_assert_eq!(back.instance().name(), original.instance().name());
            }
        }
    }

    #[test]
    fn rescaling_keeps_the_picture(original in document()) {
        if let Some(packing) = original.packing().filter(|_| holds(Format::Packomania, &original)) {
            let adapted = adapt(Format::Packomania, Content::of(&original), Margin::Shrink).unwrap();
            let new = adapted.document.as_ref().unwrap_or(&original).packing().unwrap().layout();
            let factor = packing.layout().region.stretch.x / new.region.stretch.x;
            for (old, new) in packing.layout().centered().items.iter().zip(new.scaled(factor).items) {
                prop_assert!((old.shape.reach() / new.shape.reach() - 1.0).abs() < 1e-14);
                prop_assert!((old.pose.center - new.pose.center).norm() < 1e-14);
            }
        }
    }
}
