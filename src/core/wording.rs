//! Proved bounds and offenders in words. Bounds are rounded outward, so the words stay true.

use crate::geometry::{ContainerShape, side_per_apothem};
use crate::problem::digits::{figures, to_figures};
use crate::verify::{Bounds, Offence, Offender, Report};

impl Report {
    /// The container's lengths and area by name, in floating point.
    #[doc(hidden)]
    pub fn measures(&self) -> Vec<(&'static str, f64)> {
        let (region, stretch) = (&self.region, self.region.stretch);
        let mut measures = match region.shape {
            ContainerShape::Polygon { sides } => {
                vec![("apothem", stretch.x), ("side", stretch.x * side_per_apothem(sides))]
            }
            ContainerShape::Circle => vec![("radius", stretch.x), ("diameter", 2.0 * stretch.x)],
            ContainerShape::Rectangle => {
                vec![("width", 2.0 * stretch.x), ("height", 2.0 * stretch.y)]
            }
            ContainerShape::Ellipse => vec![("a", stretch.x), ("b", stretch.y)],
            ContainerShape::Vertices(_) => vec![("scale", stretch.x)],
        };
        measures.extend([("circumradius", region.circumradius()), ("area", region.area())]);
        // The measure that was written is not to come back rounded by a conversion.
        for (key, written) in self.container.size().iter().flat_map(|size| size.entries()) {
            measures.iter_mut().filter(|(name, _)| *name == key).for_each(|(_, value)| {
                *value = written.value();
            });
        }
        measures
    }
}

/// Bounds to four figures, or the one number that both are to nine.
pub fn describe_bounds(Bounds { lower, upper }: Bounds) -> String {
    if upper == 0.0 {
        "0".to_owned()
    } else if lower == 0.0 {
        format!("at most {}", four_figures(upper, true))
    } else if upper - lower <= 1e-9 * upper && to_figures(upper, 4) == to_figures(upper, 9) {
        // Rounding outward would put a round value, such as 45, between two others.
        figures(to_figures(upper, 4))
    } else {
        format!("{} to {}", four_figures(lower, false), four_figures(upper, true))
    }
}

/// An offence and its depth.
pub fn describe_offender(offender: &Offender) -> String {
    format!("{} by {}", describe_offence(offender), describe_bounds(offender.depth))
}

/// An offence without its depth.
pub fn describe_offence(offender: &Offender) -> String {
    let proved = offender.depth.lower > 0.0;
    match offender.offence {
        Offence::Pair { first, second } => {
            let verb = if proved { "overlap" } else { "may overlap" };
            format!("items {} and {} {verb}", first + 1, second + 1)
        }
        Offence::Wall { item, side } => {
            let verb = if proved { "sticks out" } else { "may stick out" };
            let side = side.map(|side| format!(" through side {side}")).unwrap_or_default();
            format!("item {} {verb}{side}", item + 1)
        }
        Offence::Clearance { first, second } => {
            let verb = if proved { "are" } else { "may be" };
            format!("items {} and {} {verb} closer than the clearance", first + 1, second + 1)
        }
        Offence::Margin { item, side } => {
            let verb = if proved { "is" } else { "may be" };
            let wall = side.map_or("the wall".to_owned(), |side| format!("side {side}"));
            format!("item {} {verb} closer to {wall} than the margin", item + 1)
        }
        Offence::Rotation { item } => {
            let verb = if proved { "is" } else { "may be" };
            format!("item {} {verb} turned from its allowed angles", item + 1)
        }
        Offence::KeepOut { item, region } => {
            let verb = if proved { "reaches" } else { "may reach" };
            format!("item {} {verb} into keep-out {} or its margin", item + 1, region + 1)
        }
    }
}

/// The rules that a verdict covers, and how many items are fixed, if there is any of that.
pub fn describe_rules(report: &Report) -> Option<String> {
    let gaps = report.spacing.entries().map(|(key, gap)| format!("{key} {gap}"));
    let counts = [(report.limited_turns, "with limited angles"), (report.fixed, "fixed")];
    let counted = counts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{count} item{} {what}", if count == 1 { "" } else { "s" }));
    let keep_outs = (report.keep_outs > 0).then(|| match report.keep_outs {
        1 => "1 keep-out".to_owned(),
        count => format!("{count} keep-outs"),
    });
    let parts: Vec<String> = gaps.chain(counted).chain(keep_outs).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// Cuts a positive number's shortest decimal, and steps `up` if asked and if anything was cut.
fn four_figures(value: f64, up: bool) -> String {
    let text = format!("{value:e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let digits = format!("{:0<4}", mantissa.replace('.', ""));
    let (Ok(kept), Ok(exponent)) = (digits[..4].parse::<u32>(), exponent.parse::<i32>()) else {
        return text;
    };
    let (kept, exponent) = match kept + u32::from(up && digits.len() > 4) {
        10_000 => (1000, exponent + 1),
        kept => (kept, exponent),
    };
    let text = format!("{}.{:03}e{exponent}", kept / 1000, kept % 1000);
    if (-1..6).contains(&exponent) { text.parse().map_or(text, figures) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_bounds_are_rounded_outward() {
        for (lower, upper, text) in [
            (9.17999e-7, 9.18001e-7, "9.179e-7 to 9.181e-7"),
            (44.99999999999999, 45.00000000000001, "45"),
            (44.98765, 44.98766, "44.98 to 44.99"),
            (0.0, 9.9991e-3, "at most 1.000e-2"),
            (0.0, f64::INFINITY, "at most inf"),
        ] {
            assert_eq!(describe_bounds(Bounds { lower, upper }), text);
        }
    }
}
