//! Whole runs: none loses work or passes its limits, and each says only what holds.

mod limits;
mod messages;
mod outputs;

use std::fs;

use crate::support::{OVALPACK, Run, Scratch, in_repository};

/// A folder with copies of the sample files.
fn with_samples() -> Scratch {
    let scratch = Scratch::new();
    for entry in fs::read_dir(in_repository("tests/command/runs/files")).unwrap().flatten() {
        fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

impl Scratch {
    /// Runs a line of shell with 2 GB of address space.
    fn capped(&self, line: &str) -> Run {
        let script = format!("ulimit -v 2000000; ovalpack() {{ \"$0\" \"$@\"; }}; {line}");
        // Each thread reserves address space, and a machine may have many cores.
        let variables = [("RAYON_NUM_THREADS", "2"), ("MALLOC_ARENA_MAX", "2")];
        Run::of(self.command("bash").envs(variables).args(["-c", &script, OVALPACK]))
    }
}
