//! What `solve` prints and keeps, and the usage that it refuses.

use super::{circumradius, has_solver};
use crate::support::Scratch;

const QUICK: &str = "solve kpc:1 --strategy multistart --effort 1";

#[test]
fn without_a_file_the_packing_goes_to_standard_output() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let printed = scratch.run(QUICK).exits(0).says(&["kpc:1: certified", "solver "]);
    let saved = scratch.run(&format!("{QUICK} -o p.yaml --svg p.svg --quiet")).exits(0);
    assert_eq!(printed.stdout, scratch.read("p.yaml"));
    assert!(saved.stdout.starts_with("kpc:1: certified") && saved.stderr.is_empty(), "{saved:?}");
    assert!(scratch.read("p.svg").contains("<svg"));
}

#[test]
fn the_json_report_adds_the_run_to_the_verdict() {
    if !has_solver() {
        return;
    }
    let report = Scratch::new().multistart("kpc:1 --effort 1 --seed 5");
    assert_eq!((&report["file"], &report["instance"]), (&"p.yaml".into(), &"kpc:1".into()));
    assert_eq!((&report["verdict"], &report["seed"]), (&"certified".into(), &5.into()));
    assert!(report["time"].as_f64().unwrap() > 0.0 && report["interrupted"] == false);
}

#[test]
fn a_json_report_without_a_file_holds_the_packing_and_every_remark() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.csv", "r,count,colour\n1.00000000000000000001,2,red\n");
    let container = "--container={shape: circle, radius: 1}";
    let run = scratch.ovalpack(&[
        "solve",
        "i.csv",
        container,
        "--effort=1",
        "--target=1.5",
        "--json",
        "-q",
    ]);
    let report = run.json();
    assert_eq!(
        (&report["notes"][0], &report["target_reached"]),
        (&"ignored the columns `colour`".into(), &false.into())
    );
    assert_eq!(report["warnings"][0], "the target was not reached");
    assert!(report["warnings"][1].as_str().unwrap().contains("does not fit"), "{report}");
    let line = run.exits(0).stdout;
    let packing = line.split_once("\"packing\":").unwrap().1.strip_suffix("}\n").unwrap();
    assert!(packing.contains("1.00000000000000000001") && line.lines().count() == 1);
    scratch.write("p.json", packing);
    scratch.certified("p.json");
}

#[test]
fn a_packing_is_replaced_only_by_an_improvement_of_itself() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let first = scratch.multistart("kpc:1 --effort 1");
    scratch.run("solve p.yaml -o ./p.yaml").exits(2).says(&["--start p.yaml"]);
    let afresh =
        scratch.run("solve p.yaml --effort 1 --to json").exits(0).says(&["poses are not used"]);
    assert_eq!(afresh.json()["items"].as_array().unwrap().len(), 4);
    assert!(circumradius(&scratch.solved("--start p.yaml --effort 1")) <= circumradius(&first));
}

#[test]
fn each_call_is_kept_in_a_fresh_folder_whose_answer_is_a_packing() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: {shape: circle}\nitems: [{r: 300, count: 2}]");
    scratch.write("kept/call-0001/model.sol", "an old answer");
    let flags = "--effort 1 --model lagrange --keep kept --solver-option tol=1e-9";
    assert_eq!(scratch.multistart(&format!("i.yaml {flags}"))["solver_calls"], 1);
    assert_eq!(scratch.read("kept/call-0001/model.sol"), "an old answer");
    let options = scratch.read("kept/call-0002/ipopt.opt");
    assert_eq!(
        options.lines().filter(|line| line.starts_with("tol ")).collect::<Vec<_>>(),
        ["tol 1e-9"]
    );
    assert!(scratch.read("kept/call-0002/solver.log").contains("iter"));
    let answer = scratch.run("verify kept/call-0002/model.sol --tol 1e-7 --json").exits(0).json();
    // The model is at unit size.
    assert!((circumradius(&answer) - 2.0).abs() < 1e-7, "{answer}");
}

#[test]
fn temporary_folders_are_removed() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch
        .run_with(&[("TMPDIR", scratch.path(""))], &QUICK.split(' ').collect::<Vec<_>>())
        .exits(0);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn bad_usage_is_refused_before_any_work() {
    let scratch = Scratch::new();
    scratch.write("many.yaml", "container: {shape: circle}\nitems: [{r: 1, count: 5001}]");
    scratch.write("s.yaml", "");
    scratch.run("solve many.yaml --svg many.yaml").exits(2).says(&["would replace"]);
    scratch.run("solve many.yaml").exits(2).says(&["many.yaml", "5,000"]);
    for (flags, phrase) in [
        ("--time 0", "positive"),
        ("--time nan", "positive"),
        ("--time 1e300", "too long"),
        ("--time 1 --effort 1", "cannot be used with"),
        ("--effort 0", "--effort"),
        ("--threads 0", "--threads"),
        ("--target -1", "positive"),
        ("--epsilon -1", "--epsilon"),
        ("--epsilon 0.1 --model separating", "lagrange"),
        ("--solver-option tol", "KEY=VALUE"),
        ("--keep many.yaml/kept", "--keep"),
        ("-o missing/p.yaml", "missing/p.yaml"),
        ("--svg missing/p.svg", "missing/p.svg"),
        ("-o p.pac", "pac"),
        ("-o p.yaml --svg p.yaml", "same file"),
        ("--svg p.png", "ovalpack draw"),
        ("--start s.yaml --svg s.yaml", "would replace"),
        ("-o - --json", "standard output"),
    ] {
        scratch.run(&format!("solve kpc:100 {flags}")).exits(2).says(&[phrase]);
    }
}
