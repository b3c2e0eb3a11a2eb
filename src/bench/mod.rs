//! Campaigns: many instances solved into one folder, and the report on that folder.

mod campaign;
mod comparison;
mod error;
mod folder;
mod job;
mod regression;
mod report;
mod seeds;
mod settings;
mod shard;
mod side_by_side;
mod table;
mod task;

pub use campaign::{Campaign, Watcher};
pub use comparison::Summary;
pub use error::BenchError;
pub use folder::{Entry, Folder};
pub use job::{add_starts, for_each_seed, plan};
pub use seeds::Seeds;
pub use shard::Shard;

use std::path::PathBuf;

use crate::files::write_atomically;
use side_by_side::SideBySide;

/// What was written, each with a word for it.
pub type Files = Vec<(&'static str, PathBuf)>;

/// Writes the tables and the report for every result in the folder, whichever shard made it, beside
/// those of any `others`.
pub fn write_reports(
    folder: &Folder,
    others: &[Folder],
    warn: &dyn Fn(String),
) -> Result<(Summary, Files), BenchError> {
    // Of shards that end at once, the last to hold the lock sees all the results.
    let _lock = folder.lock();
    let entries = folder.entries(warn)?;
    let theirs: Vec<_> = others.iter().map(|it| it.entries(warn)).collect::<Result<_, _>>()?;
    let compared = match others {
        [] if entries.iter().all(|entry| entry.stem() == entry.key) => None,
        [] => Some(SideBySide::of(&[(folder, &entries)])?),
        _ => {
            let campaigns: Vec<_> = others.iter().zip(theirs.iter().map(Vec::as_slice)).collect();
            Some(SideBySide::of(&campaigns)?)
        }
    };
    let summary = Summary::of(&entries, compared.as_ref());
    let mut files = Vec::new();
    if summary.has_campaign() {
        write_atomically(&folder.table_path(), |sink| table::write(sink, &entries))?;
        files.push(("table", folder.table_path()));
    }
    if let Some(compared) = &compared {
        write_atomically(&folder.comparison_path(), |sink| compared.write(sink))?;
        files.push(("comparison", folder.comparison_path()));
    }
    write_atomically(&folder.report_path(), |sink| {
        report::write(sink, &entries, &summary, compared.as_ref())
    })?;
    files.push(("report", folder.report_path()));
    Ok((summary, files))
}
