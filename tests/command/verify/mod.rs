//! `ovalpack verify` and `ovalpack repair`.

mod cases;
mod certificates;
mod circles;
mod extremes;
mod fits;
mod outlines;
mod polygons;
mod repairs;
mod reports;
mod rules;
mod version_2;
mod version_3;

use serde_json::Value;

use crate::support::Scratch;

/// A packing in YAML, from the insides of its mappings.
fn yaml(container: &str, items: &[impl AsRef<str>]) -> String {
    let items: String = items.iter().map(|item| format!("  - {{{}}}\n", item.as_ref())).collect();
    format!("container: {{{container}}}\nitems:\n{items}")
}

/// The JSON report on a packing at tolerance 0.
#[track_caller]
fn judged(container: &str, items: &[impl AsRef<str>]) -> Value {
    judged_under("", container, items)
}

/// The same, after some lines of rules.
#[track_caller]
fn judged_under(rules: &str, container: &str, items: &[impl AsRef<str>]) -> Value {
    let scratch = Scratch::new();
    scratch.write("p.yaml", format!("{rules}\n{}", yaml(container, items)));
    scratch.run("verify p.yaml --tol 0 --json").json()
}

#[track_caller]
fn bounds(report: &Value) -> (f64, f64) {
    let bound = |key| report["violation"][key].as_f64().unwrap_or_else(|| panic!("{report}"));
    (bound("lower"), bound("upper"))
}

#[track_caller]
fn assert_certified(report: &Value) {
    assert_eq!(
        (report["verdict"].as_str(), bounds(report)),
        (Some("certified"), (0.0, 0.0)),
        "{report}"
    );
}

/// Checks that the bounds hold `violation`, which is good to six figures, and are within 1%.
#[track_caller]
fn assert_violated_by(report: &Value, violation: f64) {
    let (lower, upper) = bounds(report);
    assert_eq!(report["verdict"], "violated", "{report}");
    assert!(lower <= violation * 1.000_001 && violation <= upper * 1.000_001, "{report}");
    assert!(upper <= 1.01 * lower, "{report}");
}

/// A disc in the hollow of an egg: their hulls overlap, and the shapes do not if `y` ≥ 0.4.
fn interlocked(y: &str) -> [String; 2] {
    ["a: 1, b: 0.2, t: 5, x: 0, y: 0".to_owned(), format!("r: 0.15, x: 0, y: {y}")]
}
