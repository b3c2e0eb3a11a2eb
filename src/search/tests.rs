//! The search's energy against the geometry's own distances, and its results against the rules.

use std::f64::consts::PI;
use std::sync::Mutex;

use rand::SeedableRng;

use super::energy::{Energy, Setting};
use super::lbfgs::Objective;
use super::relax::Relaxer;
use super::start::start;
use super::swelling::sort_by_swelling;
use super::task::Task;
use super::{Budget, Random, Request, search};
use crate::geometry::{
    Boundary, ContainerShape, Egg, Freedom, ItemShape, Layout, Placed, Polygon, Pose, Region,
    Sizing, Vector,
};

fn eggs() -> Vec<ItemShape> {
    let shapes = [
        (0.5, 0.5, 2.0, 0.0),
        (1.0, 0.4, 2.0, 0.0),
        (0.8, 0.6, 2.0, 1.0),
        (0.4, 0.7, 4.0, 0.0),
        (1.2, 0.05, 2.0, 0.0),
    ];
    let eggs = shapes.map(|(a, b, p, t)| Egg { a, b, p, t });
    eggs.into_iter().chain(eggs.map(|egg| egg.scaled(0.7))).map(ItemShape::from).collect()
}

fn polygon(corners: &[[f64; 2]]) -> Polygon {
    Polygon::new(corners.iter().copied().map(Vector::from).collect())
}

fn every_kind() -> Vec<ItemShape> {
    let scalene = polygon(&[[0.0, 0.0], [1.5, 0.2], [0.3, 0.9]]);
    let stadium = Polygon::rectangle(Vector::new(0.7, 0.3)).rounded(0.3);
    let polygons = [
        scalene.rounded(0.1),
        scalene,
        stadium,
        Polygon::regular(6, 0.5),
        Polygon::regular(4, 0.4),
        Polygon::regular(40, 0.4),
    ];
    let eggs = [
        Egg { p: 1.3, ..Egg::ellipse(0.7, 0.5) },
        Egg::ellipse(0.8, 0.3),
        Egg::ellipse(0.4, 0.4),
        Egg::ellipse(0.0, 0.0),
    ];
    let polygons = polygons.map(|polygon| ItemShape::from(polygon).centered());
    polygons.into_iter().chain(eggs.map(ItemShape::from)).collect()
}

fn problem(region: Region, shapes: Vec<ItemShape>) -> Layout {
    Layout::new(
        region,
        shapes.into_iter().map(|shape| Placed::new(shape, Pose::default())).collect(),
    )
}

fn sized(shape: ContainerShape, sizing: Sizing, stretch: [f64; 2]) -> Region {
    Region { sizing, ..Region::new(shape, stretch.into()) }
}

/// Every kind of container and of sizing. The container of vertices has its origin at a corner.
fn regions() -> Vec<Region> {
    let vertices =
        ContainerShape::Vertices(polygon(&[[0.0, 0.0], [4.0, 0.0], [3.0, 2.0], [1.0, 2.5]]));
    let free = [
        ContainerShape::Polygon { sides: 3 },
        ContainerShape::Circle,
        ContainerShape::Rectangle,
        ContainerShape::Ellipse,
        vertices.clone(),
    ];
    let restricted = [
        sized(ContainerShape::Ellipse, Sizing::Proportional { aspect: 3.0 }, [3.0, 1.0]),
        sized(ContainerShape::Rectangle, Sizing::Strip { axis: 0 }, [1.0, 1.3]),
        sized(ContainerShape::Rectangle, Sizing::Area { max: Vector::new(1.5, 9.0) }, [1.0, 1.0]),
        sized(vertices, Sizing::Fixed, [1.4, 1.4]),
    ];
    free.into_iter().map(Region::unit).chain(restricted).collect()
}

/// Every kind of item under every rule.
fn with_rules(region: Region) -> Layout {
    let mut problem = problem(region, every_kind());
    (problem.rules.clearance, problem.rules.margin) = (0.06, 0.02);
    problem.rules.freedoms = vec![Freedom::Free; problem.items.len()];
    problem.rules.freedoms[1] = Freedom::Angles([0.3, 0.3 + PI].into());
    problem.rules.freedoms[7] =
        Freedom::Angles((0..72).map(|k| f64::from(k) * PI / 36.0).collect());
    problem.rules.freedoms[4] = Freedom::Fixed;
    problem.items[4].pose = Pose { center: Vector::new(0.95, 0.6), theta: 0.1 };
    problem
}

/// By how much each pair and each item falls short of the distance that the rules ask for.
fn shortfalls(Layout { region, items, rules }: &Layout) -> impl Iterator<Item = f64> {
    items.iter().enumerate().flat_map(move |(index, item)| {
        let pair = move |other: usize| {
            rules.clearance_of(index, other) - item.hull_separation(&items[other]).gap
        };
        (0..index).map(pair).chain([region.protrusion(item) + rules.margin_of(index)])
    })
}

