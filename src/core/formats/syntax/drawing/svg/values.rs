//! SVG's lengths, transforms and view boxes, with every digit that was written.

use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::transform::{Point, Transform};
use crate::problem::{Number, excerpt};

fn unread(name: &str, text: &str) -> Fault {
    malformed(format!("{name}: `{}` is not understood: write it in plain numbers", excerpt(text)))
}

/// The numbers of a list, each with its unit. `1-2.5.5` is three numbers.
pub fn quantities<'a>(name: &str, text: &'a str) -> Parsed<Vec<(Real, &'a str)>> {
    let is_gap = |letter: char| letter == ',' || letter.is_whitespace();
    let (mut list, mut rest) = (Vec::new(), text.trim_start_matches(is_gap));
    while !rest.is_empty() && list.len() <= 10 {
        let (digits, after) = rest.split_at(numeral_length(rest.as_bytes()));
        let unit =
            after.len() - after.trim_start_matches(|c: char| c.is_alphabetic() || c == '%').len();
        let number: Number = digits.parse().map_err(|invalid| match digits {
            "" => unread(name, text),
            _ => Cause::Value(name.into(), invalid).into(),
        })?;
        list.push((Real::of(&number), &after[..unit]));
        rest = after[unit..].trim_start_matches(is_gap);
    }
    Ok(list)
}

pub fn numeral_length(text: &[u8]) -> usize {
    let sign = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let digits =
        |at: usize| at + text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let whole = digits(sign(0));
    let end = if text.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    match text.get(end) {
        Some(b'e' | b'E') if digits(sign(end + 1)) > sign(end + 1) => digits(sign(end + 1)),
        _ => end,
    }
}

/// CSS fixes an inch at 96 user units.
fn in_user_units((number, unit): &(Real, &str)) -> Option<Real> {
    let (above, below) = match unit.to_ascii_lowercase().as_str() {
        "" | "px" => return Some(number.clone()),
        "in" => (96, 1),
        "cm" => (4800, 127),
        "mm" => (480, 127),
        "q" => (120, 127),
        "pt" => (4, 3),
        "pc" => (16, 1),
        _ => return None,
    };
    Some((number * &above.into()).over(&below.into()))
}

/// A length. `whole` gives what a percentage is of, if that is known.
pub fn length(name: &str, text: &str, whole: impl FnOnce() -> Option<Real>) -> Parsed<Real> {
    let length = match &quantities(name, text)?[..] {
        [(share, "%")] => whole().map(|whole| (share * &whole).over(&100.into())),
        [quantity] => in_user_units(quantity),
        _ => None,
    };
    length.ok_or_else(|| unread(name, text))
}

fn in_degrees((number, unit): &(Real, &str)) -> Option<Real> {
    match *unit {
        "" | "deg" => Some(number.clone()),
        "rad" => Some(number.to_degrees()),
        "grad" => Some((number * &9.into()).over(&10.into())),
        "turn" => Some(number * &360.into()),
        _ => None,
    }
}

/// A list of transforms. Browsers drop one that is not in the grammar of its place, so it is refused.
pub fn transform(text: &str, is_css: bool) -> Parsed<Transform> {
    let mut all: Option<Transform> = None;
    for call in text.split_inclusive(')').filter(|call| !matches!(call.trim(), "" | "none")) {
        let fault = || unread("transform", call.trim());
        let parts = call.strip_suffix(')').and_then(|call| call.split_once('('));
        let (name, arguments) = parts.ok_or_else(fault)?;
        let name = name.trim_matches(|letter: char| letter == ',' || letter.is_whitespace());
        let (commas, arguments) =
            (arguments.matches(',').count(), quantities("transform", arguments)?);
        let has_no_unit = name.starts_with("scale") || name == "matrix";
        let is_valid = match is_css {
            true => {
                commas + 1 == arguments.len()
                    && !call.starts_with(',')
                    && !call.contains(" (")
                    && (name != "rotate" || commas == 0)
                    && arguments
                        .iter()
                        .all(|(number, unit)| has_no_unit || !unit.is_empty() || number.is_zero())
            }
            false => {
                ["matrix", "translate", "scale", "rotate", "skewX", "skewY"].contains(&name)
                    && commas < arguments.len()
                    && arguments.iter().all(|(_, unit)| unit.is_empty())
            }
        };
        if !is_valid {
            return Err(malformed(format!(
                "browsers ignore the transform `{}` here: mend or remove it",
                excerpt(call.trim())
            )));
        }
        let next = function(&name.to_ascii_lowercase(), &arguments).ok_or_else(fault)?;
        all = Some(match all {
            Some(outer) => outer.after(&next)?,
            None => next,
        });
    }
    Ok(all.unwrap_or_else(Transform::identity))
}

