//! Every kind of item, in every container, under every rule and sizing.

use super::*;
use crate::geometry::{Freedom, ItemShape, Polygon, Rules, Sizing};

fn polygon(corners: &[(f64, f64)]) -> Polygon {
    Polygon::new(corners.iter().map(|&(x, y)| Vector::new(x, y)).collect())
}

/// One of each kind that can move, of which one has its origin far outside it, and an obstacle.
fn every_kind() -> Vec<Placed> {
    let eggs = [(0.3, 0.3, 2.0, 0.0), (0.7, 0.3, 2.0, 0.0), (0.6, 0.4, 2.0, 0.8)];
    let superellipses = [1.1, 1.7, 2.5, 20.0].map(|p| (0.5, 0.35, p, 0.0));
    let eggs = eggs.into_iter().chain(superellipses).map(|(a, b, p, t)| Egg { a, b, p, t }.into());
    let polygons = [
        Polygon::regular(6, 0.4),
        Polygon::rectangle(Vector::new(0.5, 0.2)).rounded(0.2),
        polygon(&[(10.0, 10.0), (11.0, 10.0), (10.2, 10.9)]).rounded(0.05),
        Polygon::regular(4, 0.15),
    ];
    let shapes = eggs.chain(polygons.map(ItemShape::from));
    shapes
        .map(|shape| Placed::new(shape, Pose { center: Vector::new(1.2, 2.3), theta: 0.3 }))
        .collect()
}

fn containers() -> Vec<Region> {
    use ContainerShape::{Circle, Ellipse, Rectangle, Vertices};
    let vertices = Vertices(polygon(&[(-1.0, -1.0), (3.0, -1.0), (2.0, 1.0), (0.0, 1.5)]));
    let free = [SHAPES[0].clone(), Circle, Rectangle, Ellipse, vertices].map(Region::unit);
    let kept =
        free.clone().map(|it| Region { sizing: Sizing::Fixed, ..it.resized(Vector::repeat(4.0)) });
    let restricted = [
        (Ellipse, Sizing::Proportional { aspect: 2.0 }),
        (Rectangle, Sizing::Proportional { aspect: 0.5 }),
        (Rectangle, Sizing::Strip { axis: 1 }),
        (Rectangle, Sizing::Area { max: Vector::new(f64::INFINITY, 1.0) }),
    ];
    let restricted = restricted.map(|(shape, sizing)| Region { sizing, ..Region::unit(shape) });
    let placed = |region| Region { center: Vector::new(1.0, 2.0), theta: 0.4, ..region };
    free.into_iter().chain(kept).chain(restricted).map(placed).collect()
}

/// Each container with no rules, and with all of them.
fn problems() -> impl Iterator<Item = Layout> {
    let mut freedoms = vec![Freedom::Free; every_kind().len()];
    freedoms[1] = Freedom::Angles([0.0, 1.0].into());
    freedoms[9] = Freedom::Angles([0.5, 2.0, 4.0].into());
    freedoms[10] = Freedom::Fixed;
    let rules =
        [Rules::default(), Rules { clearance: 0.05, margin: 0.1, freedoms, sizes: Vec::new() }];
    containers().into_iter().flat_map(move |region| {
        rules.clone().map(|rules| Layout { region: region.clone(), items: every_kind(), rules })
    })
}

/// The least that any gap has to spare.
fn slack(Layout { region, items, rules }: &Layout) -> f64 {
    let moving = (0..items.len()).filter(|i| !rules.is_fixed(*i));
    let spare = |i: usize| {
        let others = (0..items.len()).filter(|j| *j != i);
        let gaps = others.map(|j| items[i].hull_separation(&items[j]).gap - rules.clearance);
        gaps.fold(-region.protrusion(&items[i]) - rules.margin, f64::min)
    };
    moving.map(spare).fold(f64::INFINITY, f64::min)
}

/// The start meets every bound and row, and its values give the start back.
#[track_caller]
fn assert_holds_its_start(model: &Model) {
    let (statement, start) = (model.statement(), model.start());
    let case = format!("{:?} {:?}", start.region, start.rules.margin);
    for (name, at, relation, excess) in rows(model) {
        assert!(violation(relation, excess) < 1e-9, "{name}{:?} by {excess}: {case}", at.tuple);
    }
    for (symbol, variable) in statement.variables() {
        for at in statement.members(symbol.set) {
            let range = [variable.lower.as_ref(), Some(&variable.start), variable.upper.as_ref()];
            let [lower, value, upper] = range.map(|it| statement.evaluate(it.unwrap(), &at));
            assert!(lower - 1e-12 <= value && value <= upper + 1e-12, "{}: {case}", symbol.name);
        }
    }
    let back = model.layout(&starting_values(model));
    assert_eq!(back.region, start.region);
    for (one, other) in back.items.iter().zip(&start.items) {
        let miss = |point: Vector| (one.pose.to_world(point) - other.pose.to_world(point)).norm();
        let is_round = one.shape.disc_radius().is_some();
        assert!(miss(Vector::zeros()) < 1e-13 && (is_round || miss(Vector::x()) < 1e-13), "{case}");
    }
}

