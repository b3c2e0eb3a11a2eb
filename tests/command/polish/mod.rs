//! `ovalpack polish`.

mod circles;
mod nests;
mod published;
mod shapes;

use std::sync::atomic::AtomicBool;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use ovalpack::{ErrorKind, PolishOptions, Verdict, Watch};
use serde_json::{Value, json};

use crate::support::{Scratch, in_repository};

/// Writes p.yaml. `rules` are top-level lines.
fn write(scratch: &Scratch, container: &str, rules: &str, items: &[impl AsRef<str>]) {
    let items: String = items.iter().map(|item| format!("  - {{{}}}\n", item.as_ref())).collect();
    scratch.write("p.yaml", format!("container: {{{container}}}\n{rules}\nitems:\n{items}"));
}

/// Polishes a file into out.yaml, which must then be certified, and gives the report.
#[track_caller]
fn polished(scratch: &Scratch, file: &str, flags: &[&str]) -> Value {
    let arguments = [&["polish", file, "-o", "out.yaml", "--json"], flags].concat();
    let report = scratch.ovalpack(&arguments).exits(0).json();
    scratch.run("verify out.yaml --tol 0").exits(0);
    report
}

fn decimal(text: &str) -> BigRational {
    let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: BigInt = format!("{whole}{places}").parse().unwrap();
    let power = power.parse::<i32>().unwrap() - places.len() as i32;
    BigRational::from(digits) * BigRational::from(BigInt::from(10)).pow(power)
}

/// A length of the polished packing, with every digit.
#[track_caller]
fn length(report: &Value, key: &str) -> BigRational {
    decimal(report["lengths"][key].as_str().unwrap_or_else(|| panic!("no {key}: {report}")))
}

/// By what share `found` is greater.
fn excess(found: &BigRational, exact: &BigRational) -> f64 {
    ((found - exact) / exact.abs()).to_f64().unwrap()
}

const THREE: [&str; 3] = ["r: 1, x: -1, y: -0.58", "r: 1, x: 1, y: -0.577", "r: 1, x: 0, y: 1.15"];

#[test]
fn the_summary_has_the_sizes_the_contacts_and_the_rattlers() {
    let scratch = Scratch::new();
    let items = [&THREE[..], &["r: 0.1, x: 0, y: 0", "r: 0.3, x: 0, y: -1.7"]].concat();
    write(&scratch, "shape: circle, radius: 2.2", "", &items);
    let text = scratch.run("polish p.yaml -o out.yaml --digits 50").exits(0).stdout;
    let line = |name: &str| {
        let line = text.lines().find(|line| line.starts_with(name)).unwrap();
        line.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    // 1 + 2/√3
    assert!(
        line("radius").starts_with("radius 2.2 2.154700538379251529018297561003914911295203502540")
    );
    assert_eq!(line("digits"), "digits 50");
    assert_eq!(line("contacts"), "contacts 6, of which 3 with the wall");
    assert_eq!(line("rattlers"), "rattlers 2: items 4, 5");

    let report = polished(&scratch, "p.yaml", &[]);
    let touching = report["contacts"].as_array().unwrap().iter().map(|contact| &contact["items"]);
    assert_eq!(json!(Vec::from_iter(touching)), json!([[1], [2], [3], [1, 2], [1, 3], [2, 3]]));
    assert_eq!((&report["rattlers"], &report["digits"]), (&json!([4, 5]), &json!(15)));
    assert_eq!(report["objective"]["claimed"], 2.2);
    assert_eq!(report["claimed"]["verdict"], "violated");
}

#[test]
fn each_refusal_names_its_cause_and_writes_nothing() {
    let scratch = Scratch::new();
    let egg = [THREE[0], "a: 1, b: 0.5, x: 2, y: 0"];
    for (container, items, digits, code, cause) in [
        ("shape: circle", &THREE[..], 101, 2, "from 1 to 100, not 101"),
        ("shape: circle", &THREE, 0, 2, "from 1 to 100, not 0"),
        ("shape: circle", &egg, 20, 2, "for circles, and item 2 is not one"),
        ("shape: ellipse", &THREE, 20, 2, "not for an ellipse container"),
        ("shape: circle", &[THREE[0]; 2], 20, 4, "the same centre"),
        ("shape: rectangle, height: 1", &THREE, 20, 4, "no repair could be proved"),
    ] {
        write(&scratch, container, "", items);
        let line = format!("polish p.yaml -o out.yaml --digits {digits}");
        scratch.run(&line).exits(code).says(&["p.yaml", cause]);
    }
    scratch.run("polish kpc:1 -o out.yaml").exits(2);
    scratch.run("polish p.yaml -o - --json").exits(2).says(&["only one"]);
    assert!(!scratch.path("out.yaml").exists());
}

#[test]
fn an_exact_fit_keeps_its_numbers() {
    let scratch = Scratch::new();
    let places = [(-1, -1), (-1, 1), (1, -1), (1, 1)];
    for shape in ["r: 1", "shape: square, side: 2"] {
        let items = places.map(|(x, y)| format!("{shape}, x: {x}, y: {y}"));
        write(&scratch, "shape: square, side: 4", "", &items);
        assert_eq!(polished(&scratch, "p.yaml", &[])["lengths"]["side"], "4", "{shape}");
    }
}

#[test]
fn a_sized_rectangle_that_changes_its_proportions_is_pointed_out() {
    let scratch = Scratch::new();
    write(&scratch, "shape: rectangle, width: 5, height: 5", "", &THREE);
    scratch.run("polish p.yaml -o out.yaml").exits(0).says(&["proportions", "--container"]);
}

#[test]
fn a_polish_that_is_stopped_gives_the_repair_and_claims_no_digits() {
    let stop = AtomicBool::new(true);
    for record in ["kpc-001.yaml", "kpc-100.yaml"] {
        let path = in_repository(&format!("instances/records/{record}"));
        let given = ovalpack::load(path).unwrap().into_packing().unwrap();
        let watch = Watch::default().stop(&stop);
        let polish = ovalpack::polish_with(&given, &PolishOptions::default(), watch).unwrap();
        assert!(polish.is_interrupted() && polish.digits().is_none());
        assert_eq!(polish.certified().verdict(), Verdict::Certified);
        assert!((-1e-13..=0.0).contains(&polish.costs()[0].change().unwrap()));
        let refusal = ovalpack::polish(&given, &PolishOptions::default().digits(101));
        assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Usage);
    }
}
