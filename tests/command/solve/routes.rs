//! Options and time limits reach each real solver, and its point comes back from a limit.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::circumradius;
use crate::support::{Scratch, conda_program, program};

/// One call, from a random start whose packing fraction is below 0.4.
const ONE_CALL: &str = "--strategy multistart --model separating --effort 1 --keep calls";

impl Scratch {
    fn of_first_call(&self, name: &str) -> String {
        self.read(&format!("calls/call-0001/{name}"))
    }

    fn write_script(&self, name: &str, line: &str) {
        self.write(name, format!("#!/bin/sh\n{line}\n"));
        fs::set_permissions(self.path(name), Permissions::from_mode(0o755)).unwrap();
    }
}

#[test]
fn an_old_ipopt_and_bonmin_take_the_options_that_only_a_file_can_carry() {
    for (solver, file) in [("ipopt-3.13", "ipopt.opt"), ("bonmin", "bonmin.opt")] {
        let Some(_) = conda_program(solver) else { continue };
        let scratch = Scratch::new();
        scratch.write("i.yaml", "container: {shape: circle}\nitems: [{a: 1, b: 1, p: 4}]");
        let flags = format!("--solver {solver} --strategy multistart --model lagrange --effort 1");
        let report = scratch.solved(&format!("i.yaml {flags} --keep calls"));
        assert!((circumradius(&report) - 2.0_f64.powf(0.25)).abs() < 1e-9, "{solver}: {report}");
        assert!(scratch.of_first_call(file).contains("theta_max_fact 1\n"));
        let line = format!("solve i.yaml {flags} --solver-option");
        scratch.run(&format!("{line} no_such=1")).exits(4).says(&["no_such", "not a valid option"]);
        // Bonmin has no point to show at a limit, which is no fault.
        scratch.run(&format!("{line} max_iter=1")).exits(0).says(&["reached no optimum"]);
    }
}

#[test]
fn scip_gets_the_users_options_under_any_name_and_none_of_ipopts() {
    let Some(scip) = conda_program("scip") else { return };
    for solver in ["scip", "./linked", "./wrapped"] {
        let scratch = Scratch::new();
        symlink(&scip, scratch.path("linked")).unwrap();
        scratch.write_script("wrapped", r#"exec scip "$@""#);
        scratch
            .solved(&format!("kpc:1 --solver {solver} {ONE_CALL} --solver-option limits/nodes=0"));
        assert!(scratch.of_first_call("model.sol").starts_with("node limit reached"), "{solver}");
        assert_eq!(scratch.of_first_call("scip.set"), "limits/nodes = 0\n");
        assert_eq!(scratch.path("calls/call-0001/ipopt.opt").exists(), solver == "./wrapped");
    }
}

#[test]
fn an_option_that_scip_would_pass_over_is_a_fault() {
    let Some(_) = conda_program("scip") else { return };
    for (option, words) in [
        ("max_iter=5", "unknown parameter <max_iter>"),
        ("limits/gap=wide", "invalid parameter value <\"wide\">"),
        ("limits/gap=-1", "Invalid value <-1>"),
    ] {
        let line = format!("solve kpc:36 --solver scip {ONE_CALL} --solver-option {option}");
        Scratch::new().run(&line).exits(4).says(&[&format!("refused an option: {words}")]);
    }
}

#[test]
fn scip_ends_without_a_time_limit_and_its_point_is_used() {
    let Some(_) = conda_program("scip") else { return };
    let scratch = Scratch::new();
    let report = scratch.solved(&format!("kpc:1 --solver scip {ONE_CALL}"));
    assert!(scratch.of_first_call("model.sol").starts_with("stall node limit reached"));
    assert!(report["fraction"].as_f64().unwrap() > 0.55, "{report}");
}

#[test]
fn scips_point_is_used_when_the_time_is_up() {
    let Some(_) = conda_program("scip") else { return };
    // With a longer limit of the user's, only the interruption can end it.
    for flag in ["", "--solver-option limits/time=600"] {
        let scratch = Scratch::new();
        let flags = "--strategy multistart --model separating --time 4 --threads 1 --keep calls";
        let report = scratch.solved(&format!("kpc:1 --solver scip {flags} {flag}"));
        let limit = scratch.of_first_call("scip.set");
        let limit: f64 = limit.strip_prefix("limits/time = ").unwrap().trim().parse().unwrap();
        assert!(if flag.is_empty() { limit < 4.0 } else { limit == 600.0 }, "{limit}");
        assert!(report["fraction"].as_f64().unwrap() > 0.55, "{flag}: {report}");
    }
}

#[test]
fn an_unknown_solver_gets_the_users_options_in_ampls_variable() {
    let Some(_) = program("ipopt") else { return };
    let scratch = Scratch::new();
    // Ipopt plays a solver that reads nothing but the variable of its name.
    let line = r#"rm ipopt.opt; ipopt_options="$other_options" exec ipopt model -AMPL"#;
    scratch.write_script("other.sh", line);
    let line = format!("solve kpc:1 --solver ./other.sh {ONE_CALL} --solver-option max_iter=2");
    let arguments: Vec<&str> = line.split(' ').chain(["--solver-option=output_file=a b"]).collect();
    let run = scratch.run_with(&[("other_options", "mu_init=0.5".into())], &arguments);
    run.exits(0).says(&["status 400"]);
    assert!(scratch.of_first_call("a b").contains("Number of Iterations....: 2"));
    let log = scratch.of_first_call("solver.log");
    assert!(log.contains("mu_init=0.5") && !log.contains("bound_relax_factor"), "{log}");
}
