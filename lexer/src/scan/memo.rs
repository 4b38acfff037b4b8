//! Pairs of state and position from which no match can be reached (Reps, 1998).
//!
//! Only every [`Memo::STRIDE`]th position is kept. A scan that joins a failed one reads at most
//! that much further before it finds out, and the memo stays an eighth of the text that it covers.

use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A failed scan never passes through the dead state.
const VACANT: u32 = 0;

#[derive(Default)]
pub(crate) struct Memo {
    /// The offset of the text in the whole input. Slots are numbered in the whole input.
    origin: u64,
    first_slot: u64,
    /// The first state that failed at each slot.
    slots: VecDeque<u32>,
    /// Further states: at slots that are multiples of `1 << sparseness`, and at all that lie within
    /// that distance after `near_slot`, so that the next few scans need not read that far.
    others: FxHashSet<(u64, u32)>,
    sparseness: u32,
    near_slot: u64,
}

impl Memo {
    /// Backing up by no more than this is not worth remembering.
    pub const STRIDE: usize = 32;

    #[inline]
    pub fn is_checkpoint(&self, at: usize) -> bool {
        (self.origin as usize).wrapping_add(at).is_multiple_of(Self::STRIDE)
    }

    /// Whether anything is known at `at` or later.
    #[inline]
    pub fn reaches(&self, at: usize) -> bool {
        self.slot(at) < self.first_slot + self.slots.len() as u64
    }

    /// Whether `state` is known to fail from the checkpoint `at`.
    #[inline]
    pub fn contains(&self, state: u32, at: usize) -> bool {
        let slot = self.slot(at);
        match slot.checked_sub(self.first_slot).and_then(|index| self.slots.get(index as usize)) {
            None | Some(&VACANT) => false,
            Some(&first) => first == state || self.others.contains(&(slot, state)),
        }
    }

    /// Says where the scanner is, ahead of what it is about to record.
    pub fn focus(&mut self, at: usize) {
        self.near_slot = self.slot(at);
    }

    /// Records that `state` fails from the checkpoint `at`.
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

    /// Follows the text when its first `dropped` bytes go.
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

    /// Keeps memory in step with the text when many states fail side by side. The gap between
    /// checkpoints then grows, but never past a multiple of the number of states.
    fn thin_out(&mut self) {
        let most = 1024 + self.slots.len();
        if self.others.len() > most {
            self.others.retain(|&(slot, _)| {
                slot >= self.first_slot && slot.trailing_zeros() >= self.sparseness
            });
            while self.others.len() > most / 2 {
                self.sparseness += 1;
                self.others.retain(|&(slot, _)| slot.trailing_zeros() >= self.sparseness);
            }
        }
    }
}
