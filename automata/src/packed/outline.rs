//! A DFA whose moves are kept elsewhere.

use crate::{Dfa, StateId};

/// All of a [`Dfa`] but its moves.
#[derive(Clone, Debug)]
pub struct Outline(Dfa);

impl Outline {
    /// Frees the moves of `dfa`.
    pub fn new(dfa: Dfa) -> Self {
        Outline(Dfa { moves: Vec::new(), ..dfa })
    }

    /// The automaton again, given its [`Dfa::next`].
    pub fn with_moves(&self, next: impl Fn(StateId, u8) -> StateId) -> Dfa {
        let bytes = self.0.classes.representatives();
        let mut moves = Vec::with_capacity(self.0.state_count() * bytes.len());
        for state in self.0.states() {
            moves.extend(bytes.iter().map(|&byte| next(state, byte)));
        }
        Dfa { moves, ..self.0.clone() }
    }
}
