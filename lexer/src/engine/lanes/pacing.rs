//! Makes lanes step aside where they cannot pay, by counting what the last stretch took.
//!
//! Costs are rough, in tenths of a cycle. They take native code at its slowest: with every token
//! mispredicted, or, where it branches within tokens, no quicker than the table. They leave closer calls to a [duel](super::duel).

use super::table::LanesTable;
use super::window::Size;
use crate::tuning::Vectors;

const LONGEST_REST: u64 = 64 * Size::Large.bytes() as u64;

/// What happened in a window.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Bytes and tokens that were taken from the lanes.
    pub bytes: usize,
    pub tokens: usize,
    /// Interruptions: calls of the exact engine, and special matches.
    pub repairs: usize,
}

/// What each exact engine spends on a byte, and on a token.
const TABLE: (usize, usize) = (55, 150);
const NATIVE: (usize, usize) = (2, 280);

const REPAIR: usize = 1000;
const LISTED_TOKEN: usize = 20;

fn pass_cost(table: &LanesTable) -> usize {
    let stepping = if table.is_wide() { 18 } else { 12 };
    stepping + if table.simd.vectors() == Vectors::Portable { 20 } else { 5 }
}

/// Whether a pass over `length` bytes cost less than the exact engine would have on what it gave.
pub(super) fn pays(table: &LanesTable, is_native: bool, length: usize, tally: Tally) -> bool {
    let spent = length * pass_cost(table) + tally.tokens * LISTED_TOKEN + tally.repairs * REPAIR;
    let beats = |(byte, token): (usize, usize)| spent < tally.bytes * byte + tally.tokens * token;
    beats(TABLE) || is_native && beats(NATIVE)
}

#[derive(Default)]
pub(super) struct Pacing {
    /// In the whole input.
    pub resume_at: u64,
    rest: u64,
}

impl Pacing {
    /// One poor window may be a long comment. After more, rests double.
    pub fn judge(&mut self, paid: bool, window_end: u64) {
        if paid {
            self.rest /= 4;
        } else {
            self.resume_at = window_end + self.rest;
            self.rest = (2 * self.rest).clamp(Size::Large.bytes() as u64, LONGEST_REST);
        }
    }
}
