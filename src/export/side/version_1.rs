//! Format 1: eggs and circles in an upright regular polygon, circle or rectangle, with no rules.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fault::SideFault;
use crate::geometry::ContainerShape;
use crate::problem::{Container, ExactShape, Instance, Item, Number};

/// The instance's numbers are strings, which keep every digit.
#[derive(Serialize, Deserialize)]
pub struct StoredInstance {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    container: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<[String; 2]>,
    items: Vec<StoredItem>,
}

impl StoredInstance {
    /// The instance in this format, if it can hold it.
    pub fn new(instance: &Instance) -> Option<Self> {
        let container = instance.container();
        if instance.version(&[]) > 1 || container.restriction().is_some() {
            return None;
        }
        Some(Self {
            name: instance.name().map(str::to_owned),
            container: container.shape().to_string(),
            center: container.center().map(|center| center.each_ref().map(Number::to_string)),
            items: instance.items().iter().map(StoredItem::new).collect::<Option<_>>()?,
        })
    }

    pub fn check(self) -> Result<Instance, SideFault> {
        let sides = self.container.strip_prefix("polygon:").and_then(|sides| sides.parse().ok());
        let shape = match (self.container.as_str(), sides) {
            ("circle", _) => ContainerShape::Circle,
            ("rectangle", _) => ContainerShape::Rectangle,
            (_, sides) => ContainerShape::Polygon { sides: sides.ok_or(SideFault::Inconsistent)? },
        };
        let center = match self.center {
            Some([x, y]) => Some([x.parse()?, y.parse()?]),
            None => None,
        };
        let items = self.items.into_iter().map(StoredItem::check).collect::<Result<_, _>>()?;
        Ok(Instance::new(self.name, Container::new(shape, None, center)?, items)?)
    }
}

/// A circle has `r`, and any other item `egg`: its a, b, p and t.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredItem {
    #[serde(skip_serializing_if = "Option::is_none")]
    r: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    egg: Option<(String, String, u32, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

impl StoredItem {
    fn new(item: &Item) -> Option<Self> {
        let egg = match item.shape() {
            ExactShape::Egg(egg) => egg,
            ExactShape::Polygon(_) | ExactShape::Outline(_) => return None,
        };
        let [a, b, t] = [egg.a(), egg.b(), egg.t()].map(Number::to_string);
        let name = item.name().map(str::to_owned);
        Some(match egg.is_given_by_radius() {
            true => Self { r: Some(a), egg: None, name },
            false => Self { r: None, egg: Some((a, b, egg.even_exponent()?, t)), name },
        })
    }

    fn check(self) -> Result<Item, SideFault> {
        let item = match (self.r, self.egg) {
            (Some(radius), None) => Item::circle(radius.parse()?)?,
            (None, Some((a, b, p, t))) => Item::new(a.parse()?, b.parse()?, p, t.parse()?)?,
            _ => return Err(SideFault::Inconsistent),
        };
        Ok(item.named(self.name.map(Arc::from)))
    }
}
