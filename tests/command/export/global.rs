//! `export --global`: its models lose no optimum, are quadratic, and SCIP closes them.

use serde_json::Value;

use super::{CONTAINERS, NEW_CONTAINERS};
use crate::support::{Run, Scratch, circumradius, has_solver, in_repository, measure, python_with};

const QUADRATIC_ITEMS: [&str; 3] = [
    "[{a: 0.7, b: 0.3, count: 2}, {r: 0.3, count: 2}]",
    "[{shape: triangle, side: 1, count: 2}, {shape: rectangle, width: 1, height: 0.4, corner_radius: 0.1}]",
    "[{shape: polygon, vertices: [[5, 5], [6, 5], [5.2, 5.7]], count: 2, rotations_deg: [0, 180]}, \
     {r: 0.2}]\nclearance: 0.05\nmargin: 0.1",
];

/// Each model is exported with a poor packing as its cutoff. A better one, which knows nothing of
/// that model, must then meet it once the symmetries have mapped it.
fn check_that_no_optimum_is_lost(items: &str) {
    let Some(python) = python_with("pyomo").filter(|_| has_solver()) else { return };
    let scratch = Scratch::new();
    let mut check = scratch.command(python);
    check.arg(in_repository("tests/command/export/transplant.py"));
    let containers: Vec<_> = CONTAINERS.iter().chain(&NEW_CONTAINERS).collect();
    for (seed, container) in containers.iter().enumerate() {
        scratch.write_instance("i.yaml", container, items);
        let solve = format!("solve i.yaml --effort 1 --threads 1 --seed {seed} --json");
        let area = |line: String| measure(&scratch.run(&line).exits(0).json(), "area");
        let good = area(format!("{solve} -o good.yaml"));
        // A solver that takes no step leaves its random start.
        let idle = "--strategy multistart --solver-option max_iter=0";
        let poor = area(format!("{solve} {idle} -o poor.yaml"));
        assert!(poor > 1.001 * good, "{container}: {poor} against {good}");
        for start in ["poor", "good"] {
            let script = format!("{start}{seed}.py");
            scratch
                .run(&format!("export i.yaml --global --start {start}.yaml -o {script}"))
                .exits(0);
            check.arg(script);
        }
    }
    let reports = Run::of(&mut check).exits(0).stdout;
    assert_eq!(reports.lines().count(), containers.len());
    for (line, container) in reports.lines().zip(containers) {
        let report: Value = serde_json::from_str(line).unwrap();
        assert!(report["violation"].as_f64().unwrap() < 1e-8, "{container}: {report}");
        assert!(report["widest_bound"].as_f64().unwrap() < 1e3, "{container}: {report}");
        assert_eq!(report["degree"], 2, "{container}");
    }
}

#[test]
fn no_optimum_of_ellipses_and_circles_is_lost() {
    check_that_no_optimum_is_lost(QUADRATIC_ITEMS[0]);
}

#[test]
fn no_optimum_of_polygons_is_lost() {
    check_that_no_optimum_is_lost(QUADRATIC_ITEMS[1]);
}

#[test]
fn no_optimum_under_rules_is_lost() {
    check_that_no_optimum_is_lost(QUADRATIC_ITEMS[2]);
}

/// Each start is far from the optimum, and the last has the wrong allowed angle too.
#[test]
fn scip_closes_small_models_at_their_known_optima() {
    let Some(python) = python_with("pyscipopt") else { return };
    let plank = "{shape: rectangle, width: 2, height: 1, x: 0, y: 0, theta_deg: 45, rotations_deg: [45, 90]}";
    let cases = [
        (
            "{shape: circle}",
            "[{r: 1, x: -2, y: 0}, {r: 1, x: 0, y: 0}, {r: 1, x: 2, y: 0}]",
            1.0 + 2.0 / 3.0_f64.sqrt(),
        ),
        // On the diagonal, an ellipse needs a square of side √(2a² + 2b²).
        ("{shape: square}", "[{a: 2, b: 1, x: 1, y: 0}]", 5.0_f64.sqrt()),
        ("{shape: square}", &format!("[{plank}]"), 2.0_f64.sqrt()),
    ];
    for (container, items, optimum) in cases {
        let scratch = Scratch::new();
        scratch.write_instance("i.yaml", container, items);
        scratch.run("export i.yaml --global -o m.nl").exits(0).says(&["the cutoff is"]);
        let solve = "import pyscipopt
m = pyscipopt.Model(); m.hideOutput(); m.readProblem('m.nl'); m.setParam('limits/gap', 1e-5)
m.optimize(); assert m.getStatus() in ('optimal', 'gaplimit')
found = {it.name: m.getVal(it) for it in m.getVars()}
values, rows = [found[name] for name in open('m.col').read().split()], len(open('m.row').readlines()) - 1
print('SCIP\\n', 'Options', 3, 1, 1, 0, rows, 0, len(values), len(values), *values, 'objno 0 0', sep='\\n')";
        scratch
            .write("m.sol", Run::of(scratch.command(&python).args(["-c", solve])).exits(0).stdout);
        scratch.run("repair m.sol -o p.yaml").exits(0);
        let found = circumradius(&scratch.valid("p.yaml"));
        assert!((found / optimum - 1.0).abs() < 1e-4, "{items}: {found}");
    }
}

#[test]
fn the_start_is_searched_for_or_repaired_and_what_cannot_be_global_is_refused() {
    let scratch = Scratch::new();
    if has_solver() {
        scratch.write_instance("i.yaml", "{shape: circle}", "[{r: 1}, {r: 2}]");
        let run = scratch.run("export i.yaml --global -o m.nl").exits(0);
        run.says(&["from a short search"]);
    }
    scratch.write_instance(
        "p.yaml",
        "{shape: circle}",
        "[{r: 1, x: -0.9, y: 0}, {r: 1, x: 0.9, y: 0}]",
    );
    scratch
        .run("export p.yaml --global -o m.nl")
        .exits(0)
        .says(&["circumradius 2,", "once repaired"]);
    for flags in ["--near", "--model lagrange", "--epsilon 1"] {
        scratch
            .run(&format!("export p.yaml --global -o m.nl {flags}"))
            .exits(2)
            .says(&["--global"]);
    }
    scratch.write_instance("i.yaml", "{shape: circle}", "[{r: 1}, {a: 1, b: 1, t: 3}]");
    scratch.run("export i.yaml --global -o m.nl").exits(2).says(&["item 2 is not convex"]);
}
