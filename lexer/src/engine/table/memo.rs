//! The memo: pairs of a state and a position from which no match can be reached (Reps, "Maximal-munch
//! tokenization in linear time", 1998).
//!
//! To find the longest match, a search may read far past it and fail. If the search for the next token
//! reads the same way again, scanning takes quadratic time. So a search that fails stores the pairs
//! that it went through after its last match, and a later one that reaches such a pair stops.
//!
//! **Invariant:** from a stored state and position, the DFA accepts neither there nor later.
//!
//! That is a fact about the DFA and the text alone. All modes share one DFA, and the start of the token
//! plays no part. So the memo stays valid when the mode changes and when the caller seeks. A search that
//! waits for more text stores nothing, so it also stays valid when a stream gets more.
//!
//! Only every [`Memo::STRIDE`]th position is stored. The DFA is deterministic, so a search that meets a
//! failed one in the same state stays with it, and stops at the next stored position. Each search thus
//! rereads at most `STRIDE` bytes; all else that it reads in vain is a new pair. There are at most as
//! many pairs as states times bytes. Usually one state fails at each position, and the memo takes an eighth
//! of the text that it covers. Where many fail, [`Memo::thin_out`] saves memory by widening the stride for
//! them, up to a constant times the number of states.
//!
//! # Example
//!
//! The rules are `a` and `a*b`, and the input is 100 `a`s. This is the test of this module.
//!
//! | Token at | Reads up to | Because |
//! |--:|--:|---|
//! | 0 | 100 | The input ends without a `b`. The state within `a*b` is stored at 32, 64 and 96 |
//! | 1 to 30 | 32 | It is in that state at 32 |
//! | 31 to 62 | 64 | Likewise. (At 32, the search from 31 has just matched `a`, which is another state) |

use lexlift_plan::contract::MAX_BACKTRACK;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// The dead state, which is never stored: a search stops before it gets there.
const VACANT: u32 = 0;

#[derive(Default)]
pub(crate) struct Memo {
    /// The offset of the text in the whole input. Slot `n` is the position `n * STRIDE` of that input.
    origin: u64,
    first_slot: u64,
    /// From `first_slot` on: the first state that failed at each slot.
    slots: VecDeque<u32>,
    /// Further states that failed. They are kept at slots that are multiples of `1 << sparseness`. They
    /// are also kept within that distance after `near_slot`, so that the next searches need not read
    /// that far.
    others: FxHashSet<(u64, u32)>,
    sparseness: u32,
    near_slot: u64,
}

impl Memo {
    /// The distance between stored positions. A backtrack of no more than this is not recorded.
    pub const STRIDE: usize = MAX_BACKTRACK;

    #[inline]
    pub fn is_stored_position(&self, at: usize) -> bool {
        (self.origin as usize).wrapping_add(at).is_multiple_of(Self::STRIDE)
    }

    /// Returns whether anything is stored at `at` or later.
    #[inline]
    pub fn extends_to(&self, at: usize) -> bool {
        self.slot(at) < self.first_slot + self.slots.len() as u64
    }

    /// Returns whether `state` is known to fail from the stored position `at`.
    #[inline]
    pub fn contains(&self, state: u32, at: usize) -> bool {
        let slot = self.slot(at);
        match slot.checked_sub(self.first_slot).and_then(|index| self.slots.get(index as usize)) {
            None | Some(&VACANT) => false,
            Some(&first) => first == state || self.others.contains(&(slot, state)),
        }
    }

    /// Tells the memo where the next search will start, before a failure is recorded.
    pub fn set_scan_position(&mut self, at: usize) {
        self.near_slot = self.slot(at);
    }

    /// Records that `state` fails from the stored position `at`.
    pub fn insert(&mut self, state: u32, at: usize) {
        let slot = self.slot(at);
        if self.slots.is_empty() {
            self.first_slot = slot;
        }
        while slot < self.first_slot {
            self.slots.push_front(VACANT);
            self.first_slot -= 1;
        }
        let index = (slot - self.first_slot) as usize;
        self.slots.resize(self.slots.len().max(index + 1), VACANT);
        let is_near = slot.wrapping_sub(self.near_slot) >> self.sparseness == 0;
        if self.slots[index] == VACANT {
            self.slots[index] = state;
        } else if self.slots[index] != state
            && (is_near || slot.trailing_zeros() >= self.sparseness)
        {
            self.others.insert((slot, state));
            self.thin_out();
        }
    }

    pub fn forget_before(&mut self, at: usize) {
        let stale = self.slot(at).saturating_sub(self.first_slot).min(self.slots.len() as u64);
        self.slots.drain(..stale as usize);
        self.first_slot += stale;
        if self.slots.is_empty() {
            self.clear(self.origin);
        }
    }

    /// Adjusts the offsets after the first `dropped` bytes of the text were removed.
    pub fn drop_text(&mut self, dropped: usize) {
        self.forget_before(dropped);
        self.origin += dropped as u64;
    }

    #[inline]
    pub fn clear(&mut self, origin: u64) {
        if self.slots.capacity() > 0 {
            *self = Memo::default();
        }
        self.origin = origin;
    }

    #[inline]
    fn slot(&self, at: usize) -> u64 {
        (self.origin + at as u64) / Self::STRIDE as u64
    }

    /// Keeps memory proportional to the text when many states fail at the same positions, by keeping
    /// `others` at fewer of them.
    ///
    /// A pass takes time linear in the set and leaves it at most half full, so the inserts since the
    /// last one pay for it. The gap between the positions that are kept grows to at most a constant
    /// times the number of states, so a search still stops within a constant distance.
    fn thin_out(&mut self) {
        let capacity = 1024 + self.slots.len();
        if self.others.len() > capacity {
            self.others.retain(|&(slot, _)| {
                slot >= self.first_slot && slot.trailing_zeros() >= self.sparseness
            });
            while self.others.len() > capacity / 2 {
                self.sparseness += 1;
                self.others.retain(|&(slot, _)| slot.trailing_zeros() >= self.sparseness);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;
    use crate::builder::Builder;

    #[test]
    fn a_search_stops_where_an_earlier_one_failed() {
        let lexer = Builder::new().literal("A", "a").regex("AB", "a*b").build().unwrap();
        let (table, text, mut memo) = (&lexer.program.table, [b'a'; 100], Memo::default());
        let run = |memo: &Memo, start: usize| {
            let mut search = table.start_search(0, start);
            table.advance(&mut search, &text, true, memo, false);
            assert_eq!(search.end, start + 1);
            search
        };
        let first = run(&memo, 0);
        assert_eq!((first.at, run(&memo, 1).at), (100, 100));

        table.record_failure(&first, &text, &mut memo);
        assert_eq!((memo.first_slot, memo.slots.len()), (1, 3));
        assert!((1..=30).all(|start| run(&memo, start).at == 32));
        assert!((31..=62).all(|start| run(&memo, start).at == 64));
    }

    #[test]
    fn many_states_at_each_position_take_bounded_memory() {
        let (mut memo, slots) = (Memo::default(), 1000);
        for state in 1..=200 {
            (1..=slots).for_each(|slot| memo.insert(state, slot * Memo::STRIDE));
            assert!(memo.others.len() <= 1024 + slots);
        }
        let gap = Memo::STRIDE << memo.sparseness;
        assert!(gap <= 2 * 200 * Memo::STRIDE);
        assert!((1..=200).all(|state| memo.contains(state, gap)));
        assert!(!memo.contains(201, gap));
    }
}
