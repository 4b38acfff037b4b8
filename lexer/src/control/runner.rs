//! Runs the closures on the tokens of a scan, and applies what they ask for. Slices and streams
//! share this, through a [`Cursor`].

use super::actions::{Action, Actions};
use super::cursor::Cursor;
use super::matched::Match;
use super::stalls::StallCounter;
use crate::input::Text;
use crate::scan_error::ScanError;
use crate::token::Token;
use lexlift_automata::Tag;
use lexlift_grammar::limits::Limit;
use lexlift_grammar::spec::ModeChange;
use lexlift_plan::MatchSpan;
use std::{collections::VecDeque, ops::Range};

/// All that decides later values, beside the scan itself. `L` is the cursor's type of lexeme.
#[derive(Clone)]
pub(super) struct Runner<V, S, L> {
    pub state: S,
    /// The values that the running action has passed to [`Match::insert`].
    inserted: Vec<V>,
    /// Lexemes to yield before the next token is scanned.
    pub queue: VecDeque<L>,
    /// The start of the text that `more` has left pending.
    pub more_start: Option<usize>,
    pub stalls: StallCounter,
    pub failure: Option<ScanError>,
    pub ended: bool,
}

impl<V, S, L> Runner<V, S, L> {
    pub fn new(state: S) -> Self {
        Runner {
            state,
            inserted: Vec::new(),
            queue: VecDeque::new(),
            more_start: None,
            stalls: StallCounter::default(),
            failure: None,
            ended: false,
        }
    }

    /// Lowers all offsets after the first `dropped` bytes of the text were removed.
    pub fn drop_text(&mut self, dropped: usize) {
        self.more_start = self.more_start.map(|start| start - dropped);
        self.stalls.drop_text(dropped);
    }

    /// Handles the token that `cursor` has just taken. Returns its lexeme, unless there is none or it
    /// went into the queue behind inserted ones.
    #[inline(always)]
    pub fn on_token<'i, T: Text + ?Sized>(
        &mut self,
        actions: &Actions<V, S, T>,
        cursor: &mut impl Cursor<'i, T, Lexeme<V> = L>,
        mut token: Token<'i, T>,
    ) -> Option<L> {
        let is_empty = token.start == token.end;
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
                cursor.change(ModeChange::Pop);
            }
            cursor.change(change);
        }
        let action = match &handler.action {
            Some(action) => action,
            None if more || is_empty && !handler.at_end => {
                self.more_start = Some(token.start);
                self.check_stalls(actions, cursor, token.end);
                return None;
            }
            None if handler.skip => return None,
            None => &actions.default,
        };
        self.run_action(actions, cursor, &**action, token, scanned, more)
    }

    /// Handles the end of the input: first any pending text, as unmatched text, and then the mode's
    /// end action. It is called again if that action enters another mode or pops one.
    #[cold]
    pub fn on_end<'i, T: Text + ?Sized + 'i>(
        &mut self,
        actions: &Actions<V, S, T>,
        cursor: &mut impl Cursor<'i, T, Lexeme<V> = L>,
    ) -> Option<L> {
        let input = cursor.input();
        let end = input.bytes().len();
        let label = actions.lexer.program.grammar.tags.labels[Tag::ERROR.index()];
        let start = self.more_start.take().unwrap_or(end);
        let token = Token { input, start, end, label, matched: MatchSpan::default() };
        if start < end {
            self.ended = self.failure.is_some();
            let action = actions.unmatched.action.as_ref().unwrap_or(&actions.default);
            let lexeme = self.run_action(actions, cursor, &**action, token, start..end, false);
            // At the end of the input there is no next match, so `more` is ignored.
            self.more_start.take_if(|_| cursor.offset() == end && self.failure.is_none());
            return lexeme;
        }
        let (mode, depth) = (cursor.current(), cursor.depth());
        let lexeme = (actions.end_action(mode))
            .filter(|_| self.failure.is_none() && !cursor.has_failed())
            .and_then(|action| self.run_action(actions, cursor, action, token, end..end, false));
        self.ended = cursor.current() == mode && cursor.depth() >= depth;
        lexeme
    }

    /// Runs `action` on `token`, which ends at the scan's offset and which the scanner gave as `scanned`.
    /// Then applies its `less`, `extend`, `more` and `insert`.
    // Always inlined: passing tokens and lexemes through memory costs more than scanning them.
    #[inline(always)]
    fn run_action<'i, T: Text + ?Sized>(
        &mut self,
        actions: &Actions<V, S, T>,
        cursor: &mut impl Cursor<'i, T, Lexeme<V> = L>,
        action: &Action<V, S, T>,
        token: Token<'i, T>,
        scanned: Range<usize>,
        more: bool,
    ) -> Option<L> {
        let (lexer, origin, inserted) = (&actions.lexer, cursor.origin(), &mut self.inserted);
        let mut found = Match { lexer, token, origin, scanned, more, control: cursor, inserted };
        let value = action(&mut found, &mut self.state);
        let (input, start) = (token.input, token.start);
        // After a failure nothing is scanned again, so text that is given back would be lost.
        let end = if self.failure.is_some() { token.end } else { found.token.end };
        self.more_start = found.more.then_some(start);
        if end != token.end {
            cursor.seek(end);
        }
        self.check_stalls(actions, cursor, end);
        let whole = |value| cursor.lexeme(value, input, start..end);
        if self.inserted.is_empty() {
            return value.map(whole);
        }
        let empty = |value| cursor.lexeme(value, input, start..start);
        self.queue.extend(self.inserted.drain(..).map(empty).chain(value.map(whole)));
        None
    }

    /// Records that scanning resumes at `resumes_at`. After too many stalls, fails the scan and
    /// leaves the rest of the input pending, so that `on_end` yields it as unmatched text.
    #[inline]
    fn check_stalls<'i, T: ?Sized + 'i>(
        &mut self,
        actions: &Actions<V, S, T>,
        cursor: &mut impl Cursor<'i, T>,
        resumes_at: usize,
    ) {
        let limit = actions.lexer.program.options.limits.stalls;
        let committed = self.more_start.unwrap_or(resumes_at);
        if self.stalls.count(committed, resumes_at) > limit && self.failure.is_none() {
            let offset = cursor.origin() + resumes_at as u64;
            self.failure = Some(ScanError::over_limit(offset, Limit::Stalls, limit));
            self.more_start = Some(committed);
            cursor.seek(usize::MAX);
        }
    }
}
