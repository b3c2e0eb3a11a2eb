//! `ovalpack bound`, and the bounds in other reports.

mod certificates;

use serde_json::{Value, json};

use crate::support::{Scratch, in_paper, in_repository, number, rows};

fn bounds(report: &Value) -> [f64; 3] {
    ["lower_bound", "upper_bound", "gap"].map(|key| report[key].as_f64().unwrap())
}

/// Runs `bound --json` on an instance.
fn bound(scratch: &Scratch, container: &str, rest: &str, flags: &str) -> Value {
    scratch.write("i.yaml", format!("container: {{{container}}}\n{rest}"));
    scratch.run(&format!("bound i.yaml --json {flags}")).exits(0).json()
}

#[test]
fn a_paper_problem_closes_at_its_record_with_a_certified_packing() {
    let scratch = Scratch::new();
    let report = scratch.run("bound kpc:36 --time 600 --json -o p.yaml").exits(0).json();
    let [lower, upper, gap] = bounds(&report);
    assert!(gap <= 1e-6 && gap == 1.0 - lower / upper, "{report}");
    assert!((upper - in_paper(36, "reachable")).abs() < 1e-6);
    assert_eq!([&report["measure"], &report["method"]], ["circumradius", "branch-and-bound"]);
    let verified = scratch.run("verify p.yaml --tol 0 --json").exits(0).json();
    assert_eq!(verified["container"]["circumradius"], upper);
}

#[test]
fn a_run_that_is_out_of_time_still_proves_something() {
    let report = Scratch::new().run("bound kpc:42 --time 1 --json").exits(0).json();
    let [lower, _, gap] = bounds(&report);
    assert!(gap > 1e-3 && (0.85..1.0).contains(&(lower / in_paper(42, "reachable"))), "{report}");
}

#[cfg(unix)]
#[test]
fn a_signal_gives_the_bound_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let scratch = Scratch::new();
    let mut command = scratch.command(crate::support::OVALPACK);
    let record = in_repository("instances/records/kpc-040.yaml");
    command.args(["bound", &record, "--time", "3600", "--json"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.next().unwrap().unwrap().contains("circumradius from"));
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && report["interrupted"] == true && bounds(&report)[2] < 0.2);
}

#[test]
fn a_given_size_is_settled_either_way() {
    let (scratch, items) = (Scratch::new(), "items: [{r: 1, count: 3}]");
    // Three unit circles need a radius of 2.1547, and fill a rectangle of 6 by 2.
    for (container, fits) in [
        ("shape: circle, radius: 2.154", false),
        ("shape: circle, radius: 2.155", true),
        ("shape: rectangle, width: 6, height: 2", true),
        ("shape: rectangle, width: 3.9, height: 3.9", false),
        ("shape: ellipse, a: 2, b: 1.2", false),
    ] {
        assert_eq!(bound(&scratch, container, items, "--gap 0.01")["fits"], fits, "{container}");
    }
    assert_eq!(bound(&scratch, "shape: circle", items, "")["fits"], Value::Null);
    scratch.write("i.yaml", format!("container: {{shape: circle, radius: 2.1}}\n{items}"));
    scratch.run("solve i.yaml --keep-container --effort 1").exits(4).says(&["`ovalpack bound`"]);
    assert!(scratch.run("bound i.yaml").exits(0).stdout.contains("proved not to fit"));
}

#[test]
fn dropped_rules_are_named_and_a_freed_item_keeps_its_exemptions() {
    let scratch = Scratch::new();
    let fixed =
        "items: [{r: 1, x: -1, y: 0, fixed: true}, {r: 1, x: 1, y: 0, fixed: true}, {r: 0.1}]";
    let report = bound(&scratch, "shape: circle", fixed, "--clearance 0.2 --margin 0.2");
    assert!((1.99999..=2.0).contains(&bounds(&report)[0]), "{report}");
    assert_eq!(report["relaxed"], json!(["fixed items may move"]));
    let upright = "items: [{a: 2, b: 1, rotations_deg: [0]}]";
    let report = bound(&scratch, "shape: square", upright, "");
    assert!((bounds(&report)[0] - 5f64.sqrt()).abs() < 1e-5, "{report}");
    assert_eq!(report["relaxed"], json!(["items may take any angle"]));
}

#[test]
fn more_items_than_can_be_solved_get_their_area() {
    let report =
        bound(&Scratch::new(), "shape: circle", "items: [{r: 1, count: 10000}]", "--time 1");
    assert!((99.99999..=100.0).contains(&report["lower_bound"].as_f64().unwrap()));
    assert_eq!([&report["method"], &report["gap"]], [&json!("area"), &Value::Null]);
}

