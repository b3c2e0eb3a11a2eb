//! The HTML page, in a real browser.

use serde_json::{Value, json};

use super::{MARKUP, equal_polygons, two_circles};
use crate::support::{Run, Scratch, in_repository, program, python_with};

/// Runs a Python check of a page in headless Chromium, and returns what it saw.
pub fn in_browser(scratch: &Scratch, check: &str, arguments: &[&str]) -> Option<Value> {
    let mut command = scratch.command(python_with("selenium")?);
    command.arg(in_repository(&format!("tests/command/{check}")));
    command.args([program("chromium")?, program("chromedriver")?]).args(arguments);
    command.env("PYTHONPATH", in_repository("tests/command/draw"));
    Some(Run::of(command.env("PYTHONDONTWRITEBYTECODE", "1")).exits(0).json())
}

#[test]
fn the_page_pans_zooms_gives_numbers_and_keeps_names_as_text() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", two_circles("0.49999990"));
    scratch.run("draw p.yaml -o p.html --labels --contacts").exits(0);
    let Some(seen) = in_browser(&scratch, "draw/check_page.py", &["p.html", "2"]) else { return };
    assert_eq!([&seen["title"], &seen["heading"], &seen["verdict"]], [MARKUP, MARKUP, "violated"]);
    assert!(seen["facts"].as_str().unwrap().contains("items 1 and 2 overlap by 1e-7"));
    assert_eq!(
        seen["numbers"],
        json!({"item": "2", "name": MARKUP, "r": "0.5", "x": "0.49999990", "y": "0"})
    );
    assert_eq!(
        seen["counts"],
        json!({".items > *": 2, ".violations > *": 1, ".inset": 1, "script": 2, "b": 0})
    );
}

#[test]
fn the_page_works_with_5000_eggs() {
    let egg = |k: i32| {
        let (x, y) = (k % 100 * 2 - 99, k / 100 * 2 - 49);
        json!({"a": 0.9, "b": 0.6, "t": 0.5, "x": x, "y": y, "theta": k})
    };
    let container = json!({"shape": "rectangle", "width": 200, "height": 100});
    let scratch = Scratch::new();
    let eggs: Vec<Value> = (0..5000).map(egg).collect();
    scratch.write("p.json", json!({"container": container, "items": eggs}).to_string());
    scratch.run("draw p.json -o p.html").exits(0);
    let Some(seen) = in_browser(&scratch, "draw/check_page.py", &["p.html", "2551"]) else {
        return;
    };
    assert_eq!([&seen["verdict"], &seen["numbers"]["theta"]], ["certified", "2550"]);
    assert_eq!(seen["counts"][".items > *"], 5000);
}

#[test]
fn the_page_gives_the_numbers_of_a_polygon_that_shares_its_outline() {
    let scratch = Scratch::new();
    scratch.write("p.json", equal_polygons(60));
    scratch.run("draw p.json -o p.html").exits(0);
    let Some(seen) = in_browser(&scratch, "draw/check_page.py", &["p.html", "51"]) else { return };
    let numbers = &seen["numbers"];
    assert_eq!([&numbers["item"], &numbers["corner_radius"], &numbers["x"]], ["51", "0.1", "-499"]);
    let vertices = numbers["vertices"].as_str().unwrap();
    assert!(vertices.starts_with("[500.900000, 0.000000], ") && vertices.ends_with("and 16 more"));
    assert!(seen["facts"].as_str().unwrap().contains("clearance 0.1"));
}
