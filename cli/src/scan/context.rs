//! What the streamed and the threaded scan share.

use super::args::Args;
use super::console::Console;
use super::names::Names;
use super::unmatched::Reporter;
use crate::diagnostic::Diagnostic;
use crate::status::{Failure, Status};
use lexlift::{Lexer, Position, Scan, ScanError};
use std::path::Path;

/// What holds for every input, and what has come of them so far.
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

/// Why the scan of a file could not go on.
pub fn scan_failure(name: &Path, error: &ScanError, position: Option<Position>) -> Failure {
    let diagnostic = Diagnostic::error(error.to_string()).in_file(name).with_limit(error.limit());
    let lines = position.into_iter().map(|position| position.line() as usize);
    lines.fold(diagnostic, Diagnostic::on_line).into()
}
