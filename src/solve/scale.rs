//! Takes an instance to a standard form, where tolerances mean the same for every instance.
//!
//! In that form the container is upright about the origin, each item's frame has its origin inside
//! the item, and the greatest reach of an item that may move is 1.

use std::sync::OnceLock;

use crate::geometry::{
    ContainerShape, Egg, Freedom, ItemShape, Layout, Placed, Pose, Sizing, Vector,
};
use crate::problem::limits::{MAX_DISTORTION, MIN_AXIS};
use crate::problem::sizes::Resizable;
use crate::problem::{
    Container, ExactEgg, ExactShape, Instance, Invalid, Item, Number, Objective, Packing,
    Placement, Size, Spacing,
};

pub(super) struct Scale {
    instance: Instance,
    /// The instance in floating point, moved and turned so that its container is upright.
    original: Layout,
    standard: Layout,
    unit: f64,
    /// The point of the unit container that becomes the origin, and the length that becomes 1.
    container_frame: (Vector, f64),
    standard_instance: OnceLock<Result<Instance, Invalid>>,
}

impl Scale {
    pub fn new(instance: &Instance, objective: Objective, free: Option<&Resizable>) -> Self {
        let mut original =
            free.into_iter().fold(instance.unsolved_layout().centered(), |it, free| free.freed(it));
        original.region.sizing = objective.sizing(original.region.sizing);
        let shapes: Vec<ItemShape> =
            original.items.iter().map(|item| item.shape.centered()).collect();
        let greatest_reach = |takes: &dyn Fn(usize) -> bool| {
            let reaches = shapes.iter().enumerate().filter(|(index, _)| takes(*index));
            reaches.map(|(_, shape)| shape.reach()).fold(0.0, f64::max)
        };
        let rules = &original.rules;
        // The later lengths serve where all the items that may move are points.
        let lengths = [
            greatest_reach(&|index| !rules.is_fixed(index)) + rules.clearance / 2.0,
            greatest_reach(&|_| true) + rules.margin,
        ];
        let unit = lengths.into_iter().find(|length| *length > 0.0).unwrap_or(1.0);
        let mut scale = Self {
            instance: instance.clone(),
            container_frame: container_frame(&original),
            standard: original.clone(),
            original,
            unit,
            standard_instance: OnceLock::new(),
        };
        let standard_shape = |shape: &ItemShape| coarsened(shape.scaled(unit.recip()));
        let shapes: Vec<ItemShape> = shapes.iter().map(standard_shape).collect();
        scale.standard = scale.standardised(&scale.original, &shapes);
        scale
    }

    /// The length of the instance that counts as 1.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// The instance in standard form, with only its fixed items in place.
    pub fn problem(&self) -> &Layout {
        &self.standard
    }

    /// A layout of the instance in standard form, in a container that fits it as the sizing allows.
    pub fn to_unit(&self, layout: &Layout) -> Layout {
        let Layout { region, items, .. } = layout.centered();
        let mut own = Layout { items, ..self.original.clone() };
        if own.region.sizing != Sizing::Fixed && !matches!(own.region.sizing, Sizing::Strip { .. })
        {
            own.region.stretch = region.stretch;
        }
        let shapes: Vec<ItemShape> =
            self.standard.items.iter().map(|item| item.shape.clone()).collect();
        self.standardised(&own, &shapes).refitted()
    }

    fn standardised(&self, layout: &Layout, shapes: &[ItemShape]) -> Layout {
        let (origin, length) = self.container_frame;
        let mut moved = layout.clone();
        for Placed { shape, pose } in &mut moved.items {
            pose.center = pose.to_world(shape.interior_point()) - origin * layout.region.stretch.x;
        }
        if let ContainerShape::Vertices(polygon) = &mut moved.region.shape {
            *polygon = polygon.about(origin).scaled(length.recip());
            moved.region.stretch *= length;
        }
        moved.scaled(self.unit.recip()).with_shapes(shapes.iter().cloned())
    }

