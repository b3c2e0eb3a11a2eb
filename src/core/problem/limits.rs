//! The limits on input. Past one, the answer is a quick refusal that names it.

pub const MAX_ITEMS: usize = 1_000_000;
pub const MAX_ITEMS_TO_SOLVE: usize = 5_000;
pub const MAX_ITEMS_ALL_PAIRS: usize = 1_000;
/// Of a regular polygon. Any other with more counts as an outline.
pub const MAX_SIDES: u32 = 1_000;
/// In all the rings of an outline.
pub const MAX_VERTICES: usize = 10_000;
/// A greater one is all but a whole circle, which its two ends would fix too poorly.
pub const MAX_BULGE: f64 = 1e4;
pub const MIN_EXPONENT: f64 = 1.1;
pub const MAX_EXPONENT: f64 = 64.0;
/// The most angles that an item may be limited to.
pub const MAX_ROTATIONS: usize = 360;
/// The greatest |t|·a.
pub const MAX_DISTORTION: f64 = 20.0;
pub const MAX_DIGITS: usize = 1_000;
/// The greatest power of ten, up or down, that a number may be written with.
pub const MAX_POWER_OF_TEN: i64 = 2_000;
pub const MAX_LENGTH: f64 = 1e100;
pub const MIN_AXIS: f64 = 1e-100;
pub const MAX_FILE_BYTES: u64 = 512 << 20;
pub const MAX_NESTING: usize = 64;
