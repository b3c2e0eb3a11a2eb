//! The formulations against `geometry`, which shares no formula with them.

mod rules;

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::statement::{Member, Relation};
use super::*;
use crate::geometry::{ContainerShape, Egg, Placed, Pose, Region, Vector, wall_normal};

pub const SHAPES: [ContainerShape; 3] =
    [ContainerShape::Polygon { sides: 5 }, ContainerShape::Circle, ContainerShape::Rectangle];

/// A circle, an ellipse, an egg, p = 4, a second circle, a tall ellipse and p = 4 with distortion.
pub fn mixture() -> Vec<Egg> {
    let shapes = [
        (0.4, 0.4, 2, 0.0),
        (1.0, 0.5, 2, 0.0),
        (0.9, 0.6, 2, 0.7),
        (0.6, 0.5, 4, 0.0),
        (0.3, 0.3, 2, 0.0),
        (0.2, 0.7, 2, 0.0),
        (0.5, 0.4, 4, -1.0),
    ];
    shapes.map(|(a, b, p, t)| Egg { a, b, p: f64::from(p), t }).to_vec()
}

/// Eggs at a random start, with no rules.
pub fn scattered(eggs: &[Egg], shape: ContainerShape, seed: u64) -> Layout {
    let items = eggs.iter().map(|egg| Placed::new(*egg, Pose::default())).collect();
    random_start(&Layout::new(Region::unit(shape), items), seed)
}

fn model(start: &Layout, formulation: Formulation, pairs: Pairs) -> Model {
    Model::new(start, Options { formulation, epsilon: 0.0, pairs }).unwrap()
}

/// Each row's name, member, relation, and left side less right side, at the start.
fn rows(model: &Model) -> Vec<(&str, Member, Relation, f64)> {
    let statement = model.statement();
    let mut rows = Vec::new();
    for family in &statement.constraints {
        for at in statement.members(family.set) {
            let [left, right] =
                [&family.left, &family.right].map(|side| statement.evaluate(side, &at));
            rows.push((family.name.as_str(), at, family.relation, left - right));
        }
    }
    rows
}

fn violation(relation: Relation, excess: f64) -> f64 {
    match relation {
        Relation::AtMost => excess,
        Relation::AtLeast => -excess,
        Relation::Equal => excess.abs(),
    }
}

fn starting_values(model: &Model) -> Vec<f64> {
    let statement = model.statement();
    let starts = statement.variables().flat_map(|(symbol, variable)| {
        statement.members(symbol.set).map(|at| statement.evaluate(&variable.start, &at))
    });
    starts.collect()
}

#[test]
fn a_valid_start_meets_every_constraint_and_comes_back_unchanged_at_any_scale() {
    for (seed, shape) in (0..12).zip(SHAPES.into_iter().cycle()) {
        let mut start = scattered(&mixture(), shape, seed);
        start = start.scaled([1.0, 1e-6, 1e6, 1e90][seed as usize % 4]);
        for formulation in [Formulation::Lagrange, Formulation::Separating] {
            let model = model(&start, formulation, Pairs::All);
            for (name, at, relation, excess) in rows(&model) {
                // Gradients reach 1e4 and more, far from an item with p = 4.
                let allowed = if name.starts_with("tangent") { 1e-7 } else { 1e-12 };
                assert!(
                    violation(relation, excess) < allowed,
                    "{name}{:?}, seed {seed}: {excess}",
                    at.tuple
                );
            }
            assert_eq!(model.layout(&starting_values(&model)), start);
        }
    }
}

