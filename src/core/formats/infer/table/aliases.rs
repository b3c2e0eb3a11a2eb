//! Headings that mean one of our keys only where no plainer heading does.

use crate::formats::build::{Column, Field, other_key};
use crate::formats::infer::words::{is_among, length_unit, weak_alias};
use crate::formats::syntax::fold;

/// The name and the unit of length in a heading such as `x_mm`, `r in cm` or `y / m`.
pub fn split_unit(heading: &str) -> Option<(&str, String)> {
    let (name, unit) = heading.rsplit_once(['_', ' ', '/', '-', '.', '\n'])?;
    let name = name.trim_end_matches([' ', '/', '_', ',']);
    length_unit(unit).map(|_| (name.strip_suffix(" in").unwrap_or(name), unit.to_lowercase()))
}

/// Respells headings such as `x_mm` and `outer diameter`. Gives those whose meaning is a guess.
pub fn rename_weak_headings(headings: &mut [String]) -> Vec<(String, String)> {
    let column = |heading: &str| Column::of_heading(heading).0;
    let suffixes: Vec<_> = headings.iter().filter_map(|it| Some(split_unit(it)?.1)).collect();
    let is_size = |it: Column| it.is_length() && !matches!(it, Column::Of(Field::X | Field::Y));
    let has_size = headings.iter().any(|heading| is_size(column(heading)));
    let mut renamed = Vec::new();
    for position in 0..headings.len().min(256) {
        let heading = &headings[position];
        // Alone, `r_in` is as likely an inner radius as one in inches.
        let is_unit = |(_, unit): &(&str, String)| {
            unit != "in" || suffixes.iter().filter(|it| *it == unit).count() > 1
        };
        let (name, unit) = match (heading.find(['(', '[']), split_unit(heading).filter(is_unit)) {
            _ if column(heading) != Column::Unknown => continue,
            (Some(bracket), _) => (&heading[..bracket], format!(" {}", &heading[bracket..])),
            (None, Some((name, unit))) => (name, format!(" ({unit})")),
            (None, None) => (heading.as_str(), String::new()),
        };
        let key = weak_alias(name).unwrap_or(name);
        let is_free = match column(key) {
            Column::Unknown => {
                !has_size && (other_key(key).is_some() || is_among(&fold(key), "length w h"))
            }
            own if is_size(own) && has_size => false,
            own => own.is_length() && !headings.iter().any(|other| column(other) == own),
        };
        if is_free && (key != name || !heading.contains(['(', '['])) {
            renamed.extend((key != name).then(|| (heading.clone(), key.to_owned())));
            headings[position] = format!("{key}{unit}");
        }
    }
    renamed
}
