//! The small layouts. States keep the numbers that the DFA gave them.

use super::transitions::{PackedDfa, Transitions};
use lexlift_automata::packed::{Coloured, FourArrays};
use lexlift_automata::{Dfa, Node, StateId};
use std::sync::Arc;

/// Set in the info of an assertion state and of the dead state. No tag or index is that large.
const NOT_CONSUMING: u32 = 1 << 30;

impl PackedDfa for FourArrays {
    #[inline]
    fn target(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, byte)
    }

    fn bytes(&self) -> usize {
        self.size_in_bytes()
    }
}

impl PackedDfa for Coloured {
    #[inline]
    fn target(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, byte)
    }

    fn bytes(&self) -> usize {
        self.size_in_bytes()
    }
}

pub(super) struct Packed<P> {
    packed: Arc<P>,
    state_infos: Vec<u32>,
}

impl<P> Packed<P> {
    /// Returns the layout, and its number for each state of the DFA.
    pub fn new(packed: P, dfa: &Dfa, mut state_infos: Vec<u32>) -> (Self, Vec<u32>) {
        for (state, state_info) in dfa.states().zip(&mut state_infos) {
            if state == StateId::DEAD || matches!(dfa.node(state), Node::Test { .. }) {
                *state_info |= NOT_CONSUMING;
            }
        }
        (Packed { packed: Arc::new(packed), state_infos }, (0..dfa.state_count() as u32).collect())
    }
}

impl<P: PackedDfa + 'static> Transitions for Packed<P> {
    #[inline]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.packed.target(StateId::new(state as usize), byte).index() as u32
    }

    #[inline]
    fn consumes(&self, state: u32) -> bool {
        self.state_infos[state as usize] & NOT_CONSUMING == 0
    }

    #[inline]
    fn state_info(&self, state: u32) -> u32 {
        self.state_infos[state as usize] & !NOT_CONSUMING
    }

    fn size_in_bytes(&self) -> usize {
        self.packed.bytes() + size_of_val(&self.state_infos[..])
    }

    fn packed(&self) -> Option<Arc<dyn PackedDfa>> {
        Some(self.packed.clone())
    }
}
