//! The 224 problems of Kampas, Pintér and Castillo, and the results that they report.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::geometry::ContainerShape;
use crate::problem::{Container, Instance, Invalid, Item, Number, excerpt};

/// A row of the paper's Table 1. Egg i has a = i^(-1/2) and the distortion t + i·t_per_index.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Case {
    pub p: u32,
    pub a_over_b: f64,
    pub t: f64,
    pub t_per_index: f64,
}

/// A problem, with the paper's result for it.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Problem {
    #[serde(rename = "problem")]
    pub number: usize,
    pub case: usize,
    pub sides: u32,
    pub eggs: u32,
    /// The tables' "Objective", which is the circumradius and not the apothem.
    #[serde(rename = "objective")]
    pub circumradius: f64,
    pub area: f64,
    pub fraction: f64,
    pub seconds: f64,
    /// Our best known circumradius: that of its packing in `instances/records/`.
    pub reachable: f64,
}

fn table<Row: DeserializeOwned>(text: &str) -> Vec<Row> {
    let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("the built-in tables are tested")
}

static CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| table(include_str!("../instances/kpc/cases.csv")));
static PROBLEMS: LazyLock<Vec<Problem>> =
    LazyLock::new(|| table(include_str!("../instances/kpc/results.csv")));

/// A `kpc:` name that selects no problem.
#[derive(Debug, thiserror::Error)]
#[error(
    "`{0}` is not a built-in problem: use kpc:1 to kpc:224, a range such as kpc:113-140, or kpc:all"
)]
pub struct UnknownProblem(String);

/// The problems that `kpc:N`, `kpc:FROM-TO` or `kpc:all` names. Any other text gives `None`.
pub fn select(name: &str) -> Option<Result<&'static [Problem], UnknownProblem>> {
    let selection = name.strip_prefix("kpc:")?;
    let problems = positions(selection).and_then(|range| PROBLEMS.get(range));
    let found = problems.filter(|problems| !problems.is_empty());
    Some(found.ok_or_else(|| UnknownProblem(excerpt(name))))
}

fn positions(selection: &str) -> Option<RangeInclusive<usize>> {
    if selection == "all" {
        return Some(0..=PROBLEMS.len() - 1);
    }
    let (first, last) = selection.split_once('-').unwrap_or((selection, selection));
    let position = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    Some(position(first)?..=position(last)?)
}

impl Problem {
    pub fn shapes(&self) -> Case {
        CASES[self.case - 1]
    }

    /// The instance, named `kpc:N`. Each a is the float nearest to i^(-1/2), to within rounding.
    pub fn instance(&self) -> Instance {
        self.try_instance().expect("the built-in problems are tested")
    }

    fn try_instance(&self) -> Result<Instance, Invalid> {
        let case = self.shapes();
        let item = |index: u32| {
            let a = (1.0 / f64::from(index)).sqrt();
            // Rounding keeps 3 × 0.2 from becoming 0.6000000000000001.
            let t = ((case.t + f64::from(index) * case.t_per_index) * 1e6).round() / 1e6;
            let [a, b, t] = [a, a / case.a_over_b, t].map(Number::from_f64);
            Item::new(a?, b?, case.p, t?)
        };
        let items = (1..=self.eggs).map(item).collect::<Result<_, _>>()?;
        let container = Container::new(ContainerShape::Polygon { sides: self.sides }, None, None)?;
        Instance::new(Some(format!("kpc:{}", self.number)), container, items)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Region, Vector};

    #[test]
    fn all_224_areas_and_fractions_follow_from_table_1() {
        let problems = select("kpc:all").unwrap().unwrap();
        assert_eq!(problems.len(), 224);
        for (position, problem) in problems.iter().enumerate() {
            assert_eq!(problem.number, position + 1);
            let instance = problem.instance();
            let apothem =
                problem.circumradius * (std::f64::consts::PI / f64::from(problem.sides)).cos();
            let shape = instance.container().shape();
            let region = Region::new(shape.clone(), Vector::repeat(apothem));
            // The paper rounds the circumradius and the area to four places.
            let rounding = 5e-5 * (1.0 + 2.0 * problem.area / problem.circumradius);
            assert!((region.area() - problem.area).abs() <= rounding, "{problem:?}");
            let items = instance.unsolved_layout().items;
            let covered: f64 = items.iter().map(|item| item.shape.area()).sum();
            assert!((covered / problem.area - problem.fraction).abs() < 6e-5, "{problem:?}");
            assert!(items.iter().all(|item| item.shape.is_convex()));
        }
    }

    #[test]
    fn names_select_one_problem_or_a_range() {
        let numbers = |name| {
            select(name).unwrap().map(|found| found.iter().map(|p| p.number).collect::<Vec<_>>())
        };
        assert_eq!(numbers("kpc:224").unwrap(), [224]);
        assert_eq!(numbers("kpc:3-5").unwrap(), [3, 4, 5]);
        for name in ["kpc:0", "kpc:225", "kpc:5-3", "kpc:5-4", "kpc:", "kpc:one"] {
            assert!(numbers(name).is_err(), "{name}");
        }
        assert!(select("eggs.yaml").is_none());
    }
}
