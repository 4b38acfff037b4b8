//! The text that a stream holds.

use crate::input::character_start;
use crate::position::{LOOK_BEHIND, Locator, Position};
use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

/// The bytes kept before the next token, beside those of look-behind: assertions need one character, and
/// diagnostics a line.
const HISTORY: usize = 256;
/// A buffer of up to this size is never shrunk, and is reused by the thread's next stream.
const MAX_RETAINED_SIZE: usize = 1 << 20;

const _: () = assert!(HISTORY >= LOOK_BEHIND);

thread_local! {
    /// The buffer of this thread's last stream. Reusing it avoids page faults on fresh memory.
    static POOL: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

pub(super) struct Buffer {
    /// The input is in `bytes[..filled]`; the rest is space to read into.
    bytes: Vec<u8>,
    filled: usize,
    /// The offset of `bytes` in the whole input.
    origin: u64,
    /// The bytes to keep before the next token.
    history: usize,
    /// Present if positions are enabled. Tokens update it through a shared reference. It is in a
    /// `Mutex` because with a `Cell` they could not be held across an `await`.
    locator: Option<Mutex<Locator>>,
}

impl Buffer {
    pub fn new(look_behind_length: usize) -> Self {
        let bytes = POOL.try_with(Cell::take).unwrap_or_default();
        Buffer {
            bytes,
            filled: 0,
            origin: 0,
            history: HISTORY.saturating_add(look_behind_length),
            locator: None,
        }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    #[inline]
    pub fn origin(&self) -> u64 {
        self.origin
    }

    pub fn received(&self) -> u64 {
        self.origin + self.filled as u64
    }

    /// Starts counting lines. This has no effect once text has been dropped.
    pub fn enable_positions(&mut self) {
        if self.origin == 0 {
            self.locator = Some(Mutex::new(Locator::new()));
        }
    }

    #[inline]
    pub fn position(&self, offset: usize) -> Option<Position> {
        let mut locator = self.locator.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner);
        let is_held = locator.earliest() <= offset && offset <= self.filled;
        is_held.then(|| locator.locate(self.text(), offset))
    }

    /// Drops the text that lies more than `history` bytes before `needed_from`, if it is at least
    /// half of the buffer. Returns the number of bytes dropped.
    pub fn drop_before(&mut self, needed_from: usize) -> usize {
        let dropped = needed_from.saturating_sub(self.history);
        // Moving no more than is dropped keeps the copying linear.
        if dropped == 0 || dropped < self.filled - dropped {
            return 0;
        }
        // Actions on `str` keep the same text in a `String`.
        let dropped = character_start(self.text(), dropped);
        if let Some(locator) = &mut self.locator {
            let locator = locator.get_mut().unwrap_or_else(PoisonError::into_inner);
            locator.drop_text(&self.bytes[..self.filled], dropped);
        }
        self.bytes.copy_within(dropped..self.filled, 0);
        self.filled -= dropped;
        self.origin += dropped as u64;
        dropped
    }

    pub fn append(&mut self, chunk: &[u8]) {
        self.bytes.truncate(self.filled);
        self.bytes.extend_from_slice(chunk);
        self.filled = self.bytes.len();
        self.shrink_for(self.filled);
    }

    /// Returns `length` bytes of space after the input, to read into before calling `advance`.
    pub fn spare_mut(&mut self, length: usize) -> &mut [u8] {
        let needed = self.filled + length;
        self.shrink_for(needed);
        self.bytes.resize(needed.max(self.bytes.len()), 0);
        &mut self.bytes[self.filled..needed]
    }

    /// Adds to the input the first `length` bytes of that space.
    pub fn advance(&mut self, length: usize) {
        self.filled += length;
    }

    /// Frees memory if the buffer is far larger than `needed`, as it is after a long token.
    fn shrink_for(&mut self, needed: usize) {
        if should_shrink(self.bytes.capacity(), needed) {
            self.bytes.truncate(needed);
            self.bytes.shrink_to_fit();
        }
    }
}

/// Returns whether a buffer of this `capacity` is far larger than `needed`.
pub(crate) fn should_shrink(capacity: usize, needed: usize) -> bool {
    capacity > needed.saturating_mul(8).max(MAX_RETAINED_SIZE)
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.bytes.capacity() <= MAX_RETAINED_SIZE {
            self.bytes.clear();
            // While the thread shuts down there is no pool, and the memory is simply freed.
            let _ = POOL.try_with(|pool| pool.set(std::mem::take(&mut self.bytes)));
        }
    }
}
