//! Real solvers reach known values, in every container and at any scale.

use super::{circumradius, has_solver, three_items};
use crate::support::{Scratch, in_paper, program};

fn reaches_the_papers_values(solver: &str) {
    let scratch = Scratch::new();
    for problem in [1, 36, 64] {
        // The paper prints four decimals.
        let target = in_paper(problem, "objective") + 5e-5;
        let flags = format!("kpc:{problem} --solver {solver} --effort 1000 --target {target}");
        let report = scratch.multistart(&flags);
        assert_eq!(report["solver"], solver);
        assert!(circumradius(&report) <= target, "kpc:{problem}: {report}");
    }
}

/// One start gives a local optimum, which is far closer than the start's fraction of about 0.3.
fn packs_ten_eggs_of_each_case(solver: &str) {
    let scratch = Scratch::new();
    for problem in (1..=8).map(|case| 28 * case) {
        let report = scratch.multistart(&format!("kpc:{problem} --solver {solver} --effort 1"));
        assert_eq!(report["items"], 10);
        let fraction = report["fraction"].as_f64().unwrap();
        assert!(fraction > 0.8 * in_paper(problem, "fraction"), "kpc:{problem}: {report}");
    }
}

#[test]
fn ipopt_reaches_the_papers_values() {
    let Some(_) = program("ipopt") else { return };
    reaches_the_papers_values("ipopt");
}

#[test]
fn ipopt_packs_ten_eggs_of_each_case() {
    let Some(_) = program("ipopt") else { return };
    packs_ten_eggs_of_each_case("ipopt");
}

#[cfg(feature = "embedded")]
#[test]
fn the_embedded_solver_reaches_the_papers_values() {
    reaches_the_papers_values("embedded");
}

#[cfg(feature = "embedded")]
#[test]
fn the_embedded_solver_packs_ten_eggs_of_each_case() {
    packs_ten_eggs_of_each_case("embedded");
}

#[cfg(feature = "embedded")]
#[test]
fn auto_takes_the_embedded_solver_when_there_is_no_ipopt() {
    let scratch = Scratch::new();
    let arguments = ["solve", "kpc:1", "--strategy", "multistart", "--effort", "1", "--json"];
    let run = scratch.run_with(&[("PATH", scratch.path(""))], &arguments).exits(0);
    assert_eq!(run.json()["solver"], "embedded");
}

#[test]
fn auto_prefers_ipopt() {
    let Some(_) = program("ipopt") else { return };
    assert_eq!(Scratch::new().multistart("kpc:1 --effort 1")["solver"], "ipopt");
}

#[test]
fn another_solver_runs_by_its_name_and_gets_the_users_options() {
    let Some(_) = program("pounce") else { return };
    let scratch = Scratch::new();
    let report = scratch.multistart("kpc:1 --solver pounce --effort 2");
    assert_eq!(report["solver"], "pounce");
    assert!(circumradius(&report) < 1.1 * in_paper(1, "objective"));
    let flags = "--solver pounce --solver-option max_iter=0 --strategy multistart --effort 1";
    scratch.run(&format!("solve kpc:1 {flags}")).exits(0).says(&["status 400"]);
}

#[test]
fn both_models_reach_known_optima_in_each_container() {
    if !has_solver() {
        return;
    }
    let (scratch, root) = (Scratch::new(), f64::sqrt);
    for (container, items, area) in [
        // Three unit circles need a radius of 1 + 2/√3, or a triangle of side 2 + 2√3.
        (
            "{shape: circle}",
            "{r: 1, count: 3}",
            std::f64::consts::PI * (1.0 + 2.0 / root(3.0)).powi(2),
        ),
        ("{shape: polygon, sides: 3}", "{r: 1, count: 3}", root(3.0) * (1.0 + root(3.0)).powi(2)),
        ("{shape: rectangle, center: [5, -7.5]}", "{a: 2, b: 1}", 8.0),
        // Its four corners, at x = y = 2^(-1/4), touch the circle at once.
        ("{shape: circle, center: [1, 1]}", "{a: 1, b: 1, p: 4}", std::f64::consts::PI * root(2.0)),
    ] {
        scratch.write("i.yaml", format!("container: {container}\nitems: [{items}]\n"));
        for model in ["lagrange", "separating"] {
            let report = scratch.multistart(&format!("i.yaml --model {model} --effort 4"));
            let excess = report["container"]["area"].as_f64().unwrap() / area - 1.0;
            assert!((-1e-14..2e-9).contains(&excess), "{model}, {container}: {excess:e}");
        }
    }
    assert_eq!(scratch.certified("p.yaml")["container"]["center"], serde_json::json!([1.0, 1.0]));
}

#[test]
fn any_scale_solves_equally_well() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    for container in ["{shape: polygon, sides: 5}", "{shape: circle}", "{shape: rectangle}"] {
        let relative = |size: f64| {
            scratch.write("i.yaml", three_items(container, size));
            circumradius(&scratch.multistart("i.yaml --effort 1")) / size
        };
        let at_unit_size = relative(1.0);
        for size in [1e-6, 1e6, 1e-90] {
            assert!((relative(size) / at_unit_size - 1.0).abs() < 1e-11, "{container} at {size}");
        }
    }
}

#[test]
fn epsilon_keeps_items_apart_even_from_a_tighter_start() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let touching =
        "container: {shape: circle, radius: 2}\nitems: [{r: 1, x: -1, y: 0}, {r: 1, x: 1, y: 0}]";
    scratch.write("i.yaml", touching);
    // e = 0.21 at 1.1 radii from a centre, so the gap is 0.1.
    for flags in ["--strategy multistart --effort 2", "--start i.yaml --effort 2"] {
        let report = scratch.solved(&format!("i.yaml --epsilon 0.21 {flags}"));
        assert!((circumradius(&report) - 2.05).abs() < 1e-8, "{flags}: {report}");
    }
}

#[test]
fn the_users_own_ipopt_settings_and_odd_paths_change_nothing() {
    let Some(ipopt) = program("ipopt") else { return };
    let scratch = Scratch::new();
    scratch.multistart("kpc:1 --effort 2");
    scratch.write("ipopt.opt", "max_iter 0\n");
    scratch.write("a b=c/ipopt.opt", "max_iter 0\n");
    let solver = scratch.path("a b=c/my ipopt");
    // conda-forge's build finds its libraries beside itself, so a copy would not start.
    std::os::unix::fs::symlink(ipopt, &solver).unwrap();
    let variables = [("ipopt_options", "max_iter=0".into()), ("TMPDIR", scratch.path("a b=c"))];
    for flags in [["--solver", "a b=c/my ipopt"], ["--keep", "a b=c"]] {
        let common =
            ["solve", "kpc:1", "--strategy=multistart", "--effort=2", "-o", "a b=c/x=y.yaml"];
        scratch.run_with(&variables, &[&common[..], &flags].concat()).exits(0);
        assert_eq!(scratch.read("a b=c/x=y.yaml"), scratch.read("p.yaml"));
    }
}

#[test]
fn non_convex_eggs_end_with_their_hulls_apart() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let items = "[{a: 1, b: 0.5, t: 3, count: 2}, {a: 0.6, b: 0.4, p: 4, t: 2}, {r: 0.2}]";
    scratch.write("i.yaml", format!("container: {{shape: circle}}\nitems: {items}"));
    scratch.multistart("i.yaml --effort 2");
    // A certificate needs a separating line for each pair.
    scratch.run("verify p.yaml --certificate certificate.json").exits(0);
    assert!(scratch.path("certificate.json").exists());
}
