//! Instances, and packings of them.

use std::collections::BTreeMap;

use super::length::check_distance;
use super::limits::MAX_ITEMS;
use super::rounding::exactly;
use super::{Angle, Center, Container, ExactShape, Invalid, Item, Number, Placement};
use crate::geometry::{FreeSize, Layout, Placed, Pose, Region, Rules, Sizing};

/// The least gaps of a packing. Neither binds fixed items among themselves or against the wall.
#[derive(Clone, Debug, PartialEq)]
pub struct Spacing {
    clearance: Number,
    margin: Number,
}

impl Spacing {
    pub const NONE: Self = Self { clearance: Number::ZERO, margin: Number::ZERO };

    pub fn new(clearance: Number, margin: Number) -> Result<Self, Invalid> {
        let checked = |key, gap: Number| {
            check_distance(key, &gap).map(|()| if gap.is_zero() { Number::ZERO } else { gap })
        };
        Ok(Self { clearance: checked("clearance", clearance)?, margin: checked("margin", margin)? })
    }

    /// The gaps that keep these between items which may each be larger by `room` all round.
    pub fn widened(&self, room: f64) -> Result<Self, Invalid> {
        if room == 0.0 {
            return Ok(self.clone());
        }
        let room = Number::from_f64(room)?.exact();
        let margin = exactly(&(self.margin.exact() + &room))?;
        Self::new(exactly(&(self.clearance.exact() + &room + &room))?, margin)
    }

    /// The least distance between two items.
    pub fn clearance(&self) -> &Number {
        &self.clearance
    }

    /// The least distance from an item to the wall.
    pub fn margin(&self) -> &Number {
        &self.margin
    }

    /// The keys and values of those gaps that are not 0.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, &Number)> {
        let both = [("clearance", &self.clearance), ("margin", &self.margin)];
        both.into_iter().filter(|(_, gap)| !gap.is_zero())
    }
}

/// Items to pack, the container to pack them in, and the rules to obey.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: Option<String>,
    container: Container,
    items: Vec<Item>,
    /// Fixed regions that items keep the margin from. They are no items.
    keep_outs: Vec<Item>,
    spacing: Spacing,
}

impl Instance {
    /// Any keep-outs among the `items` are set apart from them.
    #[doc(hidden)]
    pub fn new(
        name: Option<String>,
        container: Container,
        mut items: Vec<Item>,
    ) -> Result<Self, Invalid> {
        let keep_outs = items.extract_if(.., |item| item.is_keep_out()).collect();
        match items.len() {
            0 => Err(Invalid::NoItems),
            count if count > MAX_ITEMS => Err(Invalid::TooManyItems(count as u64)),
            _ => Ok(Self { name, container, items, keep_outs, spacing: Spacing::NONE }),
        }
    }

    /// The name that its file gave it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    #[doc(hidden)]
    pub fn container(&self) -> &Container {
        &self.container
    }

    #[doc(hidden)]
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    #[doc(hidden)]
    pub fn keep_outs(&self) -> &[Item] {
        &self.keep_outs
    }

    /// The keep-outs that lie on a sheet, in floating point, each with its place among them all.
    #[doc(hidden)]
    pub fn keep_outs_on(&self, sheet: u32) -> Vec<(usize, Placed)> {
        let placed = |(index, region): (usize, &Item)| {
            let at =
                region.fixed_pose().filter(|at| at.given_sheet().is_none_or(|own| own == sheet))?;
            Some((index, Placed { shape: region.shape().nearest(), pose: at.pose() }))
        };
        self.keep_outs.iter().enumerate().filter_map(placed).collect()
    }

    #[doc(hidden)]
    pub fn with_keep_outs(self, keep_outs: Vec<Item>) -> Self {
        Self { keep_outs, ..self }
    }

    #[doc(hidden)]
    pub fn with_container(self, container: Container) -> Self {
        Self { container, ..self }
    }

    /// The same name, container, keep-outs and spacing, with other items.
    #[doc(hidden)]
    pub fn with_items(&self, items: Vec<Item>) -> Result<Self, Invalid> {
        let other = Self::new(self.name.clone(), self.container.clone(), items)?;
        Ok(other.with_spacing(self.spacing.clone()).with_keep_outs(self.keep_outs.clone()))
    }

