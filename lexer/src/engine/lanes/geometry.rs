//! The sizes of windows, and where the mark for each byte is stored.
//!
//! A window is cut into [`LANES`] lanes of equal length, the *stride*. Their marks are interleaved:
//! the lanes take *turns* of [`TURN`] marks, and one turn of each lane is a *round*.
//!
//! ```text
//! text   | lane 0: a b ...     | lane 1: c d ...     | ... | lane 7: e f ...     |
//! marks  | a c ... e | b d ... f | ...                     (each letter is 8 bytes)
//!          round 0     round 1
//! ```
//!
//! A round thus fills one cache line. Stores that alternate between eight lines would take longer than
//! all the rest of the work.

pub(super) const LANES: usize = 8;
/// The marks of one turn.
pub(super) const TURN: usize = 8;
/// The marks of one round.
pub(super) const ROUND: usize = LANES * TURN;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WindowSize {
    /// About 48 KiB.
    Large,
    /// About 6 KiB, for what is too short for a large window.
    Small,
    /// 64 bytes, for tests.
    Tiny,
}

impl WindowSize {
    /// Returns the bytes of a lane. It is no power of two, so that lanes use different cache sets.
    pub(super) const fn stride(self) -> usize {
        match self {
            WindowSize::Large => 6216,
            WindowSize::Small => 776,
            WindowSize::Tiny => 8,
        }
    }

    pub const fn bytes(self) -> usize {
        LANES * self.stride()
    }
}

/// Returns the index of the mark for the byte at offset `along` in a lane.
#[inline(always)]
pub(super) fn mark_index(lane: usize, along: usize) -> usize {
    (along / TURN * LANES + lane) * TURN + along % TURN
}
