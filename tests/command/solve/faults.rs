//! Broken solvers, played by shell scripts, and interruptions.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use super::{circumradius, has_solver};
use crate::support::{OVALPACK, Run, Scratch, program};

/// Gives a script `answer VALUE CODE`, which prints a .sol with that value for every variable.
const PREAMBLE: &str = r#"#!/bin/sh
answer() {
  awk -v value="$1" -v code="$2" 'NR == 2 {
    printf "mock\n\nOptions\n3\n1\n1\n0\n%d\n0\n%d\n%d\n", $2, $1, $1
    for (i = 0; i < $1; i++) print value
    print "objno 0 " code
  }' model.nl
}
echo first words
echo last words >&2
"#;

const SOLVE: &str = "solve kpc:1 --solver ./mock -o p.yaml";

fn with_mock(script: &str) -> Scratch {
    let scratch = Scratch::new();
    let home = scratch.path("");
    scratch.write("mock", format!("{PREAMBLE}home='{}'\n{script}\n", home.display()));
    fs::set_permissions(scratch.path("mock"), Permissions::from_mode(0o755)).unwrap();
    scratch.write("p.yaml", "old");
    scratch
}

/// Waits for something that is bound to happen.
#[track_caller]
fn eventually(has_happened: impl Fn() -> bool) {
    for _ in 0..3000 {
        if has_happened() {
            return;
        }
        sleep(Duration::from_millis(20));
    }
    panic!("it did not happen in a minute");
}

/// The part of a script that hangs in a grandchild, and leaves its process id behind.
const HANG: &str = r#"sleep 600 & echo $! > "$home/id"; mv "$home/id" "$home/sleeper"; wait"#;

fn assert_sleeper_ends(scratch: &Scratch) {
    let id = scratch.read("sleeper");
    eventually(|| {
        let state = Run::of(Command::new("ps").args(["-o", "stat=", "-p", id.trim()])).stdout;
        state.trim().is_empty() || state.trim().starts_with('Z')
    });
}

#[test]
fn each_fault_is_named_with_the_end_of_the_log_and_writes_nothing() {
    for (script, phrase) in [
        ("kill -KILL $$", "was killed (signal: 9"),
        ("answer 1 0 > model.sol; exit 3", "failed (exit status: 3)"),
        ("exit 0", "without writing a .sol"),
        (": > model.sol", "no `Options` line"),
        ("answer 1 0 | head -n 14 > model.sol", "cut off"),
        ("answer nan 0 > model.sol", "not finite"),
        ("printf '\\nOptions\\n0\\n1\\n0\\n1\\n1\\n5\\n' > model.sol", "a model of 1 variables"),
        ("answer 1 0 > model.sol", "called a point optimal at which the items overlap"),
        ("answer 1e300 0 > model.sol", "called a point optimal"),
    ] {
        let scratch = with_mock(script);
        // A broken solver is given up long before this effort is spent.
        let run = scratch.run(&format!("{SOLVE} --strategy multistart --effort 1000000"));
        run.exits(4).says(&["kpc:1: the solver ./mock", phrase, "| first words\n  | last words"]);
        assert_eq!(scratch.read("p.yaml"), "old");
    }
}

#[test]
fn the_default_strategy_does_not_hide_a_broken_solver() {
    let scratch = with_mock("exit 0");
    // A long search is given up at its start.
    for effort in [2, 1_000_000_000] {
        scratch
            .run(&format!("{SOLVE} --effort {effort}"))
            .exits(4)
            .says(&["without writing a .sol"]);
        assert_eq!(scratch.read("p.yaml"), "old");
    }
}

#[test]
fn a_solver_that_cannot_be_run_says_why() {
    let scratch = Scratch::new();
    scratch.write("text", "not a program");
    scratch.run("solve kpc:1 --solver ./none").exits(4).says(&["./none was not found", "embedded"]);
    scratch.run("solve kpc:1 --solver text --effort 1").exits(4).says(&["could not be started"]);
    let run =
        scratch.run_with(&[("PATH", scratch.path(""))], &["solve", "kpc:1", "--solver=ipopt"]);
    run.exits(4).says(&["ipopt was not found"]);
}

