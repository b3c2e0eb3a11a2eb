//! The library, as another crate uses it.

mod building;
mod release_1;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ovalpack::{
    DrawOptions, ErrorKind, InstanceSpec, Packing, Pose, Progress, ReadOptions, RepairOptions,
    SolveOptions, Spec, Verdict, Verification, Watch,
};
use serde_json::{Value, json};

use crate::support::{Scratch, in_repository};

fn packing(
    container: Spec,
    items: impl IntoIterator<Item = Spec>,
    poses: impl IntoIterator<Item = impl Into<Pose>>,
) -> Packing {
    Packing::from_poses(InstanceSpec::new(container, items).build().unwrap(), poses).unwrap()
}

/// Two unit circles, with their centres at ±x.
fn two_circles(container: Spec, x: f64) -> Packing {
    packing(container, [Spec::circle(1).with("count", 2)], [[-x, 0.0], [x, 0.0]])
}

fn json_of(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_library_and_the_command_give_one_report_picture_and_certificate() {
    let scratch = Scratch::new();
    for case in ["crossing", "apart"] {
        let path = in_repository(&format!("tests/cases/{case}.yaml"));
        let packing = ovalpack::load(&path).unwrap().into_packing().unwrap();
        let verification = Verification::new(&packing);
        let mut ours = json_of(&verification.to_json());
        ours["file"] = json!(path);
        ours["reading"]["format"] = json!("yaml");
        ours["contacts"] =
            verification.contacts().unwrap().iter().map(|one| json_of(&one.to_json())).collect();
        assert_eq!(scratch.ovalpack(&["verify", &path, "--json", "--contacts"]).json(), ours);
        assert_eq!(
            scratch.ovalpack(&["verify", &path]).stdout,
            format!("{path}: {verification}\n")
        );

        let picture = ovalpack::picture(&packing, &DrawOptions::default().labels(true)).unwrap();
        let drawn = scratch.ovalpack(&["draw", &path, "-o", "-", "--labels"]);
        assert_eq!(drawn.stdout.as_bytes(), picture.bytes);
        let printed = scratch.ovalpack(&["verify", &path, "--certificate", "-"]).stdout;
        let certificate = verification.certificate().map_err(|error| error.kind());
        let is_valid = case == "apart";
        assert_eq!(certificate, if is_valid { Ok(printed) } else { Err(ErrorKind::NoCertificate) });
        assert_eq!(picture.warnings.is_empty(), is_valid);
    }
}

#[test]
fn text_is_parsed_with_options_and_written_back() {
    let options = || -> Result<_, ovalpack::Error> {
        let options = ReadOptions::default().format("csv")?.decimal("comma")?.columns("_,y,x")?;
        options.radius(1)?.container(&Spec::new("circle"))
    };
    let loaded = ovalpack::parse("rows", "7;0;-1,0\n8;0;1,0\n", &options().unwrap()).unwrap();
    assert_eq!(
        loaded.packing().unwrap().poses().collect::<Vec<_>>(),
        [[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]]
    );
    let (yaml, _) = ovalpack::to_text(&loaded, "yaml").unwrap();
    let again = ovalpack::parse("again", yaml, &ReadOptions::default()).unwrap();
    assert_eq!(again.packing().unwrap(), loaded.packing().unwrap());
    // As `convert` does, this fits the size that the format needs.
    let (_, notes) = ovalpack::to_text(&loaded, "pac").unwrap();
    assert!(notes[0].contains("fitted"), "{notes:?}");

    let error = ovalpack::parse("rows", "items: [", &ReadOptions::default()).unwrap_err();
    assert_eq!((error.kind(), error.input()), (ErrorKind::Read, Some("rows")));
    let error = ReadOptions::default().angles("turns").unwrap_err();
    assert_eq!(
        error.to_string(),
        "angles must be one of degrees, radians, half-tangent, not `turns`"
    );
}

#[test]
fn the_report_states_each_rule_and_each_breach_of_one() {
    let items = [
        Spec::circle(1),
        Spec::circle(1).fixed_at([0, 0]),
        Spec::new("square").with("side", 2).with("rotations_deg", [0]),
    ];
    let spec = InstanceSpec::new(Spec::rectangle(20, 10), items).clearance(0.5).margin(1);
    let poses = [Pose::new(2.25, 0, 0), Pose::new(0, 0, 0), Pose::degrees(-8.5, 0, 90)];
    let packing = Packing::from_poses(spec.build().unwrap(), poses).unwrap();
    let verification = Verification::new(&packing);
    let offenders = verification.report().offenders();
    // A quarter turn times the reach √2, then the lengths that the two gaps lack.
    let expected = [
        ("rotation", vec![2], 2.221441469),
        ("margin", vec![2], 0.5),
        ("clearance", vec![0, 1], 0.25),
    ];
    assert_eq!(offenders.len(), expected.len());
    for (offender, (kind, items, depth)) in offenders.iter().zip(expected) {
        assert_eq!((offender.kind(), offender.items()), (kind, items));
        assert!((offender.depth().lower / depth - 1.0).abs() < 0.01, "{offender}");
    }
    let rules = json!({"clearance": 0.5, "margin": 1.0, "limited_rotations": 1, "fixed": 1});
    assert_eq!(json_of(&verification.to_json())["rules"], rules);
    let text = verification.to_string();
    for words in ["clearance 0.5, margin 1", "1 item fixed", "a regular polygon has a flat bottom"]
    {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn the_report_measures_the_new_containers() {
    let container =
        |spec| json_of(&Verification::new(&two_circles(spec, 1.0)).to_json())["container"].take();
    let ellipse = container(Spec::ellipse(3, 4).with("theta_deg", 30));
    assert_eq!([&ellipse["a"], &ellipse["circumradius"], &ellipse["theta_deg"]], [3.0, 4.0, 30.0]);
    let triangle = container(Spec::polygon([[-3, -1], [3, -1], [0, 2]]).with("scale", 2));
    assert_eq!([&triangle["scale"], &triangle["area"]], [2.0, 36.0]);
    assert_eq!(triangle["vertices"][2], json!([0.0, 2.0]));
}

#[test]
fn a_repair_has_its_exact_cost_in_either_mode() {
    // The centres must part by a quarter, so they end at ±1, or else the radii at 0.8.
    let triangle = Spec::polygon([[-1, -1], [1, -1], [0, 1]]);
    for (container, objective) in [
        (Spec::circle(1.8), "radius"),
        (Spec::rectangle(3.6, 2), "area"),
        (Spec::ellipse(1.8, 1.8), "area"),
        (triangle, "scale"),
    ] {
        let repair =
            ovalpack::repair_with(&two_circles(container, 0.8), &RepairOptions::default()).unwrap();
        let (claimed, certified, costs) = (repair.claimed(), repair.certified(), repair.costs());
        assert_eq!(
            (claimed.verdict(), certified.verdict()),
            (Verdict::Violated, Verdict::Certified)
        );
        assert_eq!(costs[0].name(), objective);
        let area = costs.iter().find(|cost| cost.name() == "area").unwrap();
        assert!((area.change().unwrap() + 1.0 - certified.area() / claimed.area()).abs() < 1e-9);
    }
    let options = RepairOptions::default().keep_container(true);
    let items = [Spec::circle(0), Spec::rectangle(2, 2).with("count", 2)];
    let squares = packing(Spec::circle(9), items, [[0.0, 5.0], [-0.8, 0.0], [0.8, 0.0]]);
    for (packing, change) in [(two_circles(Spec::circle(9), 0.8), -0.2), (squares, 0.8 * 0.8 - 1.0)]
    {
        let repair = ovalpack::repair_with(&packing, &options).unwrap();
        assert!(
            (repair.costs()[0].change().unwrap() - change).abs() < 1e-9,
            "{:?}",
            repair.costs()
        );
    }
}

#[test]
fn a_solve_is_watched_and_cancelled() {
    let (loaded, stop) = (ovalpack::load("kpc:1").unwrap(), AtomicBool::new(false));
    let progress =
        |progress: Progress| _ = stop.fetch_or(progress.best.is_some(), Ordering::Relaxed);
    let options = SolveOptions::default().time(Duration::from_secs(600)).threads(1);
    let watch = Watch::default().stop(&stop).progress(&progress);
    let solution = ovalpack::solve_with(&loaded, &options, watch).unwrap();
    assert!(solution.is_interrupted() && solution.report().verdict() == Verdict::Certified);
    assert_eq!(
        json_of(&solution.to_json().unwrap())["packing"]["items"].as_array().unwrap().len(),
        4
    );
}
