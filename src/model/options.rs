//! What a model can be asked for, and why it may be refused.

use super::kinds::Kinds;
use crate::geometry::{Layout, Placed, Sizing};
use crate::problem::Invalid;
use crate::problem::limits::MAX_ITEMS_ALL_PAIRS;

/// How a model keeps items apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Formulation {
    /// Model (12) of the paper: contact points and Lagrange multipliers
    Lagrange,
    /// A separating line for each pair: smaller, and exact for convex items
    Separating,
}

impl Formulation {
    /// The word that flags and files use for it.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Lagrange => "lagrange",
            Self::Separating => "separating",
        }
    }

    /// Why it cannot state a problem, if it cannot.
    pub(crate) fn obstacle(self, problem: &Layout) -> Option<Obstacle> {
        self.obstacle_among(problem, &[])
    }

    /// The same for a problem with keep-outs.
    pub(crate) fn obstacle_among(self, problem: &Layout, keep_outs: &[Placed]) -> Option<Obstacle> {
        match self {
            Self::Lagrange => need_for_pieces(problem, keep_outs).or(lagrange_obstacle(problem)),
            Self::Separating => None,
        }
    }
}

/// What the paper's model cannot state. Items are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("item {0} is a polygon, whose flat sides have no single tangent point")]
    Polygon(i32),
    #[error("item {0} has p below 2, so that its equation has no second derivative at the tips")]
    Pointed(i32),
    #[error("item {0} is a point, which has no equation")]
    Point(i32),
    #[error("it has a clearance, and the model measures no distance between items")]
    Clearance,
    #[error("its container is kept, and the model measures no distance between items")]
    KeptContainer,
    #[error("item {0} is an outline, which must be cut into convex pieces")]
    Outline(usize),
    #[error("its container is an outline, which must be cut into convex pieces")]
    Bays,
    #[error("it has a keep-out, which must be cut into convex pieces")]
    KeepOut,
}

pub(super) fn need_for_pieces(problem: &Layout, keep_outs: &[Placed]) -> Option<Obstacle> {
    let outline = problem.items.iter().position(|item| item.shape.is_outline());
    let bays = problem.region.outline.as_ref().map(|_| Obstacle::Bays);
    let keep_out = keep_outs.first().map(|_| Obstacle::KeepOut);
    outline.map(|index| Obstacle::Outline(index + 1)).or(bays).or(keep_out)
}

fn lagrange_obstacle(problem: &Layout) -> Option<Obstacle> {
    let Kinds { circles, pointed, polygons, ellipses: _, boxy: _, distorted: _ } =
        Kinds::of((1..).zip(&problem.items));
    let obstacles = [
        polygons.first().map(|(number, _)| Obstacle::Polygon(*number)),
        pointed.first().map(|(number, _)| Obstacle::Pointed(*number)),
        circles.iter().find(|(_, egg)| egg.a == 0.0).map(|(number, _)| Obstacle::Point(*number)),
        (problem.rules.clearance > 0.0).then_some(Obstacle::Clearance),
        (problem.region.sizing == Sizing::Fixed).then_some(Obstacle::KeptContainer),
    ];
    obstacles.into_iter().flatten().next()
}

/// Which pairs of items, and which walls, get constraints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pairs {
    All,
    /// Those that could meet when each centre moves at most `step` median radii along each axis.
    /// Turns and the container's shrinking are limited to match.
    Near {
        step: f64,
    },
}

impl Pairs {
    /// A step that suits polishing: about four pairs an item in a dense packing.
    pub const DEFAULT_STEP: f64 = 0.2;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub formulation: Formulation,
    /// The paper's ε: the least value of one item's equation on another. Only for `Lagrange`.
    pub epsilon: f64,
    pub pairs: Pairs,
}

impl Options {
    /// Those of a model for a global solver.
    pub(super) const GLOBAL: Self =
        Self { formulation: Formulation::Separating, epsilon: 0.0, pairs: Pairs::All };

    /// Refuses options that no model can have.
    pub fn check(&self) -> Result<(), ModelError> {
        match self.pairs {
            _ if !(0.0..f64::INFINITY).contains(&self.epsilon) => {
                Err(ModelError::Epsilon(self.epsilon))
            }
            _ if self.epsilon != 0.0 && self.formulation == Formulation::Separating => {
                Err(ModelError::EpsilonNeedsLagrange)
            }
            Pairs::Near { step } if !(step > 0.0 && step <= 1e6) => Err(ModelError::Step(step)),
            _ => Ok(()),
        }
    }

    /// Refuses more items than such a model can have.
    pub fn check_items(&self, count: usize) -> Result<(), ModelError> {
        if self.pairs == Pairs::All && count > MAX_ITEMS_ALL_PAIRS {
            return Err(ModelError::TooManyItems(count));
        }
        Ok(())
    }
}

/// Why a model cannot be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ModelError {
    #[error("--epsilon must be a finite number that is 0 or more, not {0}")]
    Epsilon(f64),
    #[error("--epsilon belongs to the lagrange model: drop it, or drop --model separating")]
    EpsilonNeedsLagrange,
    #[error("the step of a near-pair model must be above 0 and at most 1e6, not {0}")]
    Step(f64),
    #[error(
        "{0} items are past the limit of 1,000 for a model of all pairs: export near pairs with \
         --model separating --start PACKING --near"
    )]
    TooManyItems(usize),
    #[error(
        "the start has more than {0} near pairs: use one whose items overlap less, or a smaller step"
    )]
    TooManyNearPairs(usize),
    #[error(
        "the model's `{0}` overflows at the start, as the egg equation does far from a boxy or \
         distorted item: use --model separating, or a closer start"
    )]
    Overflow(String),
    #[error("the lagrange model cannot state this instance, because {0}: use --model separating")]
    Unstatable(Obstacle),
    #[error(
        "item {0} is not convex, and the model keeps convex hulls apart, so it could miss the \
         optimum: drop --global"
    )]
    GlobalNotConvex(usize),
    #[error("no model for a global solver states this instance, because {0}: drop --global")]
    GlobalPieces(Obstacle),
    #[error(
        "the model would have more than 200,000 lines between convex pieces: export near pairs \
         with --start PACKING --near, and a smaller step if need be"
    )]
    TooManyPieces,
    #[error("the start has {start} items, but the instance has {items}")]
    StartCount { start: usize, items: usize },
    #[error(transparent)]
    Invalid(#[from] Invalid),
}
