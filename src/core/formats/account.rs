//! The outcome of reading: a document, and an account of the rest of its file.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::ambiguity::Remedy;
use super::error::{Parsed, malformed};
use super::format::Format;
use super::options::ReadOptions;
use crate::formats::syntax::trim;
use crate::problem::{Document, excerpt};

/// The most leftovers of one kind that are listed. All are counted.
const MOST_LISTED: usize = 100;

#[derive(Clone, Debug)]
pub struct Loaded {
    pub document: Document,
    pub account: Account,
}

/// A kind of part that a file may have and its document lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leftover {
    Sheet,
    Column,
    Key,
    Line,
    Entity,
}

/// What was assumed in reading a file, and what of it was not used.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// Absent where no file was read.
    pub format: Option<Format>,
    /// A sentence for each assumption, and for whatever else the user should know.
    pub notes: Vec<String>,
    /// What looks wrong, or could make the verdict one on another packing than the file means.
    pub warnings: Vec<String>,
    pub assumed: Vec<String>,
    /// How many parts of each kind are unused, and the first ones.
    unused: BTreeMap<Leftover, (usize, Vec<String>)>,
    /// Whether the file has more that is not `unused`: what a flag skips, other packings, styles.
    pub omits_more: bool,
    /// In a drawing: the widest gap that was closed, and the most that arcs stray from a curve.
    pub distances: [f64; 2],
    /// How far a drawing's parts may reach past their outlines as read. The spacing allows for it.
    pub room: f64,
    /// Other common conventions than those that were assumed.
    pub alternatives: Vec<Remedy>,
    /// Kept for a small file that has alternatives.
    pub input: Option<Arc<Input>>,
}

/// All that it takes to read a packing again.
#[derive(Debug)]
pub struct Input {
    pub bytes: Arc<[u8]>,
    pub path: PathBuf,
    pub options: ReadOptions,
}

fn add_once(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}

impl Account {
    pub fn note(&mut self, note: impl Into<String>) {
        add_once(&mut self.notes, note.into());
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        add_once(&mut self.warnings, warning.into());
    }

    /// Records an inference: something that neither the file nor a flag states.
    pub fn assume(&mut self, assumption: impl Into<String>) {
        let assumption = assumption.into();
        self.note(assumption.as_str());
        add_once(&mut self.assumed, assumption);
    }

    /// Records `count` unused parts under one description.
    pub fn leave(&mut self, kind: Leftover, count: usize, description: String) {
        let (total, listed) = self.unused.entry(kind).or_default();
        *total += count;
        match listed.len() {
            ..MOST_LISTED => listed.push(description),
            MOST_LISTED => listed.push(format!("more {}", kind.noun(2))),
            _ => {}
        }
    }

    pub fn leave_line(&mut self, line: usize, text: &str) {
        self.leave(Leftover::Line, 1, format!("line {line}: `{}`", excerpt(trim(text))));
    }

    /// Records unused columns or keys, with one note for them all.
    pub fn leave_named(&mut self, kind: Leftover, names: impl IntoIterator<Item = String>) {
        const SHOWN: usize = 8;
        let mut shown = Vec::new();
        for name in names {
            self.leave(kind, 1, format!("{} {name}", kind.noun(1)));
            match shown.len() {
                ..SHOWN => shown.push(name),
                SHOWN => shown.push("…".to_owned()),
                _ => {}
            }
        }
        if !shown.is_empty() {
            self.note(format!("ignored the {} {}", kind.noun(2), shown.join(", ")));
        }
    }

    /// Takes in the account of another file that was read with this one.
    pub fn absorb(&mut self, other: Self, name: &str) {
        let named = |text: String| format!("{name}: {text}");
        other.notes.into_iter().for_each(|note| self.note(named(note)));
        other.warnings.into_iter().for_each(|warning| self.warn(named(warning)));
        other.assumed.into_iter().for_each(|assumption| self.assume(named(assumption)));
        for (kind, (mut count, listed)) in other.unused {
            listed
                .into_iter()
                .for_each(|it| self.leave(kind, std::mem::take(&mut count), named(it)));
        }
        self.distances = [0, 1].map(|index| self.distances[index].max(other.distances[index]));
        (self.room, self.omits_more) = (self.room.max(other.room), true);
    }

    pub fn unused(&self) -> impl Iterator<Item = &str> {
        self.unused.values().flat_map(|(_, listed)| listed).map(String::as_str)
    }

    /// Whether the document is all that its file held, so that writing it there loses nothing.
    pub fn is_whole_file(&self) -> bool {
        self.unused.is_empty() && !self.omits_more
    }

    /// Such as `1 assumption; 2 columns and 1 line unused`, unless both lists are empty.
    pub fn summary(&self) -> Option<String> {
        let counted =
            |(kind, (count, _)): (&Leftover, &(usize, _))| format!("{count} {}", kind.noun(*count));
        let unused: Vec<_> = self.unused.iter().map(counted).collect();
        let mut parts = Vec::new();
        match self.assumed.len() {
            0 => {}
            1 => parts.push("1 assumption".to_owned()),
            count => parts.push(format!("{count} assumptions")),
        }
        parts.extend((!unused.is_empty()).then(|| unused.join(" and ") + " unused"));
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    /// The refusal of `--strict`.
    pub fn check_empty(&self) -> Parsed<()> {
        let Some(summary) = self.summary() else { return Ok(()) };
        let assumed = self.assumed.iter().map(|it| format!("assumed: {it}"));
        let all = assumed.chain(self.unused().map(|it| format!("unused: {it}")));
        let first: Vec<_> = all.take(12).collect();
        Err(malformed(format!(
            "--strict refuses the file, with {summary}\n  {}",
            first.join("\n  ")
        )))
    }
}

impl Leftover {
    fn noun(self, count: usize) -> String {
        let noun = format!("{self:?}").to_lowercase();
        match self {
            _ if count == 1 => noun,
            Self::Entity => "entities".to_owned(),
            _ => noun + "s",
        }
    }
}
