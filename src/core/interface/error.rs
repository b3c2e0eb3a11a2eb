//! The library's one error type.

use std::fmt::Display;

use crate::formats::{ReadError, Spelling};
use crate::problem::Packing;

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a built-in name could not be read, or does not hold what was asked for.
    Read,
    /// A file could not be written, or its format cannot hold the content.
    Write,
    /// The options do not suit each other or the instance, or a limit was passed.
    Usage,
    /// The solver is missing or broken.
    Solver,
    /// No certified packing was found.
    NoPacking,
    /// A number, a shape or a rule that was given in code is not valid.
    Invalid,
    /// The packing has no certificate.
    NoCertificate,
}

/// A failure, with a message that names the file, the place and the cause where there are any.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Error {
    kind: ErrorKind,
    cause: Cause,
    input: Option<String>,
    packing: Option<Box<Packing>>,
}

impl Error {
    /// The kind of failure, for a caller to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the input that could not be read, if that is the failure.
    pub fn input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    /// The certified packing that a search had found, if its solver died only at the end.
    pub fn packing(&self) -> Option<&Packing> {
        self.packing.as_deref()
    }

    #[doc(hidden)]
    pub fn with_packing(self, packing: Packing) -> Self {
        Self { packing: Some(Box::new(packing)), ..self }
    }

    #[doc(hidden)]
    pub fn new(kind: ErrorKind, cause: impl Into<Cause>) -> Self {
        Self { kind, cause: cause.into(), input: None, packing: None }
    }

    #[doc(hidden)]
    pub fn read(input: String, cause: impl Into<Cause>) -> Self {
        Self { input: Some(input), ..Self::new(ErrorKind::Read, cause) }
    }

    #[doc(hidden)]
    pub fn write(cause: impl Into<Cause>) -> Self {
        Self::new(ErrorKind::Write, cause)
    }

    #[doc(hidden)]
    pub fn usage(cause: impl Into<Cause>) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    #[doc(hidden)]
    pub fn invalid(cause: impl Into<Cause>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    #[doc(hidden)]
    pub fn not_a_packing(name: &str) -> Self {
        let cause = "this is an instance, whose items have no x and y: `ovalpack solve` packs it";
        Self::read(name.to_owned(), cause).at(name)
    }

    /// The message, with options named as Python's keywords where it is about an ambiguous input.
    #[doc(hidden)]
    pub fn in_keywords(&self) -> String {
        let read = self.cause.downcast_ref::<ReadError>();
        read.map_or_else(|| self.to_string(), |error| error.spelled(Spelling::Keywords))
    }

    /// The same failure, with the place that it concerns before its message.
    #[doc(hidden)]
    pub fn at(self, place: impl Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause).into(), ..self }
    }
}
