//! The ways in which a computation ends without a result.

use std::fmt;

/// The result of anything that can be refused or cut short.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The work limit was reached.
    Work,
    /// The time limit was reached.
    Time,
    /// The user interrupted it.
    Interrupted,
    /// It would need more memory than the cap allows.
    Memory,
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The budget ran out. A larger one may give a result.
    Stopped(Stop),
    /// A value would pass one of the fixed size limits.
    TooLarge(String),
    /// The input makes no sense, for the reason given.
    Invalid(String),
    /// No method applies, for the reason given, so the answer is not known.
    Undecided(String),
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::TooLarge(message.into())
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl fmt::Display for Stop {
    /// Work, time and Ctrl-C read alike, because a saved session replays all three as work.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Work | Self::Time | Self::Interrupted => {
                "stopped before the end; a larger `work:` or `time:` goes further"
            }
            Self::Memory => "stopped at the memory cap; `--memory` raises it",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped(stop) => stop.fmt(f),
            Self::TooLarge(message) | Self::Invalid(message) | Self::Undecided(message) => {
                f.write_str(message)
            }
        }
    }
}

impl std::error::Error for Error {}
