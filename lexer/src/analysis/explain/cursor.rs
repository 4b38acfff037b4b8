//! A slow scanner on the DFA that can resume in the middle of a match, and whose work is bounded.

use super::bounds::max_text;
use crate::engine::Caches;
use crate::lexer::Lexer;
use crate::scan::closer::{CloserSearch, Found};
use lexlift_automata::runtime::Haystack;
use lexlift_automata::{Node, RuleId, StateId};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Effects;

/// This many empty matches in a row are taken to be an endless loop.
const MAX_EMPTY_MATCHES: usize = 16;

/// The number of bytes that may still be read.
pub(super) struct Fuel(usize);

impl Fuel {
    pub fn new(lexer: &Lexer) -> Self {
        Fuel(4 * max_text(lexer))
    }

    /// Spends `bytes`. Returns `None` once the fuel is used up.
    pub fn consume(&mut self, bytes: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(bytes);
        (self.0 > 0).then_some(())
    }
}

/// A point in a match: the next offset to read, and the state there before assertions are resolved.
#[derive(Clone, Copy)]
pub(super) struct TraceStep {
    pub at: usize,
    pub state: StateId,
}

#[derive(Clone)]
pub(super) struct Cursor<'l> {
    pub lexer: &'l Lexer,
    pub at: usize,
    mode: Mode,
    mode_stack: Vec<Mode>,
    /// Whether `mode` is a guess, since a `pop` returned to a mode saved before the cursor began.
    is_mode_guessed: bool,
    /// Set if a match has been tried in such a mode.
    pub has_used_guessed_mode: bool,
    /// Set if the cursor has stopped at an opener that no closer follows.
    pub unclosed: Option<Unclosed>,
    /// Whether the input ends with the text. If not, a look-around may be left undecided.
    pub complete: bool,
    /// Set if a match has met such a look-around, or a state that a partial DFA has left out.
    pub is_undecided: bool,
    /// Set if a match was taken that the input after an incomplete text could lengthen or undo.
    pub is_provisional: bool,
}

#[derive(Clone)]
pub(super) struct Unclosed {
    pub rule: usize,
    /// The closer's text, if it has only one spelling.
    pub closer: Option<Vec<u8>>,
}

/// Returns whether the end of `text` may cut the character at `at`.
pub(super) fn is_near_end(text: &[u8], at: usize) -> bool {
    text.len() - at < 4
}

impl<'l> Cursor<'l> {
    pub fn new(lexer: &'l Lexer, mode: Mode, at: usize) -> Self {
        Cursor {
            lexer,
            at,
            mode,
            mode_stack: Vec::new(),
            is_mode_guessed: false,
            has_used_guessed_mode: false,
            unclosed: None,
            complete: true,
            is_undecided: false,
            is_provisional: false,
        }
    }

    /// Returns the first step of a match that begins at the cursor.
    pub fn start_step(&self) -> TraceStep {
        TraceStep { at: self.at, state: self.lexer.program.dfa.start(self.mode.index()) }
    }

    /// Returns the depth of the mode stack, which is what a clone costs.
    pub fn depth(&self) -> usize {
        self.mode_stack.len()
    }

    /// Advances past one token and returns its rule. If there is none, the cursor stays after any
    /// text that `more` left pending. The first match continues from `resume`, if that is given.
    pub fn next_token(
        &mut self,
        text: &[u8],
        mut resume: Option<TraceStep>,
        fuel: &mut Fuel,
    ) -> Option<usize> {
        let mut empty_matches = 0;
        while empty_matches < MAX_EMPTY_MATCHES {
            let start = self.at;
            self.has_used_guessed_mode |= self.is_mode_guessed;
            let (rule, end) =
                self.longest_match(text, resume.take().unwrap_or(self.start_step()), fuel)?;
            self.apply_match(text, rule, end, fuel)?;
            empty_matches = if self.at == start { empty_matches + 1 } else { 0 };
            let rule = self.lexer.program.grammar.tags.origin(rule);
            if self.at > start && !self.lexer.spec().rule(rule).more {
                return Some(rule);
            }
        }
        None
    }

