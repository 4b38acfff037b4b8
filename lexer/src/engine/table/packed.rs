//! The small layouts. States keep the numbers that the DFA gave them.

use super::Moves;
use lexlift_automata::packed::{Coloured, FourArrays};
use lexlift_automata::{Dfa, Node, StateId};
use std::sync::Arc;

/// Set in the note of a test and of the dead state. Tags and tests are far fewer.
const NO_STEP: u32 = 1 << 30;

pub(crate) trait Packing: Send + Sync {
    fn target(&self, state: StateId, byte: u8) -> StateId;
    fn bytes(&self) -> usize;
}

impl Packing for FourArrays {
    #[inline]
    fn target(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, byte)
    }

    fn bytes(&self) -> usize {
        self.size_in_bytes()
    }
}

impl Packing for Coloured {
    #[inline]
    fn target(&self, state: StateId, byte: u8) -> StateId {
        self.next(state, byte)
    }

    fn bytes(&self) -> usize {
        self.size_in_bytes()
    }
}

pub(super) struct Packed<P> {
    packing: Arc<P>,
    notes: Vec<u32>,
}

impl<P> Packed<P> {
    /// The layout, and its number for each state of the DFA.
    pub fn new(packing: P, dfa: &Dfa, mut notes: Vec<u32>) -> (Self, Vec<u32>) {
        for (state, note) in dfa.states().zip(&mut notes) {
            if state == StateId::DEAD || matches!(dfa.node(state), Node::Test { .. }) {
                *note |= NO_STEP;
            }
        }
        (Packed { packing: Arc::new(packing), notes }, (0..dfa.state_count() as u32).collect())
    }
}

impl<P: Packing + 'static> Moves for Packed<P> {
    #[inline]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.packing.target(StateId::new(state as usize), byte).index() as u32
    }

    #[inline]
    fn is_step(&self, state: u32) -> bool {
        self.notes[state as usize] & NO_STEP == 0
    }

    #[inline]
    fn note(&self, state: u32) -> u32 {
        self.notes[state as usize] & !NO_STEP
    }

    fn size_in_bytes(&self) -> usize {
        self.packing.bytes() + size_of_val(&self.notes[..])
    }

    fn packing(&self) -> Option<Arc<dyn Packing>> {
        Some(self.packing.clone())
    }
}
