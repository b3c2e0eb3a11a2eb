//! Several seeds, and campaigns side by side.

use serde_json::json;

use super::{bench, circles, files, number, scratch_with_solver, table};
use crate::support::{Row, Scratch, rows};

fn comparison(scratch: &Scratch, folder: &str) -> Vec<Row> {
    rows(scratch.path(&format!("{folder}/comparison.csv")))
}

/// Saves a run that put one circle in a circle of this radius. Without `calls` it is an older result.
fn save(
    scratch: &Scratch,
    [folder, key]: [&str; 2],
    radius: f64,
    seconds: f64,
    calls: Option<[u32; 2]>,
) {
    let (name, seed) = key.split_once('@').unwrap_or((key, "0"));
    let mut record = json!({"format": 1, "version": "0.2.0", "instance": name, "instances": 1,
        "settings": format!("seed={seed} strategy=search"), "seconds": seconds, "solver": "ipopt"});
    if let Some([made, converged]) = calls {
        record["calls"] = json!({"made": made, "converged": converged});
    }
    scratch.write(&format!("{folder}/results/{key}.json"), record.to_string());
    let packing =
        format!("container: {{shape: circle, radius: {radius}}}\nitems: [{{r: 1, x: 0, y: 0}}]");
    scratch.write(&format!("{folder}/packings/{key}.yaml"), packing);
}

#[test]
fn campaigns_are_compared_by_best_median_convergence_and_time() {
    let scratch = Scratch::new();
    // The radius 0.5 is too small, so that run is the worst.
    for (seed, radius) in [3.0, 0.5, 2.0, 4.0].into_iter().enumerate() {
        let calls = Some([seed as u32 + 1, 1]);
        save(&scratch, ["=<b>", &format!("a@{seed}")], radius, 2f64.powi(seed as i32), calls);
    }
    save(&scratch, ["old", "a"], 2.5, 7.0, None);
    save(&scratch, ["old", "b"], 1.0, 100.0, None);
    let summary = scratch.run("bench -o both --compare =<b> old --json").exits(0).json();
    let columns = "instance campaign runs certified best median best_behind median_behind converged median_seconds";
    let line = |row: &Row| columns.split(' ').map(|it| &*row[it]).collect::<Vec<_>>().join("|");
    let lines: Vec<String> = comparison(&scratch, "both").iter().map(line).collect();
    assert_eq!(
        lines,
        [
            "a|'=<b>|4|3|2.0|3.5|0.0|0.75|0.4|3.0",
            "a|old|1|1|2.5|2.5|0.25|0.25||7.0",
            "b|old|1|1|1.0|1.0|0.0|0.0||100.0"
        ]
    );
    // Only `a` is in both.
    let old = &summary["campaigns"][1];
    assert_eq!([&old["runs"], &old["shared"]], [2, 1]);
    assert_eq!([&old["median_behind"], &old["mean_seconds"]], [0.25, 7.0]);
    let page = scratch.read("both/report.html");
    assert!(page.contains("=&lt;b&gt;") && !page.contains("<b>") && !page.contains("Gallery"));
    assert!(
        page.contains("<td>3.5</td><td>75.000%</td>") && page.contains("<td>40%</td>"),
        "{page}"
    );

    scratch.write("old/packings/a.yaml", "container: circle\nitems: [{r: 2, x: 0, y: 0}]");
    scratch
        .run("bench -o both --compare =<b> old")
        .exits(2)
        .says(&["a.yaml", "different instances"]);
    scratch.run("bench -o both --compare absent").exits(2).says(&["absent", "not a campaign"]);
}

#[test]
fn each_seed_is_a_run_that_resumes_and_merges() {
    let Some(scratch) = scratch_with_solver() else { return };
    scratch.write("a.yaml", circles(4));
    let line = "a.yaml --strategy multistart";
    bench(&scratch, &format!("{line} -o many --seeds 1-2")).exits(0);
    bench(&scratch, &format!("{line} -o many --seeds 1-2,7")).exits(0).says(&["2 of 3 are done"]);
    bench(&scratch, &format!("{line} -o one --seed 7")).exits(0);
    let packings = files(&scratch, "many/packings");
    assert_eq!(packings["a@7.yaml"], scratch.read("one/packings/a.yaml"));
    assert_ne!(packings["a@7.yaml"], packings["a@1.yaml"]);
    assert!(!scratch.path("one/comparison.csv").exists());
    assert_eq!(scratch.read("many/report.html").matches("<figure id=").count(), 1);

    let stopped = "--solver-option max_iter=1 --seeds 0-1";
    bench(&scratch, &format!("{line} -o stopped {stopped}")).exits(0);
    scratch.run("bench -o copy --merge many").exits(0);
    scratch.run("bench -o both --compare copy stopped").exits(0);
    let compared = comparison(&scratch, "both");
    assert_eq!([0, 1].map(|row| number(&compared[row], "converged")), [1.0, 0.0]);
    assert!((number(&compared[0], "best") - 1.0 - 2f64.sqrt()).abs() < 1e-6);

    // A start is the best of its seeds.
    std::fs::copy(
        scratch.path("stopped/packings/a@0.yaml"),
        scratch.path("many/packings/a@0.yaml"),
    )
    .unwrap();
    bench(&scratch, &format!("{line} -o next --start-from many {stopped}")).exits(0);
    assert!(table(&scratch, "next").iter().all(|row| number(row, "circumradius") < 2.41422));
}

#[test]
fn bad_seeds_are_refused() {
    let scratch = Scratch::new();
    for seeds in ["3-1", "1,", "a", "0-1000", "0-18446744073709551615"] {
        scratch.run(&format!("bench -o out --seeds {seeds}")).exits(2).says(&["1,000 seeds"]);
    }
    for other in ["--seed 1", "--merge a", "--compare a"] {
        scratch
            .run(&format!("bench -o out --seeds 1-2 {other}"))
            .exits(2)
            .says(&["cannot be used"]);
    }
}
