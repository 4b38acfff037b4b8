//! The table as an automaton for a search.

use super::transitions::{DEAD, NO_TRANSITIONS, Transitions};
use super::walk::Table;
use lexlift_automata::runtime::{Automaton, Evaluator, Haystack, StateKey};

pub(super) struct TableAutomaton<'a, T> {
    pub table: &'a Table<T>,
    pub evaluator: &'a mut Evaluator,
}

impl<T: Transitions> Automaton for TableAutomaton<'_, T> {
    #[inline]
    fn start(&mut self, mode: usize) -> u32 {
        self.table.start(mode)
    }

    #[inline(always)]
    fn settle(&mut self, state: &mut u32, haystack: &Haystack<'_>, at: usize) -> bool {
        let table = self.table;
        while *state != DEAD && !table.transitions.consumes(*state) {
            let assertion = table.assertion(*state);
            let conditions = (&table.conditions[..], &table.look_arounds);
            match self.evaluator.holds(conditions, assertion.condition, haystack, at) {
                Some(holds) => *state = if holds { assertion.yes } else { assertion.no },
                None => return false,
            }
        }
        true
    }

    #[inline]
    fn next(&mut self, state: u32, byte: u8) -> u32 {
        self.table.transitions.next(state, byte)
    }

    #[inline]
    fn count_loop(&self, state: u32, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.table.transitions.next(state, byte) == state).count()
    }

    #[inline]
    fn label(&self, state: u32, _: usize) -> u32 {
        self.table.tag(state).0
    }

    fn has_transitions(&self, state: u32) -> bool {
        self.table.transitions.state_info(state) & NO_TRANSITIONS == 0
    }

    #[inline]
    fn members(&self, state: u32) -> impl ExactSizeIterator<Item = u32> {
        std::iter::once(state)
    }

    fn key(&self, state: u32) -> StateKey {
        StateKey::Number(state)
    }
}
