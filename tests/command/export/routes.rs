//! The printed command, the run file and the Pyomo script drive each real solver by its own route.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::support::{OVALPACK, Run, Scratch, circumradius, conda_program, program, python_with};

/// With p = 4, a random start needs an option that an old Ipopt takes from a file alone.
fn with_steep_item() -> Scratch {
    let scratch = Scratch::new();
    scratch.write_instance("i.yaml", "{shape: circle}", "[{a: 100, b: 100, p: 4}]");
    scratch
}

/// The script of a model that SCIP cannot close, and improves at its first node.
fn with_hard_script() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("export kpc:36 --model separating -o m.py").exits(0);
    scratch
}

impl Scratch {
    fn shell(&self, line: &str) -> Run {
        Run::of(self.command("sh").args(["-c", line]).env("OMP_NUM_THREADS", "1"))
    }

    fn script(&self, flags: &str) -> Run {
        self.shell(&format!("exec python3 m.py -o p.json {flags}"))
    }

    #[track_caller]
    fn holds_the_steep_optimum(&self, packing: &str) {
        let radius = circumradius(&self.valid(packing));
        assert!((radius - 100.0 * 2.0_f64.powf(0.25)).abs() < 1e-5, "{radius}");
    }
}

/// The number that follows a label in the script's report.
#[track_caller]
fn reported(run: &Run, label: &str) -> f64 {
    let line = run.stderr.lines().find_map(|line| line.strip_prefix(label)).expect(&run.stderr);
    line.split_whitespace().next().unwrap().parse().unwrap()
}

/// Whether Ipopt's list of the options that it was given says that it used this one.
fn has_used(log: &str, option: &str) -> bool {
    log.lines().any(|line| line.trim().starts_with(option) && line.trim().ends_with("yes"))
}

fn old_and_new_ipopt() -> impl Iterator<Item = &'static str> {
    [program("ipopt").map(|_| "ipopt"), conda_program("ipopt-3.13").map(|_| "ipopt-3.13")]
        .into_iter()
        .flatten()
}

#[test]
fn the_printed_command_runs_as_it_stands_on_an_old_and_a_new_ipopt() {
    for (ipopt, stem) in old_and_new_ipopt().flat_map(|it| [(it, "m"), (it, "it's \"a\" $m")]) {
        let scratch = with_steep_item();
        let said =
            scratch.ovalpack(&["export", "i.yaml", "--to", "nl", "-o", stem]).exits(0).stderr;
        let arguments = said.split_once("to solve it: ipopt ").unwrap().1.lines().next().unwrap();
        let run = scratch.shell(&format!("{ipopt} {arguments} print_user_options=yes")).exits(0);
        assert!(has_used(&run.stdout, "theta_max_fact = 1"), "{run:?}");
        scratch.holds_the_steep_optimum(&format!("{stem}.sol"));
    }
}

#[test]
fn the_printed_command_for_a_global_model_gives_scip_its_gap() {
    let Some(_) = conda_program("scip").and(program("ipopt")) else { return };
    let scratch = Scratch::new();
    scratch.write_instance("i.yaml", "{shape: square}", "[{a: 2, b: 1}]");
    let said = scratch.run("export i.yaml --global -o m.nl").exits(0).stderr;
    let command = said.split_once("to solve it: ").unwrap().1.lines().next().unwrap();
    let log = scratch.shell(command).exits(0).stdout;
    assert!(log.contains("limits/gap = 1e-4"), "{log}");
    // On the diagonal, an ellipse needs a square of side √(2a² + 2b²).
    let report = scratch.run("verify m.sol --tol 1e-4 --json").exits(0).json();
    assert!((circumradius(&report) - 5.0_f64.sqrt()).abs() < 1e-4, "{report}");
}

/// AMPL itself is not at hand. It would write the file, and export each option as a variable.
#[test]
fn each_solver_takes_the_options_of_the_run_file() {
    let scratch = with_steep_item();
    scratch.run("export i.yaml -o m.mod").exits(0);
    scratch.run("export i.yaml -o n.nl").exits(0);
    let run_file = scratch.read("m.run");
    let quoted = |head: &str| {
        let rest = run_file.lines().find_map(|line| line.strip_prefix(head)).unwrap();
        rest.split('\'').skip(1).step_by(2).collect::<Vec<_>>()
    };
    scratch.write(quoted("print ")[1], format!("{}\n", quoted("print ")[0]));
    let others = [program("pounce").map(|_| "pounce"), conda_program("bonmin").map(|_| "bonmin")];
    for solver in old_and_new_ipopt().chain(others.into_iter().flatten()) {
        let variable = format!("{}_options", solver.trim_end_matches("-3.13"));
        let options =
            format!("{} print_user_options=yes", quoted(&format!("option {variable} "))[0]);
        let run = Run::of(scratch.command(solver).args(["n", "-AMPL"]).env(variable, options));
        let log = run.exits(0).stdout;
        assert!(log.contains("bound_relax_factor"), "{solver}: {log}");
        assert!(!solver.contains("ipopt") || has_used(&log, "theta_max_fact = 1"), "{log}");
        scratch.holds_the_steep_optimum("n.sol");
        fs::remove_file(scratch.path("n.sol")).unwrap();
    }
}

#[test]
fn the_script_gives_ipopt_its_options_over_the_users_file_and_shows_the_log_on_request() {
    let Some(_) = python_with("pyomo") else { return };
    let scratch = with_steep_item();
    scratch.run("export i.yaml -o m.py").exits(0);
    scratch.write("ipopt.opt", "print_user_options yes\nmax_iter 0\nmu_init 0.02\n");
    for ipopt in old_and_new_ipopt() {
        let flags = format!("--solver {ipopt} --solver-option max_iter=77 --time 99 --log");
        let run = scratch.script(&flags).exits(0).says(&["dual bound: none claimed"]);
        for option in ["theta_max_fact = 1", "max_iter = 77", "max_cpu_time = 99", "mu_init = 0.02"]
        {
            assert!(has_used(&run.stderr, option), "{option}: {run:?}");
        }
        scratch.holds_the_steep_optimum("p.json");
    }
}

