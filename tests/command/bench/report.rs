//! The table, the summary and the HTML report.

use serde_json::{Value, json};

use super::{bench, circles, files, number, scratch_with_solver, table};
use crate::draw::page::in_browser;
use crate::support::{Scratch, in_paper, python_with};

/// A result in format 1, which every later version must read.
const RECORD: &str = r#"{"format": 1, "version": "0.1.0", "instance": "NAME", "instances": 1,
  "settings": "seed=0 strategy=search", "seconds": 1.5, "solver": "ipopt", "error": null}"#;

/// Saves a result for one of the paper's problems: its eggs in a row, in a roomy container.
fn save_loose_result(scratch: &Scratch, problem: usize) {
    let name = format!("kpc:{problem}");
    let mut packing = scratch.run(&format!("convert {name} -o - --to json")).exits(0).json();
    for (index, item) in packing["items"].as_array_mut().unwrap().iter_mut().enumerate() {
        (item["x"], item["y"]) = (json!(2.2 * index as f64 - 10.0), json!(0));
    }
    packing["container"]["apothem"] = json!(14 + problem % 5);
    scratch.write(&format!("out/packings/kpc-{problem:03}.yaml"), packing.to_string());
    scratch.write(&format!("out/results/kpc-{problem:03}.json"), RECORD.replace("NAME", &name));
}

#[test]
fn the_table_compares_circumradius_with_circumradius_and_agrees_with_verify() {
    let Some(scratch) = scratch_with_solver() else { return };
    let summary = bench(&scratch, "kpc:1 kpc:36 kpc:64 kpc:36 -o out --json").exits(0).json();
    let ours = table(&scratch, "out");
    assert_eq!(ours.len(), 3);
    for (row, problem) in ours.iter().zip([1, 36, 64]) {
        assert_eq!(row["packing"], format!("packings/kpc-{problem:03}.yaml"));
        let line = format!("verify out/{} --tol 0 --json", row["packing"]);
        let report = scratch.run(&line).exits(0).json();
        assert_eq!(report["container"]["circumradius"], number(row, "circumradius"));
        assert_eq!(report["fraction"], number(row, "fraction"));
        assert_eq!(number(row, "paper_circumradius"), in_paper(problem, "objective"));
        let ratio = number(row, "circumradius") / number(row, "paper_circumradius");
        assert!((number(row, "area_saved") - (1.0 - ratio * ratio)).abs() < 1e-4);
    }
    let mean = ours.iter().map(|row| number(row, "area_saved")).sum::<f64>() / 3.0;
    assert_eq!([&summary["certified"], &summary["mean_area_saved"]], [&json!(3), &json!(mean)]);
}

#[test]
fn better_and_worse_mean_by_more_than_a_ten_thousandth() {
    // Problem 3 is 2.8829 in the paper, and 2.832775 is reachable.
    let Some(scratch) = scratch_with_solver() else { return };
    scratch.run("bench kpc:3 -o out --target 2.85 --time 60").exits(0);
    let mut packing =
        scratch.run("convert out/packings/kpc-003.yaml -o - --to json").exits(0).json();
    for (circumradius, standing) in
        [(2.88279, "better"), (2.88281, "tied"), (2.88299, "tied"), (2.88301, "worse")]
    {
        packing["container"] =
            json!({"shape": "polygon", "sides": 3, "circumradius": circumradius});
        scratch.write("out/packings/kpc-003.yaml", packing.to_string());
        let summary = scratch.run("bench -o out --merge out --json").exits(0).json();
        assert_eq!(
            [&summary["against_paper"][standing], &summary["against_reachable"]["worse"]],
            [1, 1]
        );
        assert_eq!(table(&scratch, "out")[0]["against_paper"], standing);
    }
}

#[test]
fn a_problem_in_another_container_is_not_compared_with_the_paper() {
    let Some(scratch) = scratch_with_solver() else { return };
    let printed = bench(&scratch, "kpc:1 --container circle -o out").exits(0).stdout;
    assert!(
        !printed.contains("paper") && table(&scratch, "out")[0]["paper_circumradius"].is_empty()
    );
}

#[cfg(unix)]
#[test]
fn names_stay_text_and_equal_names_get_files_of_their_own() {
    let Some(scratch) = scratch_with_solver() else { return };
    let names = ["=1+1<b>.yaml", "x/a.yaml", "y/A.yaml"];
    names.iter().for_each(|name| scratch.write(name, circles(2)));
    bench(&scratch, &format!("{} -o out", names.join(" "))).exits(0);
    let saved: Vec<String> = files(&scratch, "out/packings").into_keys().collect();
    assert_eq!(saved, ["A+2.yaml", "_1_1_b_.yaml", "a.yaml"]);
    assert_eq!(table(&scratch, "out")[1]["instance"], "'=1+1<b>.yaml");
    let page = scratch.read("out/report.html");
    assert!(page.contains("=1+1&lt;b&gt;.yaml") && !page.contains("<b>"));
}

#[test]
fn the_report_refits_the_regression_as_scipy_does() {
    let scratch = Scratch::new();
    (1..=224).for_each(|problem| save_loose_result(&scratch, problem));
    let printed = scratch.run("bench -o out --merge out").exits(0).stdout;
    for phrase in ["224 of 224", "0 better, 0 tied, 224 worse", "5.6 min", "the paper took 71.9 h"]
    {
        assert!(printed.contains(phrase), "{printed}");
    }
    let seen = python_with("scipy").and_then(|_| {
        in_browser(&scratch, "bench/check_report.py", &["out/report.html", "out/results.csv"])
    });
    let Some(seen) = seen else { return };
    // Least squares on the paper's tables, which is not what the paper prints.
    let refitted: Vec<&Value> =
        seen["regression"].as_array().unwrap().iter().map(|row| &row[2]).collect();
    assert_eq!(refitted, ["0.8057", "0.0173", "0.0464", "-0.2929", "-0.2039"]);
    assert_eq!([&seen["pictures"], &seen["rows"], &seen["points"]], [224, 224, 2 * 168]);
}

#[test]
fn terms_that_the_problems_do_not_vary_are_left_out() {
    let scratch = Scratch::new();
    let report = || {
        scratch.run("bench -o out --merge out").exits(0);
        scratch.read("out/report.html")
    };
    (1..=2).for_each(|problem| save_loose_result(&scratch, problem));
    assert!(report().contains("The regression needs more problems"));
    (3..=9).for_each(|problem| save_loose_result(&scratch, problem));
    assert_eq!(report().matches("not determined").count(), 4, "t and c, in both fits");
}
