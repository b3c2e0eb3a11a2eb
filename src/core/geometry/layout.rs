//! A whole arrangement in floating point, as searches and solvers pass it around.

use super::{ItemShape, Placed, Pose, Region, Rules, Sizing, Vector};

/// Items in a container. Nothing says that they fit, or that they obey the rules.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub region: Region,
    pub items: Vec<Placed>,
    pub rules: Rules,
}

impl Layout {
    /// A layout with no rules.
    pub fn new(region: Region, items: Vec<Placed>) -> Self {
        Self { region, items, rules: Rules::default() }
    }

    /// The whole picture at `factor` times the size, about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        let scale = |item: &Placed| Placed {
            shape: item.shape.scaled(factor),
            pose: Pose { center: item.pose.center * factor, ..item.pose },
        };
        let Region { stretch, center, sizing, .. } = self.region;
        Self {
            region: Region {
                center: center * factor,
                sizing: sizing.scaled(factor),
                ..self.region.resized(stretch * factor)
            },
            items: self.items.iter().map(scale).collect(),
            rules: self.rules.scaled(factor),
        }
    }

    /// The whole picture moved and turned so that the container is upright at the origin.
    pub fn centered(&self) -> Self {
        self.moved_to(Pose::default())
    }

    /// The whole picture moved and turned so that the container has the pose `frame`.
    pub fn moved_to(&self, frame: Pose) -> Self {
        let (old, mut moved) = (self.region.pose(), self.clone());
        for Placed { pose, .. } in &mut moved.items {
            if frame.theta == old.theta {
                pose.center += frame.center - old.center;
            } else {
                *pose = frame.of(old.inverse_of(*pose));
            }
        }
        if frame.theta != old.theta {
            moved.rules = self.rules.turned(frame.theta - old.theta);
        }
        (moved.region.center, moved.region.theta) = (frame.center, frame.theta);
        moved
    }

    /// The container with its free lengths as small as the items and the margin allow.
    pub fn fitted_region(&self) -> Region {
        let spaced = |(index, item)| (item, self.rules.margin_of(index));
        self.region.fitted_to(self.items.iter().enumerate().map(spaced))
    }

    /// The same items, in the container of [`Self::fitted_region`].
    pub fn refitted(self) -> Self {
        Self { region: self.fitted_region(), ..self }
    }

    /// The same container, with only the items at these places.
    pub fn only(&self, places: &[usize]) -> Self {
        fn picked<T: Clone>(all: &[T], places: &[usize]) -> Vec<T> {
            places.iter().filter_map(|&place| all.get(place).cloned()).collect()
        }
        let Rules { clearance, margin, freedoms, sizes } = &self.rules;
        let (freedoms, sizes) = (picked(freedoms, places), picked(sizes, places));
        let rules = Rules { clearance: *clearance, margin: *margin, freedoms, sizes };
        Self { region: self.region.clone(), items: picked(&self.items, places), rules }
    }

    /// The same poses, container and rules, for other items.
    pub fn with_shapes(mut self, shapes: impl Iterator<Item = ItemShape>) -> Self {
        self.items.iter_mut().zip(shapes).for_each(|(item, shape)| item.shape = shape);
        self
    }

    /// Multiplies an item's free size by `growth`, about a point of its own frame.
    pub fn grow(&mut self, index: usize, growth: f64, about: Vector) {
        // A shape of no size at all could never grow again.
        let growth = growth.max(1e-12 / self.rules.sizes[index].factor);
        let Placed { shape, pose } = &mut self.items[index];
        pose.center = pose.to_world(about * (1.0 - growth));
        *shape = shape.scaled(growth);
        self.rules.sizes[index].factor *= growth;
    }

    pub fn sum_of_sizes(&self) -> f64 {
        self.rules.sizes.iter().map(|size| size.unscaled * size.factor).sum()
    }

    /// A positive measure of which less is better: the container's, or 1 over the sum of sizes.
    pub fn cost(&self) -> f64 {
        if self.rules.has_free_sizes() {
            self.sum_of_sizes().recip()
        } else {
            self.region.objective()
        }
    }

    /// Whether the items can always be parted by spreading them and growing the container.
    pub fn can_spread(&self) -> bool {
        let can_grow = match self.region.sizing {
            Sizing::Proportional { .. } => true,
            Sizing::Area { max } => max.min() == f64::INFINITY,
            Sizing::Strip { .. } | Sizing::Fixed => false,
        };
        can_grow && !self.rules.has_fixed_items()
    }

    /// About half the width of the thinnest item, with the clearance. Points count as infinite.
    pub fn least_half_thickness(&self) -> f64 {
        let halves =
            self.items.iter().map(|item| item.shape.half_thickness() + self.rules.clearance / 2.0);
        halves.filter(|half| *half > 0.0).fold(f64::INFINITY, f64::min)
    }

    /// The items' share of the container's area.
    pub fn fraction(&self) -> f64 {
        self.items.iter().map(|item| item.shape.area()).sum::<f64>() / self.region.area()
    }
}
