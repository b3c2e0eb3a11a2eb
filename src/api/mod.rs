//! Every operation, once, with its options and its whole result. Nothing here prints.
//!
//! What `lib.rs` exports is public for good. The rest serves the crate's own fronts.

mod bounding;
pub(crate) mod campaigns;
mod claim;
mod contact;
mod cost;
mod drawing;
#[cfg(feature = "python")]
pub(crate) mod embedding;
mod exporting;
mod facts;
pub(crate) mod front;
mod json;
mod loading;
pub(crate) mod model_paths;
#[cfg(feature = "python")]
pub(crate) mod outlines;
mod polishing;
mod repairing;
mod saving;
mod solution;
mod solving;
mod source;
mod verifying;

use ovalpack_core::interface::{building, error, reading, report, spec, value};

pub use bounding::{BOUND_CHECKER, BoundOptions, LowerBound, bound};
pub use building::InstanceSpec;
pub use claim::{Claim, Comparison};
pub use contact::Contact;
pub use cost::Cost;
pub use drawing::{DrawOptions, Picture, draw, picture};
pub use error::{Error, ErrorKind};
pub(crate) use exporting::Exporter;
pub use exporting::{ExportOptions, Exported, export, export_with};
pub(crate) use loading::load_each;
pub use loading::{Loaded, from_values, load, load_all, load_with, parse};
pub use polishing::{Polish, PolishOptions, polish, polish_with};
pub use reading::ReadOptions;
pub use repairing::{Repair, RepairOptions, repair, repair_with};
pub use report::{Offender, verify, verify_within};
pub use saving::{Content, Destination, save, to_text};
pub use solution::Solution;
pub use solving::{Progress, SolveOptions, Watch, solve, solve_with};
pub(crate) use source::Source;
pub use spec::{Pose, Spec};
pub use value::Value;
pub use verifying::{CERTIFICATE_CHECKER, Verification};

pub use crate::export::Target;
pub use crate::model::Formulation;
pub use crate::problem::{Instance, Packing};
pub use crate::verify::{Bounds, Report, Verdict};
