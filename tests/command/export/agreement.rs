//! Three evaluators, one for each target, must find the same model.

use serde_json::Value;

use super::{CONTAINERS, FORMULATIONS, MIXTURE, NEW_CONTAINERS, NEW_ITEMS, RULES};
use crate::support::{Run, Scratch, in_repository, program, python_with};

/// Exports each case as `m0`, `m1`, ... in every target, and compares the evaluators on it.
pub fn check_agreement(scratch: &Scratch, cases: &[(&str, &str, String)]) -> Option<()> {
    program("gjh_asl_json").and(program("glpsol"))?;
    let mut evaluate = scratch.command(python_with("pyomo")?);
    evaluate.arg(in_repository("tests/command/export/evaluate.py"));
    for (number, (container, items, flags)) in cases.iter().enumerate() {
        scratch.write_instance("i.yaml", container, items);
        for extension in ["nl", "mod", "py"] {
            scratch.run(&format!("export i.yaml {flags} -o m{number}.{extension}")).exits(0);
        }
        evaluate.arg(format!("m{number}"));
    }
    let reports = Run::of(&mut evaluate).exits(0).stdout;
    assert_eq!(reports.lines().count(), cases.len());
    for report in reports.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let (values, stem) = (&report["values"], report["stem"].as_str().unwrap());
        for peer in ["pyomo", "glpk"] {
            let count = |name: &str| values[name].as_object().unwrap().len();
            assert_eq!(count(peer), count("library"), "{stem}: rows in {peer}");
            assert_close(&values["library"], &values[peer], stem);
        }
        assert_close(&report["jacobians"]["library"], &report["jacobians"]["pyomo"], stem);
        let ranges = |name: &str| -> Vec<[Option<f64>; 3]> {
            serde_json::from_value(report["ranges"][name].clone()).unwrap()
        };
        assert_eq!(ranges("nl"), ranges("pyomo"), "{stem}: starts and bounds, bit for bit");
        let [by_run_file, by_script] =
            ["run", "py"].map(|target| scratch.converted(&format!("{stem}.{target}.json")));
        assert_same_packing(&by_run_file, &by_script, stem);
    }
    Some(())
}

/// Two maps of numbers agree to 1e-10, relative to any that is above 1. A missing entry is 0.
#[track_caller]
fn assert_close(one: &Value, other: &Value, stem: &str) {
    for key in [one, other].into_iter().flat_map(|map| map.as_object().unwrap().keys()) {
        let [first, second] = [one, other].map(|map| map[key].as_f64().unwrap_or(0.0));
        let allowed = 1e-10 * first.abs().max(1.0);
        assert!((first - second).abs() <= allowed, "{stem}: {key} is {first} and {second}");
    }
}

/// Numbers must be the same floats. They may be written with other digits.
#[track_caller]
fn assert_same_packing(one: &Value, other: &Value, stem: &str) {
    match (one, other) {
        (Value::Object(first), Value::Object(second)) => {
            let keys = first.keys().chain(second.keys());
            keys.for_each(|key| assert_same_packing(&one[key], &other[key], stem));
        }
        (Value::Array(first), Value::Array(second)) if first.len() == second.len() => {
            first.iter().zip(second).for_each(|(one, other)| assert_same_packing(one, other, stem));
        }
        (Value::Number(_), Value::Number(_)) => assert_eq!(one.as_f64(), other.as_f64(), "{stem}"),
        // The run file prints a centre at the origin, and the script leaves it out.
        (center, Value::Null) if *center == serde_json::json!([0, 0]) => {}
        _ => assert_eq!(one, other, "{stem}"),
    }
}

fn in_each_model(items: &str) -> Vec<(&str, &str, String)> {
    let with = |container| FORMULATIONS.map(|model| (container, items, format!("--model {model}")));
    CONTAINERS.into_iter().flat_map(with).collect()
}

#[test]
fn on_a_mixture_of_shapes_in_each_formulation_and_container() {
    check_agreement(&Scratch::new(), &in_each_model(MIXTURE));
}

#[test]
fn on_one_item_and_on_two() {
    let instances = ["[{r: 2}]", "[{a: 1, b: 2, t: -0.5}]", "[{a: 1, b: 2}, {r: 1}]"];
    check_agreement(&Scratch::new(), &instances.map(in_each_model).concat());
}

