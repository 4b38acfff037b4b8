//! Calls an engine, and limits how far it may read so that [scanning is linear](super).

use super::progress::Progress;
use super::{ScanOptions, Scanner};
use crate::engine::{InputView, Program};
use lexlift_plan::contract::{Halt, Pending, ScanRequest};

/// If an engine may read fewer bytes than this, calling it costs more than it saves.
const MIN_ENGINE_LOOKAHEAD: usize = 64;

impl Scanner {
    /// Returns the offset up to which an engine may read. `since` is the last seek or long backtrack, and
    /// `None` means no limit. The lookahead equals the bytes consumed since then.
    #[inline]
    pub(super) fn lookahead_limit(&self, since: Option<u64>) -> usize {
        let Some(since) = since else { return usize::MAX };
        let consumed =
            usize::try_from(self.absolute_pos().saturating_sub(since)).unwrap_or(usize::MAX);
        self.progress.pos.saturating_add(consumed)
    }

    #[inline]
    pub(super) fn may_run_engine(&self, engine_limit: usize, text: &[u8]) -> bool {
        let Progress { pos, floor, waiting, pending, .. } = &self.progress;
        let between_tokens = waiting.is_none() && pending.start().is_none();
        // An engine's assertions would see a byte-order mark.
        between_tokens
            && (pos > floor || *floor == 0)
            && (engine_limit == text.len() || engine_limit - pos >= MIN_ENGINE_LOOKAHEAD)
    }

    /// The exact engine may read up to `engine_limit`. Lanes never backtrack far, so they may read all of
    /// `text`.
    #[inline]
    pub(super) fn run_engine(
        &mut self,
        program: &Program,
        text: &[u8],
        engine_limit: usize,
        complete: bool,
    ) -> Halt {
        let ScanOptions { keep_skipped, ignore_changes, ignore_more, .. } = self.progress.options;
        let mut request = ScanRequest {
            text: &text[..engine_limit],
            complete,
            pos: self.progress.pos,
            stop: engine_limit,
            keep_skipped,
            modes: &mut self.modes,
            max_depth: (!ignore_changes && !ignore_more)
                .then_some(program.options.limits.mode_depth),
            pending: Pending::default(),
        };
        let halt = self.selector.scan(
            program,
            InputView { text, origin: self.progress.origin },
            &mut request,
            &mut self.batch,
        );
        (self.progress.pos, self.progress.pending) = (request.pos, request.pending);
        halt
    }
}
