//! The tables of ellipses that image programs write, and how each one measures them.
//!
//! All three give whole axes. We keep their coordinates, so x is the pixel's column and y its row.

use crate::formats::build::{Column, Field, MOST_RADIANS};
use crate::formats::infer::evidence::Evidence;
use crate::formats::options::Axes;
use crate::formats::syntax::fold;

/// The headings for OpenCV's `((x, y), (width, height), angle)`, flattened.
pub const OPENCV_HEADINGS: [&str; 5] =
    ["center.x", "center.y", "size.width", "size.height", "angle"];

pub struct Program {
    pub name: &'static str,
    /// The table's columns, as the program means them.
    pub columns: Vec<Column>,
    /// Whether its angles run from the x axis away from the y axis.
    pub is_clockwise: bool,
    pub convention: &'static str,
}

/// The program that wrote a table, if its headings and numbers show that.
pub fn identify_program(table: Evidence) -> Option<Program> {
    imagej(table).or_else(|| scikit_image(table)).or_else(|| opencv(table))
}

/// ImageJ measures anticlockwise on the screen, where y runs downwards.
fn imagej(table: Evidence) -> Option<Program> {
    const OWN: [&str; 9] = ["", "Area", "Mean", "XM", "Perim.", "BX", "Circ.", "Feret", "AR"];
    let headings = table.headings;
    let find = |run: &[&str]| headings.windows(run.len()).position(|window| window == run);
    let major = find(&["Major", "Minor", "Angle"])?;
    let x = find(&["X", "Y"]).or(find(&["XM", "YM"])).filter(|x| *x < major)?;
    // Anyone might choose those five headings, so something more must point to ImageJ.
    let is_confirmed = table.options.axes == Some(Axes::Full)
        || headings.iter().any(|heading| OWN.contains(&heading.as_str()));
    let fits = table.axes_by_area() != Some(Axes::Half)
        && !table
            .any_row(|row| row.value(major + 2).is_some_and(|at| !(0.0..=180.0).contains(&at)));
    let mut columns = table.columns.to_vec();
    columns[x..x + 2].copy_from_slice(&[Column::Of(Field::X), Column::Of(Field::Y)]);
    columns[major + 2] = Column::Of(Field::ThetaDegrees);
    let convention = "whole axes, and degrees that run from x away from y";
    (is_confirmed && fits).then_some(Program {
        name: "ImageJ",
        columns,
        is_clockwise: true,
        convention,
    })
}

/// `orientation` runs from the rows' axis, our y, to the major axis. So its negative runs from x
/// to the minor axis, which we take for `a`: that needs no rounded π/2.
fn scikit_image(table: Evidence) -> Option<Program> {
    let mut columns = table.columns.to_vec();
    for (column, heading) in columns.iter_mut().zip(table.headings) {
        *column = match fold(heading).as_str() {
            "centroid0" => Column::Of(Field::Y),
            "centroid1" => Column::Of(Field::X),
            "centroid2" => Column::Z,
            "orientation" => Column::Of(Field::ThetaRadians),
            "axisminorlength" | "minoraxislength" => Column::Of(Field::A),
            "axismajorlength" | "majoraxislength" => Column::Of(Field::B),
            _ => continue,
        };
    }
    let own = [Field::X, Field::Y, Field::A, Field::B, Field::ThetaRadians].map(Column::Of);
    let is_whole = own.iter().all(|own| columns.contains(own) && !table.columns.contains(own));
    let angle = columns.iter().position(|column| column.is_angle()).filter(|_| is_whole)?;
    // It gives ±π/2 at most, so other numbers were converted by someone.
    let fits = !table.any_row(|row| row.value(angle).is_some_and(|angle| angle.abs() > 1.6));
    let convention = "whole axes with the minor as a, the column as x and the row as y";
    fits.then_some(Program { name: "scikit-image", columns, is_clockwise: true, convention })
}

/// `fitEllipse` gives the shorter axis first, and its angle in degrees from 0 to 180.
fn opencv(table: Evidence) -> Option<Program> {
    if table.headings != OPENCV_HEADINGS {
        return None;
    }
    let fits = !table.any_row(|row| {
        row.value(2) > row.value(3) || row.value(4).is_none_or(|at| !(0.0..=180.0).contains(&at))
    });
    // Its numbers are 32-bit floats, which Python prints with a long tail.
    let is_single =
        |value: f64| f64::from(value as f32) == value && (value * 1024.0).fract() != 0.0;
    let is_confirmed = table.any_row(|row| {
        row.value(4) > Some(MOST_RADIANS)
            || (2..4).all(|axis| row.value(axis).is_some_and(is_single))
    });
    let columns = [Field::X, Field::Y, Field::A, Field::B, Field::ThetaDegrees].map(Column::Of);
    (fits && is_confirmed).then(|| Program {
        name: "OpenCV",
        columns: columns.to_vec(),
        is_clockwise: false,
        convention: "ellipses with whole axes, and degrees",
    })
}