#[test]
fn on_non_convex_eggs_near_pairs_epsilon_and_other_scales() {
    let placed = "[{r: 1, x: 0, y: 0}, {a: 1, b: 0.5, p: 6, x: 2.1, y: 0}, \
                  {a: 1, b: 0.5, t: 1, x: 0, y: 9, theta: 1}, {a: 1, b: 2, x: 5, y: 5}]";
    let cases = [
        (CONTAINERS[0], "[{a: 1, b: 0.5, t: 3}, {a: 1, b: 1, p: 4, t: 1}]", "--model separating"),
        (CONTAINERS[1], "[{a: 1e-6, b: 2e-6, t: 1e6}, {r: 1e-6}]", "--epsilon 0.01"),
        (CONTAINERS[2], "[{a: 1e6, b: 2e6, p: 64}, {r: 1/3}]", "--model separating"),
        (CONTAINERS[0], placed, "--model separating --near"),
        (CONTAINERS[1], placed, "--near"),
    ];
    let cases = cases.map(|(container, items, flags)| (container, items, flags.to_owned()));
    check_agreement(&Scratch::new(), &cases);
}

fn in_each_new_container<'a>(items: &'a str, flags: &str) -> [(&'a str, &'a str, String); 7] {
    NEW_CONTAINERS.map(|container| (container, items, flags.to_owned()))
}

#[test]
fn on_polygons_in_each_container() {
    check_agreement(&Scratch::new(), &in_each_new_container(NEW_ITEMS[0], ""));
}

#[test]
fn on_real_exponents_in_each_container() {
    let mut cases = in_each_new_container(NEW_ITEMS[1], "")[..4].to_vec();
    cases.push((NEW_CONTAINERS[3], "[{a: 1, b: 2, p: 3}, {r: 1}]\nmargin: 0.1", String::new()));
    check_agreement(&Scratch::new(), &cases);
}

#[test]
fn on_every_rule_in_each_container_and_on_near_polygons() {
    let mut cases = in_each_new_container(RULES, "").to_vec();
    let placed = "[{shape: octagon, side: 1, x: 0, y: 0, theta_deg: 5}, {r: 1, x: 2.3, y: 0}]";
    cases.push((CONTAINERS[2], placed, "--near".to_owned()));
    check_agreement(&Scratch::new(), &cases);
}

#[test]
fn on_free_sizes_in_each_kind_of_container() {
    let cases = [
        ("unit-square", "[{r: 1, count: 3}]", ""),
        ("{shape: pentagon, side: 3, theta_deg: 20, center: [1, 0.5]}", MIXTURE, ""),
        ("{shape: circle, radius: 3}", NEW_ITEMS[0], ""),
        ("{shape: ellipse, a: 4, b: 3, theta: 0.3}", NEW_ITEMS[1], ""),
        ("{shape: rectangle, width: 5, height: 4}", RULES, ""),
        ("{shape: circle, radius: 4}", "[{a: 2, b: 1, x: -2, y: 0}, {r: 1, x: 1, y: 0}]", "--near"),
    ];
    let cases =
        cases.map(|(container, items, flags)| (container, items, format!("--free-sizes {flags}")));
    check_agreement(&Scratch::new(), &cases);
}

#[test]
fn on_global_models_in_each_container() {
    let items = "[{shape: triangle, side: 1, rotations_deg: [0, 180, 360], x: 1, y: 0.5}, \
                 {a: 0.2, b: 0.3, x: 0.4, y: 0.7}, {r: 0.1, x: 1.3, y: 1.1}, {r: 0.1, x: 1.6, y: 0.9}]";
    let scratch = Scratch::new();
    scratch.write_instance("start.yaml", "{shape: circle, center: [1, 0.5]}", items);
    let cases = in_each_new_container(items, "--global --start start.yaml");
    check_agreement(&scratch, &cases);
}

#[test]
fn a_name_stays_text_in_every_target() {
    let name = "it's \"x\"\n# {{ 7 * 7 }} {% if %} \\ ; \"\"\" %s é😀";
    let quoted = Value::from(name);
    let items = format!("[{{r: 1, name: {quoted}}}, {{a: 1, b: 2}}]\nname: {quoted}");
    let scratch = Scratch::new();
    if check_agreement(&scratch, &[(CONTAINERS[0], &items, String::new())]).is_some() {
        for packing in ["m0.run.json", "m0.py.json", "m0.dat"].map(|file| scratch.converted(file)) {
            assert_eq!([&packing["name"], &packing["items"][0]["name"]], [name, name]);
        }
    }
}
