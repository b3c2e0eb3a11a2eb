//! Instances and packings that are built in code.

use ovalpack::{ErrorKind, InstanceSpec, Packing, Pose, Spec, Value, Verdict, Verification};
use serde_json::json;

use super::{json_of, packing};

fn every_item() -> Vec<Spec> {
    vec![
        Spec::circle("1/3").with("name", "7"),
        Spec::circle(0),
        Spec::ellipse(0.6, "0.40000000000000000000001").with("rotations_deg", [0, 90]),
        Spec::ellipse(1, 0.5).with("shape", "egg").with("p", 4).with("t", 0.5),
        Spec::new("egg").with("a", 0.6).with("b", 0.4).with("p", 2.5),
        Spec::new("hexagon").with("side", 0.5).with("count", 3),
        Spec::rectangle(2, 1).with("corner_radius", 0.5),
        Spec::polygon([[5, 5], [6, 5], [5, 6]]).fixed_at(Pose::degrees(1, "0.1", 30)),
    ]
}

fn every_container() -> Vec<Spec> {
    let rectangle = || Spec::new("rectangle");
    vec![
        Spec::new("circle"),
        Spec::circle(9).with("center", "fit"),
        Spec::ellipse(9, 8).with("center", [1, 2]).with("theta_deg", 30),
        Spec::new("ellipse").with("aspect", "3/2"),
        Spec::new("polygon").with("sides", 7).with("apothem", 9).with("theta", 0.1),
        Spec::polygon([[0, 0], [4, 0], [3, 2]]).with("scale", 9),
        rectangle().with("height", 9),
        rectangle().with("max_width", 9).with("max_height", 8),
        Spec::parse_container("unit-square").unwrap(),
    ]
}

#[test]
fn every_shape_and_rule_is_read_back_exactly() {
    for container in every_container() {
        let spec = InstanceSpec::new(container, every_item()).clearance(0.1).margin("1/7");
        let instance = spec.build().unwrap();
        let back = instance.spec();
        assert_eq!(back.build().unwrap(), instance);
        assert_eq!((&back.clearance, &back.margin), (&"0.1".into(), &"1/7".into()));
        assert_eq!(back.items.len(), 10);
        assert_eq!(back.items[0].get("r"), Some(&"1/3".into()));
        assert_eq!(back.items[2].get("b"), Some(&"0.40000000000000000000001".into()));
        assert_eq!(back.items[7].get("sides").and_then(Value::as_f64), Some(6.0));
        assert_eq!(back.items[9].get("theta_deg"), Some(&"30".into()));
    }
}

#[test]
fn a_float_means_its_shortest_decimal() {
    // As binary fractions, 0.1 + 0.2 is more than 0.3.
    let touching = |x: Value| {
        let items = [Spec::circle(0.1), Spec::circle(0.2)];
        let packing = packing(Spec::circle(1), items, [Pose::new(0, 0, 0), Pose::new(x, 0, 0)]);
        ovalpack::verify_within(&packing, 0.0).unwrap().verdict()
    };
    assert_eq!(touching(0.3.into()), Verdict::Certified);
    assert_eq!(touching("0.29999999999999999999999".into()), Verdict::Violated);
}

#[test]
fn degrees_stay_exact_where_they_do_in_a_file() {
    let items = [Spec::rectangle(2, 1), Spec::ellipse(0.2, 0.1)];
    let poses = [Pose::degrees(-0.5, 0, 90), Pose::degrees(0.5, 0, 90)];
    let packing = packing(Spec::rectangle(2, 2), items, poses);
    assert_eq!(ovalpack::verify(&packing).verdict(), Verdict::Certified);
    let poses: Vec<Pose> = packing.exact_poses().collect();
    assert_eq!(poses[0], Pose::degrees("-0.5", "0", "90"));
    assert!(poses[1].angle.as_str().unwrap().starts_with("1.57079632679489661923"));
    assert_eq!(
        json_of(&Verification::new(&packing).to_json())["at_angle_0"],
        json!(["a rectangle has its width along x"])
    );
}

#[test]
fn a_bad_item_is_refused_with_its_place_and_key() {
    for (item, message) in [
        (Spec::circle(f64::NAN), "radius: `NaN` is not finite"),
        (Spec::circle("one"), "radius: `one` is not a number"),
        (Spec::circle([1, 2]), "`radius` must be one number"),
        (Spec::circle(1).with("colour", "red"), "unknown key `colour`"),
        (Spec::circle(1).with("count", 1.5), "`count` must be a whole number"),
        (Spec::circle(1).with("fixed", true), "a fixed item needs a pose"),
        (Spec::circle(1).with("x", 1).with("y", 1), "only a fixed item"),
        (Spec::circle(1).with("count", 2).fixed_at([0, 0]), "a fixed item takes no count"),
        (Spec::rectangle(2, 1).with("corner_radius", 0.6), "corner_radius 0.6 is too large"),
        (Spec::rectangle(2, 1).with("rotations_deg", [0; 0]), "rotations_deg needs from 1"),
        (Spec::polygon([[0, 0], [4, 4], [4, 0], [0, 4]]), "the outline crosses itself"),
        (Spec::polygon(vec![vec![0, 0], vec![1]]), "`vertices` must be a list of points"),
    ] {
        let error =
            InstanceSpec::new(Spec::new("circle"), [Spec::circle(2), item]).build().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert!(error.to_string().starts_with(&format!("item 2: {message}")), "{error}");
    }
}

#[test]
fn bad_rules_counts_and_poses_are_refused() {
    let two = || {
        InstanceSpec::new(Spec::new("circle"), [Spec::circle(1), Spec::circle(1).fixed_at([3, 0])])
    };
    let posed = |poses: &[[f64; 2]]| Packing::from_poses(two().build()?, poses.iter().copied());
    let many = InstanceSpec::new(Spec::new("circle"), [Spec::circle(1).with("count", 1e30)]);
    for (error, message) in [
        (two().clearance(-1).build().err(), "clearance must be positive or 0"),
        (many.build().err(), "past the limit of 1,000,000"),
        (
            InstanceSpec::new(Spec::new("egg"), two().items).build().err(),
            "container: the shape `egg`",
        ),
        (posed(&[[0.0, 0.0]]).err(), "2 items have 1 poses"),
        (posed(&[[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]]).err(), "2 items have 3 poses"),
        (posed(&[[0.0, f64::INFINITY], [3.0, 0.0]]).err(), "item 1: y: `inf` is not finite"),
        (posed(&[[0.0, 0.0], [4.0, 0.0]]).err(), "item 2 is fixed"),
    ] {
        let error = error.expect(message).to_string();
        assert!(error.contains(message), "{error}");
    }
}
