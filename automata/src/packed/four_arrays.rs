//! The four-array scheme: default, base, next and check.

use super::cells::Cells;
use super::comb::Comb;
use super::defaults;
use crate::{ByteClasses, Dfa, StateId};
use std::cmp::Reverse;

/// Each state keeps only the moves in which it differs from a default state, and those sparse rows
/// overlap in one array. A lookup reads at most three rows.
///
/// It suits keywords, whose states differ from the state for names in a move or two.
#[derive(Clone, Debug)]
pub struct FourArrays {
    classes: ByteClasses,
    /// By state: whose row holds the moves that its own lacks.
    default: Cells,
    /// By state: the slot at which its row begins.
    base: Cells,
    /// By slot: the target.
    next: Cells,
    /// By slot: the state that it belongs to. A free slot is a dead move of the dead state.
    check: Cells,
}

impl FourArrays {
    /// Packs the moves of `dfa`.
    pub fn new(dfa: &Dfa) -> Self {
        let defaults = defaults::choose(dfa);
        let own_columns = |state: StateId| {
            let pairs = dfa.row(state).iter().zip(dfa.row(defaults[state.index()]));
            pairs.enumerate().filter(|(_, (own, default))| own != default).map(|(column, _)| column)
        };
        let mut order: Vec<(Reverse<usize>, StateId)> =
            dfa.states().map(|state| (Reverse(own_columns(state).count()), state)).collect();
        order.sort_unstable();

        let width = dfa.classes().count();
        let mut bases = vec![0; dfa.state_count()];
        let (mut next, mut check) = (vec![0; width], vec![0; width]);
        let (mut comb, mut columns) = (Comb::default(), Vec::new());
        for (_, state) in order.into_iter().take_while(|&(Reverse(size), _)| size > 0) {
            columns.clear();
            columns.extend(own_columns(state));
            let base = comb.place(&columns);
            bases[state.index()] = base as u32;
            next.resize(next.len().max(base + width), 0);
            check.resize(next.len(), 0);
            for &column in &columns {
                next[base + column] = dfa.row(state)[column].index() as u32;
                check[base + column] = state.index() as u32;
            }
        }
        FourArrays {
            classes: dfa.classes().clone(),
            default: Cells::new(defaults.iter().map(|state| state.index() as u32).collect()),
            base: Cells::new(bases),
            next: Cells::new(next),
            check: Cells::new(check),
        }
    }

    /// As [`Dfa::next`].
    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        let (mut state, column) = (state.index(), self.classes.get(byte));
        loop {
            let slot = self.base.get(state) + column;
            if self.check.get(slot) == state {
                return StateId::new(self.next.get(slot));
            }
            state = self.default.get(state);
            if state == StateId::DEAD.index() {
                return StateId::DEAD;
            }
        }
    }

    /// The bytes of the four arrays and of the byte classes.
    pub fn size_in_bytes(&self) -> usize {
        let arrays = [&self.default, &self.base, &self.next, &self.check];
        size_of_val(self.classes.as_table())
            + arrays.map(Cells::size_in_bytes).iter().sum::<usize>()
    }
}