    /// Continues the match at the cursor from the step `from`. Returns the rule and end of the
    /// longest match that is not empty and ends at `from` or later.
    pub fn longest_match(
        &mut self,
        text: &[u8],
        from: TraceStep,
        fuel: &mut Fuel,
    ) -> Option<(RuleId, usize)> {
        let dfa = &self.lexer.program.dfa;
        let (mut state, mut longest, mut needs_more) = (from.state, None, false);
        for at in from.at..=text.len() {
            fuel.consume(1)?;
            needs_more |= !self.complete
                && is_near_end(text, at)
                && state != StateId::DEAD
                && (at == text.len() || matches!(dfa.node(state), Node::Test { .. }));
            let settled = dfa.try_settle(state, text, at, self.complete);
            self.is_undecided |= settled.is_none();
            state = settled?;
            longest = dfa.accept(state).filter(|_| at > self.at).map(|rule| (rule, at)).or(longest);
            match text.get(at) {
                Some(&byte) if state != StateId::DEAD => state = dfa.next(state, byte),
                _ => break,
            }
        }
        self.is_provisional |= needs_more && longest.is_some();
        longest
    }

    /// Advances past a match that ends at `end`, less its trailing context and through its closer, and
    /// changes the mode.
    fn apply_match(
        &mut self,
        text: &[u8],
        rule: RuleId,
        mut end: usize,
        fuel: &mut Fuel,
    ) -> Option<()> {
        let tags = &self.lexer.program.grammar.tags;
        let Some(effects) = tags.effects.get(tags.of_rule(rule).index()) else {
            self.at = end;
            return Some(());
        };
        let mut caches = Caches::default();
        self.lexer.program.lend(&mut caches);
        let token_end = self.token_end(text, (rule, effects), end, &mut caches);
        let read_to = if self.unclosed.is_some() {
            text.len()
        } else {
            token_end.map_or(end, |it| it.max(end))
        };
        caches.release();
        fuel.consume(if effects.is_simple() { 0 } else { read_to - self.at })?;
        end = token_end?;
        self.at = end;
        for change in effects.changes() {
            match change {
                ModeChange::Begin(mode) => (self.mode, self.is_mode_guessed) = (mode, false),
                ModeChange::Push(mode) => {
                    self.mode_stack.push(std::mem::replace(&mut self.mode, mode))
                }
                ModeChange::Pop => match self.mode_stack.pop() {
                    Some(saved) => self.mode = saved,
                    None => self.is_mode_guessed = self.lexer.modes().len() > 1,
                },
            }
        }
        Some(())
    }

    /// Returns the end of the token for a match that ends at `end`, or `None` if it is unclosed.
    fn token_end(
        &mut self,
        text: &[u8],
        (rule, effects): (RuleId, &Effects),
        mut end: usize,
        caches: &mut Caches,
    ) -> Option<usize> {
        let (grammar, haystack) = (&self.lexer.program.grammar, &Haystack::whole(text));
        let tag = grammar.tags.of_rule(rule);
        let at_hand = &Haystack { complete: self.complete, ..*haystack };
        if let Some(split) = &effects.split {
            let token_end = split
                .token_end(at_hand, self.at..end, |head, tail| caches.splitter(tag, head, tail));
            self.is_undecided |= token_end.is_none();
            end = token_end?;
        }
        let Some(closer) = &effects.closer else { return Some(end) };
        let (matcher, evaluator) = caches.closer(tag, closer);
        let mut search = CloserSearch::new(grammar, tag, haystack, self.at..end, evaluator);
        let Found::End(end) = search.advance(matcher, at_hand, &mut 0) else {
            self.unclosed = Some(Unclosed { rule: rule.index(), closer: search.exact_text() });
            return None;
        };
        Some(end)
    }
}
