//! Floats as text, for files and for people.

use compact_str::CompactString;

/// The shortest decimal that reads back as `value`.
pub fn shortest(value: f64) -> CompactString {
    let mut buffer = zmij::Buffer::new();
    // Adding zero turns −0 into 0.
    let text = buffer.format(value + 0.0);
    text.strip_suffix(".0").unwrap_or(text).into()
}

/// The float nearest to `value`'s first `count` significant figures.
pub fn to_figures(value: f64, count: usize) -> f64 {
    format!("{value:.*e}", count - 1).parse().unwrap_or(value) + 0.0
}

/// At most `count` significant figures, with an exponent only where the number is far from 1.
fn significant(value: f64, count: usize) -> String {
    let rounded = to_figures(value, count);
    let is_plain = rounded == 0.0 || (1e-4..10_f64.powi(count as i32)).contains(&rounded.abs());
    if is_plain { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// Seven figures: enough to find a place or to follow a run.
pub fn figures(value: f64) -> String {
    significant(value, 7)
}

/// Thirteen figures: enough to compare records, and too few to show rounding error.
pub fn measure(value: f64) -> String {
    significant(value, 13)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_appears_only_far_from_1() {
        let values = [-0.0, 2.0 / 3.0, 9_999_999.6, 1.0e-4, -9.87654321e-5, f64::INFINITY];
        assert_eq!(values.map(figures), ["0", "0.6666667", "1e7", "0.0001", "-9.876543e-5", "inf"]);
        assert_eq!(measure(0.1 + 0.2), "0.3");
    }
}
