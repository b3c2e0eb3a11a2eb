//! Outside solvers run on the exported models, and their answers come back and verify.

use serde_json::{Value, json};

use super::{CONTAINERS, FORMULATIONS, MIXTURE};
use crate::support::{Run, Scratch, circumradius, program, python_with};

/// Solves `i.yaml` from a random start, and checks the answer.
fn solve_once(scratch: &Scratch, solver: &std::path::Path, model: &str) -> Value {
    scratch.solve_nl(solver, "m", &format!("--model {model}"));
    scratch.valid("m.sol")
}

#[test]
fn ipopt_and_pounce_solve_each_nl() {
    for solver in ["ipopt", "pounce"].into_iter().filter_map(program) {
        for (container, model) in CONTAINERS.iter().flat_map(|one| FORMULATIONS.map(|m| (one, m))) {
            let scratch = Scratch::new();
            scratch.write_instance("i.yaml", container, MIXTURE);
            let report = solve_once(&scratch, &solver, model);
            assert!(report["fraction"].as_f64().unwrap() > 0.65, "{solver:?} {model}: {report}");
        }
    }
}

#[test]
fn ipopt_and_pounce_solve_each_pyomo_script() {
    let (Some(python), Some(ipopt), Some(pounce)) =
        (python_with("pyomo"), program("ipopt"), program("pounce"))
    else {
        return;
    };
    for container in CONTAINERS {
        let scratch = Scratch::new();
        scratch.write_instance("i.yaml", container, MIXTURE);
        let best = circumradius(&solve_once(&scratch, &ipopt, "separating"));
        for (model, solver) in FORMULATIONS.iter().flat_map(|m| [(m, &ipopt), (m, &pounce)]) {
            scratch.run(&format!("export i.yaml --model {model} --start m.sol -o m.py")).exits(0);
            let mut script = scratch.command(&python);
            Run::of(script.args(["m.py", "-o", "p.json", "--solver"]).arg(solver)).exits(0);
            let report = scratch.valid("p.json");
            assert!(
                (circumradius(&report) / best - 1.0).abs() < 1e-6,
                "{model} {solver:?}: {report}"
            );
        }
    }
}

#[test]
fn the_pyomo_script_takes_a_users_constraint_and_reports_a_missing_solver() {
    let (Some(python), Some(_)) = (python_with("pyomo"), program("ipopt")) else { return };
    let scratch = Scratch::new();
    scratch.write_instance("i.yaml", "{shape: rectangle}", "[{a: 2, b: 1}]");
    scratch.run("export i.yaml --model separating -o m.py").exits(0);
    let missing = Run::of(scratch.command(&python).args(["m.py", "--solver", "./absent"]));
    missing.exits(2).says(&["no solver `./absent`"]);
    let square = "m.square = pyo.Constraint(expr=m.W == m.H)";
    scratch.write("m.py", scratch.read("m.py").replace("# Add your own constraints here.", square));
    scratch.write("p.json", Run::of(scratch.command(&python).arg("m.py")).exits(0).stdout);
    // On the diagonal, an ellipse needs a square of side √(2a² + 2b²).
    assert!((circumradius(&scratch.valid("p.json")) - 5.0_f64.sqrt()).abs() < 1e-7);
    scratch.write("m.py", scratch.read("m.py").replace("m.W == m.H", "m.W * m.unit == 1e6"));
    let infeasible = Run::of(scratch.command(&python).args(["m.py", "-o", "q.json"]));
    infeasible.exits(4).says(&["no optimum"]);
    assert!(scratch.path("q.json").exists());
}

#[test]
fn distorted_eggs_end_inside_a_circle_from_any_start() {
    let Some(ipopt) = program("ipopt") else { return };
    let scratch = Scratch::new();
    let items =
        "[{a: 1, b: 0.9, t: 1.2}, {a: 0.8, b: 0.5, t: 0.4, count: 2}, {a: 0.6, b: 0.6, t: -2}]";
    scratch.write_instance("i.yaml", "{shape: circle}", items);
    for seed in 0..12 {
        solve_once(&scratch, &ipopt, &format!("separating --seed {seed}"));
    }
}

