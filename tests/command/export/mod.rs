//! `ovalpack export`, and the outside programs that read what it writes.

mod agreement;
mod bad_input;
mod files;
mod global;
mod outlines;
#[cfg(unix)]
mod routes;
mod shapes;
mod solving;
mod templates;

use std::path::Path;

use serde_json::Value;

use crate::support::{Run, Scratch};

const FORMULATIONS: [&str; 2] = ["lagrange", "separating"];

/// One of them is off-centre.
const CONTAINERS: [&str; 3] =
    ["{shape: polygon, sides: 5}", "{shape: circle, center: [3, -2]}", "{shape: rectangle}"];

/// A circle, an ellipse, an egg, p = 4 and a second circle.
const MIXTURE: &str =
    "[{r: 0.4}, {a: 1, b: 0.5}, {a: 0.9, b: 0.6, t: 0.7}, {a: 0.6, b: 0.5, p: 4}, {r: 0.3}]";

/// The containers and sizings that version 1 of the formats lacks, and a circle.
const NEW_CONTAINERS: [&str; 7] = [
    "{shape: pentagon, theta_deg: 20, center: [1, 0.5]}",
    "{shape: circle}",
    "{shape: ellipse, theta: 0.3}",
    "{shape: polygon, vertices: [[0, 0], [40, 0], [30, 20], [10, 25]]}",
    "{shape: rectangle, height: 1.9}",
    "{shape: rectangle, max_width: 2}",
    "{shape: rectangle, aspect: 1/3}",
];

/// Polygons, of which one has its origin far outside it, and then eggs with real exponents.
const NEW_ITEMS: [&str; 2] = [
    "[{shape: hexagon, side: 0.5}, {shape: rectangle, width: 1, height: 0.4, corner_radius: 0.2}, \
     {shape: polygon, vertices: [[10, 10], [11, 10], [10.2, 10.9]]}, {r: 0.3}]",
    "[{a: 0.6, b: 0.4, p: 1.1}, {a: 0.6, b: 0.4, p: 2.5}, {a: 0.7, b: 0.3}, {a: 0.6, b: 0.4, t: 0.8}]",
];

/// Items under every rule, with the lines that follow them in an instance.
const RULES: &str = "[{shape: hexagon, side: 0.5, rotations_deg: [0, 90]}, \
    {shape: rectangle, width: 1, height: 0.4, corner_radius: 0.2}, {a: 0.7, b: 0.3}, {r: 0.2, count: 2}, \
    {shape: square, side: 1/3, x: 0.5, y: 0.4, theta_deg: 30, fixed: true, name: post}]\n\
    clearance: 0.05\nmargin: 0.1";

impl Scratch {
    fn write_instance(&self, name: &str, container: &str, items: &str) {
        self.write(name, format!("container: {container}\nitems: {items}\n"));
    }

    /// Exports `i.yaml` as `stem.nl`, and solves it with the options that the command advises.
    fn solve_nl(&self, solver: &Path, stem: &str, flags: &str) {
        let advice = self.run(&format!("export i.yaml -o {stem}.nl {flags}")).exits(0).stderr;
        let arguments = advice.split_once("ipopt ").unwrap().1.lines().next().unwrap();
        let mut command = self.command(solver);
        command
            .args(arguments.split(' '))
            .env("OMP_NUM_THREADS", "1")
            .env("OPENBLAS_NUM_THREADS", "1");
        Run::of(&mut command).exits(0);
    }

    /// The report on a packing that must be valid.
    #[track_caller]
    fn valid(&self, packing: &str) -> Value {
        self.ovalpack(&["verify", packing, "--json"]).exits(0).json()
    }

    /// A file as native JSON.
    #[track_caller]
    fn converted(&self, name: &str) -> Value {
        self.ovalpack(&["convert", name, "--to", "json", "-o", "-"]).exits(0).json()
    }
}
