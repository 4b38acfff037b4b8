//! One scan with actions.

use super::actions::{Action, Actions};
use super::lexeme::Lexeme;
use super::matched::{Match, Steer};
use super::stalls::Stalls;
use crate::input::{Input, Text};
use crate::scan::ScanOptions;
use crate::scan_error::ScanError;
use crate::token::Token;
use crate::tokens::Tokens;
use lexlift_automata::Tag;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use std::{collections::VecDeque, fmt, iter::FusedIterator};

/// An iterator over the values that [`Actions`] make of one input.
#[must_use]
pub struct Run<'a, 'i, V, S = (), T: ?Sized = str> {
    actions: &'a Actions<V, S, T>,
    tokens: Tokens<'a, 'i, T>,
    state: S,
    /// What the running action has inserted, and what waits to be given out.
    inserted: Vec<V>,
    waiting: VecDeque<Lexeme<'i, V, T>>,
    /// The start of the text that `more` has kept.
    kept_from: Option<usize>,
    stalls: Stalls,
    failure: Option<ScanError>,
    ended: bool,
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    /// Scans `input`, running each closure only when the next value is asked for.
    pub fn run<'i, I>(&self, input: &'i I, state: S) -> Run<'_, 'i, V, S, T>
    where
        I: Input<Text = T> + ?Sized,
    {
        Run::new(self, input.as_text(), state)
    }
}

impl<'a, 'i, V, S, T: Text + ?Sized> Run<'a, 'i, V, S, T> {
    fn new(actions: &'a Actions<V, S, T>, input: &'i T, state: S) -> Self {
        let options = ScanOptions {
            keep_skipped: true,
            ignore_changes: actions.applies_effects,
            ignore_more: actions.applies_effects,
            report_empty: actions.applies_effects,
            ..ScanOptions::default()
        };
        Run {
            actions,
            tokens: Tokens::new(&actions.lexer.program, input, options),
            state,
            inserted: Vec::new(),
            waiting: VecDeque::new(),
            kept_from: None,
            stalls: Stalls::default(),
            failure: None,
            ended: false,
        }
    }

    /// The state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The state, for a parser that has something to tell the closures.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.state
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.state
    }

    /// The mode after the last closure that ran.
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

    /// Why the scan gave up, if it did: [`Limit::ModeDepth`] or [`Limit::Stalls`] was passed. The
    /// rest of the input is then unmatched text, and no closure runs for the end.
    pub fn error(&self) -> Option<&ScanError> {
        self.failure.as_ref().or(self.tokens.error())
    }

    /// The bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.tokens.steps()
    }

    #[inline(always)]
    fn on_token(&mut self, mut token: Token<'i, T>) -> Option<Lexeme<'i, V, T>> {
        let (actions, is_empty) = (self.actions, token.start == token.end);
        token.start = self.kept_from.take().unwrap_or(token.start);
        let handling = token.rule().map_or(&actions.unmatched, |rule| &actions.by_rule[rule]);
        let keeps_text = actions.applies_effects && handling.more;
        if actions.applies_effects
            && let Some(change) = handling.change
        {
            self.tokens.change(change);
        }
        let action = match &handling.action {
            Some(action) => action,
            None if keeps_text || is_empty => {
                self.kept_from = Some(token.start);
                self.watch_for_loops(token.end);
                return None;
            }
            None if handling.skip => return None,
            None => &actions.default,
        };
        self.act(&**action, token, keeps_text)
    }

    /// Runs `action` on `token`, which ends where the scan stands, and goes where it says.
    // Passing tokens and lexemes through memory would cost more than finding them.
    #[inline(always)]
    fn act(
        &mut self,
        action: &Action<V, S, T>,
        token: Token<'i, T>,
        keeps_text: bool,
    ) -> Option<Lexeme<'i, V, T>> {
        let (lexer, modes, inserted) = (&self.actions.lexer, &mut self.tokens, &mut self.inserted);
        let mut found = Match { lexer, token, keeps_text, modes, inserted };
        let value = action(&mut found, &mut self.state);
        let (input, start) = (token.input, token.start);
        // Once the scan has given up, text that is given back would be lost.
        let end = if self.failure.is_some() { token.end } else { found.token.end };
        self.kept_from = found.keeps_text.then_some(start);
        if end != token.end {
            self.tokens.seek(end);
        }
        self.watch_for_loops(end);
        let whole = |value| Lexeme { value, input, span: start..end };
        if self.inserted.is_empty() {
            return value.map(whole);
        }
        let of_no_length = |value| Lexeme { value, input, span: start..start };
        self.waiting.extend(self.inserted.drain(..).map(of_no_length).chain(value.map(whole)));
        None
    }

    #[inline]
    fn watch_for_loops(&mut self, resumes_at: usize) {
        let limit = self.tokens.program.options.limits.stalls;
        let settled = self.kept_from.unwrap_or(resumes_at);
        if self.stalls.count(settled, resumes_at) > limit && self.failure.is_none() {
            self.failure = Some(ScanError::passed(resumes_at as u64, Limit::Stalls, limit));
            self.kept_from = Some(settled);
            self.tokens.seek(usize::MAX);
        }
    }

    #[cold]
    fn on_end(&mut self) -> Option<Lexeme<'i, V, T>> {
        let (actions, input) = (self.actions, self.tokens.input);
        let (end, label) =
            (input.bytes().len(), self.tokens.program.grammar.tags.labels[Tag::ERROR.index()]);
        let start = self.kept_from.take().unwrap_or(end);
        let token = Token { input, start, end, label };
        if start < end {
            self.ended = self.failure.is_some();
            let action = actions.unmatched.action.as_ref().unwrap_or(&actions.default);
            let lexeme = self.act(&**action, token, false);
            // No match is left for kept text to join.
            self.kept_from.take_if(|_| self.tokens.offset() == end && self.failure.is_none());
            return lexeme;
        }
        let modes = |run: &Self| (run.mode(), run.tokens.scanner.depth_after(run.tokens.taken));
        let before = modes(self);
        let action = actions.at_end(before.0).filter(|_| self.error().is_none());
        let lexeme = action.and_then(|action| self.act(action, token, false));
        let after = modes(self);
        self.ended = after.0 == before.0 && after.1 >= before.1;
        lexeme
    }
}

impl<'i, V, S, T: Text + ?Sized> Iterator for Run<'_, 'i, V, S, T> {
    type Item = Lexeme<'i, V, T>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'i, V, T>> {
        while self.waiting.is_empty() && !self.ended {
            let lexeme = match self.tokens.next() {
                Some(token) => self.on_token(token),
                None => self.on_end(),
            };
            if lexeme.is_some() {
                return lexeme;
            }
        }
        self.waiting.pop_front()
    }
}

impl<V, S, T: Text + ?Sized> FusedIterator for Run<'_, '_, V, S, T> {}

impl<V, S, T: Text + ?Sized> fmt::Debug for Run<'_, '_, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("tokens", &self.tokens).finish_non_exhaustive()
    }
}
