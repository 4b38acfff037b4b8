//! Runs a scanner over a buffer that grows at its end and shrinks at its front.

use super::buffer::Buffer;
use crate::engine::Program;
use crate::input::BYTE_ORDER_MARK;
use crate::scan::{RecentFailures, Recovery, Scanner};
use crate::scan_error::ScanError;
use lexlift_grammar::limits::Limit;
use std::sync::Arc;

/// What the caller will do with the next token.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Take,
    /// The caller may then change the mode, so the text skipped before the token is still needed.
    Peek,
    /// Actions will join it to any text that their `more` holds, which so counts toward its length.
    Run {
        held_from: Option<usize>,
    },
}

pub(super) struct Driver {
    pub program: Arc<Program>,
    pub buffer: Buffer,
    pub finished: bool,
    /// The exceeded limit that has been reported to the caller.
    pub failure: Option<ScanError>,
    /// Present until the last error token of a recovery has been taken.
    pub recovery: Option<Recovery>,
    recent_failures: RecentFailures,
}

impl Driver {
    pub fn new(program: Arc<Program>) -> Self {
        let buffer = Buffer::new(program.grammar.look_behind_length);
        let recent_failures = RecentFailures::default();
        Driver { program, buffer, finished: false, failure: None, recovery: None, recent_failures }
    }

    /// Replaces the batch, all of which has been taken, and returns its number of tokens. 0 means
    /// that more input is needed, or that the input has ended.
    #[inline(never)]
    pub fn refill(&mut self, scanner: &mut Scanner, purpose: Purpose) -> Result<usize, ScanError> {
        let (text, limit) = (self.buffer.text(), self.program.options.limits.token_length);
        if let Some(recovery) = &mut self.recovery {
            // A mode that the caller pushed past the limit is reported below.
            if scanner.failure().is_none()
                && let Some(ready) = scanner.refill_unmatched(recovery, text, self.finished)
            {
                return Ok(ready);
            }
            self.recovery = None;
        }
        loop {
            // The scanner sees at most one byte past the limit. So whether a token exceeds the
            // limit does not depend on how the input is split into chunks.
            let start = scanner.undecided_from();
            let from = match purpose {
                Purpose::Run { held_from: Some(from) } => from,
                _ => start,
            };
            // However low the limit is, the scanner must see whether the input starts with a mark.
            let undecided_mark = &BYTE_ORDER_MARK[..BYTE_ORDER_MARK.len() - 1];
            let may_have_mark = self.program.grammar.spec.skip_bom
                && scanner.absolute_pos() == 0
                && text.iter().zip(undecided_mark).all(|(byte, of_mark)| byte == of_mark);
            let held = if may_have_mark { limit.max(undecided_mark.len()) } else { limit };
            let within_limit = text.len() - from <= held;
            // An action's `extend` may have taken the scan further than that.
            let visible = if within_limit { text } else { &text[..start.max(from + held + 1)] };
            let ready = scanner.refill(&self.program, visible, self.finished && within_limit);
            if ready > 0 {
                return Ok(ready);
            }
            let undecided_from = scanner.undecided_from();
            if purpose != Purpose::Peek || undecided_from - scanner.offset_after(0) > held {
                scanner.commit();
            }
            self.failure = scanner.failure().cloned().or_else(|| {
                let offset = self.buffer.origin() + from as u64;
                let is_too_long = !within_limit && undecided_from == start;
                is_too_long.then(|| ScanError::over_limit(offset, Limit::TokenLength, limit))
            });
            match &self.failure {
                Some(failure) => return Err(failure.clone()),
                None if within_limit => return Ok(0),
                None => {}
            }
        }
    }

    /// Begins a recovery, if the failure is that of a token's length. Returns whether it is.
    pub fn recover(&mut self, scanner: &mut Scanner, delimiter: &[u8]) -> bool {
        let is_too_long = |failure: &mut ScanError| failure.limit() == Some(Limit::TokenLength);
        let Some(failure) = self.failure.take_if(is_too_long) else { return false };
        let start = (failure.offset() - self.buffer.origin()) as usize;
        let limit = self.program.options.limits.token_length;
        let (text, recent) = (self.buffer.text(), &mut self.recent_failures);
        self.recovery = Some(scanner.begin_recovery(text, start, limit, delimiter, recent));
        true
    }

    /// Drops the text that only the first `taken` tokens needed, but none from `held_from` on. Returns the
    /// number of bytes dropped. If there are any, those tokens have also been removed from the batch.
    pub fn drop_taken(
        &mut self,
        scanner: &mut Scanner,
        taken: usize,
        held_from: Option<usize>,
    ) -> usize {
        let needed_from = scanner.offset_after(taken).min(held_from.unwrap_or(usize::MAX));
        let dropped = self.buffer.drop_before(needed_from);
        if dropped > 0 {
            scanner.drop_text(taken, dropped);
        }
        dropped
    }
}
