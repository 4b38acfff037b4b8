//! The fastest layout: a full row of byte classes for each state.

use super::transitions::Transitions;
use lexlift_automata::{Dfa, Node, StateId};

/// A state's number is the offset of its row, which holds its transitions and then its info. The dead
/// state comes first, then the assertion states, then those that consume a byte. One comparison thus
/// tells whether the fast loop can go on.
pub(super) struct Dense {
    class_of: [u8; 256],
    cells: Vec<u32>,
    info_column: usize,
    first_consuming: u32,
}

impl Dense {
    /// Returns the layout, and its number for each state of the DFA.
    pub fn new(dfa: &Dfa, state_infos: &[u32]) -> (Dense, Vec<u32>) {
        let width = dfa.classes().count() + 1;
        let consumes = |&state: &StateId| {
            state != StateId::DEAD && matches!(dfa.node(state), Node::Step { .. })
        };
        let mut order = Vec::with_capacity(dfa.state_count());
        order.extend(dfa.states().filter(|state| !consumes(state)));
        let first_consuming = (order.len() * width) as u32;
        order.extend(dfa.states().filter(consumes));
        let mut numbers = vec![0; order.len()];
        for (row, state) in order.iter().enumerate() {
            numbers[state.index()] = (row * width) as u32;
        }
        let mut cells = Vec::with_capacity(order.len() * width);
        for &state in &order {
            cells.extend(dfa.row(state).iter().map(|target| numbers[target.index()]));
            cells.push(state_infos[state.index()]);
        }
        let class_of = *dfa.classes().as_table();
        (Dense { class_of, cells, info_column: width - 1, first_consuming }, numbers)
    }
}

impl Transitions for Dense {
    #[inline]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.cells[state as usize + usize::from(self.class_of[usize::from(byte)])]
    }

    #[inline]
    fn consumes(&self, state: u32) -> bool {
        state >= self.first_consuming
    }

    #[inline]
    fn state_info(&self, state: u32) -> u32 {
        self.cells[state as usize + self.info_column]
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&self.class_of) + size_of_val(&self.cells[..])
    }
}
