//! Why a file could not be read or written.

use std::path::PathBuf;
use std::{fmt, io};

use super::ambiguity::{Ambiguity, Remedy, Spelling};
use super::format::Format;
use crate::problem::Invalid;

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot read: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// A key, and why its value is no number.
    #[error("{0}: {1}")]
    Value(Box<str>, Invalid),
    /// The text is not YAML.
    #[error("not valid YAML: {0}")]
    Syntax(String),
    /// The text breaks its format's rules.
    #[error("{0}")]
    Malformed(String),
    /// The text leaves something open, which a flag settles.
    #[error("{}", .0.spelled(Spelling::Flags))]
    Ambiguous(Ambiguity),
    #[error("{what} is past the limit of {limit}")]
    Limit { what: &'static str, limit: &'static str },
    #[error("format {0} is newer than format 3, which this ovalpack reads: upgrade ovalpack")]
    NewerVersion(String),
    #[error("the shape `{found}` is not supported: {supported}")]
    UnsupportedShape { found: String, supported: &'static str },
}

/// A cause, with as much of its place in the text as is known so far.
#[derive(Debug)]
pub struct Fault {
    pub line: Option<usize>,
    pub item: Option<usize>,
    pub cause: Cause,
}

pub type Parsed<T> = Result<T, Fault>;

impl<C: Into<Cause>> From<C> for Fault {
    fn from(cause: C) -> Self {
        Self { line: None, item: None, cause: cause.into() }
    }
}

impl Fault {
    /// Adds a line, unless a closer one is known. A source without lines gives 0.
    pub fn at(self, line: usize) -> Self {
        Self { line: self.line.or((line > 0).then_some(line)), ..self }
    }

    pub fn in_file(self, file: impl fmt::Display) -> ReadError {
        ReadError {
            file: file.to_string().into(),
            line: self.line,
            item: self.item,
            cause: self.cause,
        }
    }
}

pub fn malformed(what: impl Into<String>) -> Fault {
    Cause::Malformed(what.into()).into()
}

pub fn ambiguous(what: impl Into<String>, remedies: impl Into<Vec<Remedy>>) -> Fault {
    Cause::Ambiguous(Ambiguity { what: what.into(), remedies: remedies.into() }).into()
}

pub const TOO_MANY_ITEMS: Cause = Cause::Limit { what: "the number of items", limit: "1,000,000" };

/// An input that was refused: its file, the place and the cause.
#[derive(Debug, thiserror::Error)]
pub struct ReadError {
    file: Box<str>,
    line: Option<usize>,
    item: Option<usize>,
    cause: Cause,
}

impl Cause {
    /// The error of a file that could not be had at all.
    pub fn in_file(self, file: impl fmt::Display) -> ReadError {
        Fault::from(self).in_file(file)
    }
}

impl ReadError {
    /// The message, with a front's own names for the options that settle an ambiguity.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let line = self.line.map_or(String::new(), |line| format!("line {line}: "));
        let item = self.item.map_or(String::new(), |item| format!("item {item}: "));
        let cause = match &self.cause {
            Cause::Ambiguous(ambiguity) => ambiguity.spelled(spelling),
            other => other.to_string(),
        };
        format!("{}: {line}{item}{cause}", self.file)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spelled(Spelling::Flags))
    }
}

/// An output that was not written.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error(
        "{}: no format is written with this extension: use .yaml, .json, .csv, .tsv, .txt \
         (Packomania), .pac, .shp or .dat",
        .0.display()
    )]
    UnknownExtension(PathBuf),
    #[error(
        "{0} is read but not written: use yaml, json, csv, tsv, packomania, pac, shp, ampl or sparrow"
    )]
    ReadOnly(Format),
    #[error("{}: the {format} format cannot hold {what}: write .yaml, .json or .csv", path.display())]
    CannotHold { path: PathBuf, format: Format, what: String },
}
