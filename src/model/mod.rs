//! The formulations, as indexed families of variables and constraints.
//!
//! A [`Model`] is built from a starting layout. Its [`Statement`] is the one statement of the
//! mathematics, which `export` prints in each language. docs/internals/models.md explains it.
//!
//! - The algebra: `expr`, `statement`, `parse` and `declare`.
//! - The problem in the model's units: `scene`, and `kinds`, which tells the kinds of item apart.
//! - The variables that hold a packing: `items`, `angles`, `growth`, `size` and `readout`.
//! - Items against each other and against straight walls: `lagrange`, or `separating` with its
//!   `lines` and the extents in `eggs` and `polygons`. `outlines` has those that are not convex.
//! - Items inside a container: `container` chooses among `walls`, `circle` and `ellipse`.
//! - Starts: `start` and `scatter`. For a global solver, `symmetry` as well.

mod angles;
mod arcs;
mod caveat;
mod circle;
mod container;
mod declare;
mod eggs;
mod ellipse;
pub mod expr;
mod growth;
mod ipopt;
mod items;
mod kinds;
mod lagrange;
mod lines;
mod options;
mod outlines;
mod parse;
mod pieces;
mod pivots;
mod polygons;
mod readout;
mod scatter;
mod scene;
mod sectors;
mod separating;
mod size;
mod start;
pub mod statement;
mod symmetry;
#[cfg(test)]
pub mod tests;
mod walls;

use std::sync::Arc;

pub use caveat::Caveat;
pub use container::size_names;
pub use ipopt::Start;
pub use items::PACKING_POSE;
pub use options::{Formulation, ModelError, Options, Pairs};
pub use readout::Readout;
pub use scatter::{clear_of_bays, random_start};
pub use start::{given_start, global_start};

use crate::geometry::{Layout, Placed};
use outlines::PieceLines;
use scene::Scene;
use statement::{Role, Statement};

/// A nonlinear program whose optimum is a packing, with a complete starting point.
#[derive(Debug)]
pub struct Model {
    options: Options,
    start: Layout,
    statement: Arc<Statement>,
    readout: Readout,
    caveats: Vec<Caveat>,
    /// Whether the model holds the equation of an item with p > 2.
    is_steep: bool,
    /// The limit on moves, in the model's units.
    step: Option<f64>,
}

impl Model {
    /// States the model about a start, which may be at any scale and need not be valid.
    ///
    /// Every auxiliary variable starts at its true value. So a model built from a solver's answer
    /// picks up the pairs and the extreme points that the last one lacked.
    pub fn new(start: &Layout, options: Options) -> Result<Self, ModelError> {
        Self::with_keep_outs(start, &[], options)
    }

    /// As [`Self::new`], with regions that the items must keep their margin from.
    pub fn with_keep_outs(
        start: &Layout,
        keep_outs: &[Placed],
        options: Options,
    ) -> Result<Self, ModelError> {
        options.check()?;
        options.check_items(start.items.len())?;
        if let Some(obstacle) = options.formulation.obstacle_among(start, keep_outs) {
            return Err(ModelError::Unstatable(obstacle));
        }
        Self::build(start, keep_outs, options, false)
    }

    /// States the separating model for a global solver, about a [`global_start`].
    ///
    /// It has tight bounds, no symmetries, and only quadratic rows for circles, ellipses and
    /// polygons. It keeps a copy of every packing that is no worse than the start.
    pub fn global(start: &Layout) -> Result<Self, ModelError> {
        Self::check_global(start, &[])?;
        Self::build(start, &[], Options::GLOBAL, true)
    }

    /// Refuses a problem that no [`Self::global`] model can state.
    pub fn check_global(problem: &Layout, keep_outs: &[Placed]) -> Result<(), ModelError> {
        if let Some(obstacle) = options::need_for_pieces(problem, keep_outs) {
            return Err(ModelError::GlobalPieces(obstacle));
        }
        Options::GLOBAL.check_items(problem.items.len())?;
        let not_convex = problem.items.iter().position(|item| !item.shape.is_convex());
        not_convex.map_or(Ok(()), |index| Err(ModelError::GlobalNotConvex(index + 1)))
    }

