//! How a command ends.

use std::io;
use std::process::ExitCode;

use dlsp_analysis::{ConvertError, LoadError, NoReport};
use dlsp_reasoner::Interrupt;

use super::terminal;

/// The exit status. Of several, the greatest in this order counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done,
    Found,
    Undecided,
    Unusable,
}

/// What stops a command.
#[derive(Debug)]
pub(super) enum Failure {
    /// Bad usage, or a file that cannot be read or written.
    Unusable(String),
    Undecided(Interrupt),
    /// Standard output takes no more.
    Output(io::Error),
}

pub(super) type Outcome = Result<Status, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        let line = error.line.map(|line| format!(":{}", line + 1)).unwrap_or_default();
        Self::Unusable(format!("{}{line}: {}", terminal::path(&error.file), error.message))
    }
}

impl From<Interrupt> for Failure {
    fn from(interrupt: Interrupt) -> Self {
        Self::Undecided(interrupt)
    }
}

impl From<NoReport> for Failure {
    fn from(reason: NoReport) -> Self {
        match reason {
            NoReport::Refused(message) => Self::Unusable(message),
            NoReport::Undecided(interrupt) => Self::Undecided(interrupt),
        }
    }
}

impl From<ConvertError> for Failure {
    fn from(error: ConvertError) -> Self {
        match error {
            ConvertError::Refused(error) => error.into(),
            ConvertError::Undecided(interrupt) => interrupt.into(),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    /// Says what went wrong on standard error.
    pub(super) fn report(self) -> Status {
        let (status, heading, message) = match self {
            Self::Unusable(message) => (Status::Unusable, "error", message),
            Self::Undecided(interrupt) => (Status::Undecided, "undecided", reason(interrupt).to_owned()),
            Self::Output(error) => (Status::Unusable, "error", format!("cannot write the output: {error}")),
        };
        terminal::tell(heading, &message);
        status
    }
}

/// Why there is no answer, and what to do about it.
pub(super) fn reason(interrupt: Interrupt) -> &'static str {
    match interrupt {
        Interrupt::Time => "the time ran out; allow more with --timeout",
        Interrupt::Memory => "the memory budget ran out; allow more with --memory",
        Interrupt::Unsupported => "this is outside what OWL 2 DL can decide",
        _ => "the reasoning was stopped",
    }
}

pub(super) fn exit_code(outcome: Outcome) -> ExitCode {
    ExitCode::from(match outcome.unwrap_or_else(Failure::report) {
        Status::Done => 0,
        Status::Found => 1,
        Status::Unusable => 2,
        Status::Undecided => 3,
    })
}
