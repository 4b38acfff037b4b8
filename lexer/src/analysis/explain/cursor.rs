//! A slow scanner on the DFA that can resume in the middle of a match, and whose work is bounded.

use super::bounds::MAX_TEXT;
use crate::lexer::Lexer;
use lexlift_automata::{RuleId, SplitScratch, StateId};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;

/// This many empty matches in a row are taken to be an endless loop.
const MAX_EMPTY_MATCHES: usize = 16;

/// The number of bytes that may still be read.
pub(super) struct Fuel(usize);

impl Default for Fuel {
    fn default() -> Self {
        Fuel(4 * MAX_TEXT)
    }
}

impl Fuel {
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
}

impl<'l> Cursor<'l> {
    pub fn new(lexer: &'l Lexer, mode: Mode, at: usize) -> Self {
        Cursor { lexer, at, mode, mode_stack: Vec::new() }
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
            let (rule, end) =
                self.longest_match(text, resume.take().unwrap_or(self.start_step()), fuel)?;
            self.apply_match(text, rule, end, fuel)?;
            empty_matches = if self.at == start { empty_matches + 1 } else { 0 };
            if self.at > start && !self.lexer.spec().rule(rule.index()).more {
                return Some(rule.index());
            }
        }
        None
    }

    /// Continues the match at the cursor from the step `from`. Returns the rule and end of the
    /// longest match that is not empty and ends at `from` or later.
    pub fn longest_match(
        &self,
        text: &[u8],
        from: TraceStep,
        fuel: &mut Fuel,
    ) -> Option<(RuleId, usize)> {
        let dfa = &self.lexer.program.dfa;
        let (mut state, mut longest) = (from.state, None);
        for at in from.at..=text.len() {
            fuel.consume(1)?;
            state = dfa.settle(state, text, at);
            longest = dfa.accept(state).filter(|_| at > self.at).map(|rule| (rule, at)).or(longest);
            match text.get(at) {
                Some(&byte) if state != StateId::DEAD => state = dfa.next(state, byte),
                _ => break,
            }
        }
        longest
    }

    /// Advances past a match that ends at `end`, less its trailing context, and applies its mode
    /// change.
    fn apply_match(
        &mut self,
        text: &[u8],
        rule: RuleId,
        end: usize,
        fuel: &mut Fuel,
    ) -> Option<()> {
        let tags = &self.lexer.program.grammar.tags;
        let effects = tags.effects.get(tags.of_rule(rule).index());
        self.at = match effects.and_then(|effects| effects.split.as_ref()) {
            Some(split) => {
                fuel.consume(end - self.at)?;
                split.token_end(text, self.at..end, &mut SplitScratch::default())
            }
            None => end,
        };
        match effects.and_then(|effects| effects.change) {
            Some(ModeChange::Begin(mode)) => self.mode = mode,
            Some(ModeChange::Push(mode)) => {
                self.mode_stack.push(std::mem::replace(&mut self.mode, mode))
            }
            Some(ModeChange::Pop) => self.mode = self.mode_stack.pop().unwrap_or(self.mode),
            None => {}
        }
        Some(())
    }
}