    /// The inverse of [`Self::to_unit`], but that the container stays upright at the origin.
    pub fn to_instance(&self, layout: &Layout) -> Layout {
        let (origin, length) = self.container_frame;
        let Layout { region, items, .. } = layout.scaled(self.unit);
        let region = match region.sizing {
            Sizing::Fixed => self.original.region.clone(),
            _ => self.original.region.resized(region.stretch / length),
        };
        let restore = |(standard, own): (Placed, &Placed)| {
            let inside = standard.pose.center + origin * region.stretch.x;
            let center = inside - standard.pose.rotation() * own.shape.interior_point();
            Placed { shape: own.shape.clone(), pose: Pose { center, ..standard.pose } }
        };
        let items = items.into_iter().zip(&self.original.items).map(restore).collect();
        let mut restored = Layout { region, items, rules: self.original.rules.clone() };
        for (index, size) in layout.rules.sizes.iter().enumerate() {
            restored.grow(index, size.factor, self.original.items[index].shape.interior_point());
        }
        restored
    }

    /// The score of a layout in standard form, in the instance's units.
    pub fn score(&self, objective: Objective, layout: &Layout) -> f64 {
        let region = layout.region.resized(layout.region.stretch * self.unit);
        objective.score(&Layout { region, items: Vec::new(), rules: layout.rules.clone() })
    }

    /// A layout in standard form as a packing of its own items, at that size.
    pub fn unit_packing(&self, layout: &Layout) -> Result<Packing, Invalid> {
        let instance = self.standard_instance.get_or_init(|| self.exact_standard());
        let instance = instance.as_ref().map_err(Invalid::clone)?;
        let container = instance.container().resized(layout.region.stretch)?;
        Packing::from_layout(&instance.clone().with_container(container), layout)
    }

    /// The standard form with exact numbers. Polygons are mapped exactly, so that they stay convex.
    fn exact_standard(&self) -> Result<Instance, Invalid> {
        let Layout { items, rules, .. } = &self.standard;
        let exact_item = |(index, own): (usize, &Item)| {
            let shape: ExactShape = match (own.shape(), &items[index].shape) {
                (ExactShape::Polygon(polygon), _) => {
                    polygon.about(polygon.nearest().centroid(), self.unit.recip())?.into()
                }
                (ExactShape::Egg(_), ItemShape::Egg(egg)) => exact_egg(egg)?.into(),
                (ExactShape::Outline(outline), _) => {
                    outline.about(own.shape().nearest().interior_point(), self.unit.recip())?.into()
                }
                (ExactShape::Egg(_), ItemShape::Polygon(_) | ItemShape::Outline(_)) => {
                    unreachable!("scaling keeps the kind")
                }
            };
            match rules.freedom(index) {
                Freedom::Free => Ok(Item::of(shape)),
                Freedom::Angles(angles) => {
                    let degrees = angles.iter().map(|angle| Number::from_f64(angle.to_degrees()));
                    Item::of(shape).with_rotations(Some(degrees.collect::<Result<_, _>>()?))
                }
                Freedom::Fixed => Ok(Item::of(shape)
                    .with_fixed_pose(Some(Placement::from_pose(&items[index].pose)?))),
            }
        };
        let items = self.instance.items().iter().enumerate().map(exact_item);
        let gap = |length: f64| Number::from_f64(if length < MIN_AXIS { 0.0 } else { length });
        let instance =
            Instance::new(None, self.exact_container()?, items.collect::<Result<_, _>>()?)?;
        Ok(instance.with_spacing(Spacing::new(gap(rules.clearance)?, gap(rules.margin)?)?))
    }

    fn exact_container(&self) -> Result<Container, Invalid> {
        let (origin, length) = self.container_frame;
        match self.instance.container().size() {
            Some(Size::Vertices { vertices, .. }) => {
                let vertices = vertices.about(origin, length.recip())?;
                let shape = ContainerShape::Vertices(vertices.nearest());
                Container::new(shape, Some(Size::Vertices { vertices, scale: None }), None)
            }
            _ => Container::new(self.instance.container().shape(), None, None),
        }
    }
}

/// A container of vertices gets its origin at its centroid, so that it shrinks from all sides.
/// Beside fixed items it must keep its own.
fn container_frame(layout: &Layout) -> (Vector, f64) {
    match &layout.region.shape {
        ContainerShape::Vertices(polygon) => {
            let origin =
                if layout.rules.has_fixed_items() { Vector::zeros() } else { polygon.centroid() };
            (origin, polygon.inner_radius())
        }
        ContainerShape::Polygon { .. }
        | ContainerShape::Circle
        | ContainerShape::Rectangle
        | ContainerShape::Ellipse => (Vector::zeros(), 1.0),
    }
}

