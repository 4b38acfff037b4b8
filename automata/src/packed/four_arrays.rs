//! The dragon book's four-array scheme: default, base, next and check.

use super::cells::Cells;
use super::comb::Comb;
use super::defaults;
use crate::{ByteClasses, Dfa, StateId};
use std::cmp::Reverse;

/// A transition table in which each state stores only the transitions that differ from those of a
/// default state. These sparse rows overlap in one array. A lookup reads at most three rows.
///
/// It suits keywords, whose states differ from the identifier state in one or two transitions.
#[derive(Clone, Debug)]
pub struct FourArrays {
    classes: ByteClasses,
    /// Indexed by state: the state whose row has the transitions that its own row lacks.
    default: Cells,
    /// Indexed by state: the slot at which its row begins.
    base: Cells,
    /// Indexed by slot: the target.
    next: Cells,
    /// Indexed by slot: the state that owns it. A free slot reads as a transition from the dead
    /// state to itself.
    check: Cells,
}

impl FourArrays {
    /// Packs the transitions of `dfa`.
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

    /// Returns the same state as [`Dfa::next`].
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

    /// Returns the size of the four arrays and the byte classes.
    pub fn size_in_bytes(&self) -> usize {
        let arrays = [&self.default, &self.base, &self.next, &self.check];
        size_of_val(self.classes.as_table())
            + arrays.map(Cells::size_in_bytes).iter().sum::<usize>()
    }
}
