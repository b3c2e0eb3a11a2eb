//! Why a side file cannot be read.

use std::io;
use std::path::PathBuf;

use crate::problem::Invalid;

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct SideFileError {
    pub path: PathBuf,
    pub fault: SideFault,
}

#[derive(Debug, thiserror::Error)]
pub enum SideFault {
    #[error("cannot read the model's side file, which `export --to nl` writes beside the .nl: {0}")]
    Unreadable(#[from] io::Error),
    #[error("the side file is past the limit of 512 MB")]
    TooLarge,
    #[error(
        "the side file has format {0}, and this ovalpack reads formats 1 to 3: use a newer one"
    )]
    Version(u64),
    #[error("the side file is damaged ({0}): export the model again")]
    Syntax(#[from] serde_json::Error),
    #[error("the side file is damaged ({0}): export the model again")]
    Value(#[from] Invalid),
    #[error("the side file is damaged (its parts disagree): export the model again")]
    Inconsistent,
}
