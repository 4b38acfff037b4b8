//! State and error handling that the streamed and the threaded scan share.

use super::args::Args;
use super::console::Console;
use super::names::Names;
use super::unmatched::Reporter;
use crate::diagnostic::Diagnostic;
use crate::status::{Failure, Status};
use lexlift::{Lexer, Position, Scan, ScanError};
use std::path::Path;

/// The settings of one `scan` command, and its totals over the inputs so far.
pub struct ScanContext<'a> {
    pub args: &'a Args,
    pub lexer: &'a Lexer,
    pub scan: Scan<'a>,
    pub names: &'a Names,
    pub console: Console,
    pub reporter: Reporter<'a>,
    pub status: Status,
    pub bytes: u64,
    pub tokens: u64,
}

/// Returns the failure for a `ScanError` that ended the scan of the file `name`.
pub fn scan_failure(name: &Path, error: &ScanError, position: Option<Position>) -> Failure {
    let diagnostic = Diagnostic::error(error.to_string()).in_file(name).with_limit(error.limit());
    let lines = position.into_iter().map(|position| position.line() as usize);
    lines.fold(diagnostic, Diagnostic::on_line).into()
}
