//! What a table's comments state. A reader would believe them, so none may be passed over.

use super::column::Column;
use super::reading::Reading;
use crate::formats::error::{Parsed, malformed};
use crate::formats::spec::parse_container;
use crate::formats::syntax::{Comment, cells_of, fold, is_comment, is_numeral, lines, trim};
use crate::problem::excerpt;

/// The value of a comment such as `rows: 12`.
pub fn fact<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    let (_, value) = comment.split_once(':').filter(|(its, _)| fold(its) == key)?;
    // A spreadsheet pads the line with empty cells.
    Some(value.trim_matches([',', ';', '\t', ' ', '"']))
}

/// Takes each stated container, and checks each stated count, once the rows have been read.
pub fn apply_facts<'a>(
    comments: impl IntoIterator<Item = Comment<'a>>,
    reading: &mut Reading,
) -> Parsed<()> {
    for (line, comment) in comments {
        let count = fact(comment, "rows").and_then(|count| count.split(' ').next());
        let applied = match (fact(comment, "container"), count) {
            // A spreadsheet may have split the line at its commas.
            (Some(spec), _) => {
                reading.set_container(parse_container(&spec.replace([';', '\t'], ",")))
            }
            (_, Some(count)) if is_numeral(count) => reading.check_count(count),
            _ => Ok(()),
        };
        applied.map_err(|fault| fault.at(line))?;
    }
    Ok(())
}

/// Finds the skipped lines that start with `#` and yet look like rows.
///
/// One that was commented out gets a note. One whose first cell is a label such as `#2`, or a
/// spreadsheet's error such as `#N/D` or `####`, is refused.
pub fn check_skipped_rows(text: &str, columns: &[Column], reading: &mut Reading) -> Parsed<()> {
    let Some((first, others)) = columns.split_first() else { return Ok(()) };
    let lengths = others.iter().filter(|column| column.is_length()).count();
    let mut first_skipped = None;
    for line in lines(text).filter(|line| lengths > 0 && is_comment(trim(line.text))) {
        let Some(rest) =
            trim(line.text).strip_prefix('#').filter(|rest| !rest.contains([':', '=']))
        else {
            continue;
        };
        let marked = format!("_{rest}");
        let cells = cells_of(&marked);
        let (label, values) = (&cells[0][1..], &cells[1..]);
        let numbers = values.iter().filter(|cell| is_numeral(cell)).count();
        let is_as_wide = numbers >= lengths && values.len() < columns.len();
        let is_commented_out = match label {
            "" => numbers > lengths && values.len() == columns.len(),
            _ => is_as_wide && is_numeral(label) && !first.is_label(),
        };
        if is_commented_out {
            first_skipped.get_or_insert(line.number);
        } else if is_as_wide && !label.is_empty() {
            let what = format!(
                "`#{}` starts a comment, but the line looks like a row: mend that cell, or put a \
                 space after the #",
                excerpt(label)
            );
            return Err(malformed(what).at(line.number));
        }
    }
    if let Some(line) = first_skipped {
        reading.note(format!("rows that are commented out were skipped, the first at line {line}"));
    }
    Ok(())
}
