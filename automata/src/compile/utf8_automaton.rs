//! The smallest deterministic graph that reads one UTF-8 character of a class.

use regex_syntax::{hir::ClassUnicode, utf8::Utf8Sequences};
use rustc_hash::FxHashMap;

/// A byte range, and the node that it leads to; `None` ends the character.
pub(super) type Transition = (u8, u8, Option<usize>);

/// Nodes come after the nodes that they lead to, so the last is the entry. Equal suffixes are
/// shared.
pub(super) struct Utf8Automaton {
    pub states: Vec<Vec<Transition>>,
}

#[derive(Default)]
struct Utf8Builder {
    ids: FxHashMap<Vec<Transition>, usize>,
    states: Vec<Vec<Transition>>,
    /// The nodes along the latest sequence, which later sequences may still add to.
    unfinished: Vec<Vec<Transition>>,
}

impl Utf8Automaton {
    /// The work of making a graph, for each range of its class.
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
    /// Sequences come sorted, so nodes deeper than the shared prefix are complete.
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
