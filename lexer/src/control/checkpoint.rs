//! A saved position of a run of actions.

use super::lexeme::Lexeme;
use super::runner::Runner;
use crate::input::Text;
use crate::scan::RunState;
use crate::tokens::{Checkpoint, Tokens};
use std::fmt;

/// All that decides the later values of a [`Run`](crate::Run), from
/// [`Run::checkpoint`](crate::Run::checkpoint).
pub struct RunCheckpoint<'i, V, S = (), T: ?Sized = str> {
    tokens: Checkpoint,
    scanner: RunState,
    runner: Runner<V, S, Lexeme<'i, V, T>>,
}

impl<'i, V: Clone, S: Clone, T: Text + ?Sized> RunCheckpoint<'i, V, S, T> {
    #[inline]
    pub(super) fn new(tokens: &Tokens<'_, 'i, T>, runner: &Runner<V, S, Lexeme<'i, V, T>>) -> Self {
        let scanner = tokens.scanner.run_state_after(tokens.taken);
        RunCheckpoint { tokens: tokens.checkpoint(), scanner, runner: runner.clone() }
    }

    /// Takes `tokens` back here, and returns the runner that goes with them.
    #[inline]
    pub(super) fn restore(&self, tokens: &mut Tokens<'_, 'i, T>) -> Runner<V, S, Lexeme<'i, V, T>> {
        tokens.resume(&self.tokens);
        tokens.taken = tokens.scanner.restore(tokens.taken, &self.scanner);
        tokens.ready = tokens.ready.min(tokens.scanner.batch.len());
        let mut runner = self.runner.clone();
        // The checkpoint may be of a longer input.
        runner.more_start = runner.more_start.map(|start| start.min(tokens.offset()));
        runner
    }
}

impl<V: Clone, S: Clone, T: ?Sized> Clone for RunCheckpoint<'_, V, S, T> {
    fn clone(&self) -> Self {
        let RunCheckpoint { tokens, scanner, runner } = self;
        RunCheckpoint { tokens: tokens.clone(), scanner: scanner.clone(), runner: runner.clone() }
    }
}

impl<V, S, T: ?Sized> fmt::Debug for RunCheckpoint<'_, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RunCheckpoint").field("tokens", &self.tokens).finish_non_exhaustive()
    }
}
