//! A cost model that tells, from counts alone, where lanes cannot be profitable.
//!
//! Costs are in tenths of a processor cycle. They are round estimates, not a fit. They favour lanes,
//! by taking native code at its slowest: with a misprediction on every token, or as slow as the table.
//! The [calibrator](super::calibrator) decides the closer cases.

use crate::engine::lanes::{LanesTable, WindowStats};
use crate::tuning::Vectors;

struct ExactCost {
    per_byte: usize,
    per_token: usize,
}

const TABLE: ExactCost = ExactCost { per_byte: 55, per_token: 150 };
const NATIVE: ExactCost = ExactCost { per_byte: 2, per_token: 280 };

/// Leaving the marks for the exact engine or the scanner, and coming back.
const PER_REPAIR: usize = 1000;
/// Moving one token from the marks to the batch.
const PER_TOKEN: usize = 20;

/// Returns the cost of marking one byte and of listing its mark.
fn per_byte(table: &LanesTable) -> usize {
    let marking = if table.is_wide() { 18 } else { 12 };
    let listing = if table.simd.vectors() == Vectors::Portable { 20 } else { 5 };
    marking + listing
}

/// Returns whether a window of `length` bytes cost less than the exact engine would have spent on the
/// tokens that it gave.
pub(super) fn is_profitable(
    table: &LanesTable,
    has_native_code: bool,
    length: usize,
    stats: WindowStats,
) -> bool {
    let spent = length * per_byte(table) + stats.tokens * PER_TOKEN + stats.repairs * PER_REPAIR;
    let beats =
        |exact: ExactCost| spent < stats.bytes * exact.per_byte + stats.tokens * exact.per_token;
    beats(TABLE) || has_native_code && beats(NATIVE)
}
