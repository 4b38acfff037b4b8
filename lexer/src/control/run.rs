//! One scan with actions.

use super::actions::{Action, Actions};
use super::lexeme::Lexeme;
use super::matched::{Match, ModeControl};
use super::stalls::StallCounter;
use crate::input::{Input, Text};
use crate::scan::ScanOptions;
use crate::scan_error::ScanError;
use crate::token::Token;
use crate::tokens::Tokens;
use lexlift_automata::Tag;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use lexlift_plan::MatchSpan;
use std::{collections::VecDeque, fmt, iter::FusedIterator, ops::Range};

/// An iterator over the values that [`Actions`] produce from one input.
#[must_use]
pub struct Run<'a, 'i, V, S = (), T: ?Sized = str> {
    actions: &'a Actions<V, S, T>,
    tokens: Tokens<'a, 'i, T>,
    state: S,
    /// The values that the running action has passed to [`Match::insert`].
    inserted: Vec<V>,
    /// Lexemes to yield before the next token is scanned.
    queue: VecDeque<Lexeme<'i, V, T>>,
    /// The start of the text that `more` has left pending.
    more_start: Option<usize>,
    stalls: StallCounter,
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
            queue: VecDeque::new(),
            more_start: None,
            stalls: StallCounter::default(),
            failure: None,
            ended: false,
        }
    }

    /// Returns the state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// Returns the state mutably, so that a parser can pass information to the closures.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.state
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.state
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
        self.failure.as_ref().or(self.tokens.error())
    }

    /// Returns the number of bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.tokens.steps()
    }

    #[inline(always)]
    fn on_token(&mut self, mut token: Token<'i, T>) -> Option<Lexeme<'i, V, T>> {
        let (actions, is_empty) = (self.actions, token.start == token.end);
        let handler = token.rule().map_or(&actions.unmatched, |rule| &actions.by_rule[rule]);
        if handler.at_end && self.failure.is_some() {
            return None;
        }
        let scanned = token.span();
        token.start = self.more_start.take().unwrap_or(token.start);
        let more = actions.applies_effects && handler.more;
        if actions.applies_effects
            && let Some(change) = handler.change
        {
            if handler.pops_first {
                self.tokens.pop_mode();
            }
            self.tokens.change(change);
        }
        let action = match &handler.action {
            Some(action) => action,
            None if more || is_empty && !handler.at_end => {
                self.more_start = Some(token.start);
                self.check_stalls(token.end);
                return None;
            }
            None if handler.skip => return None,
            None => &actions.default,
        };
        self.run_action(&**action, token, scanned, more)
    }

    /// Runs `action` on `token`, which ends at the scan's offset and which the scanner gave as `scanned`.
    /// Then applies its `less`, `extend`, `more` and `insert`.
    // Always inlined: passing tokens and lexemes through memory costs more than scanning them.
    #[inline(always)]
    fn run_action(
        &mut self,
        action: &Action<V, S, T>,
        token: Token<'i, T>,
        scanned: Range<usize>,
        more: bool,
    ) -> Option<Lexeme<'i, V, T>> {
        let (lexer, modes, inserted) = (&self.actions.lexer, &mut self.tokens, &mut self.inserted);
        let mut found = Match { lexer, token, scanned, more, modes, inserted };
        let value = action(&mut found, &mut self.state);
        let (input, start) = (token.input, token.start);
        // After a failure nothing is scanned again, so text that is given back would be lost.
        let end = if self.failure.is_some() { token.end } else { found.token.end };
        self.more_start = found.more.then_some(start);
        if end != token.end {
            self.tokens.seek(end);
        }
        self.check_stalls(end);
        let whole = |value| Lexeme { value, input, span: start..end };
        if self.inserted.is_empty() {
            return value.map(whole);
        }
        let empty = |value| Lexeme { value, input, span: start..start };
        self.queue.extend(self.inserted.drain(..).map(empty).chain(value.map(whole)));
        None
    }

    /// Records that scanning resumes at `resumes_at`. After too many stalls, fails the scan and
    /// leaves the rest of the input pending, so that `on_end` yields it as unmatched text.
    #[inline]
    fn check_stalls(&mut self, resumes_at: usize) {
        let limit = self.tokens.program.options.limits.stalls;
        let committed = self.more_start.unwrap_or(resumes_at);
        if self.stalls.count(committed, resumes_at) > limit && self.failure.is_none() {
            self.failure = Some(ScanError::over_limit(resumes_at as u64, Limit::Stalls, limit));
            self.more_start = Some(committed);
            self.tokens.seek(usize::MAX);
        }
    }

    /// Handles the end of the input: first any pending text, as unmatched text, and then the mode's
    /// end action. It is called again if that action enters another mode or pops one.
    #[cold]
    fn on_end(&mut self) -> Option<Lexeme<'i, V, T>> {
        let (actions, input) = (self.actions, self.tokens.input);
        let (end, label) =
            (input.bytes().len(), self.tokens.program.grammar.tags.labels[Tag::ERROR.index()]);
        let start = self.more_start.take().unwrap_or(end);
        let token = Token { input, start, end, label, matched: MatchSpan::default() };
        if start < end {
            self.ended = self.failure.is_some();
            let action = actions.unmatched.action.as_ref().unwrap_or(&actions.default);
            let lexeme = self.run_action(&**action, token, start..end, false);
            // At the end of the input there is no next match, so `more` is ignored.
            self.more_start.take_if(|_| self.tokens.offset() == end && self.failure.is_none());
            return lexeme;
        }
        let modes = |run: &Self| (run.mode(), run.tokens.scanner.depth_after(run.tokens.taken));
        let before = modes(self);
        let action = actions.end_action(before.0).filter(|_| self.error().is_none());
        let lexeme = action.and_then(|action| self.run_action(action, token, start..end, false));
        let after = modes(self);
        self.ended = after.0 == before.0 && after.1 >= before.1;
        lexeme
    }
}

impl<'i, V, S, T: Text + ?Sized> Iterator for Run<'_, 'i, V, S, T> {
    type Item = Lexeme<'i, V, T>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'i, V, T>> {
        while self.queue.is_empty() && !self.ended {
            let lexeme = match self.tokens.next() {
                Some(token) => self.on_token(token),
                None => self.on_end(),
            };
            if lexeme.is_some() {
                return lexeme;
            }
        }
        self.queue.pop_front()
    }
}

impl<V, S, T: Text + ?Sized> FusedIterator for Run<'_, '_, V, S, T> {}

impl<V, S, T: Text + ?Sized> fmt::Debug for Run<'_, '_, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("tokens", &self.tokens).finish_non_exhaustive()
    }
}
