//! The outcome of reading.

use crate::problem::Document;

/// What a file holds, with a sentence for each thing that was inferred or left out.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub document: Document,
    pub notes: Vec<String>,
    /// What was read as it stands, and yet looks wrong.
    pub warnings: Vec<String>,
}
