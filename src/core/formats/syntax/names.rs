//! Names in CSV cells: no spreadsheet may take one for a formula, and each comes back unchanged.

use std::borrow::Cow;

use super::text::trim;
use crate::formats::write::quoted;

/// What starts a formula, and the apostrophe that guards against one.
const GUARDED: [char; 9] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\''];

/// Puts an apostrophe before a name that starts like a formula.
///
/// A name that a cell would not keep, or that a spreadsheet with another delimiter would split
/// before a formula, becomes an apostrophe and a JSON string.
pub fn guard_formula(name: &str) -> Cow<'_, str> {
    let is_fragile = name.is_empty() || trim(name) != name || name.contains(char::is_control);
    let hides_formula = name.contains([',', ';'])
        && name.contains(GUARDED)
        && name
            .split([',', ';'])
            .skip(1)
            .any(|rest| rest.trim_start_matches([' ', '"']).starts_with(GUARDED));
    if is_fragile || hides_formula {
        format!("'{}", quoted(name).replace(',', "\\u002c").replace(';', "\\u003b")).into()
    } else if name.starts_with(GUARDED) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

/// The inverse of [`guard_formula`]. Any other apostrophe is part of the name.
pub fn unguard(cell: &str) -> Cow<'_, str> {
    match cell.strip_prefix('\'') {
        Some(name) if name.starts_with(GUARDED) => name.into(),
        Some(json) if json.starts_with('"') => {
            serde_json::from_str(json).map_or(cell.into(), Cow::Owned)
        }
        _ => cell.into(),
    }
}
