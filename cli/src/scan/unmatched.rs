//! Reports text that no rule matches.

use super::error_context::ErrorContext;
use super::token::AnyToken;
use crate::diagnostic::{Diagnostic, Excerpt};
use crate::status::Status;
use lexlift::{Lexer, Mode};
use std::path::Path;

/// The most errors that one command shows. Further errors are only counted.
pub const MAX_SHOWN: usize = 20;
const ENCODING_HELP: &str = "name its encoding, as in `--encoding latin1`, or match bytes with \
                             `unicode = false` in the spec";

/// The error tokens of one batch or piece.
pub struct ErrorTokens<T> {
    /// The first `max_shown` error tokens.
    pub to_show: Vec<T>,
    max_shown: usize,
    pub hidden: HiddenErrors,
}

/// A summary of the errors that are not shown.
#[derive(Clone, Copy, Default)]
pub struct HiddenErrors {
    count: u64,
    has_bad_utf8: bool,
}

impl<T: AnyToken> ErrorTokens<T> {
    pub fn new(max_shown: usize) -> Self {
        ErrorTokens { to_show: Vec::new(), max_shown, hidden: HiddenErrors::default() }
    }

    #[cold]
    pub fn add(&mut self, token: T) {
        if self.to_show.len() < self.max_shown {
            self.to_show.push(token)
        } else {
            self.hidden.add(token)
        }
    }
}

impl HiddenErrors {
    pub fn add(&mut self, token: impl AnyToken) {
        self.count += 1;
        self.has_bad_utf8 = self.has_bad_utf8 || str::from_utf8(token.bytes()).is_err();
    }
}

/// Shows the first [`MAX_SHOWN`] errors of all inputs, and counts the rest.
pub struct Reporter<'l> {
    lexer: &'l Lexer,
    shown: usize,
    pub hidden: HiddenErrors,
}

impl<'l> Reporter<'l> {
    pub fn new(lexer: &'l Lexer) -> Self {
        Reporter { lexer, shown: 0, hidden: HiddenErrors::default() }
    }

    /// Returns how many more errors may be shown.
    pub fn remaining(&self) -> usize {
        MAX_SHOWN - self.shown
    }

    pub fn add_hidden(&mut self, more: HiddenErrors) {
        self.hidden.count += more.count;
        self.hidden.has_bad_utf8 |= more.has_bad_utf8;
    }

    /// Prints the diagnostic for `error`. `has_ended` says whether all input has been read.
    pub fn show(&mut self, file: &Path, error: &ErrorContext<'_>, has_ended: bool) {
        self.shown += 1;
        let diagnostic = match error.bad_byte.filter(|_| self.lexer.is_unicode()) {
            Some((byte, offset)) => Diagnostic::error(format!(
                "the input is not UTF-8: byte 0x{byte:02X} at offset {offset}"
            ))
            .with_help(ENCODING_HELP),
            None => self.explain(error, has_ended && error.is_complete),
        };
        let diagnostic = error.utf16_variant().into_iter().fold(diagnostic, |diagnostic, name| {
            diagnostic.with_help(format!("this looks like UTF-16; try `--encoding {name}`"))
        });
        let excerpt = Excerpt::new(error.bytes, error.span.clone());
        let (line, column) = (error.position.line(), error.position.column());
        diagnostic.in_file(file).with_excerpt(excerpt, line as usize, column as usize).print();
    }

    fn explain(&self, error: &ErrorContext<'_>, is_complete: bool) -> Diagnostic {
        let mode = error.mode;
        let explanation = self.lexer.explain(mode, error.bytes, error.span.start, is_complete);
        let mut diagnostic = Diagnostic::error(explanation.summary());
        if mode != Mode::INITIAL {
            diagnostic = diagnostic.label(format!("in mode `{}`", self.lexer.mode_name(mode)));
        }
        for attempt in explanation.attempts().iter().take(3) {
            diagnostic = diagnostic.with_note(attempt.to_string());
        }
        explanation
            .edit()
            .map(ToString::to_string)
            .into_iter()
            .fold(diagnostic, Diagnostic::with_help)
    }

    /// Prints how many errors were not shown, and returns the exit status.
    pub fn finish(&self) -> Status {
        let HiddenErrors { count, has_bad_utf8 } = self.hidden;
        if count > 0 {
            let total = count + self.shown as u64;
            let mut summary = Diagnostic::error(format!(
                "no rule matches in {total} places; {count} more than are shown"
            ));
            if has_bad_utf8 && self.lexer.is_unicode() {
                summary = summary.with_note("some input is not UTF-8").with_help(ENCODING_HELP);
            }
            summary.print();
        }
        if self.shown > 0 { Status::Findings } else { Status::Success }
    }
}
