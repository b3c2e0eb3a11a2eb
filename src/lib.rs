//! Packs objects into a container, and proves packings valid.
//!
//! An item is a circle, an ellipse, an egg, or an outline, which may have arcs and holes. The
//! `ovalpack` command is a thin front on this library: [`load()`] or [`InstanceSpec`], then
//! [`solve()`], [`verify()`], [`repair()`], [`polish()`], [`bound()`], [`export()`], [`draw()`] and
//! [`save()`]. `docs/reference/library.md` is a short guide.
//!
//! ```
//! use ovalpack::{SolveOptions, Verdict};
//!
//! let loaded = ovalpack::load("kpc:1")?;
//! let packing = ovalpack::solve(loaded.instance(), &SolveOptions::default().effort(2))?;
//!
//! let report = ovalpack::verify_within(&packing, 0.0)?;
//! assert_eq!(report.verdict(), Verdict::Certified);
//! assert!((report.circumradius() - 2.6781).abs() < 1e-4);
//! assert_eq!(packing.poses().len(), 4);
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("packing.yaml");
//! ovalpack::save(&packing, &path)?;
//! assert_eq!(ovalpack::load(&path)?.into_packing()?, packing);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those declared before it.
use ovalpack_core::{
    formats, geometry, problem,
    verify::{self},
    wording,
};

mod kpc;

mod files;

mod pieces;

mod algebra;

mod contacts;

mod repair;

mod model;

mod export;

mod solver;

mod search;

mod nest;

mod solve;

mod polish;

mod bound;

mod draw;

mod bench;

mod api;

mod cli;

#[cfg(feature = "python")]
mod python;

pub use api::{
    BOUND_CHECKER, BoundOptions, Bounds, CERTIFICATE_CHECKER, Claim, Comparison, Contact, Content,
    Cost, Destination, DrawOptions, Error, ErrorKind, ExportOptions, Exported, Formulation,
    Instance, InstanceSpec, Loaded, LowerBound, Offender, Packing, Picture, Polish, PolishOptions,
    Pose, Progress, ReadOptions, Repair, RepairOptions, Report, Solution, SolveOptions, Spec,
    Target, Value, Verdict, Verification, Watch, bound, draw, export, export_with, from_values,
    load, load_all, load_with, parse, picture, polish, polish_with, repair, repair_with, save,
    solve, solve_with, to_text, verify, verify_within,
};
pub use cli::run_command_line;

/// Runs the guide's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/reference/library.md")]
struct Guide;
