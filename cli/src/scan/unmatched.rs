//! Reports text that no rule matches.

use super::sighting::Sighting;
use super::token::AnyToken;
use crate::diagnostic::{Diagnostic, Excerpt};
use crate::status::Status;
use lexlift::{Lexer, Mode};
use std::path::Path;

/// Further errors are only counted.
pub const MOST_SHOWN: usize = 20;
const ENCODING_HELP: &str = "name its encoding, as in `--encoding latin1`, or match bytes with \
                             `unicode = false` in the spec";

/// The error tokens of one batch.
pub struct Unmatched<T> {
    /// As many as may still be shown.
    pub first: Vec<T>,
    room: usize,
    pub rest: Counted,
}

/// Errors that are not shown.
#[derive(Clone, Copy, Default)]
pub struct Counted {
    count: u64,
    has_bad_utf8: bool,
}

impl<T: AnyToken> Unmatched<T> {
    pub fn new(room: usize) -> Self {
        Unmatched { first: Vec::new(), room, rest: Counted::default() }
    }

    #[cold]
    pub fn add(&mut self, token: T) {
        if self.first.len() < self.room { self.first.push(token) } else { self.rest.add(token) }
    }
}

impl Counted {
    pub fn add(&mut self, token: impl AnyToken) {
        self.count += 1;
        self.has_bad_utf8 = self.has_bad_utf8 || str::from_utf8(token.bytes()).is_err();
    }
}

pub struct Reporter<'l> {
    lexer: &'l Lexer,
    shown: usize,
    pub counted: Counted,
}

impl<'l> Reporter<'l> {
    pub fn new(lexer: &'l Lexer) -> Self {
        Reporter { lexer, shown: 0, counted: Counted::default() }
    }

    /// How many more errors will be shown.
    pub fn room(&self) -> usize {
        MOST_SHOWN - self.shown
    }

    pub fn count(&mut self, more: Counted) {
        self.counted.count += more.count;
        self.counted.has_bad_utf8 |= more.has_bad_utf8;
    }

    /// `has_ended` says whether all input had been read.
    pub fn show(&mut self, file: &Path, sighting: &Sighting, has_ended: bool) {
        self.shown += 1;
        let diagnostic = match sighting.bad_byte.filter(|_| self.lexer.is_unicode()) {
            Some((byte, offset)) => Diagnostic::error(format!(
                "the input is not UTF-8: byte 0x{byte:02X} at offset {offset}"
            ))
            .with_help(ENCODING_HELP),
            None => self.explain(sighting, has_ended && sighting.is_uncut),
        };
        let diagnostic = sighting.utf16_order().into_iter().fold(diagnostic, |diagnostic, name| {
            diagnostic.with_help(format!("this looks like UTF-16; try `--encoding {name}`"))
        });
        let excerpt = Excerpt::new(&sighting.window, sighting.span.clone());
        let (line, column) = (sighting.position.line(), sighting.position.column());
        diagnostic.in_file(file).showing(excerpt, line as usize, column as usize).print();
    }

    fn explain(&self, sighting: &Sighting, is_complete: bool) -> Diagnostic {
        let mode = sighting.mode;
        let explanation =
            self.lexer.explain(mode, &sighting.window, sighting.span.start, is_complete);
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

    /// Says how many errors were not shown.
    pub fn finish(&self) -> Status {
        let Counted { count, has_bad_utf8 } = self.counted;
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
        if self.shown > 0 { Status::Findings } else { Status::Fine }
    }
}
