//! What a table's comments state. A reader would believe them, so none may be passed over.

use super::reading::Reading;
use crate::formats::error::Parsed;
use crate::formats::spec::parse_container;
use crate::formats::syntax::{Comment, fold, is_numeral};

/// The value of a comment such as `rows: 12`.
pub fn fact<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    let (_, value) = comment.split_once(':').filter(|(its, _)| fold(its) == key)?;
    // A spreadsheet pads the line with empty cells.
    Some(value.trim_matches([',', ';', '\t', ' ', '"']))
}

/// Whether [`apply_facts`] makes use of a comment.
pub fn is_fact(comment: &str) -> bool {
    fact(comment, "container").is_some() || stated_rows(comment).is_some()
}

fn stated_rows(comment: &str) -> Option<&str> {
    fact(comment, "rows")?.split(' ').next().filter(|count| is_numeral(count))
}

/// Takes each stated container, and checks each stated count, once the rows have been read.
pub fn apply_facts<'a>(
    comments: impl IntoIterator<Item = Comment<'a>>,
    reading: &mut Reading,
) -> Parsed<()> {
    for (line, comment) in comments {
        let applied = match (fact(comment, "container"), stated_rows(comment)) {
            // A spreadsheet may have split the line at its commas.
            (Some(spec), _) => {
                reading.set_container(parse_container(&spec.replace([';', '\t'], ",")))
            }
            (_, Some(count)) => reading.check_count(count),
            _ => Ok(()),
        };
        applied.map_err(|fault| fault.at(line))?;
    }
    Ok(())
}
