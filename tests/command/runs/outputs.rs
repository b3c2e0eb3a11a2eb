//! Outputs that replace an input, go to a pipe, fail, or have gone stale.

use std::fs;

use super::with_samples;
use crate::support::{Run, has_solver, in_repository, program, python_with};

#[test]
fn an_input_is_kept_beside_a_result_that_lacks_some_of_it() {
    let scratch = with_samples();
    scratch.write("strip.yaml", "container: {shape: rectangle, height: 2}\nitems: [{r: 1}]");
    scratch.write("piped.json", scratch.read("runs.json"));
    scratch.write("named.txt", "container: circle\nitems: [{r: 1, x: 0, y: 0, name: lid}]");
    let most = "--container '{shape: circle, radius: 10}' --most --effort 1";
    for (file, line) in [
        ("parts.csv", &*format!("solve parts.csv {most}")),
        ("runs.json", "convert runs.json --pick 1 --container circle"),
        ("piped.json", "convert - --pick 2 --container circle < piped.json"),
        ("extra-columns.csv", "repair extra-columns.csv --container circle"),
        ("named.txt", "convert named.txt --from yaml"),
        ("strip.yaml", "solve strip.yaml --effort 1"),
    ] {
        if line.starts_with("solve") && !has_solver() {
            continue;
        }
        let (held, copy) = (scratch.read(file), file.replace('.', ".original."));
        scratch.capped(&format!("ovalpack {line} -q -o ./{file}")).exits(0).says(&[&copy]);
        assert_eq!(scratch.read(&copy), held, "{line}");
        assert_ne!(scratch.read(file), held, "{line}");
    }
}

#[test]
fn an_earlier_original_stays_and_none_is_kept_where_nothing_is_lost() {
    let scratch = with_samples();
    scratch.write("runs.original.json", "earlier");
    let run = scratch.run("convert runs.json --pick 1 --container circle -o runs.json");
    run.exits(0).says(&["runs.original-2.json"]);
    assert_eq!(scratch.read("runs.original.json"), "earlier");
    for command in ["convert", "repair", "polish"] {
        scratch.run(&format!("{command} near.yaml -o near.yaml")).exits(0);
        assert!(!scratch.path("near.original.yaml").exists(), "{command}");
    }
}

#[test]
fn an_output_goes_to_exactly_its_path() {
    let scratch = with_samples();
    let script =
        "set -e; mkfifo pipe; cat pipe > piped & ovalpack export kpc:1 --to nl -o pipe; wait
        echo first > log; ovalpack convert good.yaml -o /dev/stdout >> log
        ovalpack export kpc:1 --to pyomo -o /dev/stdout | cat > printed
        ovalpack export kpc:1 -o M.PY; ovalpack export kpc:1 -o N.Nl
        ln -s target.yaml link.yaml; ovalpack convert good.yaml -o link.yaml";
    scratch.capped(script).exits(0);
    assert!(scratch.read("piped").starts_with("g3"));
    assert!(scratch.read("log").starts_with("first\nformat: 2"));
    assert_eq!(scratch.read("printed"), scratch.read("M.PY"));
    assert!(scratch.read("N.Nl").starts_with("g3") && scratch.path("N.col").exists());
    assert!(scratch.path("link.yaml").is_symlink() && scratch.path("target.yaml").is_file());
}

#[test]
fn every_failed_write_is_an_error() {
    let scratch = with_samples();
    for line in [
        "verify good.yaml --json",
        "verify near.yaml --tol 0",
        "convert good.yaml -o -",
        "repair near.yaml -o saved.yaml",
        "export kpc:1 -o m.nl",
        "draw good.yaml -o /dev/full --to png",
        "checker",
        "completions bash",
        "--help",
    ] {
        scratch.capped(&format!("ovalpack {line} > /dev/full")).exits(2).says(&["cannot write"]);
    }
    assert!(scratch.path("saved.yaml").exists());
}

#[test]
fn a_certificate_that_cannot_be_renewed_is_removed() {
    let scratch = with_samples();
    for (packing, code) in [("near.yaml", 0), ("missing.yaml", 2), ("parts.csv", 2)] {
        scratch.run("verify good.yaml --certificate p.json").exits(0);
        let run = scratch.run(&format!("verify {packing} --certificate p.json -q"));
        run.exits(code).says(&["older certificate p.json was removed"]);
        assert!(!scratch.path("p.json").exists(), "{packing}");
    }
    scratch.write("p.json", "{\"notes\": 1}");
    scratch.run("verify near.yaml --certificate p.json").exits(0);
    assert!(scratch.path("p.json").exists());
}

#[test]
fn the_script_checks_that_a_certificate_is_about_a_packing() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = with_samples();
    let check = |packing: &str| {
        scratch.run(&format!("convert {packing} -o given.json")).exits(0);
        let script = in_repository("scripts/check_certificate.py");
        Run::of(scratch.command(&python).args([&script, "p.json", "given.json"]))
    };
    let mixed = "container: {shape: rectangle, height: 9}\nclearance: 0.1\nitems:
  - {r: 1, x: -3, y: 0, name: lid}
  - {a: 1, b: 0.5, t: 0.25, x: 0, y: 1/3, theta: 1}
  - {vertices: [[0, 0], [0, 1], [1, 0], [0.5, 0]], x: 3, y: 0, theta_deg: 90, fixed: true}";
    scratch.write("mixed.yaml", mixed);
    let record = in_repository("instances/records/kpc-001.yaml");
    for packing in ["good.yaml", "radius.yaml", "centre.yaml", &record, "mixed.yaml"] {
        scratch.run(&format!("verify {packing} --certificate p.json")).exits(0);
        assert!(check(packing).exits(0).stdout.contains("it is about given.json"));
    }
    for (from, to) in [
        ("height: 9", "height: 8.9"),
        ("height: 9", "max_width: 2"),
        ("height: 9", "aspect: 7"),
        ("height: 9", "height: 9, center: [0, 1]"),
        ("clearance: 0.1", "clearance: 0.2"),
        ("1/3", "0.33333333333333333333333"),
        ("t: 0.25", "t: 0"),
        ("[0.5, 0]", "[0.5, -0.1]"),
        (", fixed: true", ""),
        ("name: lid}", "name: lid}\n  - {r: 1, x: -3, y: 0}"),
    ] {
        scratch.write("other.yaml", mixed.replace(from, to));
        check("other.yaml").exits(1).says(&["packing"]);
    }
}

#[test]
fn a_search_outlives_a_solver_that_dies_at_its_end() {
    let Some(_) = program("ipopt") else { return };
    let scratch = with_samples();
    let once = scratch.path("once").display().to_string();
    scratch.write("mock", format!("#!/bin/sh\nmkdir '{once}' || exit 1\nexec ipopt \"$@\"\n"));
    let line = "chmod +x mock; ovalpack solve kpc:1 --solver ./mock --time 3 --threads 2 -o p.yaml";
    scratch.capped(line).exits(4).says(&["exit status: 1", "search's own packing"]);
    let report = scratch.run("verify p.yaml --tol 0 --json").exits(0).json();
    assert!(report["container"]["circumradius"].as_f64().unwrap() < 2.679, "{report}");
    assert!(fs::exists(once).unwrap());
}
