//! A lexer on dense DFAs from regex-automata, one for each mode: the usual way to get one at run time.

use super::modes::ModeStack;
use crate::digest;
use crate::grammar::{Effect, Grammar};
use anyhow::Result;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::{primitives::StateID, start};
use regex_automata::{Anchored, MatchKind};

pub struct Dfa {
    modes: Vec<Mode>,
}

struct Mode {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
    /// One for each pattern of `dfa`.
    actions: Vec<Action>,
}

struct Action {
    kind: usize,
    skip: bool,
    effect: Option<Effect>,
}

impl Dfa {
    pub fn new(grammar: &Grammar) -> Result<Dfa> {
        let modes = (0..grammar.modes.len()).map(|mode| Mode::new(grammar, mode));
        Ok(Dfa { modes: modes.collect::<Result<_>>()? })
    }

    pub fn scan(&self, text: &[u8]) -> u64 {
        let (mut start, mut sum) = (0, 0);
        let (mut mode, mut stack) = (&self.modes[0], ModeStack::default());
        while let Some((state, end)) = mode.longest_match(text, start) {
            // Patterns are listed in order of priority.
            let action = &mode.actions[mode.dfa.match_pattern(state, 0)];
            if !action.skip {
                sum = digest::add(sum, action.kind, start as u64, end as u64);
            }
            if let Some(effect) = action.effect {
                stack.apply(effect);
                mode = &self.modes[stack.current()];
            }
            start = end;
        }
        sum
    }
}

impl Mode {
    fn new(grammar: &Grammar, mode: usize) -> Result<Mode> {
        let (mut syntax, mut actions) = (Vec::new(), Vec::new());
        for (kind, rule) in grammar.live_rules(mode) {
            syntax.push(grammar.syntax(rule));
            actions.push(Action { kind, skip: rule.skip, effect: rule.effect });
        }
        let nfa = thompson::Compiler::new()
            .configure(thompson::Config::new().utf8(false).which_captures(WhichCaptures::None))
            .build_many_from_hir(&syntax)?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa)?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
        Ok(Mode { dfa, start, actions })
    }

    /// This DFA reports a match one byte after its end.
    #[inline]
    fn longest_match(&self, text: &[u8], from: usize) -> Option<(StateID, usize)> {
        let (mut state, mut longest) = (self.start, None);
        for (at, &byte) in (from..).zip(&text[from..]) {
            state = self.dfa.next_state(state, byte);
            if self.dfa.is_special_state(state) {
                if self.dfa.is_dead_state(state) {
                    return longest;
                }
                longest = Some((state, at));
            }
        }
        state = self.dfa.next_eoi_state(state);
        if self.dfa.is_match_state(state) { Some((state, text.len())) } else { longest }
    }
}
