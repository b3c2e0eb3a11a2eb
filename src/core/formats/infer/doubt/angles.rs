//! Whether angles are in radians or in degrees.

use std::f64::consts::TAU;

use crate::formats::build::{Column, Field};
use crate::formats::error::{Fault, Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{is_among, says, words_in};
use crate::formats::options::AngleUnit;
use crate::formats::syntax::fold;
use crate::problem::{Number, excerpt};

/// Solvers let an angle wander by a turn or two. This is 4π, rounded up.
pub const MOST_RADIANS: f64 = 12.567;

const FLAG: &str = "--angles degrees or --angles radians";
const DEGREES: &str = "deg degs degree degrees °";
const RADIANS: &str = "rad radian radians";

/// What a file's angles have shown of their unit.
#[derive(Default)]
pub struct AngleDoubt {
    given: Option<AngleUnit>,
    /// Whether the file is someone else's, so that `theta` states no unit.
    is_foreign: bool,
    /// Whether any angle had no unit, and whether any had one that `--angles` contradicts.
    has_open: bool,
    has_overruled: bool,
    /// Whether an angle turns anything but a circle.
    matters: bool,
    has_large: bool,
    /// The first item whose angle looks like degrees: with no unit, and under our own key.
    open: Option<(usize, String)>,
    own: Option<(usize, String)>,
}

impl AngleDoubt {
    pub fn new(given: Option<AngleUnit>) -> Self {
        Self { given, ..Self::default() }
    }

    /// For a file that has our keys, but is not in our format.
    pub fn distrust_theta(&mut self) {
        self.is_foreign = true;
    }

    fn is_open(&self, field: Field) -> bool {
        field == Field::Angle || field == Field::Theta && self.is_foreign
    }

    /// Whether `--angles` makes degrees of an angle that is written under `field`.
    pub fn is_in_degrees(&mut self, field: Field) -> bool {
        let wants_degrees = self.given == Some(AngleUnit::Degrees);
        self.has_open |= self.is_open(field);
        self.has_overruled |= wants_degrees && !self.is_open(field);
        wants_degrees && self.is_open(field)
    }

    /// Takes an item's angle, as it is read in radians.
    pub fn observe(&mut self, item: usize, field: Field, theta: &Number, is_round: bool) {
        let size = theta.value().abs();
        self.matters |= !is_round && size > 0.0;
        let first = match self.is_open(field) {
            true if self.given.is_none() => {
                self.has_large |= size > TAU;
                &mut self.open
            }
            false if field == Field::Theta => &mut self.own,
            _ => return,
        };
        if size > MOST_RADIANS && size <= 360.0 {
            first.get_or_insert_with(|| (item, excerpt(theta.text())));
        }
    }

    /// Refuses angles that look like degrees, unless the file or the user has given their unit.
    pub fn conclude(&self, notes: &mut Vec<String>, warnings: &mut Vec<String>) -> Parsed<()> {
        if let Some((item, angle)) = self.open.as_ref().filter(|_| self.matters) {
            let what = format!("the angle {angle} looks like degrees, and the file gives no unit");
            return Err(Fault { item: Some(*item), ..ambiguous(what, FLAG) });
        }
        if let Some((item, angle)) = self.own.as_ref().filter(|_| self.matters) {
            warnings.push(format!(
                "item {item}: theta is always in radians, but {angle} looks like degrees: write \
                 theta_deg for those"
            ));
        }
        if self.has_large && self.matters {
            notes.push(
                "angles past 2π were read as radians: give --angles degrees if they are not".into(),
            );
        }
        if self.has_overruled && !self.has_open {
            warnings.push(
                "--angles degrees was not used, as the file's angles are radians by their name"
                    .into(),
            );
        }
        Ok(())
    }
}

/// The unit that a table states for the column at `position`, whose own name gives none.
pub fn stated_unit(table: Evidence, position: usize) -> Parsed<Option<AngleUnit>> {
    if table.options.angles.is_some() {
        return Ok(None);
    }
    let named = table.named_columns();
    // `--columns` has replaced a heading that gave the unit.
    match named.get(position).filter(|_| named.len() == table.columns.len()) {
        Some(Column::Of(Field::ThetaRadians)) => return Ok(Some(AngleUnit::Radians)),
        Some(Column::Of(Field::ThetaDegrees)) => {
            let what =
                format!("{} speaks of degrees, but theta is radians", table.quoted(position));
            return Err(ambiguous(what, FLAG));
        }
        _ => {}
    }
    if let Some(unit) = unit_by_other_column(table, position)? {
        return Ok(Some(unit));
    }
    unit_by_remarks(table)
}

/// What a column of the same angles in degrees shows, or a column of units.
fn unit_by_other_column(table: Evidence, position: usize) -> Parsed<Option<AngleUnit>> {
    let is_unit = |heading: &String| says(heading, "unit units");
    if let Some(units) = table.headings.iter().position(is_unit)
        && table
            .any_row(|row| row.cells.get(units).is_some_and(|cell| is_among(&fold(cell), DEGREES)))
    {
        let what =
            format!("{} speaks of degrees, but the angles would be radians", table.quoted(units));
        return Err(ambiguous(what, FLAG));
    }
    let twin = table.named_columns().iter().position(|it| *it == Column::Of(Field::ThetaDegrees));
    let Some(twin) = twin.filter(|_| table.options.columns.is_none()) else { return Ok(None) };
    let differs = |row: &Row| {
        let both = row.value(position).zip(row.value(twin));
        // Either may have been rounded, or have lost whole turns.
        both.is_some_and(|(theta, degrees)| (theta - degrees.to_radians()).cos() < 0.99)
    };
    match table.find(|row| {
        (differs(row) && table.has_turning_items() && row.radius().is_none()).then_some(())
    }) {
        Some((line, _)) => {
            let what =
                format!("{} in radians is not {}", table.quoted(position), table.quoted(twin));
            Err(ambiguous(what, "--columns, with _ for the one that is not the angle").at(line))
        }
        None => Ok(Some(AngleUnit::Radians)),
    }
}

fn unit_by_remarks(table: Evidence) -> Parsed<Option<AngleUnit>> {
    let mut unit = None;
    for (line, text) in table.remarks {
        let says = |list: &str| says(text, list);
        // Only a remark such as `angle_unit: degrees` is plain enough to obey.
        let is_plain = text.contains([':', '='])
            && words_in(text).iter().all(|word| {
                is_among(word, DEGREES) || is_among(word, "angle angles theta rotation unit units")
            });
        let mut units = (says(DEGREES) && !says("freedom"), says(RADIANS));
        // `radians: false` speaks of degrees.
        if says("false") {
            units = (units.1, units.0);
        }
        units.1 &= units.0 || !says("not");
        match units {
            (false, true) => unit = unit.or(Some(AngleUnit::Radians)),
            (true, false) if is_plain => unit = Some(AngleUnit::Degrees),
            (true, false) => {
                let what = format!(
                    "`{}` speaks of degrees, but the angles would be radians",
                    excerpt(text)
                );
                return Err(ambiguous(what, FLAG).at(*line));
            }
            _ => {}
        }
    }
    Ok(unit)
}

/// Refuses eggs whose angles a remark measures in another way, unless `--columns` says that they are ours.
pub fn check_sense(table: Evidence) -> Parsed<()> {
    let is_other = |text: &str| {
        let (says, folded) = (|list: &str| says(text, list), fold(text));
        let has = |list: &str| list.split(' ').any(|phrase| folded.contains(phrase));
        let is_clockwise = says("clockwise") && !says("anti counter not false");
        is_clockwise && says("true")
            || says("angle angles theta rotation rotations")
                && (is_clockwise
                    || has("fromtheyaxis fromyaxis fromthevertical fromvertical fromnorth")
                    || has("unitsofpi unitsofπ multiplesofpi multiplesofπ"))
    };
    let turns = table.has_turning_items() && table.columns.iter().any(|column| column.is_angle());
    let remark = table.remarks.iter().find(|(_, text)| is_other(text));
    match remark.filter(|_| turns && table.options.columns.is_none()) {
        Some((line, text)) => {
            let what = format!(
                "`{}` suggests angles that run clockwise, from y, or in another unit",
                excerpt(text)
            );
            Err(ambiguous(what, "--columns if they run from x towards y, or else convert them")
                .at(*line))
        }
        None => Ok(()),
    }
}