fn worst(layout: &Layout) -> f64 {
    shortfalls(layout).fold(f64::MIN, f64::max)
}

/// The best layout, and those that were reported on the way.
fn searched(problem: &Layout, start: Option<&Layout>, work: u64) -> (Layout, Vec<Layout>) {
    let reported = Mutex::new(Vec::new());
    let improved = |layout: &Layout| reported.lock().unwrap().push(layout.clone());
    let request = Request {
        seed: 1,
        budget: Budget::Work(work),
        start,
        halt: &|| false,
        progress: &|_| (),
        improved: &improved,
    };
    (search(problem, &request).remove(0), reported.into_inner().unwrap())
}

#[test]
fn the_energy_of_relaxed_eggs_agrees_with_the_geometry() {
    let shapes = [ContainerShape::Polygon { sides: 5 }, ContainerShape::Rectangle];
    for (seed, shape) in (0..8).zip(shapes.iter().cycle()) {
        let problem = problem(Region::unit(shape.clone()), eggs());
        let task = Task::new(&problem);
        let (mut arrangement, load) =
            (start(&task, &mut Random::seed_from_u64(seed)), task.load(0.02));
        let relaxed = Relaxer::new(&task, &|| false).relax(&mut arrangement, load, f64::INFINITY);
        let energy = (relaxed.unwrap().enthalpy - arrangement.size()) * load.force;
        let layout = task.layout(&arrangement);
        let Boundary::Walls(walls) = layout.region.boundary() else { unreachable!() };
        let mut expected = 0.0;
        for (index, item) in layout.items.iter().enumerate() {
            let pairs = layout.items[..index].iter().map(|other| -item.hull_separation(other).gap);
            let walls =
                walls.iter().map(|wall| item.hull_support(wall.normal).value - wall.distance);
            expected += pairs.chain(walls).map(|depth| 0.5 * depth.max(0.0).powi(2)).sum::<f64>();
        }
        assert!((energy / expected - 1.0).abs() < 1e-2, "seed {seed}: {energy}, not {expected}");
    }
}

#[test]
fn the_gradient_matches_finite_differences_in_every_container() {
    let all = |region: Region| {
        [problem(region.clone(), eggs()), problem(region.clone(), every_kind()), with_rules(region)]
    };
    for (case, problem) in regions().into_iter().flat_map(all).enumerate() {
        let task = Task::new(&problem);
        let arrangement = start(&task, &mut Random::seed_from_u64(1));
        let (mut energy, mut point) = (Energy::new(&task), Vec::new());
        let setting =
            Setting { softness: 0.5 * (case % 2) as f64, ..Setting::under(task.load(0.02)) };
        energy.select(0..task.bodies.len(), task.movable);
        energy.place(&arrangement.poses, arrangement.stretch, setting, &mut point);
        let mut gradient = vec![0.0; point.len()];
        // Each evaluation takes the contacts a Newton step closer to their true places.
        let mut settled = |point: &[f64], gradient: &mut [f64]| {
            (0..8).fold(0.0, |_, _| energy.evaluate(point, gradient))
        };
        settled(&point, &mut gradient);
        for (index, expected) in gradient.clone().into_iter().enumerate() {
            let mut shifted = |shift: f64| {
                let mut point = point.clone();
                point[index] += shift;
                settled(&point, &mut gradient)
            };
            let slope = (shifted(1e-6) - shifted(-1e-6)) / 2e-6;
            // The new kinds' normals are found only to 1e-5, and a dozen contacts may add up.
            let is_exact =
                case % 3 == 0 && !matches!(problem.region.boundary(), Boundary::Ellipse(_));
            let tolerance = if is_exact { 1e-5 } else { 1e-4 };
            assert!(
                (slope - expected).abs() < tolerance,
                "case {case}, {index}: {slope}, not {expected}"
            );
        }
    }
}

#[test]
fn every_kind_of_item_obeys_every_rule_in_every_container() {
    for problem in regions().into_iter().map(with_rules) {
        let (found, _) = searched(&problem, None, 1_000_000);
        let Region { sizing, stretch, .. } = found.region;
        assert!(worst(&found) < 2e-5, "{sizing:?}: {}", worst(&found));
        assert_eq!((&found.rules, sizing), (&problem.rules, problem.region.sizing));
        assert_eq!(found.items[4], problem.items[4]);
        for index in [1, 7] {
            let Freedom::Angles(angles) = problem.rules.freedom(index) else { unreachable!() };
            assert!(angles.contains(&found.items[index].pose.theta));
        }
        assert!(match sizing {
            Sizing::Proportional { aspect } => (stretch.x / stretch.y - aspect).abs() < 1e-12,
            Sizing::Area { max } => stretch <= max,
            Sizing::Strip { .. } => stretch.y == problem.region.stretch.y,
            Sizing::Fixed => stretch == problem.region.stretch,
        });
        // Unless the size is given, or the fixed item alone decides it, the packing must be dense.
        let least = problem.region.fitted_to([(&problem.items[4], 0.0)].into_iter());
        let is_forced = found.region.area() < 1.001 * least.area();
        assert!(is_forced || found.fraction() > 0.55, "{sizing:?}: {}", found.fraction());
    }
}

