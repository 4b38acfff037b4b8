//! A DFA whose moves are kept elsewhere.

use crate::{Dfa, StateId};

/// All of a [`Dfa`] but its moves.
#[derive(Clone, Debug)]
pub struct DfaMetadata(Dfa);

impl DfaMetadata {
    /// Frees the moves of `dfa`.
    pub fn new(dfa: Dfa) -> Self {
        DfaMetadata(Dfa { transitions: Vec::new(), ..dfa })
    }

    /// The automaton again, given its [`Dfa::next`].
    pub fn with_transitions(&self, next: impl Fn(StateId, u8) -> StateId) -> Dfa {
        let bytes = self.0.classes.representatives();
        let mut transitions = Vec::with_capacity(self.0.state_count() * bytes.len());
        for state in self.0.states() {
            transitions.extend(bytes.iter().map(|&byte| next(state, byte)));
        }
        Dfa { transitions, ..self.0.clone() }
    }
}
