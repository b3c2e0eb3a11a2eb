//! The part of ovalpack that reads packings and proves them
//! valid. It has no solver, opens no files, and starts no threads without the feature `threads`.
//!
//! ```
//! use ovalpack_core::{ReadOptions, Verdict};
//!
//! let text = "container: {shape: circle, radius: 2}\nitems: [{r: 1, x: -1, y: 0}, {r: 1, x: 1, y: 0}]";
//! let (packing, _notes) = ovalpack_core::parse_packing("two.yaml", text, &ReadOptions::default())?;
//! assert_eq!(ovalpack_core::verify(&packing).verdict(), Verdict::Certified);
//! # Ok::<(), ovalpack_core::Error>(())
//! ```
//!
//! What is hidden from these docs serves `ovalpack` alone, and may change in any release.

// Each module uses only those declared before it.
mod parallel;

#[doc(hidden)]
pub mod geometry;

#[doc(hidden)]
pub mod problem;

#[doc(hidden)]
pub mod formats;

#[doc(hidden)]
pub mod verify;

#[doc(hidden)]
pub mod wording;

#[doc(hidden)]
pub mod interface;

#[cfg(any(test, feature = "testing"))]
#[doc(hidden)]
pub mod testing;

pub use interface::building::InstanceSpec;
pub use interface::error::{Error, ErrorKind};
pub use interface::reading::{ReadOptions, parse_packing};
pub use interface::report::{Offender, verify, verify_within};
pub use interface::spec::{Pose, Spec};
pub use interface::value::Value;
pub use problem::{Instance, Packing};
pub use verify::{Bounds, Report, Verdict};