fn on_sheet(half: [f64; 2], shape: impl Into<ItemShape>, count: usize) -> Layout {
    problem(sized(ContainerShape::Rectangle, Sizing::Fixed, half), vec![shape.into(); count])
}

#[test]
fn exact_fits_are_reported_and_misses_are_not() {
    let (disc, square) = (Egg::ellipse(1.0, 1.0), Polygon::regular(4, 0.5));
    for problem in [
        on_sheet([3.0, 2.0], disc, 6),
        on_sheet([1.0, 1.0], square.clone(), 4),
        on_sheet([10.0, 5.0], square.clone(), 200),
    ] {
        let (_, reported) = searched(&problem, None, 2_000_000);
        assert!(reported[0].region == problem.region && worst(&reported[0]) < 1e-5);
    }
    let (miss, reported) = searched(&on_sheet([1.0, 1.0], square, 5), None, 10_000_000);
    assert!(reported.is_empty());
    // Göbel's packing of five squares is optimal.
    let needed = Region::fit(ContainerShape::Rectangle, Vector::zeros(), &miss.items).stretch.max();
    assert!((2.0 * needed - (2.0 + 0.5_f64.sqrt())).abs() < 1e-4, "{needed}");
}

#[test]
fn items_that_start_on_top_of_each_other_are_given_room() {
    let problem = problem(sized(ContainerShape::Circle, Sizing::Fixed, [2.0, 2.0]), every_kind());
    let (found, reported) = searched(&problem, Some(&problem), 2_000_000);
    assert!(reported == [found.clone()] && worst(&found) < -1e-6, "{}", worst(&found));
}

#[test]
fn a_row_that_is_only_just_too_long_for_a_strip_is_not_used() {
    for (count, half_height, columns) in [(8, 0.9995, 8.0), (200, 2.4995, 50.0)] {
        let strip = sized(ContainerShape::Rectangle, Sizing::Strip { axis: 0 }, [1.0, half_height]);
        let (found, _) = searched(
            &problem(strip, vec![Polygon::regular(4, 0.5).into(); count]),
            None,
            3_000_000,
        );
        assert!(
            worst(&found) < 1e-5 && 2.0 * found.region.stretch.x < columns * 1.001,
            "{}",
            found.region.stretch
        );
    }
}

#[test]
fn many_equal_triangles_are_laid_in_rows() {
    let triangle = ItemShape::from(polygon(&[[0.0, 0.0], [1.5, 0.0], [0.3, 0.9]])).centered();
    let (found, _) = searched(
        &problem(Region::unit(ContainerShape::Rectangle), vec![triangle; 300]),
        None,
        10_000_000,
    );
    assert!(worst(&found) < 1e-3 && found.fraction() > 0.9, "{}", found.fraction());
}

#[test]
fn swelling_sorts_graded_items_into_a_smaller_container() {
    let discs = (1..=40).map(|radius| Egg::ellipse(radius.into(), radius.into()).into());
    let problem = problem(Region::unit(ContainerShape::Circle), discs.collect());
    let task = Task::new(&problem);
    let (mut relaxer, load) = (Relaxer::new(&task, &|| false), task.load(0.02));
    for seed in 0..4 {
        let mut random = Random::seed_from_u64(seed);
        let mut arrangement = start(&task, &mut random);
        let before = relaxer.relax(&mut arrangement, load, f64::INFINITY).unwrap().estimate;
        assert!(sort_by_swelling(&task, &mut relaxer, &mut arrangement, load, &mut random));
        let after = relaxer.relax(&mut arrangement, load, f64::INFINITY).unwrap().estimate;
        assert!(after < 0.995 * before, "seed {seed}: from {before} to {after}");
    }
}

#[test]
fn hundreds_of_equal_circles_come_near_the_published_radii() {
    // E. Specht's packomania.com, in 2024. The first is raced, the second has time only for its
    // starts, and the third is annealed too, which must not spoil the lattice.
    for (count, work, record) in
        [(200, 2e8, 15.46327), (1000, 2e8, 33.94245), (1000, 4e8, 33.94245)]
    {
        let discs = vec![Egg::ellipse(1.0, 1.0).into(); count];
        let problem = problem(Region::unit(ContainerShape::Circle), discs);
        let (best, _) = searched(&problem, None, work as u64);
        let radius = best.fitted_region().circumradius();
        assert!(radius < 1.004 * record, "{count} circles need {radius}");
    }
}
