//! Formats 2 and 3: any instance, by the keys of its shapes and rules.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fault::SideFault;
use crate::export::keys::{item_keys, keep_outs, without_size};
use crate::problem::limits::MAX_ITEMS;
use crate::problem::{
    Angle, Container, ExactShape, Instance, Invalid, Item, Number, Parameters, Placement, Spacing,
    Value,
};

/// The keys of an item that are not its shape's. An item that has a pose is fixed there.
const RULE_KEYS: [&str; 5] = ["rotations_deg", "x", "y", "theta", "theta_deg"];

#[derive(Serialize, Deserialize)]
pub struct StoredInstance {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    container: Keys,
    clearance: String,
    margin: String,
    items: Vec<StoredItems>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    keep_outs: Vec<StoredItems>,
}

/// Consecutive items that are the same.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredItems {
    count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    keys: Keys,
}

type Keys = BTreeMap<String, StoredValue>;

/// Numbers are strings, which keep every digit.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredValue {
    One(String),
    List(Vec<String>),
    Points(Vec<[String; 2]>),
    /// Holes, or vertices with bulges.
    Nested(Vec<StoredValue>),
}

impl StoredInstance {
    pub fn new(instance: &Instance, keeps_container: bool) -> Self {
        let items = |same: &[Item]| StoredItems {
            count: same.len(),
            name: same[0].name().map(str::to_owned),
            keys: stored(item_keys(&same[0])),
        };
        Self {
            name: instance.name().map(str::to_owned),
            container: stored(match keeps_container {
                true => instance.container().parameters(),
                false => without_size(instance.container()),
            }),
            clearance: instance.spacing().clearance().to_string(),
            margin: instance.spacing().margin().to_string(),
            items: instance.items().chunk_by(|one, other| one == other).map(items).collect(),
            keep_outs: keep_outs(instance).map(std::slice::from_ref).map(items).collect(),
        }
    }

    pub fn check(self) -> Result<Instance, SideFault> {
        let container = Container::from_parameters(parameters(self.container, &Container::KEYS)?)?;
        let mut items = Vec::new();
        for StoredItems { count, name, keys } in self.items {
            if count > MAX_ITEMS - items.len() {
                return Err(SideFault::Inconsistent);
            }
            items.extend(std::iter::repeat_n(item(keys)?.named(name.map(Arc::from)), count));
        }
        for StoredItems { count, name, keys } in self.keep_outs {
            let region = item(keys)?.named(name.map(Arc::from));
            let pose = region.fixed_pose().cloned().filter(|_| count == 1);
            items.push(region.kept_out_at(pose.ok_or(SideFault::Inconsistent)?));
        }
        let spacing = Spacing::new(self.clearance.parse()?, self.margin.parse()?)?;
        Ok(Instance::new(self.name, container, items)?.with_spacing(spacing))
    }
}

fn item(mut keys: Keys) -> Result<Item, SideFault> {
    let [rotations, pose @ ..] = RULE_KEYS.map(|key| keys.remove(key));
    let rotations = match rotations {
        None => None,
        Some(StoredValue::List(angles)) => Some(numbers(&angles)?),
        Some(_) => return Err(SideFault::Inconsistent),
    };
    use StoredValue::One;
    let placement = |x: String, y: String, angle| Placement::turned(x.parse()?, y.parse()?, angle);
    let pose = match pose {
        [None, None, None, None] => None,
        [Some(One(x)), Some(One(y)), Some(One(theta)), None] => {
            Some(placement(x, y, Angle::Radians(theta.parse()?))?)
        }
        [Some(One(x)), Some(One(y)), None, Some(One(degrees))] => {
            Some(placement(x, y, Angle::Degrees(degrees.parse()?))?)
        }
        _ => return Err(SideFault::Inconsistent),
    };
    let shape = ExactShape::from_parameters(parameters(keys, &ExactShape::KEYS)?)?;
    Ok(Item::of(shape).with_rotations(rotations)?.with_fixed_pose(pose))
}

fn stored(keys: Parameters) -> Keys {
    keys.0.iter().map(|(key, own)| ((*key).to_owned(), stored_value(own))).collect()
}

fn stored_value(value: &Value) -> StoredValue {
    match value {
        Value::Word(word) => StoredValue::One(word.to_string()),
        Value::Number(number) => StoredValue::One(number.to_string()),
        Value::List(all) => StoredValue::Nested(all.iter().map(stored_value).collect()),
        Value::Numbers(all) => StoredValue::List(all.iter().map(Number::to_string).collect()),
        Value::Points(points) => StoredValue::Points(
            points.iter().map(|it| it.each_ref().map(Number::to_string)).collect(),
        ),
    }
}

/// The inverse of [`stored`], for keys that are all among the `known` ones.
fn parameters(keys: Keys, known: &[&'static str]) -> Result<Parameters, SideFault> {
    let mut parameters = Parameters::default();
    for (key, stored) in keys {
        let key = *known.iter().find(|known| **known == key).ok_or(SideFault::Inconsistent)?;
        let value = match stored {
            StoredValue::One(word) if ["shape", "free"].contains(&key) => Value::Word(word.into()),
            other => value(&other)?,
        };
        parameters.push(key, value);
    }
    Ok(parameters)
}

fn value(stored: &StoredValue) -> Result<Value, Invalid> {
    let point = |[x, y]: &[String; 2]| Ok([x.parse()?, y.parse()?]);
    Ok(match stored {
        StoredValue::One(number) => Value::Number(number.parse()?),
        StoredValue::List(all) => Value::Numbers(numbers(all)?),
        StoredValue::Points(all) => {
            Value::Points(all.iter().map(point).collect::<Result<_, Invalid>>()?)
        }
        StoredValue::Nested(all) => Value::List(all.iter().map(value).collect::<Result<_, _>>()?),
    })
}

fn numbers(texts: &[String]) -> Result<Arc<[Number]>, Invalid> {
    texts.iter().map(|text| text.parse()).collect()
}
