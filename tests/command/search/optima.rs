//! The search against optima and values that others have found.

use super::{measure, solved};
use crate::support::{Scratch, in_paper};

#[track_caller]
fn assert_reaches(container: &str, items: &str, key: &str, known: f64) {
    let found = measure(&solved(&Scratch::new(), container, items, "--effort 10"), key);
    assert!((found / known - 1.0).abs() < 1e-8, "{items} in {container}: {found}, not {known}");
}

#[test]
fn equal_circles_reach_their_proven_optima() {
    let root = f64::sqrt;
    // Fodor (1999), Oler (1961), and de Groot, Peikert and Würtz (1990).
    assert_reaches("shape: circle", "{r: 1, count: 19}", "radius", 1.0 + root(2.0) + root(6.0));
    assert_reaches(
        "shape: polygon, sides: 3",
        "{r: 1, count: 15}",
        "apothem",
        1.0 + 4.0 / root(3.0),
    );
    let apothem = 1.0 + 1.0 / 0.421_279_543_983_903;
    assert_reaches("shape: polygon, sides: 4", "{r: 1, count: 10}", "apothem", apothem);
}

#[test]
fn eleven_circles_fill_a_rectangle_in_three_staggered_rows() {
    assert_reaches("shape: rectangle", "{r: 1, count: 11}", "area", 16.0 * (1.0 + 3f64.sqrt()));
}

#[test]
fn two_ellipses_lie_side_by_side_in_a_circle_and_touch_it_twice_each() {
    assert_reaches("shape: circle", "{a: 1, b: 0.5, count: 2}", "radius", (4.0_f64 / 3.0).sqrt());
}

#[test]
fn rounded_squares_and_needles_do_no_worse_than_a_grid() {
    let scratch = Scratch::new();
    for (items, apothem) in
        [("{a: 1, b: 1, p: 8, count: 9}", 3.0), ("{a: 1, b: 0.05, count: 20}", 1.0)]
    {
        let report = solved(&scratch, "shape: polygon, sides: 4", items, "--effort 10");
        assert!(measure(&report, "apothem") <= apothem * (1.0 + 1e-7), "{items}: {report}");
    }
}

#[test]
fn the_paper_is_beaten_on_ten_eggs_of_every_case() {
    let scratch = Scratch::new();
    let problems: Vec<String> = (1..=8).map(|case| format!("kpc:{}", 28 * case)).collect();
    scratch.run(&format!("bench {} -o campaign --effort 6", problems.join(" "))).exits(0);
    for problem in problems {
        let number: usize = problem[4..].parse().unwrap();
        let file = format!("campaign/packings/kpc-{number:03}.yaml");
        let report = scratch.run(&format!("verify {file} --tol 0 --json")).exits(0).json();
        assert!(measure(&report, "circumradius") < in_paper(number, "objective") - 1e-4);
    }
}

#[test]
fn a_hundred_unequal_eggs_are_annealed_to_a_dense_packing() {
    let item = |index: u32| {
        let a = f64::from(index).powf(-0.5);
        format!("{{a: {a}, b: {}, t: 0.5}}", a / 2.0)
    };
    let items = (1..=100).map(item).collect::<Vec<_>>().join(", ");
    let report = solved(&Scratch::new(), "shape: polygon, sides: 5", &items, "--effort 30");
    assert!(report["fraction"].as_f64().unwrap() > 0.89, "{report}");
}

#[test]
fn specks_that_are_moved_to_one_hole_come_apart() {
    assert_reaches("shape: circle", "{r: 1000, count: 2}, {r: 1, count: 90}", "radius", 2000.0);
}
