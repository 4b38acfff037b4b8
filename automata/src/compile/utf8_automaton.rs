//! The minimal acyclic DFA that reads one UTF-8 character of a class.
//!
//! It is built incrementally from sorted byte sequences, as in Daciuk's algorithm.

use regex_syntax::{hir::ClassUnicode, utf8::Utf8Sequences};
use rustc_hash::FxHashMap;

/// An inclusive byte range and its target state. `None` ends the character.
pub(super) type Transition = (u8, u8, Option<usize>);

/// Each state comes after its targets, so the last is the start state. Equal suffixes are shared.
pub(super) struct Utf8Automaton {
    pub states: Vec<Vec<Transition>>,
}

#[derive(Default)]
struct Utf8Builder {
    /// The index in `states` of each finished state.
    ids: FxHashMap<Vec<Transition>, usize>,
    states: Vec<Vec<Transition>>,
    /// The states along the latest sequence. Later sequences may still add transitions to them.
    unfinished: Vec<Vec<Transition>>,
}

impl Utf8Automaton {
    /// The cost of building the automaton, for each range of its class.
    pub const STEPS_PER_RANGE: usize = 100;

    pub fn new(class: &ClassUnicode) -> Self {
        let mut builder = Utf8Builder { unfinished: vec![Vec::new()], ..Utf8Builder::default() };
        for sequence in
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
        {
            let ranges = sequence.as_slice();
            let shared = (ranges.iter().zip(&builder.unfinished))
                .take_while(|(range, state)| {
                    state.last().is_some_and(|transition| {
                        (transition.0, transition.1) == (range.start, range.end)
                    })
                })
                .count();
            builder.freeze_below(shared);
            builder.unfinished.resize(ranges.len(), Vec::new());
            for (state, range) in builder.unfinished.iter_mut().zip(ranges).skip(shared) {
                state.push((range.start, range.end, None));
            }
        }
        builder.freeze_below(0);
        builder.states.append(&mut builder.unfinished);
        Utf8Automaton { states: builder.states }
    }
}

impl Utf8Builder {
    /// Finishes the states deeper than `depth`, and merges each with an equal finished state.
    /// Sequences arrive sorted, so no later one passes through a state beyond the shared prefix.
    fn freeze_below(&mut self, depth: usize) {
        while self.unfinished.len() > depth + 1 {
            let state = self.unfinished.pop().unwrap_or_default();
            let id = *self.ids.entry(state).or_insert_with_key(|state| {
                self.states.push(state.clone());
                self.states.len() - 1
            });
            if let Some(transition) =
                self.unfinished.last_mut().and_then(|parent| parent.last_mut())
            {
                transition.2 = Some(id);
            }
        }
    }
}
