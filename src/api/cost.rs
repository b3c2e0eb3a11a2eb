//! What a repair has cost. It may be far less than floats can show, so the numbers stay exact.

use std::f64::consts::PI;

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::problem::rounding::exactly;
use crate::problem::sizes::sum_of_sizes;
use crate::problem::{Number, Packing, Size};
use crate::verify::Report;

/// One measure of a packing, before and after it was repaired or polished.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cost {
    name: &'static str,
    values: [BigRational; 2],
    texts: [String; 2],
}

impl Cost {
    /// What is measured, such as `radius`, `area`, `fraction` or `sum of radii`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The measure before the repair. A length that the packing gave keeps every digit.
    pub fn claimed(&self) -> &str {
        &self.texts[0]
    }

    /// The measure after the repair, in the same way.
    pub fn certified(&self) -> &str {
        &self.texts[1]
    }

    /// The relative change, however small. There is none if the measure was 0.
    pub fn change(&self) -> Option<f64> {
        (self.ratio()? - BigRational::one()).to_f64()
    }

    pub(super) fn floats(&self) -> [Option<f64>; 2] {
        self.values.each_ref().map(ToPrimitive::to_f64)
    }

    fn ratio(&self) -> Option<BigRational> {
        let [claimed, certified] = &self.values;
        (!claimed.is_zero()).then(|| certified / claimed)
    }

    pub(super) fn written(name: &'static str, numbers: [&Number; 2]) -> Self {
        Self { name, values: numbers.map(Number::exact), texts: numbers.map(Number::to_string) }
    }

    fn derived(name: &'static str, values: [BigRational; 2]) -> Self {
        let text =
            |value: &BigRational| Number::from_f64(value.to_f64()?).ok().map(|n| n.to_string());
        Self { name, texts: values.each_ref().map(|value| text(value).unwrap_or_default()), values }
    }

    pub(super) fn of_floats(name: &'static str, values: [f64; 2]) -> Self {
        Self::derived(name, values.map(exact))
    }

    /// A measure that goes as this one to the given power, and so keeps its exact change.
    fn proportional(&self, name: &'static str, floats: [f64; 2], power: i32) -> Self {
        match self.ratio().filter(|ratio| !ratio.is_zero()) {
            Some(ratio) => {
                Self::derived(name, [exact(floats[0]), exact(floats[0]) * ratio.pow(power)])
            }
            None => Self::of_floats(name, floats),
        }
    }
}

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap_or_default()
}

/// The cost of shrinking the items. The first measure is the objective.
pub(super) fn of_shrinking(packings: [&Packing; 2], reports: [&Report; 2]) -> Vec<Cost> {
    // Fixed items keep their size, and then no one factor gives the whole change.
    let items = packings[0].items();
    let is_uniform = items.iter().all(|item| item.fixed_pose().is_none());
    let sample =
        items.iter().position(|item| !item.shape().length().is_zero()).filter(|_| is_uniform);
    let scale = sample
        .map(|at| Cost::derived("scale", packings.map(|all| all.items()[at].shape().length())));
    let cost = |name, floats, power| match &scale {
        Some(scale) => scale.proportional(name, floats, power),
        None => Cost::of_floats(name, floats),
    };
    let sums = reports[0].radius_sum.zip(reports[1].radius_sum);
    let sum = sums.map(|sums| cost("sum of radii", sums.into(), 1));
    sum.into_iter().chain([cost("fraction", reports.map(|report| report.fraction), 2)]).collect()
}

/// The change in items of free sizes. The first measure is the objective.
pub(super) fn of_resizing(packings: [&Packing; 2], reports: [&Report; 2]) -> Vec<Cost> {
    let sums = packings.map(|now| sum_of_sizes(packings[0].instance(), now.instance()));
    let mut sum = Cost::derived("sum of sizes", sums);
    // A sum of radii is an exact decimal, and may have been asked for to many digits.
    if reports[1].radius_sum.is_some()
        && let Ok(exact) = exactly(&sum.values[1])
    {
        sum.texts[1] = exact.to_string();
    }
    vec![sum, Cost::of_floats("fraction", reports.map(|report| report.fraction))]
}

/// The cost of enlarging the container. The first measure is the objective.
pub(super) fn of_spreading(reports: [&Report; 2]) -> Vec<Cost> {
    let sizes = reports.map(|report| report.container.size());
    let (mut costs, power) = match (sizes[0].and_then(area), sizes[1].and_then(area)) {
        (Some(old), Some(new)) => {
            let [before, after] = sizes.map(|size| size.map(Size::entries).unwrap_or_default());
            let lengths = before.into_iter().zip(after);
            let lengths = lengths.map(|((key, old), (_, new))| Cost::written(key, [old, new]));
            ([Cost::derived("area", [old, new])].into_iter().chain(lengths).collect(), -1)
        }
        _ => (of_one_length(reports), -2),
    };
    costs.push(costs[0].proportional("fraction", reports.map(|report| report.fraction), power));
    costs
}

/// The area of a container with two lengths.
fn area(size: &Size) -> Option<BigRational> {
    match size {
        Size::Rectangle { width, height } => Some(width.exact() * height.exact()),
        Size::Ellipse { a, b } => Some(a.exact() * b.exact() * exact(PI)),
        Size::Apothem(_)
        | Size::Circumradius(_)
        | Size::Side(_)
        | Size::Radius(_)
        | Size::Vertices { .. }
        | Size::Outline { .. } => None,
    }
}

/// The lengths and the area of a container that one length sizes.
fn of_one_length(reports: [&Report; 2]) -> Vec<Cost> {
    let [mut claimed, certified] = reports.map(Report::measures);
    claimed.retain(|(name, _)| *name != "diameter");
    claimed.dedup_by(|later, earlier| (earlier.0, later.0) == ("radius", "circumradius"));
    // Vertices with no scale have the scale 1.
    let written = reports
        .map(|report| Some(report.container.size()?.entries().pop().unwrap_or(("scale", &ONE))));
    let size = match written {
        [Some((key, old)), Some((new_key, new))] if key == new_key => {
            Cost::written(key, [old, new])
        }
        _ => Cost::of_floats(claimed[0].0, reports.map(|report| report.region.stretch.x)),
    };
    let cost = |(name, old)| {
        let new = certified.iter().find(|(own, _)| *own == name).map_or(old, |(_, new)| *new);
        match name {
            _ if name == size.name => size.clone(),
            "area" => size.proportional(name, [old, new], 2),
            _ => size.proportional(name, [old, new], 1),
        }
    };
    claimed.into_iter().map(cost).collect()
}

static ONE: Number = Number::ONE;