#[test]
fn solve_reports_the_bounds_that_cost_nothing() {
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: {shape: square, side: 9}\nitems: [{a: 4, b: 0.1}, {r: 1}]");
    let report = scratch.run("solve i.yaml --effort 1 --json").exits(0).json();
    let share = report["lower_bound"].as_f64().unwrap() / 16.01f64.sqrt();
    assert!((0.999..1.0).contains(&share) && report["gap"].as_f64().unwrap() < 0.1, "{report}");
    let report = scratch.run("solve i.yaml --effort 1 --most --json").exits(0).json();
    assert_eq!([report.get("lower_bound"), report.get("gap")], [Some(&Value::Null); 2]);
}

#[test]
fn a_campaign_gains_its_gaps_without_solving_again_and_a_merge_keeps_them() {
    let scratch = Scratch::new();
    let table = |folder: &str| rows(scratch.path(&format!("{folder}/results.csv")));
    scratch.run("bench kpc:1 kpc:8 -o plain --effort 1").exits(0);
    scratch.run("bench -o bounded --merge plain").exits(0);
    assert!(!table("plain")[0].contains_key("gap"));
    let summary =
        scratch.run("bench kpc:1 kpc:8 -o bounded --effort 1 --bound 600 --json").exits(0);
    assert_eq!(summary.json()["closed"], 2);
    scratch.run("bench kpc:1 kpc:8 -o bounded --effort 1 --bound 9").says(&["2 of 2 are done"]);
    assert_eq!(table("bounded")[0]["seconds"], table("plain")[0]["seconds"]);
    scratch.run("bench -o plain --merge bounded").exits(0);
    for row in table("plain") {
        assert!(
            number(&row, "gap") <= 1e-6
                && number(&row, "lower_bound") < number(&row, "circumradius")
        );
    }
    assert!(scratch.read("plain/report.html").contains("<th>Gap</th>"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let scratch = Scratch::new();
    scratch.write("wide.yaml", "container: {shape: rectangle, height: 1}\nitems: [{r: 1}]");
    scratch.write("p.yaml", "container: {shape: circle}\nitems: [{r: 1, x: 0, y: 0}]");
    for (arguments, cause) in [
        ("kpc:1 --gap 0", "between 0 and 1"),
        ("kpc:1 --gap -1e-3", "between 0 and 1"),
        ("kpc:1 --gap nan", "between 0 and 1"),
        ("kpc:1 --time 0", "positive"),
        ("kpc:1 --certificate none/proof", "cannot write"),
        ("kpc:1 --certificate same -o same", "the same file"),
        ("kpc:1 --certificate - --json", "standard output"),
        ("kpc:1 --start p.yaml", "1 item"),
        ("p.yaml --certificate p.yaml", "would replace"),
        ("wide.yaml", "wider than the strip"),
        ("none.yaml", "none.yaml"),
    ] {
        scratch.run(&format!("bound {arguments}")).exits(2).says(&[cause]);
    }
}

#[test]
fn each_kept_bound_lies_under_its_record() {
    let kept = rows(in_repository("instances/records/bounds.csv"));
    assert_eq!(kept.len(), 224);
    for (problem, row) in (1..).zip(kept) {
        let [record, lower, gap] = ["record", "lower_bound", "gap"].map(|key| number(&row, key));
        assert!((record - in_paper(problem, "reachable")).abs() < 1e-6, "{row:?}");
        assert!(lower < record && ((1.0 - lower / record) / gap - 1.0).abs() < 0.01, "{row:?}");
    }
}

#[test]
fn an_outline_counts_with_its_own_area_and_grows_to_its_hull_only_when_alone() {
    let scratch = Scratch::new();
    let strip = "shape: rectangle, height: 3";
    // Two of these make a rectangle of 2 by 3, where their hulls would need more.
    let corner = "vertices: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]";
    let report = bound(&scratch, strip, &format!("items: [{{{corner}, count: 2}}]"), "--time 2");
    assert!((6.0 - 1e-7..=6.0).contains(&bounds(&report)[0]), "{report}");
    let report = bound(&scratch, "shape: circle", &format!("items: [{{{corner}}}]"), "--time 2");
    assert!((0.999..=1.0).contains(&(bounds(&report)[0] / 2_f64.sqrt())), "{report}");

    let washer = "r: 2, holes: [[[1, 0, 1], [-1, 0, 1]]]";
    let report = bound(
        &scratch,
        washer.replace("r:", "shape: circle, radius:").as_str(),
        "items: [{r: 0.4, count: 20}]",
        "--time 1",
    );
    assert!(
        (0.999_999..=1.0)
            .contains(&(report["lower_bound"].as_f64().unwrap() / 3.2 / std::f64::consts::PI))
    );
    assert_eq!(report["fits"], false);

    scratch.write(
        "p.yaml",
        "container: circle\nitems: [{r: 1, x: 0, y: 0}, {r: 1, x: 0, y: 0, sheet: 2}]",
    );
    assert!(scratch.run("bound p.yaml").exits(2).stderr.contains("several sheets"));
}
