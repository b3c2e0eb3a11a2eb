//! Which of the container's lengths are variables, and the load's part of the energy.

use crate::geometry::{Region, Sizing, Vector};

/// What presses the container on the items.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    /// About how deep the overlaps are, as a share of the items' thickness.
    pub strain: f64,
    /// The force μ on the container's size.
    pub force: f64,
    /// The share by which a length that cannot grow is narrowed. Soft items are compressed across
    /// a strip too, and this keeps the room that they need to expand again.
    pub inset: f64,
}

/// The length that is minimised: the geometric mean of the stretch.
pub fn size_of(stretch: Vector) -> f64 {
    (stretch.x * stretch.y).sqrt()
}

#[derive(Clone, Copy)]
pub enum Lengths {
    /// One variable, the size. The stretch is `ratio` times it.
    Proportional { ratio: Vector },
    /// Two variables. A quadratic penalty holds each to its limit.
    Separate { max: Vector },
    /// One variable, along `axis`. The other part of the stretch is `given`.
    Strip { axis: usize, given: f64 },
}

impl Lengths {
    /// A container of given size is treated as one that shrinks in proportion.
    pub fn of(region: &Region) -> Self {
        let with_aspect = |aspect: f64| Self::Proportional {
            ratio: Vector::new(aspect.sqrt(), 1.0 / aspect.sqrt()),
        };
        match region.sizing {
            Sizing::Proportional { aspect } => with_aspect(aspect),
            Sizing::Fixed => with_aspect(region.stretch.x / region.stretch.y),
            Sizing::Area { max } => Self::Separate { max },
            Sizing::Strip { axis } => Self::Strip { axis, given: region.stretch[1 - axis] },
        }
    }

    /// The greatest stretch that is allowed.
    pub fn limits(self) -> Vector {
        match self {
            Self::Proportional { .. } => Vector::repeat(f64::INFINITY),
            Self::Separate { max } => max,
            Self::Strip { axis, given } => along(axis, f64::INFINITY, given),
        }
    }

    /// An allowed stretch that has the size of `wanted` if it can, and as nearly its shape as it can.
    pub fn allowed(self, wanted: Vector) -> Vector {
        let area = wanted.x * wanted.y;
        match self {
            Self::Proportional { ratio } => ratio * size_of(wanted),
            Self::Separate { max } => match (0..2).find(|&axis| wanted[axis] > max[axis]) {
                Some(axis) => along(axis, max[axis], area / max[axis]).inf(&max),
                None => wanted,
            },
            Self::Strip { axis, given } => along(axis, area / given, given),
        }
    }

    /// The two variables for a stretch. One of them may be idle.
    pub fn variables(self, stretch: Vector) -> Vector {
        match self {
            Self::Proportional { ratio } => stretch.component_div(&ratio),
            Self::Separate { .. } | Self::Strip { .. } => stretch,
        }
    }

    /// The inverse of [`Self::variables`].
    #[inline(always)]
    pub fn stretch(self, variables: Vector) -> Vector {
        match self {
            Self::Proportional { ratio } => ratio * variables.x,
            Self::Separate { .. } => variables,
            Self::Strip { axis, given } => along(axis, variables[axis], given),
        }
    }

    /// The stretch at which the walls stand under a load.
    #[inline(always)]
    pub fn walls_at(self, stretch: Vector, load: Load) -> Vector {
        match self {
            Self::Proportional { .. } | Self::Separate { .. } => stretch,
            Self::Strip { axis, given } => along(axis, stretch[axis], narrowed(given, load)),
        }
    }

    /// The load's energy and the whole energy's derivative by each variable. `forces` are those of the
    /// items on each part of the stretch, and `stiffness` is that of a limit's spring.
    #[inline(always)]
    pub fn energy(
        self,
        stretch: Vector,
        forces: Vector,
        load: Load,
        stiffness: f64,
    ) -> (f64, Vector) {
        let slopes = |size: f64| stretch.map(|length| 0.5 * load.force * size / length) - forces;
        match self {
            Self::Proportional { ratio } => {
                let slope = load.force - forces.dot(&ratio);
                (load.force * (stretch.x / ratio.x), Vector::new(slope, 0.0))
            }
            Self::Separate { max } => {
                let size = size_of(stretch);
                let excess =
                    stretch.zip_map(&max, |length, max| (length - narrowed(max, load)).max(0.0));
                let springs = 0.5 * stiffness * excess.norm_squared();
                (load.force * size + springs, slopes(size) + excess * stiffness)
            }
            Self::Strip { axis, .. } => {
                let size = size_of(stretch);
                (load.force * size, along(axis, slopes(size)[axis], 0.0))
            }
        }
    }

    /// The work that the items do as the load's inset is taken away, if their forces stay the same.
    pub fn inset_work(self, stretch: Vector, forces: Vector, load: Load) -> f64 {
        let limits = self.limits();
        let is_held = |&axis: &usize| stretch[axis] > narrowed(limits[axis], load);
        let work = |axis: usize| forces[axis] * (limits[axis] - narrowed(limits[axis], load));
        (0..2).filter(is_held).map(work).sum()
    }
}

#[inline(always)]
fn narrowed(limit: f64, load: Load) -> f64 {
    limit * (1.0 - load.inset)
}

/// The vector with `length` along an axis, and `other` along the other.
#[inline(always)]
fn along(axis: usize, length: f64, other: f64) -> Vector {
    if axis == 0 { Vector::new(length, other) } else { Vector::new(other, length) }
}