#[test]
fn a_hung_solver_is_ended_with_its_children_when_the_time_is_up() {
    for strategy in ["multistart", "search"] {
        let scratch = with_mock(HANG);
        let run = scratch.run(&format!("{SOLVE} --strategy {strategy} --time 4 --threads 1"));
        run.exits(4).says(&["hung", "last words"]);
        assert_eq!(scratch.read("p.yaml"), "old");
        assert_sleeper_ends(&scratch);
    }
}

#[test]
fn a_solver_that_is_merely_slow_gets_a_warning() {
    let scratch = with_mock("while :; do echo iterating; sleep 0.05; done");
    let run = scratch.run(&format!("{SOLVE} --strategy multistart --time 2 --threads 1"));
    run.exits(0).says(&["stopped before it could finish", "| iterating"]);
    scratch.certified("p.yaml");
}

#[test]
fn a_failure_to_converge_is_a_warning_unless_only_the_solver_can_meet_epsilon() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let line = "solve kpc:1 --strategy multistart --effort 2 --solver-option max_iter=1 -o p.yaml";
    scratch.run(&format!("{line} --epsilon 0.1")).exits(4).says(&["no packing", "status 400"]);
    scratch.run(line).exits(0).says(&["warning", "status 400", "Its log ends"]);
    scratch.certified("p.yaml");
}

#[test]
fn an_unknown_option_is_reported_by_each_solver() {
    let embedded = cfg!(feature = "embedded").then_some("embedded");
    for solver in embedded.into_iter().chain(program("ipopt").map(|_| "ipopt")) {
        let line = format!("solve kpc:1 --effort 1 --solver {solver} --solver-option no_such=1");
        Scratch::new().run(&line).exits(4).says(&["no_such", "not a valid option"]);
    }
}

#[test]
fn one_lost_call_is_made_up_for_by_the_other_model() {
    let Some(_) = program("ipopt") else { return };
    let scratch = with_mock(r#"mkdir "$home/once" && exit 1; exec ipopt "$@""#);
    let run = scratch.run(&format!("{SOLVE} --strategy multistart --effort 1")).exits(0);
    run.says(&["1 of 2 solver calls were lost", "exit status: 1"]);
    assert!(scratch.certified("p.yaml")["fraction"].as_f64().unwrap() > 0.55);
}

#[test]
fn a_solver_gets_one_thread_the_users_options_and_no_ipopt_options() {
    let scratch =
        with_mock(r#"echo "$* $OMP_NUM_THREADS $OPENBLAS_NUM_THREADS ${ipopt_options-unset}""#);
    let variables = [("ipopt_options", "max_iter=0".into()), ("OMP_NUM_THREADS", "8".into())];
    let line = format!("{SOLVE} --effort 1 --solver-option outlev=2");
    let run = scratch.run_with(&variables, &line.split(' ').collect::<Vec<_>>());
    run.exits(4).says(&["| model -AMPL outlev=2 1 1 unset"]);
}

#[test]
fn a_signal_ends_the_children_and_saves_the_best_packing_so_far() {
    let Some(_) = program("ipopt") else { return };
    for signal in ["-INT", "-TERM"] {
        let scratch = with_mock(&format!("mkdir \"$home/once\" && exec ipopt \"$@\"\n{HANG}"));
        let line = format!("{SOLVE} --strategy multistart --model lagrange --threads 1 --json");
        let mut command = scratch.command(OVALPACK);
        command.args(line.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null());
        let child = command.spawn().unwrap();
        eventually(|| scratch.path("sleeper").exists());
        Run::of(Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())])).exits(0);
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(report["interrupted"] == true && report["fraction"].as_f64().unwrap() > 0.55);
        assert_eq!(circumradius(&scratch.certified("p.yaml")), circumradius(&report));
        assert_sleeper_ends(&scratch);
    }
}
