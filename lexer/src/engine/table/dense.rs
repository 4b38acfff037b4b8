//! The fastest layout: a full row of byte classes for each state.

use super::Moves;
use lexlift_automata::{Dfa, Node, StateId};

/// A state is the offset of its row, which holds its moves and then its note. The dead state comes
/// first, then the tests, then the steps.
pub(super) struct Dense {
    class_of: [u8; 256],
    cells: Vec<u32>,
    note_column: usize,
    first_step: u32,
}

impl Dense {
    /// The layout, and its number for each state of the DFA.
    pub fn new(dfa: &Dfa, notes: &[u32]) -> (Dense, Vec<u32>) {
        let width = dfa.classes().count() + 1;
        let is_step = |&state: &StateId| {
            state != StateId::DEAD && matches!(dfa.node(state), Node::Step { .. })
        };
        let mut order = Vec::with_capacity(dfa.state_count());
        order.extend(dfa.states().filter(|state| !is_step(state)));
        let first_step = (order.len() * width) as u32;
        order.extend(dfa.states().filter(is_step));
        let mut numbers = vec![0; order.len()];
        for (row, state) in order.iter().enumerate() {
            numbers[state.index()] = (row * width) as u32;
        }
        let mut cells = Vec::with_capacity(order.len() * width);
        for &state in &order {
            cells.extend(dfa.row(state).iter().map(|target| numbers[target.index()]));
            cells.push(notes[state.index()]);
        }
        let class_of = *dfa.classes().as_table();
        (Dense { class_of, cells, note_column: width - 1, first_step }, numbers)
    }
}

impl Moves for Dense {
    #[inline]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.cells[state as usize + usize::from(self.class_of[usize::from(byte)])]
    }

    #[inline]
    fn is_step(&self, state: u32) -> bool {
        state >= self.first_step
    }

    #[inline]
    fn note(&self, state: u32) -> u32 {
        self.cells[state as usize + self.note_column]
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&self.class_of) + size_of_val(&self.cells[..])
    }
}