#[test]
fn known_optima_are_reached_at_any_scale() {
    let Some(ipopt) = program("ipopt") else { return };
    let cases = [
        ("{shape: circle}", "[{r: 1, count: 3}]", 1.0 + 2.0 / 3.0_f64.sqrt()),
        ("{shape: circle}", "[{r: 1e-6, count: 2}]", 2e-6),
        ("{shape: circle}", "[{r: 5}]", 5.0),
        ("{shape: circle}", "[{a: 1e6, b: 3e6}]", 3e6),
        ("{shape: circle}", "[{a: 1, b: 1, p: 4}]", 2.0_f64.powf(0.25)),
        ("{shape: polygon, sides: 3}", "[{r: 1e90}]", 2e90),
        ("{shape: rectangle, center: [5, 5]}", "[{a: 4, b: 3}]", 5.0),
    ];
    for (container, items, optimum) in cases {
        for flags in ["--model lagrange", "--model separating", "--inline"] {
            let scratch = Scratch::new();
            scratch.write_instance("i.yaml", container, items);
            scratch.solve_nl(&ipopt, "m", flags);
            let found = circumradius(&scratch.valid("m.sol"));
            assert!((found / optimum - 1.0).abs() < 1e-7, "{items} {flags}: {found}");
        }
    }
}

#[test]
fn near_pairs_polish_a_squeezed_optimum_of_each_kind_of_shape() {
    let Some(ipopt) = program("ipopt") else { return };
    let shapes = ["b: 0.5", "b: 0.02", "b: 0.7, t: 1", "b: 1, p: 4", "b: 0.7, p: 64"];
    for (container, shape) in CONTAINERS.iter().flat_map(|one| shapes.map(|shape| (one, shape))) {
        let scratch = Scratch::new();
        let items = format!("[{{a: 1, {shape}, count: 2}}, {{a: 0.8, {shape}}}, {{r: 0.5}}]");
        scratch.write_instance("i.yaml", container, &items);
        let area = |report: &Value| report["container"]["area"].as_f64().unwrap();
        let best = area(&solve_once(&scratch, &ipopt, "separating"));
        let mut squeezed = scratch.converted("m.sol");
        for item in squeezed["items"].as_array_mut().unwrap() {
            item["x"] = json!(item["x"].as_f64().unwrap() * 0.998);
            item["theta"] = json!(item["theta"].as_f64().unwrap_or(0.0) + 0.001);
        }
        scratch.write("start.json", squeezed.to_string());
        scratch.solve_nl(&ipopt, "n", "--model separating --start start.json --near");
        assert!(scratch.read("n.sol").contains("objno 0 0"), "{container} {shape}");
        assert!(area(&scratch.valid("n.sol")) < best * (1.0 + 1e-6), "{container} {shape}");
    }
}

#[test]
fn scip_reads_each_nl() {
    let Some(python) = python_with("pyscipopt") else { return };
    let scratch = Scratch::new();
    let mut expected = String::new();
    let mut read = scratch.command(python);
    read.args([
        "-c",
        "import sys, pyscipopt
for path in sys.argv[1:]:
    m = pyscipopt.Model(); m.hideOutput(); m.readProblem(path)
    names = {row.name for row in m.getConss()} & set(open(path[:-2] + 'row').read().split()[:-1])
    print(len(names), 'constraints')",
    ]);
    for (number, container) in CONTAINERS.iter().enumerate() {
        scratch.write_instance("i.yaml", container, MIXTURE);
        for model in FORMULATIONS {
            let line = format!("export i.yaml --model {model} -o {model}{number}.nl");
            expected += scratch.run(&line).exits(0).stdout.split_once(", ").unwrap().1;
            read.arg(format!("{model}{number}.nl"));
        }
    }
    assert_eq!(Run::of(&mut read).exits(0).stdout, expected);
}
