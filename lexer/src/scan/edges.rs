//! The start and the end of the input: `skip_bom` and `at_end`.

use super::Scanner;
use super::progress::EndToken;
use crate::engine::Program;
use crate::input::{BYTE_ORDER_MARK, mark_length};

impl Scanner {
    /// Moves past a byte-order mark. Returns false if it takes more text to tell whether there is one.
    pub(super) fn skip_mark(&mut self, text: &[u8], complete: bool) -> bool {
        let progress = &mut self.progress;
        // A stream keeps all the text that an assertion can see. So once it drops some, the mark is out of
        // sight.
        let is_at_start = progress.origin == 0;
        progress.floor = if is_at_start { mark_length(text) } else { 0 };
        if progress.pos < progress.floor {
            (progress.pos, progress.batch_start) = (progress.floor, progress.floor);
        }
        complete || !is_at_start || progress.floor > 0 || !BYTE_ORDER_MARK.starts_with(text)
    }

    /// Gives out what is pending at the end of the input, where the scan stands, and the token of a rule
    /// with `at_end`.
    #[inline]
    pub(super) fn end_input(&mut self, program: &Program) {
        let (tags, end) = (&program.grammar.tags, self.progress.pos);
        match tags.at_end.get(self.modes.current()) {
            Some(&Some(tag))
                if self.progress.end_token == EndToken::NotGiven && self.failure().is_none() =>
            {
                if self.emit(tag, end, tag < tags.first_plain) {
                    self.progress.end_token = EndToken::LastInBatch;
                }
            }
            _ => self.emit_error_until(end),
        }
    }

    /// Makes the rest of the input one error token. That stands for the token of a rule with `at_end` too,
    /// so that none follows when the scan resumes after it.
    pub(super) fn end_after_failure(&mut self, program: &Program, end: usize) {
        self.emit_error_until(end);
        if !program.grammar.tags.at_end.is_empty() {
            self.progress.end_token = EndToken::LastInBatch;
        }
    }

    /// Returns whether the token of a rule with `at_end` is among those taken. An offset cannot tell, since
    /// that token may have no width.
    #[inline]
    pub fn has_ended_after(&self, taken: usize) -> bool {
        match self.progress.end_token {
            EndToken::NotGiven => false,
            EndToken::LastInBatch => taken == self.batch.len(),
            EndToken::Taken => true,
        }
    }

    /// Says, after a `seek`, whether that token has been taken.
    pub fn set_ended(&mut self, has_ended: bool) {
        self.progress.end_token = if has_ended { EndToken::Taken } else { EndToken::NotGiven };
    }
}
