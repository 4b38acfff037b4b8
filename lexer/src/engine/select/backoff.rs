//! Exponential back-off: after windows that were not profitable, lanes stay off for ever longer.

use crate::engine::lanes::WindowSize;

/// The bounds of a delay, in bytes of input. The cap lets lanes return when the input changes.
const MIN_DELAY: u64 = WindowSize::Large.bytes() as u64;
const MAX_DELAY: u64 = 64 * MIN_DELAY;

#[derive(Default)]
pub(super) struct Backoff {
    /// The offset in the whole input before which lanes stay off.
    pub resume_at: u64,
    /// The delay after the next unprofitable window. It starts at 0, since one such window may be just
    /// a long comment.
    delay: u64,
}

impl Backoff {
    pub fn record(&mut self, was_profitable: bool, window_end: u64) {
        if was_profitable {
            self.delay /= 4;
        } else {
            self.resume_at = window_end + self.delay;
            self.delay = (2 * self.delay).clamp(MIN_DELAY, MAX_DELAY);
        }
    }
}