fn function(name: &str, arguments: &[(Real, &str)]) -> Option<Transform> {
    let plain = |(number, unit): &(Real, &str)| unit.is_empty().then(|| number.clone());
    let tangent = |angle| {
        let [cos, sin] = in_degrees(angle)?.cos_sin();
        (!cos.is_zero()).then(|| sin.over(&cos))
    };
    let skew = |x: Real, y: Real| Transform::matrix([1.into(), y, x, 1.into(), 0.into(), 0.into()]);
    Some(match (name, arguments) {
        ("matrix", _) => Transform::matrix(
            arguments.iter().map(plain).collect::<Option<Vec<_>>>()?.try_into().ok()?,
        ),
        ("translate" | "translatex", [x]) => Transform::translation([in_user_units(x)?, 0.into()]),
        ("translatey", [y]) => Transform::translation([0.into(), in_user_units(y)?]),
        ("translate", [x, y]) => Transform::translation([in_user_units(x)?, in_user_units(y)?]),
        ("scale", [both]) => Transform::scale([plain(both)?, plain(both)?]),
        ("scale", [x, y]) => Transform::scale([plain(x)?, plain(y)?]),
        ("scalex", [x]) => Transform::scale([plain(x)?, 1.into()]),
        ("scaley", [y]) => Transform::scale([1.into(), plain(y)?]),
        ("rotate", [angle]) => Transform::rotation(&in_degrees(angle)?),
        ("rotate", [angle, x, y]) => {
            Transform::rotation(&in_degrees(angle)?).about([plain(x)?, plain(y)?]).ok()?
        }
        ("skewx" | "skew", [x]) => skew(tangent(x)?, 0.into()),
        ("skewy", [y]) => skew(0.into(), tangent(y)?),
        ("skew", [x, y]) => skew(tangent(x)?, tangent(y)?),
        _ => return None,
    })
}

/// The point that `transform-origin` names, from the corner of a box of this size.
pub fn origin(text: &str, size: Option<&Point>) -> Parsed<Point> {
    let mut words: Vec<_> = text.split_whitespace().chain(["center"]).take(2).collect();
    words.resize(2, "center");
    if matches!(words[0], "top" | "bottom") || matches!(words[1], "left" | "right") {
        words.reverse();
    }
    let [x, y] = [0, 1].map(|axis| {
        let word = match words[axis] {
            "left" | "top" => "0",
            "center" => "50%",
            "right" | "bottom" => "100%",
            word => word,
        };
        length("transform-origin", word, || size.map(|size| size[axis].clone()))
    });
    Ok([x?, y?])
}

pub struct ViewBox {
    corner: Point,
    pub size: Point,
}

impl ViewBox {
    pub fn parse(text: &str) -> Parsed<Self> {
        match &quantities("viewBox", text)?[..] {
            [(x, ""), (y, ""), (width, ""), (height, "")]
                if [width, height].iter().all(|side| !side.is_zero() && !side.is_negative()) =>
            {
                Ok(Self { corner: [x.clone(), y.clone()], size: [width.clone(), height.clone()] })
            }
            _ => Err(unread("viewBox", text)),
        }
    }

    /// The map into a viewport at the origin, by the rule of `preserveAspectRatio`.
    pub fn fitted(&self, viewport: &Point, rule: &str) -> Parsed<Transform> {
        let mut scales = [0, 1].map(|axis| viewport[axis].over(&self.size[axis]));
        if !rule.contains("none") {
            let takes_x = scales[0].compare(&scales[1]).is_lt() != rule.contains("slice");
            scales = [0, 1].map(|_| scales[usize::from(!takes_x)].clone());
        }
        let shift = [(0, "xMin", "xMax"), (1, "YMin", "YMax")].map(|(axis, low, high)| {
            let spare = &viewport[axis] - &(&self.size[axis] * &scales[axis]);
            match (rule.contains(low), rule.contains(high)) {
                (true, _) => 0.into(),
                (_, true) => spare,
                _ => spare.half(),
            }
        });
        let from_corner = Transform::translation(self.corner.each_ref().map(|part| -part));
        Transform::translation(shift).after(&Transform::scale(scales))?.after(&from_corner)
    }
}