    #[doc(hidden)]
    pub fn spacing(&self) -> &Spacing {
        &self.spacing
    }

    #[doc(hidden)]
    pub fn with_spacing(self, spacing: Spacing) -> Self {
        Self { spacing, ..self }
    }

    /// Whether it has a clearance, a margin, limited turns, fixed items or keep-outs.
    #[doc(hidden)]
    pub fn has_rules(&self) -> bool {
        self.spacing != Spacing::NONE
            || !self.keep_outs.is_empty()
            || self.items.iter().any(Item::has_rules)
    }

    /// Whether it has keep-outs, or an outline as an item or as the container.
    #[doc(hidden)]
    pub fn needs_nesting(&self) -> bool {
        self.container.outline().is_some()
            || !self.keep_outs.is_empty()
            || self.items.iter().any(|item| matches!(item.shape(), ExactShape::Outline(_)))
    }

    /// The oldest version of our formats that holds it, with its items at these placements if any.
    #[doc(hidden)]
    pub fn version(&self, placements: &[Placement]) -> u32 {
        let of_pose = |at: &Placement| match (at.given_sheet(), at.angle()) {
            (Some(_), _) => 3,
            (None, Angle::Degrees(_)) => 2,
            (None, Angle::Radians(_)) => 1,
        };
        let poses = placements.iter().chain(self.items.iter().filter_map(Item::fixed_pose));
        let of_rules = if self.keep_outs.is_empty() { 1 + u32::from(self.has_rules()) } else { 3 };
        let of_shapes = self.items.iter().map(|item| item.shape().version());
        of_shapes.chain(poses.map(of_pose)).fold(of_rules.max(self.container.version()), u32::max)
    }

    /// The rules in floating point.
    #[doc(hidden)]
    pub fn rules(&self) -> Rules {
        let mut freedoms = Vec::new();
        if self.items.iter().any(Item::has_rules) {
            // Equal items share one list of angles.
            for run in self.items.chunk_by(|one, other| one == other) {
                freedoms.extend(std::iter::repeat_n(run[0].freedom(), run.len()));
            }
        }
        let Spacing { clearance, margin } = &self.spacing;
        Rules { clearance: clearance.value(), margin: margin.value(), freedoms, sizes: Vec::new() }
    }

    /// The problem in floating point. Fixed items are at their poses and the rest at the origin,
    /// and the container's missing lengths are arbitrary.
    #[doc(hidden)]
    pub fn unsolved_layout(&self) -> Layout {
        let pose = |item: &Item| item.fixed_pose().map_or(Pose::default(), Placement::pose);
        self.layout_at(self.items.iter().map(pose))
    }

    fn layout_at(&self, poses: impl Iterator<Item = Pose>) -> Layout {
        let place = |(item, pose): (&Item, Pose)| Placed { shape: item.shape().nearest(), pose };
        let items = self.items.iter().zip(poses).map(place).collect();
        Layout { region: self.container.provisional_region(), items, rules: self.rules() }
    }
}

/// An instance with a pose for each item. Only [`verify`](crate::verify()) says whether it is valid.
#[derive(Clone, Debug, PartialEq)]
pub struct Packing {
    instance: Instance,
    placements: Vec<Placement>,
}

impl Packing {
    /// The container may lack a size: the smallest one about its centre is then meant.
    #[doc(hidden)]
    pub fn new(instance: Instance, placements: Vec<Placement>) -> Result<Self, Invalid> {
        if placements.len() != instance.items.len() {
            return Err(Invalid::PoseCount {
                items: instance.items.len(),
                poses: placements.len(),
            });
        }
        let is_moved = |(item, placement): (&Item, &Placement)| {
            item.fixed_pose().is_some_and(|fixed| !fixed.equals(placement))
        };
        match instance.items.iter().zip(&placements).position(is_moved) {
            Some(index) => Err(Invalid::FixedItemMoved(index + 1)),
            None => Ok(Self { instance, placements }),
        }
    }

