//! The flags of every command that reads a file.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::Console;
use crate::api::front::{
    self, Anchor, AngleUnit, Axes, Columns, CommonItem, Container, DecimalMark, DrawnAs,
    FileOptions, Format, Number, Purpose,
};
use crate::api::{self, Error, Loaded, Packing, ReadOptions};

const HEADING: &str = "Reading files";
const RULES: &str = "Rules, in place of the file's";

#[derive(clap::Args, Clone)]
pub struct InputFlags {
    /// The input's format [default: told from its content and name]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    from: Option<Format>,
    /// The container, in place of the file's: circle, rectangle, polygon:5, unit-square, or a
    /// mapping such as '{shape: circle, radius: 2}'
    #[arg(long, value_name = "SPEC", value_parser = front::parse_container, help_heading = HEADING)]
    container: Option<Container>,
    /// The radius of equal circles, for a file that gives only their centres
    #[arg(long, value_name = "R", value_parser = front::parse_radius, help_heading = HEADING)]
    radius: Option<Number>,
    /// The shape of every item, for a file that gives only poses or sizes: polygon:6 (side 1), or a
    /// mapping such as '{shape: hexagon, side: 2, theta_deg: 30}', whose turn is added to each angle
    #[arg(long, value_name = "SPEC", value_parser = front::parse_item, help_heading = HEADING)]
    #[arg(conflicts_with = "radius")]
    item: Option<CommonItem>,
    /// The order of a table's columns, such as index,x,y,r; _ skips one
    #[arg(long, value_name = "LIST", value_parser = front::parse_columns, help_heading = HEADING)]
    columns: Option<Columns>,
    /// The only lines that hold the table, from 1, such as 3-10 or 3-; each is a row unless blank
    #[arg(long, value_name = "FROM-TO", value_parser = front::parse_rows, help_heading = HEADING)]
    #[arg(allow_hyphen_values = true)]
    rows: Option<RangeInclusive<usize>>,
    /// The point of a rectangle that a table's x and y give [default: center]
    #[arg(long, value_name = "POINT", ignore_case = true, help_heading = HEADING)]
    anchor: Option<Anchor>,
    /// What a drawing is [default: parts for solve, export and bound with --container, or else nest]
    #[arg(long = "as", value_name = "WHAT", ignore_case = true, help_heading = HEADING)]
    drawn_as: Option<DrawnAs>,
    #[arg(skip)]
    purpose: Purpose,
    #[arg(skip)]
    more_drawings: Vec<PathBuf>,
    /// Refuse a file in which anything was assumed or left unused
    #[arg(long, help_heading = HEADING)]
    strict: bool,
    /// The decimal mark, where the file's numbers do not show it
    #[arg(long, value_name = "MARK", ignore_case = true, help_heading = HEADING)]
    decimal: Option<DecimalMark>,
    /// The unit of the file's angles, where it does not say
    #[arg(long, value_name = "UNIT", ignore_case = true, help_heading = HEADING)]
    angles: Option<AngleUnit>,
    /// Whether the columns taken as a and b are whole axes or half-axes
    #[arg(long, value_name = "KIND", ignore_case = true, help_heading = HEADING)]
    axes: Option<Axes>,
    /// One of a file's several packings, sheets or layers, by its number from 1 or by its name
    #[arg(long, value_name = "WHICH", help_heading = HEADING)]
    pick: Option<String>,
    /// The least distance between two items
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = RULES)]
    #[arg(value_parser = |text: &str| front::parse_gap("clearance", text))]
    clearance: Option<Number>,
    /// The least distance from an item to the wall
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = RULES)]
    #[arg(value_parser = |text: &str| front::parse_gap("margin", text))]
    margin: Option<Number>,
    /// The only angles that items may take, in degrees, such as 0,90; fixed items are not bound
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = RULES)]
    #[arg(value_parser = front::parse_rotations)]
    rotations: Option<Arc<[Number]>>,
}

impl InputFlags {
    fn options(&self) -> ReadOptions {
        let flags = self.clone();
        let file = FileOptions {
            from: flags.from,
            container: flags.container,
            radius: flags.radius,
            item: flags.item,
            rotations: flags.rotations,
            columns: flags.columns,
            decimal: flags.decimal,
            angles: flags.angles,
            axes: flags.axes,
            pick: flags.pick,
            rows: flags.rows,
            anchor: flags.anchor,
            drawn_as: flags.drawn_as,
            purpose: flags.purpose,
            more_drawings: flags.more_drawings,
            strict: flags.strict,
            ..FileOptions::default()
        };
        let Self { clearance, margin, .. } = flags;
        ReadOptions::of(file, clearance, margin)
    }

    /// The flags for an instance whose items are to be placed, with those of `more` drawings.
    pub fn to_solve(&self, is_start: bool, more: &[PathBuf]) -> Self {
        let purpose = if is_start { Purpose::Start } else { Purpose::Solve };
        Self { purpose, more_drawings: more.to_vec(), ..self.clone() }
    }

    /// Whether `--container` has a whole size.
    pub fn gives_size(&self) -> bool {
        self.container.as_ref().is_some_and(|container| container.size().is_some())
    }

    /// One instance or packing. Its notes and warnings are printed.
    pub fn load(&self, name: &Path, console: Console) -> Result<Loaded, Error> {
        api::load_with(name, &self.options()).inspect(|input| announce(input, console))
    }

    /// The packing that `--start` names. Its notes and warnings are printed.
    pub fn start(&self, name: &Path, console: Console) -> Result<Packing, Error> {
        self.load_start(name, console)?.into_packing()
    }

    /// As [`Self::start`], with what is known of its file.
    pub fn load_start(&self, name: &Path, console: Console) -> Result<Loaded, Error> {
        // --from describes the instance, and the start may well be in another format.
        let flags = Self { from: None, ..self.to_solve(true, &[]) };
        // So may --pick, which a start with only one packing does not need.
        flags.load(name, console).or_else(|error| match flags.pick {
            Some(_) => Self { pick: None, ..flags }.load(name, console).map_err(|_| error),
            None => Err(error),
        })
    }

    /// Everything that the names stand for, read in turn. Nothing is printed.
    ///
    /// A file with several packings needs `--pick`, unless the caller `takes_several`.
    pub fn each(
        &self,
        names: &[PathBuf],
        takes_several: bool,
    ) -> impl Iterator<Item = Result<Loaded, Error>> {
        let options = self.options();
        names.iter().flat_map(move |name| api::load_each(name, &options, takes_several))
    }
}

/// Prints an input's notes and warnings to standard error.
pub fn announce(input: &Loaded, console: Console) {
    for note in &input.source().notes {
        console.note(format_args!("{}: {note}", input.name()));
    }
    warn_of(input, console);
}

/// Prints an input's warnings. `--quiet` does not hide the reader's: they put the result in doubt.
pub fn warn_of(input: &Loaded, console: Console) {
    let (readers, others) = input.warnings().split_at(input.source().account.warnings.len());
    warn(input.name(), readers, Console { quiet: false });
    warn(input.name(), others, console);
}

/// Prints warnings about the input with this name.
pub fn warn(name: &str, warnings: &[String], console: Console) {
    for warning in warnings {
        console.warning(format_args!("{name}: {warning}"));
    }
}
