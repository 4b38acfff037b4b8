//! Exit statuses, and the errors that end a command.

use crate::diagnostic::Diagnostic;
use std::{io, process::ExitCode};

pub const HELP: &str = "Exit status: 0 fine; 1 unmatched input, warnings, or patterns that differ; \
                        2 bad usage, a bad spec, a passed limit, or I/O.";

pub type Outcome = Result<Status, Failure>;

/// The exit status. If several apply, the greatest is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    /// Unmatched input, warnings, or patterns that differ.
    Findings,
    /// Bad usage, a bad spec, an exceeded limit, or an I/O error.
    Failed,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(status as u8)
    }
}

/// An error that ends a command, or the scan of one file.
pub enum Failure {
    Diagnostic(Box<Diagnostic>),
    /// Writing to standard output failed.
    Output(io::Error),
}

impl Failure {
    pub fn message(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// Prints the failure and returns its exit status. A closed pipe counts as success, since the
    /// reader only wants no more output.
    pub fn report(self) -> Status {
        match self {
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Failure::Output(error) => Diagnostic::error(format!("cannot write: {error}")).print(),
            Failure::Diagnostic(diagnostic) => diagnostic.print(),
        }
        Status::Failed
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Failure::Diagnostic(Box::new(diagnostic))
    }
}

impl From<lexlift::Error> for Failure {
    fn from(error: lexlift::Error) -> Self {
        Diagnostic::from(&error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}