#[test]
fn the_script_drives_bonmin_and_knows_when_it_has_no_point() {
    let Some(_) = python_with("pyomo").and(conda_program("bonmin")) else { return };
    let scratch = with_steep_item();
    scratch.run("export i.yaml -o m.py").exits(0);
    scratch.script("--solver bonmin --solver-option max_iter=1").exits(4).says(&["gave no point"]);
    assert!(!scratch.path("p.json").exists());
    let run = scratch.script("--solver bonmin").exits(0);
    assert!(!run.stderr.contains("Cbc"), "{run:?}");
    scratch.holds_the_steep_optimum("p.json");
}

#[test]
fn the_script_reports_scips_bound_in_the_instances_units_as_a_claim() {
    let Some(_) = python_with("pyomo, pyscipopt").and(conda_program("scip")) else { return };
    let triangle = "{shape: polygon, vertices: [[0, 0], [3000, 0], [0, 4000]]}";
    for (solver, container, name, optimum) in [
        ("scip", "{shape: square}", "apothem", 100.0),
        ("scip", "{shape: rectangle}", "area", 40_000.0),
        ("scip", triangle, "scale", 0.1),
        ("scip_direct", "{shape: rectangle, height: 500}", "width", 200.0),
    ] {
        let scratch = Scratch::new();
        scratch.write_instance("i.yaml", container, "[{r: 100}]");
        scratch.run("export i.yaml --model separating -o m.py").exits(0);
        let run = scratch.script(&format!("--solver {solver} --solver-option limits/nodes=9999"));
        let run = run.exits(0).says(&["solver: optimal", "claim", "has not proved"]);
        for label in [&format!("{name}: "), "dual bound: "] {
            assert!((reported(&run, label) / optimum - 1.0).abs() < 2e-4, "{run:?}");
        }
    }
}

#[test]
fn the_script_writes_scips_best_point_at_a_limit_and_refuses_what_scip_would_pass_over() {
    let Some(_) = python_with("pyomo").and(conda_program("scip")) else { return };
    let scratch = with_hard_script();
    let run = scratch.script("--solver scip --solver-option max_iter=5");
    run.exits(4).says(&["refused an option", "<max_iter>"]);
    let run = scratch.script("--solver scip --time 1").exits(4).says(&["time limit reached"]);
    let [apothem, bound, gap] = ["apothem: ", "dual bound: ", "gap: "].map(|it| reported(&run, it));
    assert!(bound < apothem && (apothem - bound - gap).abs() < 1e-3 * gap, "{run:?}");
    let report = scratch.run("verify p.json --tol 1e-5 --json").exits(0).json();
    assert!((circumradius(&report) / 2.0_f64.sqrt() - apothem).abs() < 1e-8, "{report}");
}

#[test]
fn strings_files_and_old_names_of_options_reach_their_solvers() {
    let Some(_) = python_with("pyomo").and(conda_program("scip")) else { return };
    let scratch = Scratch::new();
    scratch.write_instance("i.yaml", "{shape: circle}", "[{r: 1}, {r: 2}]");
    scratch.run("export i.yaml --global -o m.py").exits(0);
    let solve = format!("{OVALPACK} solve i.yaml --effort 1 --strategy multistart -o p.json");
    for front in [&solve, "python3 m.py -o p.json"] {
        let run = |flags: &str| scratch.shell(&format!("{front} --solver {flags}"));
        for (solver, key) in [("scip", "visual/vbcfilename"), ("ipopt", "output_file")] {
            for name in ["plain.log", "with space.log"].map(|name| scratch.path(name)) {
                run(&format!("{solver} --solver-option '{key}={}'", name.display())).exits(0);
                fs::remove_file(&name).unwrap_or_else(|_| panic!("{front}, {solver}: no {name:?}"));
            }
        }
        let has_embedded = cfg!(feature = "embedded") && front == solve;
        for solver in ["pounce"].into_iter().chain(has_embedded.then_some("embedded")) {
            let told = run(&format!("{solver} --solver-option output_file=a.log")).exits(0);
            told.says(&["POUNCE writes no log to output_file"]);
        }
        scratch.write("my.opt", "# No steps.\nmax_iter 0\n");
        for option in ["maxit=0", "option_file_name=my.opt"] {
            let stderr = run(&format!("ipopt --solver-option {option}")).stderr;
            assert!(stderr.contains("Maximum Number of Iterations"), "{front} {option}: {stderr}");
        }
        run("ipopt --solver-option option_file_name=none.opt").exits(2).says(&["none.opt"]);
    }
}

#[test]
fn the_script_interrupts_an_unknown_solver_at_the_time_limit_and_gives_it_ampls_variable() {
    let Some(_) = python_with("pyomo").and(conda_program("scip")) else { return };
    let scratch = with_hard_script();
    // SCIP plays a solver of which we know nothing.
    scratch.write("other", "#!/bin/sh\necho \"given [$other_options]\"; exec scip \"$@\"\n");
    fs::set_permissions(scratch.path("other"), Permissions::from_mode(0o755)).unwrap();
    let run = scratch.script("--solver ./other --time 3 --log --solver-option outlev=1").exits(4);
    run.says(&["given [outlev=1]", "message: user interrupt"]);
    scratch.run("verify p.json --tol 1e-5").exits(0);
}
