//! Memos: what a search is known to find from a state and a position (Reps, "Maximal-munch
//! tokenization in linear time", 1998).
//!
//! To find the longest match, a search may read far past it and fail. If the search for the next token
//! reads the same way again, scanning takes quadratic time. So a search that fails stores the pairs
//! that it went through after its last match, and a later one that reaches such a pair stops.
//!
//! A search may also succeed far beyond where the next one starts. With trailing context, it then stores
//! the pairs up to its match, with that match. In a look-ahead, it stores [witnesses](super::witness).
//!
//! **Invariant:** from a stored failure, the automaton accepts nowhere later. From a stored match, it
//! finds that match. From a witness, it accepts at the stored end.
//!
//! That is a fact about the DFA and the text alone. All modes share one DFA, and the start of the token
//! plays no part. So the memo stays valid when the mode changes and when the caller seeks. A search that
//! waits for more text stores nothing, so it also stays valid when a stream gets more.
//!
//! Only every [`STRIDE`]th position is stored. The DFA is deterministic, so a search that meets a
//! failed one in the same state stays with it, and stops at the next stored position. Each search thus
//! rereads at most `STRIDE` bytes; all else that it reads in vain is a new pair. There are at most as
//! many pairs as states times bytes. Usually one state fails at each position, and the memo takes an eighth
//! of the text that it covers. Where many fail, [`Memo::thin_out`] saves memory by widening the stride for
//! them, up to a constant times the number of states.
//!
//! A lazy DFA may have more states than any text has bytes. So its failures are stored by NFA state, and
//! a search stops where all of its own have failed.
//!
//! # Example
//!
//! The rules are `a` and `a*b`, and the input is 100 `a`s. This is a test of `search.rs`.
//!
//! | Token at | Reads up to | Because |
//! |--:|--:|---|
//! | 0 | 100 | The input ends without a `b`. The state within `a*b` is stored at 32, 64 and 96 |
//! | 1 to 31 | 32 | It is in that state at 32 |
//! | 32 to 63 | 64 | Likewise |

use super::haystack::Haystack;
use super::state_key::StateKey;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::hash::Hash;

/// The distance between stored positions. A search that reads no more than this again is not recorded.
pub const STRIDE: usize = 32;
/// A DFA state is kept at fewer positions for every so many of its NFA states, which bounds the memory for
/// each byte of text.
const MEMBERS_PER_STRIDE: usize = 16;

/// What the searches of one automaton in one input have found. Positions are offsets in the whole input.
#[derive(Default)]
pub struct Memos {
    pub(super) failures: Memo<u32, ()>,
    /// The label and the end of the match.
    pub(super) matches: Memo<StateKey, (u32, u64)>,
    /// By NFA state: the end of some match.
    pub(super) witnesses: Memo<u32, u64>,
}

impl Memos {
    #[inline]
    pub fn clear(&mut self) {
        let Memos { failures, matches, witnesses } = self;
        if failures.slots.capacity() + matches.slots.capacity() + witnesses.slots.capacity() > 0 {
            *self = Memos::default();
        }
    }

    /// Returns whether anything is stored at `at` or later.
    #[inline]
    pub(super) fn extend_to(&self, at: u64) -> bool {
        self.failures.extends_to(at) || self.matches.extends_to(at) || self.witnesses.extends_to(at)
    }

    /// Prepares to store a search, after which the next starts at `next_start`.
    pub(super) fn begin_record(&mut self, haystack: &Haystack<'_>, next_start: usize) {
        self.forget_before(haystack.absolute(haystack.needed_from));
        let near_slot = slot(haystack.absolute(next_start));
        self.failures.near_slot = near_slot;
        self.matches.near_slot = near_slot;
        self.witnesses.near_slot = near_slot;
    }

    pub fn forget_before(&mut self, at: u64) {
        self.failures.forget_before(at);
        self.matches.forget_before(at);
        self.witnesses.forget_before(at);
    }
}

/// A value for some pairs of a state and a position. The default state marks a vacant slot, and is never
/// stored: it is the dead state, or an NFA's accepting one.
#[derive(Default)]
pub(super) struct Memo<S, V> {
    /// Slot `n` is the position `n * STRIDE`.
    first_slot: u64,
    /// From `first_slot` on: the first state that was stored at each slot.
    slots: VecDeque<(S, V)>,
    /// Further states. They are kept at slots that are multiples of `1 << sparseness`, and at those that
    /// are [near](is_near) to `near_slot`.
    others: FxHashMap<(u64, S), V>,
    sparseness: u32,
    near_slot: u64,
    /// The size of `others` after it was last thinned out.
    thinned_size: usize,
}

