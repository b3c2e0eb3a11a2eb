//! Seeded generators of eggs and packings, for the property tests of both crates.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::geometry::{CONVEXITY_LIMIT, ContainerShape, Egg, ItemShape, Placed};
use crate::problem::{Container, ExactEgg, Instance, Item, Number, Packing, Placement, Size};

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub fn number(value: f64) -> Number {
    Number::from_f64(value).unwrap()
}

pub fn exact_egg(egg: Egg) -> ExactEgg {
    ExactEgg::new(number(egg.a), number(egg.b), number(egg.p), number(egg.t)).unwrap()
}

pub fn egg_of(item: &Placed) -> Egg {
    match item.shape {
        ItemShape::Egg(egg) => egg,
        ItemShape::Polygon(_) | ItemShape::Outline(_) => {
            panic!("only an egg has an exact form here")
        }
    }
}

/// A packing of eggs.
pub fn packing(shape: ContainerShape, size: Option<Size>, placed: &[Placed]) -> Packing {
    let container = Container::new(shape, size, None).unwrap();
    let items = placed.iter().map(|one| Item::of(exact_egg(egg_of(one)))).collect();
    let poses = placed.iter().map(|one| Placement::from_pose(&one.pose).unwrap()).collect();
    Packing::new(Instance::new(None, container, items).unwrap(), poses).unwrap()
}

/// Axes of at most 1, with a ratio of up to 1,000.
pub fn axes() -> impl Strategy<Value = (f64, f64)> {
    let ratio = prop_oneof![Just(0.0), -0.5..0.5, -3.0..3.0].prop_map(|power| 10f64.powf(power));
    (0.3..1.0, ratio)
        .prop_map(|(long, ratio): (f64, f64)| (long * ratio.min(1.0), long / ratio.max(1.0)))
}

pub fn convex_egg() -> impl Strategy<Value = Egg> {
    let distortion = prop_oneof![-1.0..1.0, Just(1.0), Just(-1.0)];
    let form = prop_oneof![
        Just((2, 0.0)),
        distortion.prop_map(|share: f64| (2, share * CONVEXITY_LIMIT)),
        prop_oneof![2..=32u32, Just(2), Just(32)].prop_map(|half| (2 * half, 0.0)),
    ];
    (axes(), form).prop_map(|((a, b), (p, distortion)): (_, (u32, f64))| Egg {
        a,
        b,
        p: f64::from(p),
        t: distortion / a,
    })
}

/// Nearly always a non-convex one.
pub fn wild_egg() -> impl Strategy<Value = Egg> {
    let half_p = prop_oneof![1..=3u32, 1..=32u32];
    (0.3..1.0, 0.1..1.0, half_p, prop_oneof![-4.0..4.0, -20.0..20.0]).prop_map(
        |(a, b, half, distortion): (f64, f64, u32, f64)| Egg {
            a,
            b,
            p: f64::from(2 * half),
            t: distortion / a,
        },
    )
}

/// Contacts like to lie on the axes, so these come up often.
pub fn angle() -> impl Strategy<Value = f64> {
    prop_oneof![3 => -PI..PI, 1 => (-2..=2).prop_map(|quarters| f64::from(quarters) * PI / 2.0)]
}

pub fn scale() -> impl Strategy<Value = f64> {
    let power = prop_oneof![8 => -6.0..6.0, 1 => Just(-90.0), 1 => Just(90.0)];
    power.prop_map(|power| 10f64.powf(power))
}
