//! A slow scanner that can begin in the middle of a match, and stops when its fuel is spent.

use super::bounds::MOST_TEXT;
use crate::lexer::Lexer;
use lexlift_automata::{RuleId, SplitScratch, StateId};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;

/// Matches with no text of their own, in a row, that count as a loop.
const MOST_EMPTY_MATCHES: usize = 16;

/// Bytes that may still be read.
pub(super) struct Fuel(usize);

impl Default for Fuel {
    fn default() -> Self {
        Fuel(4 * MOST_TEXT)
    }
}

impl Fuel {
    pub fn burn(&mut self, bytes: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(bytes);
        (self.0 > 0).then_some(())
    }
}

/// A match under way: the next offset to read, and the state there before any test.
#[derive(Clone, Copy)]
pub(super) struct Footing {
    pub at: usize,
    pub state: StateId,
}

#[derive(Clone)]
pub(super) struct Cursor<'l> {
    pub lexer: &'l Lexer,
    pub at: usize,
    mode: Mode,
    saved: Vec<Mode>,
}

impl<'l> Cursor<'l> {
    pub fn new(lexer: &'l Lexer, mode: Mode, at: usize) -> Self {
        Cursor { lexer, at, mode, saved: Vec::new() }
    }

    pub fn footing(&self) -> Footing {
        Footing { at: self.at, state: self.lexer.program.dfa.start(self.mode.index()) }
    }

    /// Modes saved, which a clone has to copy.
    pub fn depth(&self) -> usize {
        self.saved.len()
    }

    /// Moves past one token and gives its rule. Without one, it stays after any text that `more`
    /// left pending. The first match is taken up at `resume`, if given.
    pub fn token(
        &mut self,
        text: &[u8],
        mut resume: Option<Footing>,
        fuel: &mut Fuel,
    ) -> Option<usize> {
        let mut empty_matches = 0;
        while empty_matches < MOST_EMPTY_MATCHES {
            let start = self.at;
            let (rule, end) = self.longest(text, resume.take().unwrap_or(self.footing()), fuel)?;
            self.take(text, rule, end, fuel)?;
            empty_matches = if self.at == start { empty_matches + 1 } else { 0 };
            if self.at > start && !self.lexer.spec().rule(rule.index()).more {
                return Some(rule.index());
            }
        }
        None
    }

    /// The longest match from the cursor, of those that end at `from` or later.
    pub fn longest(&self, text: &[u8], from: Footing, fuel: &mut Fuel) -> Option<(RuleId, usize)> {
        let dfa = &self.lexer.program.dfa;
        let (mut state, mut longest) = (from.state, None);
        for at in from.at..=text.len() {
            fuel.burn(1)?;
            state = dfa.settle(state, text, at);
            longest = dfa.accept(state).filter(|_| at > self.at).map(|rule| (rule, at)).or(longest);
            match text.get(at) {
                Some(&byte) if state != StateId::DEAD => state = dfa.next(state, byte),
                _ => break,
            }
        }
        longest
    }

    fn take(&mut self, text: &[u8], rule: RuleId, end: usize, fuel: &mut Fuel) -> Option<()> {
        let tags = &self.lexer.program.grammar.tags;
        let effects = tags.effects.get(tags.of_rule(rule).index());
        self.at = match effects.and_then(|effects| effects.split.as_ref()) {
            Some(split) => {
                fuel.burn(end - self.at)?;
                split.token_end(text, self.at..end, &mut SplitScratch::default())
            }
            None => end,
        };
        match effects.and_then(|effects| effects.change) {
            Some(ModeChange::Begin(mode)) => self.mode = mode,
            Some(ModeChange::Push(mode)) => {
                self.saved.push(std::mem::replace(&mut self.mode, mode))
            }
            Some(ModeChange::Pop) => self.mode = self.saved.pop().unwrap_or(self.mode),
            None => {}
        }
        Some(())
    }
}