#[test]
fn separating_rows_start_at_the_true_gaps_and_clearances() {
    for (seed, shape) in (0..9).zip(SHAPES.into_iter().cycle()) {
        let mut start = scattered(&mixture(), shape, seed);
        start.items.iter_mut().for_each(|item| item.pose.center *= 0.7);
        let radius = start.region.stretch.x;
        let mut compared = 0;
        for (name, at, _, excess) in rows(&model(&start, Formulation::Separating, Pairs::All)) {
            let [i, j] = [0, 1].map(|place| (at.tuple[place].max(1) - 1) as usize);
            let item = &start.items[i];
            let expected = match name {
                "apart" => -item.hull_separation(&start.items[j]).gap,
                "inside" => {
                    let wall = container::straight_walls(&start.region)[j];
                    item.hull_support(wall.normal).value - wall.distance
                }
                "ellipse_inside" | "corner_inside" => {
                    item.farthest_distance(Vector::zeros()).powi(2) - radius * radius
                }
                _ => continue,
            };
            assert!((excess - expected).abs() < 1e-12, "{name}{:?}: {excess} {expected}", at.tuple);
            compared += 1;
        }
        assert!(compared >= 23);
    }
}

#[test]
fn lagrange_starts_at_the_contact_of_the_papers_figure_4() {
    let place = |a, b, t, x, theta| {
        Placed::new(Egg { a, b, p: 2.0, t }, Pose { center: Vector::new(x, 0.0), theta })
    };
    let items = vec![place(0.75, 1.0, 0.5, -0.5, 0.0), place(1.0 / 3.0, 0.5, 0.0, 0.75, 0.5)];
    let start = Layout::new(Region::fit(ContainerShape::Rectangle, Vector::zeros(), &items), items);
    let model = model(&start, Formulation::Lagrange, Pairs::All);
    let values = starting_values(&model);
    let contact = &values[values.len() - 5..][..3];
    for (value, printed) in contact.iter().zip([0.37455, 0.10039, -0.5696]) {
        assert!((value - printed).abs() < 5e-5, "{contact:?}");
    }
    assert!((rows(&model).last().unwrap().3 - 0.375304).abs() < 1e-6);
}

#[test]
fn a_wall_multipliers_range_holds_it_in_every_direction_and_is_exact_for_an_ellipse() {
    assert_eq!(lagrange::wall_multiplier_range(Egg::ellipse(3.0, 1.0)), [0.5, 1.5]);
    let extremes = [(2.0, 20.0), (2.0, -4.0), (64.0, 0.0), (64.0, 20.0), (2.5, 0.0)];
    for egg in mixture().into_iter().chain(extremes.map(|(p, t)| Egg { a: 1.0, b: 0.3, p, t })) {
        let [least, greatest] = lagrange::wall_multiplier_range(egg);
        assert!(least > 0.0 && greatest.is_finite());
        for direction in (0..36).map(|k| crate::geometry::unit(f64::from(k) * PI / 18.0)) {
            let multiplier = 1.0 / egg.gradient(egg.support(direction).point).norm();
            assert!(least * 0.999_999 < multiplier && multiplier < greatest * 1.000_001, "{egg:?}");
        }
    }
}

#[test]
fn unlisted_pairs_and_walls_cannot_meet_at_the_limits_of_the_moves() {
    let eggs: Vec<Egg> = mixture()[..5].iter().copied().cycle().take(25).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let shape = ContainerShape::Polygon { sides: 5 };
    let model =
        model(&scattered(&eggs, shape, 3), Formulation::Lagrange, Pairs::Near { step: 0.4 });
    let (pairs, walls, statement) =
        (model.statement().tuples("PAIRS"), model.statement().tuples("WALLS"), model.statement());
    assert!((10..100).contains(&pairs.len()) && (3..40).contains(&walls.len()));
    let mut closest = f64::INFINITY;
    for _ in 0..30 {
        let mut values = starting_values(&model);
        for (symbol, variable) in statement.variables() {
            for at in statement.members(symbol.set) {
                let upwards = symbol.name != "d" && random.random();
                if let Some(bound) = if upwards { &variable.upper } else { &variable.lower } {
                    values[variable.first_column + at.position] = statement.evaluate(bound, &at);
                }
            }
        }
        assert!(model.hit_move_limit(&values));
        let Layout { region, items, .. } = model.layout(&values);
        for (i, item) in (1..).zip(&items) {
            for k in (1..=5).filter(|k| !walls.contains(&[i, *k, 0])) {
                closest = closest
                    .min(region.stretch.x - item.hull_support(wall_normal(k as u32, 5)).value);
            }
            let others = (1..).zip(&items).filter(|(j, _)| *j > i && !pairs.contains(&[i, *j, 0]));
            let near =
                others.filter(|(_, other)| (other.pose.center - item.pose.center).norm() < 2.5);
            closest =
                near.fold(closest, |least, (_, other)| least.min(item.hull_separation(other).gap));
        }
    }
    assert!((0.0..0.3).contains(&closest), "{closest}");
    assert!(!model.hit_move_limit(&starting_values(&model)));
}

