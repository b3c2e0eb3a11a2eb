//! Exported models with free sizes, and the ways back from them.

use super::known_optima;
use crate::support::{Run, Scratch, in_repository, program, python_with};

/// The items' share of the container, which tells their sizes apart.
fn fraction(scratch: &Scratch, answer: &str) -> f64 {
    let report = scratch.run(&format!("verify {answer} --tol 1e-7 --json")).exits(0).json();
    report["fraction"].as_f64().unwrap()
}

#[test]
fn ipopt_grows_the_items_of_an_nl_and_of_a_pyomo_model_alike() {
    let (Some(ipopt), Some(python)) = (program("ipopt"), python_with("pyomo")) else { return };
    let scratch = Scratch::new();
    // These have one local optimum.
    for index in [2, 3, 5, 6, 7, 8] {
        let (instance, optimum) = known_optima()[index];
        scratch.write("i.yaml", instance);
        scratch.run("export i.yaml --free-sizes -o m.nl").exits(0);
        scratch.run("export i.yaml --free-sizes -o m.py").exits(0);
        Run::of(scratch.command(&ipopt).args(["m", "-AMPL", "bound_relax_factor=0"])).exits(0);
        let run = Run::of(scratch.command(&python).args(["m.py", "-o", "p.json"])).exits(0);
        let line = run.stderr.lines().find_map(|line| line.strip_prefix("sum of sizes: "));
        let sum: f64 = line.unwrap().parse().unwrap();
        assert!(index == 3 || (sum / optimum - 1.0).abs() < 1e-6, "{instance}: {sum}");
        let [by_nl, by_pyomo] = ["m.sol", "p.json"].map(|answer| fraction(&scratch, answer));
        assert!(index == 2 || (by_nl - by_pyomo).abs() < 1e-5, "{instance}: {by_nl}, {by_pyomo}");
    }
}

#[test]
fn casadis_values_come_back_in_order_or_by_name() {
    let Some(python) = python_with("casadi") else { return };
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: circle\nitems: [{r: 1}, {r: 2}]");
    scratch.run("export i.yaml --model separating -o m.nl --inline").exits(0);
    let page = std::fs::read_to_string(in_repository("docs/reference/export.md")).unwrap();
    let recipe = page.split("```").find_map(|it| it.strip_prefix("python\nimport casadi")).unwrap();
    let by_name =
        "named = [f'{n} {v!r}' for n, v in zip(open('m.col').read().split(), x.elements())]
print(*reversed(named), sep='\\n', file=open('m.txt', 'w'))";
    Run::of(scratch.command(python).args(["-c", &format!("import casadi{recipe}{by_name}")]))
        .exits(0);
    for answer in ["m.values", "m.txt --from values"] {
        assert!((fraction(&scratch, answer) - 5.0 / 9.0).abs() < 1e-7, "{answer}");
    }
    scratch.write("m.values", "1\n2\n");
    scratch.run("verify m.values").exits(2).says(&["m.values", "2 values", "5 columns"]);
}

/// A side file of format 3, which every later version must read.
const SIDE_FILE: &str = r#"{"format":3,"formulation":"separating","variables":10,"constraints":4,
  "container":{"radius":"4","shape":"circle"},
  "clearance":"0","margin":"0","items":[{"count":1,"keys":{"r":"1"}},
  {"count":1,"keys":{"shape":"polygon","side":"2","sides":"4"}}],
  "columns":{"unit":1.0,"size":[9],"poses":[[2,4,null],[3,5,6]],"growth":0}}"#;

#[test]
fn a_side_file_of_format_3_gives_each_item_its_size() {
    let scratch = Scratch::new();
    scratch.write("m.ovalpack.json", SIDE_FILE);
    scratch.write("m.values", "0.5 1.25  -2.5 1.5  0 0  0  0 1  4");
    let packing = scratch.run("convert m.values --to json -o -").exits(0).json();
    assert_eq!(packing["container"]["radius"], 4);
    let [circle, square] = [0, 1].map(|index| &packing["items"][index]);
    assert_eq!([&circle["r"], &circle["x"], &square["side"], &square["x"]], [0.5, -2.5, 2.5, 1.5]);
}
