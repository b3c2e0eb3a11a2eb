//! Names in CSV cells: no spreadsheet may take one for a formula, and each comes back unchanged.

use std::borrow::Cow;
use std::fmt::Write as _;

use super::text::trim;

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

/// A string that JSON and YAML read alike. Whatever either might change is escaped.
pub fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for letter in text.chars() {
        let is_odd =
            matches!(letter, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        match letter {
            '"' | '\\' => quoted.extend(['\\', letter]),
            _ if is_odd || letter.is_control() => {
                let _ = write!(quoted, "\\u{:04x}", u32::from(letter));
            }
            _ => quoted.push(letter),
        }
    }
    quoted + "\""
}
