//! The table engine, in safe Rust. It has two ways to match:
//!
//! - [`TableEngine::scan`] is an engine like the others, and the fallback for native code.
//! - A [`Search`] finds one longest match and never gives up. The scanner turns to it whenever an
//!   engine does. It backtracks, can wait for more text, and consults the [`Memos`].

mod automaton;
mod dense;
mod packed;
mod scan;
mod stored_dfa;
mod transitions;
mod walk;

use super::config::TableLayout;
use automaton::TableAutomaton;
use dense::Dense;
use lexlift_automata::packed::{Coloured, FourArrays};
use lexlift_automata::runtime::{Evaluator, Goal, Haystack, Memos, Outcome, Search};
use lexlift_automata::{Dfa, Node, StateId, Tag};
use lexlift_grammar::tags::Tags;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use packed::Packed;
use std::panic::RefUnwindSafe;
pub(crate) use stored_dfa::StoredDfa;
use transitions::{DEAD, NO_TRANSITIONS, Transitions};
use walk::Table;

/// The table engine over any layout.
pub(crate) trait TableEngine: Send + Sync + RefUnwindSafe {
    /// Scans under the [engine contract](lexlift_plan::contract). It backtracks only a few bytes.
    fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Halt;

    /// As [`Search::new`]. The label of a match is its tag.
    fn start_search(&self, mode: usize, haystack: &Haystack<'_>, pos: usize) -> Search;

    /// As [`Search::advance`].
    fn advance(
        &self,
        search: &mut Search,
        evaluator: &mut Evaluator,
        haystack: &Haystack<'_>,
        memos: &Memos,
        goal: Goal,
    ) -> Outcome;

    /// As [`Search::record`].
    fn record(
        &self,
        search: &Search,
        evaluator: &mut Evaluator,
        haystack: &Haystack<'_>,
        memos: &mut Memos,
        next_start: usize,
    );

    /// Counts the bytes at the front of `text` with which certainly no match in `mode` starts.
    fn count_unmatched(&self, mode: usize, text: &[u8]) -> usize;

    fn size_in_bytes(&self) -> usize;

    /// Takes the DFA that the table was built from, and frees what can be rebuilt from the table.
    fn store_dfa(&self, dfa: Dfa) -> StoredDfa;
}

pub(crate) fn build(dfa: &Dfa, tags: &Tags, layout: TableLayout) -> Box<dyn TableEngine> {
    let state_infos = state_infos(dfa, tags);
    match layout {
        TableLayout::Dense => Box::new(Table::new(Dense::new(dfa, &state_infos), dfa, tags)),
        TableLayout::FourArrays => {
            Box::new(Table::new(Packed::new(FourArrays::new(dfa), dfa, state_infos), dfa, tags))
        }
        TableLayout::Coloured => {
            Box::new(Table::new(Packed::new(Coloured::new(dfa), dfa, state_infos), dfa, tags))
        }
    }
}

/// Returns [`Transitions::state_info`] for each state of the DFA.
fn state_infos(dfa: &Dfa, tags: &Tags) -> Vec<u32> {
    let mut assertions = 0;
    let state_info = |state: StateId| match dfa.node(state) {
        Node::Step { accept } => {
            let has_no_transitions = dfa.row(state).iter().all(|&target| target == StateId::DEAD);
            accept.map_or(Tag::NONE, |rule| tags.of_rule(rule)).0
                | if has_no_transitions { NO_TRANSITIONS } else { 0 }
        }
        Node::Test { .. } => {
            assertions += 1;
            assertions - 1
        }
    };
    dfa.states().map(state_info).collect()
}

impl<T: Transitions> TableEngine for Table<T> {
    fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Halt {
        self.scan_tokens::<false>(request, batch)
    }

    fn start_search(&self, mode: usize, haystack: &Haystack<'_>, pos: usize) -> Search {
        Search::new(self.start(mode), mode, haystack, pos)
    }

    fn advance(
        &self,
        search: &mut Search,
        evaluator: &mut Evaluator,
        haystack: &Haystack<'_>,
        memos: &Memos,
        goal: Goal,
    ) -> Outcome {
        search.advance(&mut TableAutomaton { table: self, evaluator }, haystack, memos, goal)
    }

    fn record(
        &self,
        search: &Search,
        evaluator: &mut Evaluator,
        haystack: &Haystack<'_>,
        memos: &mut Memos,
        next_start: usize,
    ) {
        search.record(&mut TableAutomaton { table: self, evaluator }, haystack, memos, next_start);
    }

    fn count_unmatched(&self, mode: usize, text: &[u8]) -> usize {
        match self.start(mode) {
            DEAD => text.len(),
            start if !self.transitions.consumes(start) => 0,
            start => {
                text.iter().take_while(|&&byte| self.transitions.next(start, byte) == DEAD).count()
            }
        }
    }

    fn size_in_bytes(&self) -> usize {
        Table::size_in_bytes(self)
    }

    fn store_dfa(&self, dfa: Dfa) -> StoredDfa {
        StoredDfa::new(dfa, self.transitions.packed())
    }
}
