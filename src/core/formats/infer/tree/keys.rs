//! What programs mean by their keys.

use crate::formats::build::Field;
use crate::formats::infer::words::{
    BY_PRODUCTS, OTHER_ITEMS, PACKINGS, POINTS, ROUND_ITEMS, WALLS, is_among, is_or_are_among,
    names_any, words_in,
};
use crate::formats::syntax::fold;

/// What an array holds for each item.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Centers,
    Of(Field),
}

pub fn names_point(key: &str) -> bool {
    is_or_are_among(&fold(key), POINTS)
}

pub fn names_circles(key: &str) -> bool {
    names_any(key, ROUND_ITEMS)
}

pub fn names_items(key: &str) -> bool {
    names_circles(key) || names_any(key, OTHER_ITEMS) || names_any(key, PACKINGS)
}

/// `circles_in_region` names the circles.
pub fn names_walls(key: &str) -> bool {
    words_in(key).iter().take_while(|word| *word != "in").any(|word| is_or_are_among(word, WALLS))
}

pub fn names_by_product(key: &str) -> bool {
    names_walls(key) || names_any(key, BY_PRODUCTS)
}

/// Whether a record keeps its item's own keys one level down, as in `{id, circle: {x, y, r}}`.
pub fn wraps_item(key: &str) -> bool {
    let key = fold(key);
    is_among(&key, ROUND_ITEMS) || is_among(&key, "ellipse geometry pose")
}

fn role_of_word(word: &str) -> Option<Role> {
    // `as` and `ts` are hardly the plurals of `a` and `t`.
    let singular = word.strip_suffix('s').filter(|one| !matches!(*one, "a" | "p" | "t"));
    let field = Field::named(word).or_else(|| Field::named(singular?));
    field.map(Role::Of).or(is_or_are_among(word, POINTS).then_some(Role::Centers))
}

/// A key's role, and the rest of it, which tells `best_radii` from `initial_radii`.
pub fn role(key: &str) -> Option<(Role, String)> {
    if let Some(role) = role_of_word(&fold(key)) {
        return Some((role, String::new()));
    }
    let (mut roles, mut stem) = (Vec::new(), String::new());
    for word in words_in(key) {
        match role_of_word(&word) {
            Some(role @ (Role::Centers | Role::Of(Field::R | Field::X | Field::Y))) => {
                roles.push(role);
            }
            // These add nothing to a key, as in `radius_list`.
            _ if is_or_are_among(&word, "list array arr value data all item")
                || names_circles(&word) => {}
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
