//! What reports say of a packing, in words.

use crate::geometry::ContainerShape;
use crate::problem::digits::{measure, to_figures};
use crate::problem::{
    Angle, Container, ExactShape, Item, Number, Packing, SharpPolygon, Size, Value,
};
use crate::verify::Report;

/// The container's shape, with its exact centre and turn where they are not 0.
pub(super) fn container(report: &Report) -> String {
    let mut words = match &report.region.shape {
        ContainerShape::Polygon { sides } => format!("polygon with {sides} sides"),
        _ if let Some(outline) = report.container.outline() => {
            let holes = match outline.written().len() - 1 {
                0 => String::new(),
                1 => " and 1 hole".to_owned(),
                holes => format!(" and {holes} holes"),
            };
            format!("outline with {} vertices{holes}", outline.border().rings[0].len())
        }
        shape @ ContainerShape::Vertices(_) => format!("polygon with {} vertices", shape.walls()),
        shape @ (ContainerShape::Circle | ContainerShape::Rectangle | ContainerShape::Ellipse) => {
            shape.to_string()
        }
    };
    if report.sheets > 1 {
        words = format!("{} sheets, each a {words}", report.sheets)
            .replace("a e", "an e")
            .replace("a o", "an o");
    }
    if let Some([x, y]) = report.container.center().filter(|at| !at.iter().all(Number::is_zero)) {
        words += &format!(" about ({x}, {y})");
    }
    match report.container.turn() {
        turn if turn.is_zero() => words,
        Angle::Degrees(turn) => format!("{words}, turned by {turn}°"),
        Angle::Radians(turn) => format!("{words}, turned by {turn} radians"),
    }
}

/// As [`measure`], but never less than the number, which must be positive.
fn measure_up(number: &Number) -> String {
    let nearest = measure(number.value());
    if nearest.parse().is_ok_and(|shown: Number| shown.compare(number).is_ge()) {
        return nearest;
    }
    let step = 10_f64.powf(number.value().log10().floor() - 12.0);
    measure(to_figures(number.value(), 13) + step)
}

/// One of a container's own lengths, rounded up so that it still holds the items.
pub(super) fn length(key: &str, length: &Number) -> String {
    // A larger polygon need not hold a smaller one, if its origin lies outside it.
    if key == "scale" { length.to_string() } else { measure_up(length) }
}

/// The container's lengths and its area, each rounded up.
pub(super) fn measures(report: &Report) -> String {
    let own = report.container.size().map(Size::entries).unwrap_or_default();
    let is_short = |(_, length): &(&str, &Number)| {
        measure_up(length).parse().is_ok_and(|shown: Number| shown.equals(length))
    };
    // The others come from floats. Those of a short size, as a square's apothem, may well be exact.
    let error = if own.iter().all(is_short) { 1.0 - 4e-16 } else { 1.0 + 1e-15 };
    let named = |(key, value): (&str, f64)| match own.iter().find(|(own, _)| *own == key) {
        Some((_, exact)) => format!("{key} {}", length(key, exact)),
        None => {
            let shown = Number::from_f64(value * error).map(|it| measure_up(&it));
            format!("{key} {}", shown.unwrap_or_else(|_| measure(value)))
        }
    };
    report.measures().into_iter().map(named).collect::<Vec<_>>().join(", ")
}

/// What a packing with this container leaves to be fitted to its items.
pub(super) fn what_was_fitted(container: &Container) -> Option<&'static str> {
    match (container.size(), container.has_free_center()) {
        (None, false) => Some("the container had no size, so the smallest centred one was fitted"),
        (None, true) => Some("the container's centre and size were fitted to the items"),
        (Some(_), true) => Some("the container's centre was fitted to the items"),
        (Some(_), false) => None,
    }
}

/// An item's shape, by its keys.
pub(super) fn shape(item: &Item) -> String {
    let word = |(key, value)| match value {
        Value::Word(word) => word.to_string(),
        Value::Number(number) => format!("{key} {}", measure(number.value())),
        Value::Numbers(numbers) => format!("{} {key}", numbers.len()),
        Value::Points(points) => format!("{} {key}", points.len()),
        Value::List(all) => format!("{} {key}", all.len()),
    };
    item.shape().parameters().0.into_iter().map(word).collect::<Vec<_>>().join(", ")
}

/// How each kind of polygon in the packing lies at angle 0, on which programs disagree.
pub(super) fn orientations(packing: &Packing) -> Vec<&'static str> {
    const AS_WRITTEN: &str = "vertices lie as written, with their origin at x and y";
    let mut sentences = Vec::new();
    for item in packing.items() {
        let sentence = match item.shape() {
            ExactShape::Egg(_) => continue,
            ExactShape::Outline(_) => AS_WRITTEN,
            ExactShape::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Regular { .. } => "a regular polygon has a flat bottom",
                SharpPolygon::Rectangle { .. } => "a rectangle has its width along x",
                SharpPolygon::Vertices(_) => AS_WRITTEN,
            },
        };
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    sentences
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_measure_that_is_rounded_up_is_never_less() {
        let numbers = ["1/3", "2.5", "0.99999999999999", "1.000000000000000000001", "7e90"];
        let shown = numbers.map(|text| measure_up(&text.parse().unwrap()));
        assert_eq!(shown, ["0.3333333333334", "2.5", "1", "1.000000000001", "7e90"]);
    }
}
