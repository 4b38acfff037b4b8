//! A lexer on a dense DFA from regex-automata: the usual way to get one at run time.

use crate::{digest, grammar::Rule};
use anyhow::Result;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::{primitives::StateID, start};
use regex_automata::{Anchored, MatchKind};

pub struct Dfa {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
    skipped: Vec<bool>,
}

impl Dfa {
    pub fn new(rules: &[Rule]) -> Result<Dfa> {
        let syntax: Vec<_> = rules.iter().map(Rule::syntax).collect();
        let nfa = thompson::Compiler::new()
            .configure(thompson::Config::new().utf8(false).which_captures(WhichCaptures::None))
            .build_many_from_hir(&syntax)?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa)?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
        Ok(Dfa { dfa, start, skipped: rules.iter().map(|rule| rule.skip).collect() })
    }

    pub fn scan(&self, text: &[u8]) -> u64 {
        let (mut start, mut sum) = (0, 0);
        while let Some((state, end)) = self.longest_match(text, start) {
            // Patterns are listed in order of priority.
            let kind = self.dfa.match_pattern(state, 0).as_usize();
            if !self.skipped[kind] {
                sum = digest::add(sum, kind, start as u64, end as u64);
            }
            start = end;
        }
        sum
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
