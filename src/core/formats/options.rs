//! What the user says of a file.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{Cause, malformed};
use super::format::Format;
use crate::formats::build::{Columns, CommonItem};
use crate::formats::syntax::DecimalMark;
use crate::problem::{Container, Number};

/// What the user says of a file. Whatever is absent is told from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub from: Option<Format>,
    /// Replaces the file's own container.
    pub container: Option<Container>,
    /// The radius of circles that are given by their centres.
    pub radius: Option<Number>,
    /// The shape of items that are given by their poses.
    pub item: Option<CommonItem>,
    /// The order of a table's columns, in place of its header.
    pub columns: Option<Columns>,
    /// The only lines that hold the table, from 1.
    pub rows: Option<RangeInclusive<usize>>,
    pub decimal: Option<DecimalMark>,
    /// The unit of angles, where the file does not say.
    pub angles: Option<AngleUnit>,
    /// What the columns that are taken as `a` and `b` hold.
    pub axes: Option<Axes>,
    /// The point of a rectangle that x and y give.
    pub anchor: Option<Anchor>,
    /// What a drawing is.
    pub drawn_as: Option<DrawnAs>,
    pub purpose: Purpose,
    /// Other drawings, whose parts are to follow this one's.
    pub more_drawings: Vec<PathBuf>,
    /// Whether to refuse a file in which anything was assumed or left unused.
    pub strict: bool,
    /// Whether the caller gives a clearance or a margin, so that the file's would be replaced.
    pub sets_spacing: bool,
    /// One of several packings or sheets, by its number from 1 or by its name.
    pub pick: Option<String>,
    /// The only angles that items may take, in degrees, in place of the file's.
    pub rotations: Option<Arc<[Number]>>,
    /// Readers open no files. With this, they can ask for one beside their own, such as radius.txt.
    pub open_beside: Option<Opener>,
}

/// Gives the bytes of a file, or `None` if there is no such file.
pub type Opener = fn(&Path) -> Option<Result<Vec<u8>, Cause>>;

/// The unit of a file's angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum AngleUnit {
    /// A full turn is 360
    #[value(alias = "deg")]
    Degrees,
    /// A full turn is 2π
    #[value(alias = "rad")]
    Radians,
    /// tan(θ/2), which makes the sine and cosine rational
    HalfTangent,
}

/// How a file measures an ellipse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Axes {
    /// From end to end
    Full,
    /// From the centre
    Half,
}

/// The point of a rectangle that a table's x and y give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Anchor {
    /// Its centre
    #[value(alias = "centre")]
    Center,
    /// Its lower left corner at angle 0, about which it turns
    Corner,
}

/// What a drawing is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DrawnAs {
    /// The outermost outlines are parts, and their places are ignored
    Parts,
    /// The outermost outlines are sheets, with parts on them
    Nest,
}

/// What a file is read for, which decides what a drawing is where no flag does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// To be verified, changed or converted as it is.
    #[default]
    Judge,
    /// For its items to be placed afresh.
    Solve,
    /// For a search or a model to start from.
    Start,
}

/// Reads the value of `--rows`: `3-10`, `3-`, `-10` or `3`.
pub fn parse_rows(text: &str) -> Result<RangeInclusive<usize>, Cause> {
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let end = |text: &str, open| match text.trim() {
        "" => Some(open),
        number => number.parse().ok(),
    };
    let rows = end(from, 1).zip(end(to, usize::MAX)).map(|(from, to)| from..=to);
    rows.filter(|rows| *rows.start() > 0 && !rows.is_empty() && !text.is_empty())
        .ok_or_else(|| malformed("give the first and last line, from 1, as in 3-10 or 3-").cause)
}
