//! What spreading and shrinking cost for eggs, convex or not.

use proptest::prelude::*;

use crate::geometry::{ContainerShape, Egg, Placed, Pose, Region, Vector, unit};
use crate::problem::{Number, Packing};
use crate::repair::{RepairMode, repair};
use crate::verify::{Verdict, hull_overlap, verify};
use ovalpack_core::testing::{angle, convex_egg, packing, scale, seeded, wild_egg};

fn shape() -> impl Strategy<Value = ContainerShape> {
    let polygon =
        prop_oneof![3..9u32, Just(1000)].prop_map(|sides| ContainerShape::Polygon { sides });
    prop_oneof![polygon, Just(ContainerShape::Circle), Just(ContainerShape::Rectangle)]
}

fn ordinary(egg: Egg) -> Egg {
    let (a, b) = (egg.a.max(0.2), egg.b.max(0.2));
    Egg { a, b, t: (egg.t * egg.a).clamp(-4.0, 4.0) / a, ..egg }
}

/// A row whose hulls touch, in its smallest container, with the centres then drawn in by `squeeze`.
fn squeezed_row(
    shape: ContainerShape,
    eggs: &[(Egg, f64)],
    scale: f64,
    squeeze: f64,
) -> (Packing, Region) {
    let (along, mut end) = (unit(0.4), Vector::new(-1.0, -1.0) * scale);
    let mut items = Vec::new();
    for &(egg, theta) in eggs {
        let mut item = Placed::new(egg.scaled(scale), Pose { theta, ..Pose::default() });
        item.pose.center = end - item.hull_support(-along).point;
        end = item.hull_support(along).point;
        items.push(item);
    }
    let region = Region::fit(shape.clone(), Vector::zeros(), &items);
    items.iter_mut().for_each(|item| item.pose.center *= 1.0 - squeeze);
    let packing = packing(shape, None, &items);
    let container = packing.container().resized(region.stretch * (1.0 - squeeze)).unwrap();
    (packing.with_container(container), region)
}

#[test]
fn a_circle_in_the_hollow_of_an_egg_is_moved_out_to_its_hull_only_if_that_is_asked() {
    let egg = Placed::new(Egg { a: 1.0, b: 1.0, p: 2.0, t: 4.0 }, Pose::default());
    // The egg is 0.32 high at x = 0.5, and its hull is over 1.
    let pose = Pose { center: Vector::new(0.5, 0.6), theta: 0.0 };
    let circle = Placed::new(Egg { a: 0.1, b: 0.1, p: 2.0, t: 0.0 }, pose);
    let interlocked = packing(ContainerShape::Circle, None, &[circle, egg]);
    let gap_after = |mode| {
        let items = repair(&interlocked, mode).unwrap().packing.layout().items;
        items[0].hull_separation(&items[1]).gap
    };
    let depth = -gap_after(RepairMode::Refit);
    assert!(depth > 0.2 && (depth..1.5 * depth).contains(&hull_overlap(&interlocked)));
    assert!((0.0..1e-9).contains(&gap_after(RepairMode::PartHulls)));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_squeezed_packing_is_certified_at_little_more_than_the_squeeze(
        shape in shape(), scale in scale(),
        eggs in prop::collection::vec((prop_oneof![convex_egg(), wild_egg()].prop_map(ordinary), angle()), 1..5),
        squeeze in prop::sample::select(vec![0.0, 1e-16, 1e-12, 1e-7, 1e-2]),
    ) {
        let (packing, tight) = squeezed_row(shape, &eggs, scale, squeeze);
        let spread = repair(&packing, RepairMode::Refit).unwrap();
        let shrunk = repair(&packing, RepairMode::KeepContainer).unwrap();
        for repaired in [&spread, &shrunk] {
            let verdict = verify(&repaired.packing, Some(&Number::ZERO)).verdict;
            prop_assert_eq!(verdict, Verdict::Certified);
        }
        let cost = spread.report.region.stretch.component_div(&tight.stretch).max() - 1.0;
        prop_assert!(cost < 1e-12 + squeeze, "{}", cost);
        prop_assert_eq!(spread.packing.items(), packing.items());
        prop_assert_eq!(shrunk.packing.container(), packing.container());
        let [after, before] = [&shrunk.packing, &packing].map(|all| all.items()[0].shape().nearest().half_thickness());
        let kept = after / before;
        prop_assert!(kept <= 1.0 && kept > 1.0 - 2.0 * squeeze - 1e-12, "{}", kept);
    }

    #[test]
    fn needles_and_extreme_eggs_are_repaired_too(
        shape in shape(), squeeze in prop::sample::select(vec![0.0, 1e-9, 1e-2]),
        eggs in prop::collection::vec((prop_oneof![3 => convex_egg(), 1 => wild_egg()], angle()), 2..4),
    ) {
        let (packing, tight) = squeezed_row(shape, &eggs, 1.0, squeeze);
        let cost = repair(&packing, RepairMode::Refit).unwrap().report.region.stretch.x / tight.stretch.x;
        prop_assert!(cost < 1.0 + 1e-9 + squeeze, "{}", cost);
    }
}
