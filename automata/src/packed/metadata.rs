//! What remains of a DFA when its transitions are stored in a packed table.

use crate::{Dfa, StateId};

/// A [`Dfa`] without its transition table.
#[derive(Clone, Debug)]
pub struct DfaMetadata(Dfa);

impl DfaMetadata {
    /// Frees the transitions of `dfa`, and keeps the rest.
    pub fn new(dfa: Dfa) -> Self {
        DfaMetadata(Dfa { transitions: Vec::new(), ..dfa })
    }

    /// Rebuilds the DFA from its transition function, [`Dfa::next`].
    pub fn with_transitions(&self, next: impl Fn(StateId, u8) -> StateId) -> Dfa {
        let bytes = self.0.classes.representatives();
        let mut transitions = Vec::with_capacity(self.0.state_count() * bytes.len());
        for state in self.0.states() {
            transitions.extend(bytes.iter().map(|&byte| next(state, byte)));
        }
        Dfa { transitions, ..self.0.clone() }
    }
}
