//! One scan with actions.

use super::actions::Actions;
use super::lexeme::Lexeme;
use super::runner::Runner;
use crate::input::{Input, Text};
use crate::scan_error::ScanError;
use crate::tokens::Tokens;
use lexlift_grammar::ids::Mode;
use std::{fmt, iter::FusedIterator};

/// An iterator over the values that [`Actions`] produce from one input.
#[must_use]
pub struct Run<'a, 'i, V, S = (), T: ?Sized = str> {
    actions: &'a Actions<V, S, T>,
    tokens: Tokens<'a, 'i, T>,
    runner: Runner<V, S, Lexeme<'i, V, T>>,
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    /// Scans `input`, running each closure only when the next value is asked for.
    pub fn run<'i, I>(&self, input: &'i I, state: S) -> Run<'_, 'i, V, S, T>
    where
        I: Input<Text = T> + ?Sized,
    {
        let tokens = Tokens::new(&self.lexer.program, input.as_text(), self.scan_options());
        Run { actions: self, tokens, runner: Runner::new(state) }
    }
}

impl<'i, V, S, T: Text + ?Sized> Run<'_, 'i, V, S, T> {
    /// Returns the state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        &self.runner.state
    }

    /// Returns the state mutably, so that a parser can pass information to the closures.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.runner.state
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.runner.state
    }

    /// Returns the mode after the last closure that ran.
    pub fn mode(&self) -> Mode {
        self.tokens.mode()
    }

    /// Replaces the mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.tokens.set_mode(mode);
    }

    /// Saves the mode and enters another.
    pub fn push_mode(&mut self, mode: Mode) {
        self.tokens.push_mode(mode);
    }

    /// Returns to the saved mode. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.tokens.pop_mode();
    }

    /// Returns why the scan gave up, if it did: [`Limit::ModeDepth`] or [`Limit::Stalls`] was
    /// exceeded. The rest of the input is then unmatched text, and no closure runs for the end.
    pub fn error(&self) -> Option<&ScanError> {
        self.runner.failure.as_ref().or(self.tokens.error())
    }

    /// Returns the number of bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.tokens.steps()
    }

    /// Handles one token, or the end of the input.
    #[inline(always)]
    fn step(&mut self) -> Option<Lexeme<'i, V, T>> {
        match self.tokens.next() {
            Some(token) => self.runner.on_token(self.actions, &mut self.tokens, token),
            None => self.runner.on_end(self.actions, &mut self.tokens),
        }
    }
}

impl<'i, V, S, T: Text + ?Sized> Iterator for Run<'_, 'i, V, S, T> {
    type Item = Lexeme<'i, V, T>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'i, V, T>> {
        while self.runner.queue.is_empty() && !self.runner.ended {
            let lexeme = self.step();
            if lexeme.is_some() {
                return lexeme;
            }
        }
        self.runner.queue.pop_front()
    }
}

impl<V, S, T: Text + ?Sized> FusedIterator for Run<'_, '_, V, S, T> {}

impl<V, S, T: Text + ?Sized> fmt::Debug for Run<'_, '_, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("tokens", &self.tokens).finish_non_exhaustive()
    }
}
