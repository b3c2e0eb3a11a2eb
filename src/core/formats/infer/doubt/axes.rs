//! Whether two columns are whole axes or halves.

use crate::formats::account::Account;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{AXES_KINDS, Column, Field};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::Evidence;
use crate::formats::infer::words::{is_among, says};
use crate::formats::options::Axes;
use crate::formats::syntax::fold;
use crate::problem::excerpt;

/// What the columns that are taken as `a` and `b` hold.
pub fn settle_axes(table: Evidence, account: &mut Account) -> Parsed<Axes> {
    let Some(a) = table.position(Field::A) else { return Ok(Axes::Half) };
    check_orientation(table)?;
    let is_open =
        table.columns.iter().any(|column| matches!(column, Column::Major | Column::Minor));
    let heading = table.quoted(a);
    let note = match (table.options.axes, table.axes_by_area()) {
        (Some(given), Some(shown)) if given != shown => {
            "--axes was obeyed, though the areas contradict it"
        }
        (Some(Axes::Full), _) => "the axes were halved",
        (Some(Axes::Half), _) => return Ok(Axes::Half),
        (None, Some(Axes::Full)) if is_open => "the areas show whole axes, which were halved",
        (None, Some(Axes::Half)) if is_open => "the areas show the axes to be halves",
        (None, Some(Axes::Full)) => {
            return Err(ambiguous(
                format!("the areas suggest that {heading} is a whole axis"),
                AXES_KINDS,
            ));
        }
        (None, _) if is_open => {
            return Err(ambiguous(
                format!("{heading} may be a whole axis or half of one"),
                AXES_KINDS,
            ));
        }
        (None, _) if table.named_columns().get(a) == Some(&Column::Major) => {
            "a and b were read as half-axes: give --axes full if they are whole ones"
        }
        (None, _) => return check_remarks(table).map(|()| Axes::Half),
    };
    if table.options.axes.is_some() {
        account.note(note)
    } else {
        account.assume(note)
    }
    Ok(table.options.axes.or(table.axes_by_area()).unwrap_or(Axes::Half))
}

fn check_remarks(table: Evidence) -> Parsed<()> {
    let speaks_of_whole_axes = |text: &str| {
        let says = |list: &str| says(text, list);
        (says("full whole diameter") && says("axis axes") || says("diameters"))
            && !says("half semi not")
    };
    match table.remarks.iter().find(|(_, text)| speaks_of_whole_axes(text)) {
        Some((line, text)) => {
            Err(ambiguous(format!("`{}` speaks of whole axes", excerpt(text)), AXES_KINDS)
                .at(*line))
        }
        None => Ok(()),
    }
}

/// scikit-image and MATLAB share these headings, and measure `orientation` from different axes.
fn check_orientation(table: Evidence) -> Parsed<()> {
    let has = |names: &str| table.headings.iter().any(|heading| is_among(&fold(heading), names));
    let is_open = table.columns.contains(&Column::Major) && table.options.columns.is_none();
    if is_open && has("orientation") && has("axismajorlength majoraxislength") {
        let what = "these are an image program's headings, but not all, so `orientation` may run \
                    from either axis and either way";
        let flag = [
            Remedy::Edit("scikit-image's table with centroid-0 and centroid-1"),
            Setting::Columns.choose(" and --axes if the angle runs from x towards y"),
        ];
        return Err(ambiguous(what, flag));
    }
    Ok(())
}

/// Examines `--columns` for a table that a known program wrote.
pub fn check_overruled(
    program: &str,
    is_clockwise: bool,
    table: Evidence,
    account: &mut Account,
) -> Parsed<()> {
    if table.has(Field::A) && table.options.axes.is_none() {
        let what = format!("this seems to be {program}'s table, whose axes are whole ones");
        return Err(ambiguous(
            what,
            [&AXES_KINDS[..], &[Remedy::Edit("no names for the columns")]].concat(),
        ));
    }
    if is_clockwise && table.has(Field::A) {
        account.warn(format!(
            "{program} measures angles in another sense than --columns does: leave that flag out"
        ));
    }
    Ok(())
}
