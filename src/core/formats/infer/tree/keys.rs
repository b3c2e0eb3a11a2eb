//! What programs mean by their keys.

use crate::formats::build::Field;
use crate::formats::syntax::fold;

#[rustfmt::skip]
const POINTS: [&str; 14] = [
    "center", "centre", "centroid", "position", "pos", "point", "pt", "location", "loc", "xy",
    "coord", "coordinate", "centerxy", "translation",
];
const ROUND_ITEMS: [&str; 3] = ["circle", "disk", "disc"];
#[rustfmt::skip]
const OTHER_ITEMS: [&str; 11] = [
    "ellipse", "egg", "item", "piece", "particle", "placement", "pose", "packing", "solution",
    "layout", "construction",
];
const WALLS: [&str; 7] =
    ["container", "boundary", "domain", "region", "bound", "bbox", "enclosure"];
/// Rows of numbers that programs keep beside a packing.
#[rustfmt::skip]
const BY_PRODUCTS: [&str; 40] = [
    "history", "log", "trace", "progress", "convergence", "curve", "score", "loss", "losses",
    "metric", "stat", "statistic", "time", "timing", "contact", "pair", "edge", "neighbor",
    "neighbour", "adjacency", "overlap", "violation", "distance", "gradient", "grad", "force",
    "velocity", "velocities", "color", "colour", "rgb", "palette", "halfplane", "constraint",
    "vertices", "corner", "matrix", "transform", "limit", "range",
];
/// Words that add nothing to a key, as in `radius_list`.
const FILLERS: [&str; 6] = ["list", "array", "arr", "value", "data", "all"];

/// What an array holds for each item.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Centers,
    Of(Field),
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.contains(&word) || word.strip_suffix('s').is_some_and(|one| known.contains(&one))
}

/// The words of `best_radii`, `bestRadii` or `radii26`, in lower case.
fn words(key: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in key.chars().take(200) {
        if previous.is_lowercase() && (letter.is_uppercase() || letter.is_numeric()) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(fold).collect()
}

fn has_word(key: &str, known: &[&str]) -> bool {
    words(key).iter().any(|word| is_among(word, known))
}

pub fn names_point(key: &str) -> bool {
    is_among(&fold(key), &POINTS)
}

pub fn names_circles(key: &str) -> bool {
    has_word(key, &ROUND_ITEMS)
}

pub fn names_items(key: &str) -> bool {
    names_circles(key) || has_word(key, &OTHER_ITEMS)
}

/// `circles_in_region` names the circles.
pub fn names_walls(key: &str) -> bool {
    words(key).iter().take_while(|word| *word != "in").any(|word| is_among(word, &WALLS))
}

pub fn names_by_product(key: &str) -> bool {
    names_walls(key) || has_word(key, &BY_PRODUCTS)
}

/// Whether a record keeps its item's own keys one level down, as in `{id, circle: {x, y, r}}`.
pub fn wraps_item(key: &str) -> bool {
    let key = fold(key);
    ROUND_ITEMS.contains(&key.as_str()) || ["ellipse", "geometry", "pose"].contains(&key.as_str())
}

/// Whether a number under this key counts the items, as `n` and `num_circles` do.
pub fn names_count(key: &str) -> bool {
    let is_item = |word: &str| is_among(word, &ROUND_ITEMS) || is_among(word, &OTHER_ITEMS[..5]);
    match &words(key).iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["n"] => true,
        ["n" | "num", item] | ["number", "of", item] | [item, "count"] => is_item(item),
        _ => false,
    }
}

fn role_of_word(word: &str) -> Option<Role> {
    // `as` and `ts` are hardly the plurals of `a` and `t`.
    let singular = word.strip_suffix('s').filter(|one| !matches!(*one, "a" | "p" | "t"));
    let field = Field::named(word).or_else(|| Field::named(singular?));
    field.map(Role::Of).or(is_among(word, &POINTS).then_some(Role::Centers))
}

/// A key's role, and the rest of it, which tells `best_radii` from `initial_radii`.
pub fn role(key: &str) -> Option<(Role, String)> {
    if let Some(role) = role_of_word(&fold(key)) {
        return Some((role, String::new()));
    }
    let (mut roles, mut stem) = (Vec::new(), String::new());
    for word in words(key) {
        match role_of_word(&word) {
            Some(role @ (Role::Centers | Role::Of(Field::R | Field::X | Field::Y))) => {
                roles.push(role);
            }
            _ if [&FILLERS[..], &ROUND_ITEMS, &["item"]].iter().any(|of| is_among(&word, of)) => {}
            _ => stem += &word,
        }
    }
    if let [only] = roles[..] { Some((only, stem)) } else { None }
}

/// The field of a key that says nothing else, as `radius` or `circle_radius` do.
pub fn field(key: &str) -> Option<Field> {
    match role(key)? {
        (Role::Of(field), stem) if stem.is_empty() => Some(field),
        _ => None,
    }
}
