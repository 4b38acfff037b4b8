//! Searches for one token: on the table, or on the lazy DFA where the table is only partial.

use super::caches::Caches;
use super::select::Program;
use lexlift_automata::runtime::{Automaton, Goal, Haystack, Memos, Outcome, Search};
use lexlift_automata::{RuleId, Tag};

pub(crate) struct Searcher<'a> {
    pub program: &'a Program,
    pub caches: &'a mut Caches,
    pub haystack: &'a Haystack<'a>,
}

impl Searcher<'_> {
    #[inline]
    pub fn start(&mut self, mode: usize, pos: usize) -> Search {
        match &mut self.caches.lazy {
            None => self.program.table.start_search(mode, self.haystack, pos),
            Some(lazy) => Search::new(lazy.start(mode), mode, self.haystack, pos),
        }
    }

    /// Reads on until the longest match is known or, with `earliest`, until there is any match.
    #[inline]
    pub fn advance(&mut self, search: &mut Search, memos: &Memos, earliest: bool) -> Outcome {
        let goal = Goal { earliest, allows_empty: false, stop: usize::MAX };
        let Caches { lazy, conditions, .. } = self.caches;
        match lazy {
            None => self.program.table.advance(search, conditions, self.haystack, memos, goal),
            Some(lazy) => search.advance(&mut **lazy, self.haystack, memos, goal),
        }
    }

    /// Returns the tag of the match that `search` has found.
    #[inline]
    pub fn tag(&self, search: &Search) -> Tag {
        match search.label.checked_sub(1).filter(|_| self.caches.lazy.is_some()) {
            None => Tag(search.label),
            Some(rule) => self.program.grammar.tags.of_rule(RuleId::new(rule as usize)),
        }
    }

    /// Stores in `memos` what a finished search has found after `next_start`.
    pub fn record(&mut self, search: &Search, memos: &mut Memos, next_start: usize) {
        let Caches { lazy, conditions, .. } = self.caches;
        match lazy {
            None => self.program.table.record(search, conditions, self.haystack, memos, next_start),
            Some(lazy) => search.record(&mut **lazy, self.haystack, memos, next_start),
        }
    }
}
