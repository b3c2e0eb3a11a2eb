//! What a user must know before trusting a model's answer.

use super::options::Formulation;
use super::outlines::departure;
use super::scene::Scene;
use super::statement::Statement;
use crate::geometry::Freedom;

/// A way in which a model differs from its problem.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Caveat {
    #[error(
        "with distorted eggs (t is not 0) the lagrange model has false roots, which admit overlaps: \
         verify the answer, or use --model separating"
    )]
    FalseRoots,
    #[error("item {0} is not convex, so the model can admit overlaps for it: verify the answer")]
    NotConvex(usize),
    #[error(
        "for distorted eggs in a circle the model is a relaxation, in which an egg can rarely stick \
         out a little: verify the answer, and `ovalpack repair` it if so"
    )]
    Relaxation,
    #[error(
        "item {0} is held inside the curved wall by a relaxation, in which it can rarely stick out \
         a little: verify the answer, and `ovalpack repair` it if so"
    )]
    Sectors(usize),
    #[error(
        "a continuous model cannot choose among rotations_deg, so each such item is held at the \
         allowed angle nearest to its start's: give another --start or --seed for other angles"
    )]
    HeldAngles,
    #[error(
        "the curves of outlines and keep-outs are covered by straight pieces, which reach up to \
         {0:.1e} past them: `ovalpack polish` the answer to close those gaps"
    )]
    Curves(f64),
}

impl Caveat {
    /// Those of a finished statement.
    pub(super) fn all(statement: &Statement, scene: &Scene, formulation: Formulation) -> Vec<Self> {
        let (distorted, last) = (&scene.kinds.distorted, scene.items.len() as i32);
        // False roots come from the equation of a pair's earlier item, which the last never is.
        let false_roots =
            formulation == Formulation::Lagrange && distorted.iter().any(|(i, _)| *i < last);
        let first_in = |name: &str| {
            let set = statement.sets.iter().find(|set| set.name == name)?;
            set.tuples.first().map(|[i, ..]| *i as usize)
        };
        let has_choice = |number: i32| {
            scene.has_angle(number)
                && matches!(scene.freedom(number), Freedom::Angles(angles) if angles.len() > 1)
        };
        let not_convex = distorted.iter().find(|(_, egg)| !egg.is_convex());
        let has_arcs = statement.has_symbol("arc_s") && !distorted.is_empty();
        let caveats = [
            false_roots.then_some(Self::FalseRoots),
            not_convex.map(|(number, _)| Self::NotConvex(*number as usize)),
            has_arcs.then_some(Self::Relaxation),
            first_in("SECTORS").map(Self::Sectors),
            (!scene.is_global && (1..=last).any(has_choice)).then_some(Self::HeldAngles),
            // The distance is printed to two figures, and must not be rounded down.
            Some(departure(scene)).filter(|it| *it > 0.0).map(|it| Self::Curves(1.05 * it)),
        ];
        caveats.into_iter().flatten().collect()
    }

    /// Whether a solution of the model may fail to be a valid packing.
    pub fn admits_overlaps(self) -> bool {
        match self {
            Self::FalseRoots | Self::NotConvex(_) | Self::Relaxation | Self::Sectors(_) => true,
            Self::HeldAngles | Self::Curves(_) => false,
        }
    }
}