fn exact_egg(egg: &Egg) -> Result<ExactEgg, Invalid> {
    if egg.a == 0.0 {
        return ExactEgg::circle(Number::ZERO);
    }
    // Beside a huge item, a tiny one may be scaled past the limit.
    let (a, b) = (egg.a.max(MIN_AXIS), egg.b.max(MIN_AXIS));
    // Rounding may take a distortion that is at its limit just past it.
    let t = egg.t.clamp(-MAX_DISTORTION / a, MAX_DISTORTION / a);
    let [a, b, p, t] = [a, b, egg.p, t].map(Number::from_f64);
    ExactEgg::new(a?, b?, p?, t?)
}

/// Drops an egg's last bits, in which copies of an instance at different sizes differ.
///
/// A search is chaotic, so only equal bits give equal packings. The change is about 1e-13.
/// A polygon is left alone, since rounding its corners would spoil its parallel sides.
fn coarsened(shape: ItemShape) -> ItemShape {
    const DROPPED: u64 = (1 << 11) - 1;
    let round = |value: f64| f64::from_bits((value.to_bits() + DROPPED / 2) & !DROPPED);
    match shape {
        ItemShape::Egg(egg) => {
            let mut coarse = Egg { a: round(egg.a), b: round(egg.b), p: egg.p, t: round(egg.t) };
            if egg.is_convex() && !coarse.is_convex() {
                coarse.t *= 1.0 - 1e-12;
            }
            coarse.into()
        }
        ItemShape::Polygon(_) | ItemShape::Outline(_) => shape,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Angle, Center, ExactPolygon, SharpPolygon, Vertices};

    #[test]
    fn copies_at_other_sizes_have_the_same_unit_eggs() {
        let eggs = [Egg { a: 0.7, b: 0.3, p: 2.0, t: 1.1 }, Egg { a: 0.9, b: 0.8, p: 4.0, t: 0.0 }];
        let at = |size: f64| {
            let items = eggs.iter().map(|egg| Item::of(exact_egg(&egg.scaled(size)).unwrap()));
            let container = Container::new(ContainerShape::Circle, None, None).unwrap();
            Scale::new(
                &Instance::new(None, container, items.collect()).unwrap(),
                Objective::Smallest,
                None,
            )
            .standard
            .items
        };
        assert!((at(1.0)[1].shape.reach() - 1.0).abs() < 1e-12);
        for size in [1e-90, 1e-6, 3.0, 1e6, 1e90] {
            assert_eq!(at(size), at(1.0));
        }
    }

    #[test]
    fn frames_with_distant_origins_come_back_as_they_were() {
        let vertices = |points: [[u32; 2]; 3]| {
            Vertices::new(points.map(|q| q.map(Number::from)).into()).unwrap()
        };
        let wall = vertices([[100, 0], [130, 0], [100, 40]]);
        let size = Size::Vertices { vertices: wall.clone(), scale: None };
        let container =
            Container::new(ContainerShape::Vertices(wall.nearest()), Some(size), None).unwrap();
        let container = container.with_turn(Angle::Degrees(30.into())).unwrap();
        let container = container.with_center(Center::At([5.into(), 7.into()])).unwrap();
        let outline = SharpPolygon::Vertices(vertices([[50, 50], [53, 50], [50, 54]]));
        let item = Item::of(ExactPolygon::new(outline, Number::ZERO).unwrap());
        let instance = Instance::new(None, container, vec![item]).unwrap();
        let scale = Scale::new(&instance, Objective::Smallest, None);

        // About their centroids, the item is the container at a tenth of the size.
        let mut nested = scale.problem().clone();
        nested.items[0].pose = Pose::default();
        let packing =
            Packing::from_layout(&instance, &scale.to_instance(&nested.refitted())).unwrap();
        let Layout { region, items, .. } = packing.layout();
        assert!(
            (region.stretch.x - 0.1).abs() < 1e-14 && region.protrusion(&items[0]).abs() < 1e-12
        );
        let back = scale.to_unit(&packing.layout());
        assert!(back.items[0].pose.center.norm() < 1e-12 && back.items[0].pose.theta.abs() < 1e-12);
        assert!((scale.unit_packing(&back).unwrap().layout().fraction() - 1.0).abs() < 1e-12);
    }
}