    fn build(
        start: &Layout,
        keep_outs: &[Placed],
        options: Options,
        is_global: bool,
    ) -> Result<Self, ModelError> {
        let start = start::at_allowed_angles(start.clone());
        let scene = Scene::new(&start, keep_outs, options.pairs, is_global)?;
        let statement = state(&scene, &PieceLines::of(&scene)?, &start, options);
        check_finite(&statement)?;
        Ok(Self {
            options,
            readout: Readout::new(&statement, &scene),
            caveats: Caveat::all(&statement, &scene, options.formulation),
            is_steep: options.formulation == Formulation::Lagrange
                && !statement.tuples("BOXY").is_empty(),
            step: scene.step,
            statement: Arc::new(statement),
            start,
        })
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn is_global(&self) -> bool {
        self.readout.sine_offset.is_some()
    }

    /// The start, with each limited turn at an allowed angle.
    pub fn start(&self) -> &Layout {
        &self.start
    }

    pub fn statement(&self) -> &Arc<Statement> {
        &self.statement
    }

    pub fn readout(&self) -> &Readout {
        &self.readout
    }

    pub fn variables(&self) -> usize {
        self.statement.columns
    }

    pub fn constraints(&self) -> usize {
        self.statement.rows()
    }

    /// The layout that a solver's values describe, in the start's units and about its centre.
    ///
    /// There must be one value for each of the [`Self::variables`], in the order of the .nl file.
    pub fn layout(&self, values: &[f64]) -> Layout {
        let mut layout = self.start.clone();
        self.readout.apply(values, &mut layout);
        start::at_allowed_angles(layout)
    }

    /// Whether a limit on moves holds the answer back, so that a model built from it could gain.
    pub fn hit_move_limit(&self, values: &[f64]) -> bool {
        let Some(step) = self.step else { return false };
        let statement = &self.statement;
        let sizes = size_names(&self.start.region.shape).iter().map(|name| name.variable);
        let lines = statement.has_symbol("max_swing").then_some("phi");
        let limited: Vec<&str> =
            sizes.chain(["xc", "yc", "theta", "growth"]).chain(lines).collect();
        let mut families =
            statement.variables().filter(|(symbol, _)| limited.contains(&&*symbol.name));
        families.any(|(symbol, variable)| {
            statement.members(symbol.set).any(|member| {
                let value = values[variable.first_column + member.position];
                let [lower, upper] = [&variable.lower, &variable.upper]
                    .map(|bound| bound.as_ref().map(|bound| statement.evaluate(bound, &member)));
                // Equal bounds state a rule, and are no limit on moves. Nor is a size of 0.
                let lower = lower.filter(|at| *at != 0.0 || symbol.name != "growth");
                lower != upper
                    && lower.into_iter().chain(upper).any(|at| (at - value).abs() < 1e-4 * step)
            })
        })
    }

    pub fn caveats(&self) -> Vec<Caveat> {
        self.caveats.clone()
    }

    /// Whether a solution may fail to be a valid packing.
    pub fn may_admit_overlaps(&self) -> bool {
        self.caveats.iter().any(|caveat| caveat.admits_overlaps())
    }

    /// Ipopt's options for this model, by name and value. POUNCE takes them too.
    pub fn ipopt_options(&self, start: Start) -> Vec<(&'static str, &'static str)> {
        ipopt::options(start, self.is_steep)
    }
}

/// The size is declared after all other variables, because the .nl format wants the variables that
/// are linear in every constraint to come last.
fn state(scene: &Scene, pieces: &PieceLines, start: &Layout, options: Options) -> Statement {
    let mut statement = Statement::new(scene.is_global);
    size::declare_start(&mut statement, scene, start);
    items::declare_data(&mut statement, scene, start);
    size::declare_limits(&mut statement, scene);
    if scene.rules.has_free_sizes() {
        growth::declare(&mut statement, scene);
    }
    items::declare_poses(&mut statement, scene);
    items::declare_gaps(&mut statement, scene, start);
    container::declare(&mut statement, scene);
    match options.formulation {
        Formulation::Lagrange => lagrange::declare(&mut statement, scene, options.epsilon),
        Formulation::Separating => separating::declare(&mut statement, scene, pieces),
    }
    size::declare_variables(&mut statement, scene);
    container::require(&mut statement, scene);
    match options.formulation {
        Formulation::Lagrange => lagrange::require(&mut statement, scene),
        Formulation::Separating => separating::require(&mut statement, scene, pieces),
    }
    if scene.is_global {
        symmetry::require(&mut statement, scene, start);
    }
    statement
}

fn check_finite(statement: &Statement) -> Result<(), ModelError> {
    let overflows = statement.symbols.iter().find(|symbol| match &symbol.role {
        Role::Parameter { values, .. } => !values.iter().all(|value| value.is_finite()),
        _ => false,
    });
    overflows.map_or(Ok(()), |symbol| Err(ModelError::Overflow(symbol.name.clone())))
}