#[inline]
pub(super) fn is_stored_position(at: u64) -> bool {
    at.is_multiple_of(STRIDE as u64)
}

/// Returns whether a DFA state of so many NFA states is kept at the stored position `at`.
pub(super) fn keeps_state_at(at: u64, members: usize) -> bool {
    at.is_multiple_of((STRIDE * members.div_ceil(MEMBERS_PER_STRIDE).next_power_of_two()) as u64)
}

#[inline]
fn slot(at: u64) -> u64 {
    at / STRIDE as u64
}

/// Returns whether `slot` is kept for the searches that start at `near_slot`, so that they need not read as
/// far as the sparse slots. The gaps double with the distance, so there are only a few.
#[inline]
fn is_near(slot: u64, near_slot: u64) -> bool {
    slot.wrapping_sub(near_slot).unbounded_shr(slot.trailing_zeros()) < 2
}

impl<S: Clone + Default + Eq + Hash, V: Copy + Default> Memo<S, V> {
    /// Returns whether anything is stored at `at` or later.
    #[inline]
    pub fn extends_to(&self, at: u64) -> bool {
        slot(at) < self.first_slot + self.slots.len() as u64
    }

    /// Returns the value of `state` at the stored position `at`.
    #[inline]
    pub fn get(&self, state: S, at: u64) -> Option<V> {
        let (first, value) = self.slots.get(slot(at).checked_sub(self.first_slot)? as usize)?;
        match first {
            _ if *first == S::default() => None,
            _ if *first == state => Some(*value),
            _ => self.others.get(&(slot(at), state)).copied(),
        }
    }

    /// Stores the value of `state` at the stored position `at`.
    pub fn insert(&mut self, state: S, at: u64, value: V) {
        let slot = slot(at);
        if self.slots.is_empty() {
            self.first_slot = slot;
        }
        while slot < self.first_slot {
            self.slots.push_front(Default::default());
            self.first_slot -= 1;
        }
        let index = (slot - self.first_slot) as usize;
        self.slots.resize(self.slots.len().max(index + 1), Default::default());
        let is_kept = slot.trailing_zeros() >= self.sparseness || is_near(slot, self.near_slot);
        if self.slots[index].0 == S::default() {
            self.slots[index] = (state, value);
        } else if self.slots[index].0 != state && is_kept {
            self.others.insert((slot, state), value);
            self.thin_out();
        }
    }

    fn forget_before(&mut self, at: u64) {
        let stale = slot(at).saturating_sub(self.first_slot).min(self.slots.len() as u64);
        self.slots.drain(..stale as usize);
        self.first_slot += stale;
        if self.slots.is_empty() && self.slots.capacity() > 0 {
            *self = Memo::default();
        }
    }

    /// Keeps memory proportional to the text when many states are stored at the same positions, by
    /// keeping `others` at fewer of them.
    ///
    /// A pass takes time linear in the set, which has doubled since the last one, so those inserts pay
    /// for it. The gap between the positions that are kept grows to at most a constant
    /// times the number of states, so a search still stops within a constant distance.
    fn thin_out(&mut self) {
        let capacity = 1024 + self.slots.len();
        if self.others.len() <= capacity.max(2 * self.thinned_size) {
            return;
        }
        let Memo { others, sparseness, first_slot, near_slot, .. } = self;
        let is_sparse =
            |slot: u64, sparseness: u32| slot >= *first_slot && slot.trailing_zeros() >= sparseness;
        while others.keys().filter(|key| is_sparse(key.0, *sparseness)).count() > capacity / 2 {
            *sparseness += 1;
        }
        others.retain(|&(slot, _), _| is_sparse(slot, *sparseness) || is_near(slot, *near_slot));
        self.thinned_size = self.others.len();
    }
}

#[cfg(test)]
mod tests {
    use super::{Memo, STRIDE};

    #[test]
    fn many_states_at_each_position_take_bounded_memory() {
        let (mut memo, slots, stride) = (Memo::<u32, ()>::default(), 1000, STRIDE as u64);
        for state in 1..=200 {
            (1..=slots).for_each(|slot| memo.insert(state, slot * stride, ()));
            assert!(memo.others.len() as u64 <= 2 * (1024 + slots + 11 * u64::from(state)));
        }
        let gap = stride << memo.sparseness;
        assert!(gap <= 2 * 200 * stride);
        assert!((1..=200).all(|state| memo.get(state, gap).is_some()));
        assert_eq!(memo.get(201, gap), None);
    }
}
