//! Parts lists: the columns of rectangles, polygons and rules.

use crate::formats::build::{
    Column, CommonItem, FIXED, Field, KEEP_OUT, REGULAR_SIZES, ROTATIONS, ShapeWord, is_rule,
    is_shape_word, names_file, names_rotations, other_key, own_key, truth_of,
};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::syntax::fold;

/// The keys of which any one sizes a polygon.
const SIZES: [&str; 5] = ["width", "side", "apothem", "circumradius", "vertices"];

/// The key that each heading would stand for, if its table listed polygons.
pub fn keys_of(headings: &[String]) -> Vec<Option<&'static str>> {
    let name = |heading: &String| match other_key(heading) {
        Some(key) => fold(key),
        None => fold(heading.split(['(', '[']).next().unwrap_or_default()),
    };
    let names: Vec<String> = headings.iter().map(name).collect();
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    let has_poses =
        headings.iter().any(|heading| Column::of_heading(heading).0 == Column::Of(Field::X));
    // A cutting list gives a length and a width.
    let is_cutting_list = has("length") && has("width") && !has("height") && !has_poses;
    let key = |name: &String| match name.as_str() {
        "length" if is_cutting_list => Some("width"),
        "width" if is_cutting_list => Some("height"),
        "w" if has("h") => Some("width"),
        "h" if has("w") => Some("height"),
        "nsides" | "numsides" | "numberofsides" => Some("sides"),
        "sidelength" => Some("side"),
        name if names_rotations(name) && !has_poses => Some(ROTATIONS),
        "shape" => None,
        name => other_key(name),
    };
    names.iter().map(key).collect()
}

/// Whether these keys, beside these columns, could size a polygon.
pub fn could_size(keys: &[Option<&str>], columns: &[Column]) -> bool {
    let has = |key| keys.contains(&Some(key));
    let has_word = columns.contains(&Column::Shape) || columns.contains(&Column::Kind);
    has("width") && has("height")
        || has("vertices")
        || (has_word || has("sides")) && SIZES.into_iter().any(has)
}

/// The table's columns, with those of rules, and with those of polygons if any row is one.
///
/// Otherwise such a column stays unknown, so a `width` beside a radius meets the rule for doubt.
pub fn with_keys(table: Evidence) -> Vec<Column> {
    let keys = keys_of(table.headings);
    let is_ours = table.columns.contains(&Column::Version);
    let is_version_3 = is_ours && table.any_row(|row| row.cell(Column::Version).parse() == Ok(3.0));
    // A bare `--item hexagon` leaves the size to a column.
    let is_unsized_item = table.options.item.as_ref().is_some_and(CommonItem::is_bare)
        && REGULAR_SIZES.iter().any(|size| keys.contains(&Some(size)));
    let is_polygon = |row: &Row| {
        let is_sized = row.radius().is_some() || row.of(Field::A).is_some();
        let is_filled = |(key, cell): (&Option<&str>, &&str)| {
            key.is_some_and(|key| SIZES.contains(&key)) && !cell.is_empty()
        };
        let has_word = [Column::Shape, Column::Kind]
            .iter()
            .any(|it| ShapeWord::of(row.cell(*it)).is_some_and(ShapeWord::is_polygon));
        keys.iter().zip(row.cells).any(is_filled)
            && (has_word || !is_sized && (table.options.item.is_none() || is_unsized_item))
    };
    let lists_polygons =
        (is_unsized_item || could_size(&keys, table.columns)) && table.any_row(is_polygon);
    let names_drawing = |row: &Row| {
        let is_size = |at: usize| {
            table.columns[at].is_length() || keys[at].is_some_and(|key| SIZES.contains(&key))
        };
        let filled = || (0..keys.len()).filter(|at| !["", "-", "0"].contains(&row.text(*at)));
        filled().any(|at| names_file(&table.headings[at])) && !filled().any(is_size)
    };
    let lists_files = table.headings.iter().any(|it| names_file(it))
        && !table.has(Field::X)
        && table.any_row(names_drawing);
    // With poses, a `type` such as `rect` is a drawing program's, whose x and y are a corner.
    let kind_is_shape = lists_polygons
        && !table.has(Field::X)
        && !table.columns.contains(&Column::Shape)
        && !table.any_row(|row| !is_shape_word(row.cell(Column::Kind)));
    // Beside circles and eggs these headings may mean anything, and were always passed over.
    let is_meant = |key: &str, heading: &String| match key {
        FIXED | KEEP_OUT => {
            let at = table.headings.iter().position(|other| other == heading).unwrap_or_default();
            table.has(Field::X) && table.any_row(|row| truth_of(row.text(at)).is_some())
        }
        ROTATIONS => lists_files || table.has_turning_items() || other_key(heading).is_some(),
        _ => false,
    };
    let column = |((column, key), heading): ((&Column, Option<&'static str>), &String)| match (
        *column,
        key,
        fold(heading).as_str(),
    ) {
        (Column::Unknown, None, name) if lists_files && names_file(name) => Column::File,
        (Column::Kind, ..) if kind_is_shape => Column::Shape,
        (Column::Unknown, Some(key), _)
            if lists_polygons || is_ours && is_rule(key) || is_meant(key, heading) =>
        {
            Column::Key(key)
        }
        (Column::Unknown, None, name) if is_version_3 && let Some(key) = own_key(name) => {
            Column::Key(key)
        }
        (_, _, "clearance") if is_ours => Column::Gap("clearance"),
        (_, _, "margin") if is_ours => Column::Gap("margin"),
        (column, ..) => column,
    };
    table.columns.iter().zip(keys.iter().copied()).zip(table.headings).map(column).collect()
}
