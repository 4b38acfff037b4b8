//! What runs of actions need to go back: they act between tokens, so scanning again does not repeat
//! all that has happened.

use super::Scanner;
use super::empty_matches::EmptyMatches;
use crate::scan_error::ScanError;
use lexlift_grammar::ids::{self, Mode};
use lexlift_grammar::spec::ModeChange;
use std::ops::Range;

/// What a [`Checkpoint`](crate::Checkpoint) leaves out, since a scan of plain tokens finds it again.
#[derive(Clone)]
pub(crate) struct RunState {
    /// An action has run on each of these, and must not run again.
    empty_matches: EmptyMatches,
    /// A failure that lies behind, with whether it came from the caller's push.
    failure: Option<(ScanError, bool)>,
}

impl Scanner {
    /// Returns that of a slice, up to the tokens taken.
    #[inline]
    pub fn run_state_after(&self, taken: usize) -> RunState {
        let mut empty_matches = EmptyMatches::default();
        if self.progress.options.report_empty {
            empty_matches.clone_from(&self.empty_matches);
            if let Some(at) = self.untaken_empty_match(taken) {
                empty_matches.forget(self.modes.current(), at);
            }
        }
        let by_caller = self.progress.caller_push_failed;
        let is_behind =
            |it: &&ScanError| by_caller || it.offset() < self.offset_after(taken) as u64;
        let failure = self.failure().filter(is_behind).map(|it| (it.clone(), by_caller));
        RunState { empty_matches, failure }
    }

    /// Puts `state` back, after a `resume`. Returns the tokens of the batch that now count as taken.
    #[inline]
    pub fn restore(&mut self, mut taken: usize, state: &RunState) -> usize {
        if let Some((failure, by_caller)) = &state.failure {
            self.rewind(std::mem::take(&mut taken));
            self.progress.failure = Some(failure.clone());
            self.progress.caller_push_failed = *by_caller;
        }
        if self.progress.options.report_empty {
            self.empty_matches.clone_from(&state.empty_matches);
        }
        taken
    }

    /// Appends to `undo` the inverse of each mode change that the matches in `span` of the batch made.
    #[inline]
    pub fn note_undo(&self, span: Range<usize>, undo: &mut Vec<ModeChange<Mode>>) {
        for entry in self.mode_changes(span) {
            undo.push(match entry.growth {
                0 => ModeChange::Begin(ids::mode(entry.before.into())),
                1 => ModeChange::Pop,
                _ => ModeChange::Push(ids::mode(entry.before.into())),
            });
        }
    }

    /// Lets an empty match that was scanned but not taken match again. A rewind does that only if the
    /// last token taken is still in the batch, which in a stream it need not be.
    pub fn forget_untaken_empty_match(&mut self, taken: usize) {
        if let Some(at) = self.untaken_empty_match(taken) {
            self.empty_matches.forget(self.modes.current(), at);
        }
    }

    /// Returns its offset in the whole input. An empty match ends its batch, so there is at most one.
    fn untaken_empty_match(&self, taken: usize) -> Option<u64> {
        let (start, end, _) = self.batch.get((taken..self.batch.len()).next_back()?);
        (start == end).then_some(self.progress.origin + start as u64)
    }
}