    /// Writes a layout's poses and size as decimals, in the frame of the instance's container.
    ///
    /// Fixed items get their exact poses, and items with limited turns their nearest allowed angle.
    /// Items whose sizes are free get those of the layout.
    #[doc(hidden)]
    pub fn from_layout(instance: &Instance, layout: &Layout) -> Result<Self, Invalid> {
        let moved = layout.moved_to(instance.container.pose());
        let resized = |(item, size): (&Item, &FreeSize)| {
            let factor = if size.factor < FreeSize::VANISHED { 0.0 } else { size.factor };
            item.shape().scaled(factor).map(|shape| item.with_shape(shape))
        };
        let instance = match &layout.rules.sizes[..] {
            [] => instance,
            sizes => &instance.with_items(
                instance.items.iter().zip(sizes).map(resized).collect::<Result<_, _>>()?,
            )?,
        };
        let place = |(item, placed): (&Item, &Placed)| item.placement_near(&placed.pose);
        let placements = instance.items.iter().zip(&moved.items).map(place);
        let placements = placements.collect::<Result<_, _>>()?;
        let container = match layout.region.sizing {
            Sizing::Fixed if instance.container.size().is_some() => instance.container.clone(),
            _ => instance.container.resized(layout.region.stretch)?,
        };
        // The layout was moved to the origin, which settles a free centre.
        let container = match container.has_free_center() {
            true => container.with_center(Center::Unwritten)?,
            false => container,
        };
        Self::new(instance.clone().with_container(container), placements)
    }

    /// The items and the container, without the poses.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    #[doc(hidden)]
    pub fn container(&self) -> &Container {
        &self.instance.container
    }

    #[doc(hidden)]
    pub fn items(&self) -> &[Item] {
        &self.instance.items
    }

    #[doc(hidden)]
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    #[doc(hidden)]
    pub fn with_container(self, container: Container) -> Self {
        Self { instance: self.instance.with_container(container), ..self }
    }

    /// The oldest version of our formats that holds it.
    #[doc(hidden)]
    pub fn version(&self) -> u32 {
        self.instance.version(&self.placements)
    }

    /// The places of the items on each sheet that has any, by its number.
    #[doc(hidden)]
    pub fn sheets(&self) -> BTreeMap<u32, Vec<usize>> {
        let mut sheets: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        self.placements
            .iter()
            .enumerate()
            .for_each(|(k, at)| sheets.entry(at.sheet()).or_default().push(k));
        sheets
    }

    /// The same packing, whose file will say that it lies in a strip if it is version 3 anyway.
    #[doc(hidden)]
    pub fn stating_strip(self) -> Self {
        let written = self.container().as_written(self.version());
        if written.restriction().is_some() { self.with_container(written) } else { self }
    }

    /// The number of sheets that have an item on them.
    #[doc(hidden)]
    pub fn sheet_count(&self) -> usize {
        self.sheets().len()
    }

    /// The packing in floating point, with all its sheets in one and no keep-outs. A container's missing size and free centre are fitted.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        self.layout_with(self.placements.iter().map(Placement::pose))
    }

    /// As [`Self::layout`], with the items at other poses.
    #[doc(hidden)]
    pub fn layout_with(&self, poses: impl Iterator<Item = Pose>) -> Layout {
        let mut layout = self.instance.layout_at(poses);
        let (sizing, has_size) = (layout.region.sizing, self.container().size().is_some());
        if self.container().has_free_center() {
            layout.region.sizing = if has_size { Sizing::Fixed } else { sizing };
            layout.region = Region { sizing, ..layout.recentered_region() };
        } else if !has_size {
            layout.region = layout.fitted_region();
        }
        if let (Sizing::Area { max }, false) = (sizing, has_size) {
            layout.region.stretch = layout.region.stretch.inf(&max);
        }
        layout
    }
}

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    Instance(Instance),
    Packing(Packing),
}

impl Document {
    pub fn instance(&self) -> &Instance {
        match self {
            Self::Instance(instance) => instance,
            Self::Packing(packing) => packing.instance(),
        }
    }

    pub fn packing(&self) -> Option<&Packing> {
        match self {
            Self::Instance(_) => None,
            Self::Packing(packing) => Some(packing),
        }
    }
}
