//! Moves a stream's scan while its text is borrowed, as actions do.

use super::driver::Driver;
use crate::engine::Program;
use crate::scan::Scanner;
use crate::scan_error::ScanError;
use crate::token::Token;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_plan::BatchEntry;

/// The parts of a stream other than its text. Offsets are those of the buffer.
pub(crate) struct Steering<'s> {
    pub scanner: &'s mut Scanner,
    pub taken: &'s mut usize,
    pub origin: u64,
    pub finished: bool,
    ready: &'s mut usize,
    program: &'s Program,
    failure: &'s mut Option<ScanError>,
}

impl<'s> Steering<'s> {
    /// Splits the parts of a stream into its text and the rest.
    #[inline]
    pub(super) fn split(
        driver: &'s mut Driver,
        scanner: &'s mut Scanner,
        taken: &'s mut usize,
        ready: &'s mut usize,
    ) -> (&'s [u8], Self) {
        let Driver { program, buffer, finished, failure, .. } = driver;
        let (origin, finished) = (buffer.origin(), *finished);
        (buffer.text(), Steering { scanner, taken, origin, finished, ready, program, failure })
    }

    /// Returns the next token, which must be ready. `input` has the bytes of the buffer.
    #[inline]
    pub fn peek<'i, T: ?Sized>(&self, input: &'i T) -> Token<'i, T> {
        let BatchEntry { start, end, tag, matched } = self.scanner.batch.entry(*self.taken);
        Token { input, start, end, label: self.program.grammar.tags.labels[tag], matched }
    }

    /// Changes the mode after the last token taken. A token that has failed is then tried again.
    pub fn change_mode(&mut self, change: ModeChange<Mode>) {
        self.scanner.forget_untaken_empty_match(*self.taken);
        self.scanner.change_mode_after(*self.taken, change, self.program);
        (*self.taken, *self.ready, *self.failure) = (0, 0, None);
    }

    /// Goes on from `offset` in the modes after the last token taken.
    pub fn seek(&mut self, offset: usize) {
        self.scanner.rewind(*self.taken);
        self.scanner.seek(offset);
        (*self.taken, *self.ready) = (0, 0);
    }
}
