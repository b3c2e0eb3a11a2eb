//! The packing that a DXF of ours has on record.

use std::path::Path;

use super::native::yaml::read_yaml;
use crate::formats::build::Reading;
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{Drawing, place_of};
use crate::formats::write::cutting::{cuts, text_of_record};
use crate::geometry::{Contour, Vector, left_of, unit};
use crate::problem::{Document, Number, Packing};

/// The rounding that writing and reading may add, as a share of the coordinates.
const ROUNDING: f64 = 2e-14;

/// The recorded packing, if the drawing shows that and no other shape. Whoever edits a drawing
/// leaves its record as it was.
pub fn recorded_packing(drawing: &Drawing) -> Option<Packing> {
    let options = ReadOptions::default();
    let mut reading = Reading::new(Path::new(""), &options);
    read_yaml(&text_of_record(drawing.record.as_ref()?)?, &mut reading).ok()?;
    let Document::Packing(packing) = reading.finish().ok()?.document else { return None };
    shows(drawing, &packing).then_some(packing)
}

fn shows(drawing: &Drawing, packing: &Packing) -> bool {
    let (mut ovals, mut strokes) = (drawing.ovals.iter(), drawing.strokes.iter());
    let mut points = drawing.points.iter();
    let mut is_next = |contour: Contour, error: f64| {
        let is_near = |one: Vector, other: Vector| (one - other).amax() <= error;
        let (center, major, ratio) = match contour {
            Contour::Circle { center, radius: 0.0 } => {
                return points.next().is_some_and(|point| is_near(*point, center));
            }
            Contour::Circle { center, radius } => (center, Vector::x() * radius, 1.0),
            Contour::Ellipse { center, major, ratio } => (center, major, ratio),
            Contour::Rings(rings) => {
                let is_same = |(drawn, (point, bulge)): (&[Number; 3], &(Vector, f64))| {
                    is_near(place_of(drawn), *point)
                        && (drawn[2].value() - bulge).abs() <= ROUNDING * bulge.abs().max(1.0)
                };
                return rings.iter().all(|ring| {
                    let drawn = strokes.next().filter(|it| it.is_closed && it.width == 0.0);
                    drawn.is_some_and(|drawn| {
                        drawn.vertices.len() == ring.len() + 1
                            && drawn.vertices.iter().zip(ring).all(is_same)
                    })
                });
            }
        };
        // Five tangents fix an ellipse.
        ovals.next().is_some_and(|oval| {
            [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(unit).into_iter().all(|normal| {
                let reach = normal.dot(&major).hypot(ratio * normal.dot(&left_of(major)));
                (oval.support(normal) - normal.dot(&center) - reach).abs() <= error
            })
        })
    };
    let cuts = cuts(packing, &packing.layout());
    let are_drawn = cuts.chunk_by(|(_, one), (_, other)| one.shape == other.shape).all(|run| {
        let (contour, reach) = (Contour::of(&run[0].1.shape), run[0].1.shape.reach());
        let mut poses = run.iter().map(|(_, placed)| placed.pose);
        poses.all(|pose| is_next(contour.at(pose), ROUNDING * (pose.center.amax() + reach)))
    });
    are_drawn && ovals.next().is_none() && strokes.next().is_none() && points.next().is_none()
}
