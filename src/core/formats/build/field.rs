//! What a file can say of an item, and the names that people give each thing.

use crate::formats::error::{Fault, malformed};
use crate::formats::syntax::fold;
use crate::problem::{ExactShape, excerpt};

pub const ROTATIONS: &str = "rotations_deg";
pub const FIXED: &str = "fixed";
pub const KEEP_OUT: &str = "keep_out";
pub const SHEET: &str = "sheet";
pub const HOLES: &str = "holes";

/// An item's keys that are no [`Field`]: `shape`, a polygon's, and the rules.
pub fn other_keys() -> impl Iterator<Item = &'static str> {
    let is_other = |key: &&str| !Field::KEYS.contains(key) && !["radius", HOLES].contains(key);
    ExactShape::KEYS.into_iter().filter(is_other).chain([ROTATIONS, FIXED, KEEP_OUT])
}

/// Our spelling of one of the [`other_keys`].
pub fn other_key(name: &str) -> Option<&'static str> {
    spelling_of(name, other_keys())
}

/// As [`other_key`], for a file of ours. In another's, `holes` may count them and `sheet` name a material.
pub fn own_key(name: &str) -> Option<&'static str> {
    spelling_of(name, other_keys().chain([HOLES, SHEET]))
}

fn spelling_of(name: &str, mut keys: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let folded = Some(name).filter(|name| !Field::KEYS.contains(name)).map(fold)?;
    keys.find(|key| key.bytes().filter(|byte| *byte != b'_').eq(folded.bytes()))
}

/// Whether a key says how an item may lie, and not what shape it has.
pub fn is_rule(key: &str) -> bool {
    [ROTATIONS, FIXED, KEEP_OUT, SHEET].contains(&key)
}

/// Whether a parts list may mean `rotations_deg` by a name.
pub fn names_rotations(name: &str) -> bool {
    let folded = fold(name);
    let name = folded.trim_end_matches("degrees").trim_end_matches("deg");
    matches!(name.trim_start_matches("allowed"), "rotations" | "orientations")
        || name == "allowedangles"
}

/// The refusal of a key that no item has.
pub fn unknown_item_key(key: &str) -> Fault {
    unknown_key(
        key,
        &Field::KEYS.into_iter().chain(other_keys()).chain([HOLES, SHEET]).collect::<Vec<_>>(),
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    R,
    Diameter,
    A,
    B,
    P,
    T,
    X,
    Y,
    /// Our own key, in radians.
    Theta,
    ThetaDegrees,
    Count,
    Name,
    /// An angle whose name gives no unit. It is kept as `theta`, and so is the next.
    Angle,
    ThetaRadians,
}

impl Field {
    pub const KEYS: [&str; 12] =
        ["r", "diameter", "a", "b", "p", "t", "x", "y", "theta", "theta_deg", "count", "name"];

    /// Our own name for it.
    pub fn key(self) -> &'static str {
        Self::KEYS[self.kept_as() as usize]
    }

    /// The field among `KEYS` that holds its value.
    pub fn kept_as(self) -> Self {
        if matches!(self, Self::Angle | Self::ThetaRadians) { Self::Theta } else { self }
    }

    pub fn is_angle(self) -> bool {
        matches!(self.kept_as(), Self::Theta | Self::ThetaDegrees)
    }

    /// The field that a key or a heading stands for.
    pub fn named(name: &str) -> Option<Self> {
        // Folding would drop the sign from `-theta` or `√r`, which stand for other numbers.
        let is_formula = || name.trim_start().starts_with(['-', '−', '–', '√']);
        Self::of_folded(name).or_else(|| Self::of_folded(&fold(name)).filter(|_| !is_formula()))
    }

    fn of_folded(name: &str) -> Option<Self> {
        Some(match name {
            "r" | "radius" | "radii" | "ri" => Self::R,
            "diameter" | "diam" | "dia" => Self::Diameter,
            "a" | "semimajor" | "semimajoraxis" | "semiaxisa" | "rx" => Self::A,
            "b" | "semiminor" | "semiminoraxis" | "semiaxisb" | "ry" => Self::B,
            "p" | "exponent" => Self::P,
            "t" | "distortion" => Self::T,
            "theta" => Self::Theta,
            "anglesdeg" | "anglesdegrees" | "thetasdeg" => Self::ThetaDegrees,
            "anglesrad" | "anglesradians" | "thetasrad" => Self::ThetaRadians,
            "count" | "quantity" | "qty" | "copies" => Self::Count,
            "name" | "label" => Self::Name,
            _ => return Self::of_pose(name),
        })
    }

    fn of_pose(name: &str) -> Option<Self> {
        const PLACES: [&str; 9] =
            ["", "c", "i", "center", "centre", "coord", "coordinate", "pos", "position"];
        const ANGLES: [&str; 10] = [
            "theta",
            "θ",
            "ϑ",
            "angle",
            "rotationangle",
            "rotation",
            "rot",
            "orientation",
            "phi",
            "φ",
        ];
        let is_along = |axis| {
            let rest = name.strip_prefix(axis).or_else(|| name.strip_suffix(axis));
            rest.is_some_and(|rest| PLACES.contains(&rest)) && !name.starts_with('i')
        };
        match ANGLES.iter().find_map(|angle| name.strip_prefix(angle)) {
            Some("" | "i") => Some(Self::Angle),
            Some("rad" | "radian" | "radians") => Some(Self::ThetaRadians),
            Some("deg" | "degree" | "degrees" | "°") => Some(Self::ThetaDegrees),
            _ if is_along('x') => Some(Self::X),
            _ if is_along('y') => Some(Self::Y),
            _ => None,
        }
    }
}

/// The known word that `word` is a slip of the fingers for.
///
/// A looser likeness would offer `a` for `major` or `area`, and so lead to a misreading.
fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = fold(word);
    let slips = |candidate: &str| strsim::damerau_levenshtein(&word, &fold(candidate));
    let spelt_out = known.contains(&"r").then_some("radius");
    let best = known.iter().copied().chain(spelt_out).min_by_key(|candidate| slips(candidate));
    // `theta_d` is one slip from `theta`, but means `theta_deg`.
    let best = best.filter(|best| *best != "theta" || !word.starts_with("thetad"));
    best.filter(|best| best.len() > 3 && slips(best) <= 1 + best.len() / 8)
}

pub fn unknown_key(key: &str, known: &[&str]) -> Fault {
    let is_axis = ["major", "minor", "axis", "axes"].iter().any(|word| fold(key).contains(word));
    let advice = match nearest(key, known) {
        _ if key.contains(':') => "put a space after the colon".into(),
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if is_axis && known.contains(&"a") => {
            "an ellipse takes `a` and `b`, which are half of its axes".into()
        }
        None if key.starts_with(|letter: char| letter.is_ascii_digit()) => {
            "a comma ends a value here, so write decimals with a point".into()
        }
        None => format!("the keys here are {}", known.join(", ")),
    };
    malformed(format!("unknown key `{}`: {advice}", excerpt(key)))
}

pub fn repeated_key(key: &str) -> Fault {
    malformed(format!("`{}` is repeated: give it once", excerpt(key)))
}
