//! What a table's cells mean, as plain data.

use num_rational::BigRational;

use super::column::{Column, Columns};
use super::field::Field;
use super::reading::Reading;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::options::Axes;

#[derive(Clone, Debug)]
pub struct Interpretation {
    pub columns: Vec<Column>,
    /// What the columns of `a` and `b` hold.
    pub axes: Axes,
    /// Whether the angles run from the x axis away from the y axis.
    pub is_clockwise: bool,
    /// The columns that are in another unit of length than the rest, each with its factor.
    pub factors: Vec<(usize, BigRational)>,
    /// How many of the last columns hold only words, so that a row may stop short of them.
    pub optional: usize,
}

impl Interpretation {
    /// For columns that hold just what our keys mean.
    pub fn plain(columns: Vec<Column>) -> Self {
        let optional = usize::from(columns.last() == Some(&Column::Of(Field::Name)));
        Self { columns, axes: Axes::Half, is_clockwise: false, factors: Vec::new(), optional }
    }

    /// For columns whose `major` and `minor`, or `a` and `b`, hold these `axes`.
    pub fn with_axes(mut columns: Vec<Column>, axes: Axes, reading: &mut Reading) -> Self {
        for column in &mut columns {
            if let Some(axis @ (Field::A | Field::B)) = column.field() {
                *column = Column::Of(axis);
                reading.axes_are_spent = true;
            }
        }
        Self { axes, ..Self::plain(columns) }
    }

    /// What the flags say, and no more.
    pub fn given(columns: &Columns, reading: &mut Reading) -> Parsed<Self> {
        let axes = reading.options.axes;
        if axes.is_none() && columns.0.contains(&Column::Major) {
            return Err(ambiguous("`major` may be a whole axis or half of one", AXES_KINDS));
        }
        let open = |column: &Column| match column {
            Column::Of(Field::Theta) => Column::Of(Field::Angle),
            other => *other,
        };
        Ok(Self::with_axes(
            columns.0.iter().map(open).collect(),
            axes.unwrap_or(Axes::Half),
            reading,
        ))
    }
}

pub const AXES_KINDS: [Remedy; 2] = [Setting::Axes.to("full"), Setting::Axes.to("half")];
