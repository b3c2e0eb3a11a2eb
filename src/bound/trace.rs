//! A subtree's bytes for the certificate, of which all but the last few lie in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use crate::verify::bound::{Leaf, Ring, Span};

/// In place of a variable, these mark the two kinds of leaf.
const LEAF: u16 = u16::MAX;
const RING: u16 = u16::MAX - 1;
/// A subtree keeps at most about so many bytes in memory.
const IN_MEMORY: usize = 1 << 16;

/// The file that one tree's subtrees share. After a failure it holds that instead.
#[derive(Debug)]
pub struct Spool(Mutex<io::Result<File>>);

/// Nodes in preorder: some ranges of the spool, and then some bytes.
#[derive(Debug, Default)]
pub struct Trace {
    spooled: Vec<Range<u64>>,
    tail: Vec<u8>,
}

impl Trace {
    pub fn leaf(Leaf { walls, pairs }: &Leaf) -> Self {
        let mut tail = Vec::with_capacity(4 + 8 * walls.len() + 18 * pairs.len());
        tail.extend(LEAF.to_le_bytes());
        tail.extend([walls.len() as u8, pairs.len() as u8]);
        for load in walls {
            tail.extend((load.wall | (load.body as u32) << 24).to_le_bytes());
            tail.extend(load.force.to_le_bytes());
        }
        for load in pairs {
            tail.extend((load.pair as u16).to_le_bytes());
            tail.extend(load.force.iter().chain(&load.torques).flat_map(|q| q.to_le_bytes()));
        }
        Self { spooled: Vec::new(), tail }
    }

    pub fn ring(Ring { hub, rim }: Ring) -> Self {
        let bodies = [hub].into_iter().chain(rim).map(|body| body as u8);
        Self { spooled: Vec::new(), tail: RING.to_le_bytes().into_iter().chain(bodies).collect() }
    }

    /// An inner node alone, which splits the variable at `place`.
    pub fn split(place: usize, parts: &[Span]) -> Self {
        let mut tail = Vec::from((place as u16).to_le_bytes());
        tail.push(parts.len() as u8 - 1);
        tail.extend(parts[1..].iter().flat_map(|part| part.lo.to_le_bytes()));
        Self { spooled: Vec::new(), tail }
    }

    pub fn append(&mut self, next: Self, spool: &Spool) {
        if !next.spooled.is_empty() || self.tail.len() > IN_MEMORY {
            self.spooled.push(spool.add(&std::mem::take(&mut self.tail)));
        }
        self.spooled.extend(next.spooled);
        self.tail.extend(next.tail);
    }

    pub fn write(&self, spool: &Spool, sink: &mut dyn Write) -> io::Result<()> {
        let mut file = spool.0.lock().unwrap_or_else(PoisonError::into_inner);
        for range in &self.spooled {
            let file = file.as_mut().map_err(|error| {
                io::Error::new(error.kind(), format!("the tree's temporary file: {error}"))
            })?;
            file.seek(SeekFrom::Start(range.start))?;
            io::copy(&mut file.take(range.end - range.start), sink)?;
        }
        sink.write_all(&self.tail)
    }
}

impl Spool {
    pub fn new() -> Self {
        Self(Mutex::new(tempfile::tempfile()))
    }

    fn add(&self, bytes: &[u8]) -> Range<u64> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(file) = &mut *state else { return 0..0 };
        let written = file.seek(SeekFrom::End(0)).and_then(|at| file.write_all(bytes).map(|()| at));
        match written {
            Ok(start) => start..start + bytes.len() as u64,
            Err(error) => {
                *state = Err(error);
                0..0
            }
        }
    }
}