#[test]
fn a_random_start_obeys_the_rules_and_meets_its_model() {
    for (seed, problem) in (0..).zip(problems()) {
        let start = random_start(&problem, seed);
        assert!(slack(&start) > -1e-12, "{:?}: {}", start.region, slack(&start));
        assert_eq!((start.region.pose(), &start.rules), (problem.region.pose(), &problem.rules));
        for (index, item) in start.items.iter().enumerate() {
            let allowed = start.rules.freedom(index).nearest_angle(item.pose.theta);
            assert!((allowed - item.pose.theta).abs() < 1e-15);
            assert!(!start.rules.is_fixed(index) || *item == problem.items[index]);
        }
        assert_holds_its_start(&model(&start, Formulation::Separating, Pairs::All));
        let near = Pairs::Near { step: Pairs::DEFAULT_STEP };
        assert_holds_its_start(&model(&start, Formulation::Separating, near));
    }
}

#[test]
fn a_valid_layouts_canonical_copy_is_valid_and_meets_its_global_model() {
    let equal = |shape: ItemShape| vec![Placed::new(shape, Pose::default()); 3];
    let kite = polygon(&[(5.0, 5.0), (6.0, 5.2), (6.3, 6.3), (5.2, 6.0)]);
    let twins = [equal(kite.into()), equal(Egg::ellipse(0.2, 0.6).into())].concat();
    let half_turns = vec![Freedom::Angles([0.2, 0.2 + PI].into()); twins.len()];
    let with_twins = containers().into_iter().flat_map(|region| {
        [Vec::new(), half_turns.clone()].map(|freedoms| Layout {
            region: region.clone(),
            items: twins.clone(),
            rules: Rules { freedoms, ..Rules::default() },
        })
    });
    for (seed, problem) in (0..).zip(problems().chain(with_twins)) {
        if problem.region.sizing != Sizing::Fixed {
            let start = random_start(&problem, seed);
            let copy = start::at_allowed_angles(symmetry::canonical(&start));
            assert!(slack(&copy) > -1e-12, "{:?}: {}", copy.region, slack(&copy));
            assert_eq!(copy.region.stretch.product(), start.region.stretch.product());
            assert_holds_its_start(&Model::global(&copy).unwrap());
        }
    }
}

#[test]
fn in_a_kept_container_the_slack_starts_at_the_least_gap_even_if_that_is_negative() {
    for problem in problems().filter(|problem| problem.region.sizing == Sizing::Fixed) {
        let crowded = Layout { region: problem.region.resized(Vector::repeat(1.0)), ..problem };
        let start = random_start(&crowded, 0);
        let model = model(&start, Formulation::Separating, Pairs::All);
        let statement = model.statement();
        let objective = statement.evaluate(&statement.objective, &statement.member(0, 0));
        assert!(objective > 0.0 && (objective + slack(&start)).abs() < 1e-12, "{objective}");
    }
}

#[test]
fn the_corners_that_near_pairs_leave_out_never_lead() {
    let items = vec![Placed::new(Polygon::regular(12, 0.5), Pose::default()); 6];
    let start = random_start(&Layout::new(Region::unit(SHAPES[0].clone()), items), 2);
    let model = model(&start, Formulation::Separating, Pairs::Near { step: 0.3 });
    let (statement, listed) = (model.statement(), model.statement().tuples("FACE_VERTICES"));
    assert!(listed.len() < 6 * statement.tuples("FACES").len());
    let range = |name: &str, tuple| {
        let (symbol, it) = statement.variables().find(|(symbol, _)| symbol.name == name).unwrap();
        let at = statement.members(symbol.set).find(|at| at.tuple == tuple).unwrap();
        [&it.lower, &it.upper].map(|bound| statement.evaluate(bound.as_ref().unwrap(), &at))
    };
    assert!(statement.tuples("LINES").len() > 3);
    for &line @ [i, j, _] in statement.tuples("LINES") {
        for (phi, theta) in
            range("phi", line).into_iter().zip(range("theta", [i, 0, 0]).into_iter().rev())
        {
            let (corners, direction) =
                (Polygon::regular(12, 0.5), crate::geometry::unit(phi - theta));
            let leader =
                corners.corners().iter().position(|it| *it == corners.support(direction).point);
            assert!(listed.contains(&[i, j, leader.unwrap() as i32 + 1]), "{line:?}");
        }
    }
}