#[test]
fn an_eggs_arcs_just_fit_its_smallest_circle() {
    let egg = Egg { a: 1.0, b: 1.0, p: 2.0, t: 0.5 };
    // At 0.04 it has three peaks.
    for (x, theta) in [(0.04, 0.0), (2.0, 1.0), (0.5, 2.5)] {
        let items = vec![Placed::new(egg, Pose { center: Vector::new(x, 0.0), theta })];
        let region = Region::fit(ContainerShape::Circle, Vector::zeros(), &items);
        let model = model(&Layout::new(region, items), Formulation::Separating, Pairs::All);
        let tangents =
            rows(&model).into_iter().filter(|row| matches!(row.0, "arc_back" | "arc_ahead"));
        let highest = tangents.map(|row| row.3).fold(f64::MIN, f64::max);
        assert!(highest.abs() < 1e-12, "{highest}");
    }
}

#[test]
fn an_arcs_slope_is_the_derivative_of_the_squared_distance() {
    for egg in [Egg { a: 0.9, b: 0.6, p: 2.0, t: 1.2 }, Egg { a: 0.5, b: 0.8, p: 6.0, t: -1.0 }] {
        let item = Placed::new(egg, Pose { center: Vector::new(0.7, -0.4), theta: 0.3 });
        let region =
            Region::fit(ContainerShape::Circle, Vector::zeros(), std::slice::from_ref(&item));
        let model = model(
            &Layout::new(region.clone(), vec![item.clone()]),
            Formulation::Separating,
            Pairs::All,
        );
        let statement = model.statement();
        let (symbol, s) = statement.variables().find(|(symbol, _)| symbol.name == "arc_s").unwrap();
        let excess =
            |s: f64| item.pose.to_world(egg.boundary(s)).norm_squared() - region.stretch.x.powi(2);
        let ahead: Vec<_> = rows(&model).into_iter().filter(|row| row.0 == "arc_ahead").collect();
        assert_eq!(ahead.len(), statement.members(symbol.set).count());
        for (_, at, _, found) in ahead {
            let [from, to] =
                [&s.start, s.upper.as_ref().unwrap()].map(|it| statement.evaluate(it, &at));
            let slope = (excess(from + 1e-6) - excess(from - 1e-6)) / 2e-6;
            assert!((found - excess(from) - slope * (to - from)).abs() < 1e-8, "{egg:?} at {from}");
        }
    }
}

#[test]
fn random_starts_are_valid_fairly_close_and_set_by_their_seed() {
    let eggs: Vec<Egg> = mixture().into_iter().cycle().take(21).collect();
    for shape in SHAPES {
        let start = scattered(&eggs, shape.clone(), 7);
        for (index, item) in start.items.iter().enumerate() {
            assert!(start.items[..index].iter().all(|other| item.hull_separation(other).gap > 0.0));
            assert!(item.pose.theta.abs() <= PI && item.shape == eggs[index].into());
        }
        let fraction = eggs.iter().map(Egg::area).sum::<f64>() / start.region.area();
        assert!(fraction > 0.25, "{shape}: {fraction}");
        assert_eq!(start, scattered(&eggs, shape.clone(), 7));
        assert_ne!(start, scattered(&eggs, shape, 8));
    }
}
