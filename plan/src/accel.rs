//! Loop acceleration: a state that loops on itself finds the first byte that leaves the loop with
//! vector instructions.

use crate::byte_set::ByteSet;
use crate::dispatch::ByteTest;

/// The bytes of a vector.
pub const VECTOR: usize = 16;

/// A loop whose best vector test takes more instructions than this stays scalar.
const MAX_TEST_COST: usize = 16;

/// How to skip the bytes on which a state goes to itself: its *loop bytes*. The others are *exit bytes*.
pub struct LoopAccel {
    /// Holds for a loop byte.
    pub scalar: ByteTest,
    /// The bytes to test one by one before the first vector. For a short token, a predicted branch is
    /// quicker than a vector.
    pub scalar_bytes: usize,
    /// The vectors to test in the first step. Each later step tests two.
    pub first_vectors: usize,
    /// The test of a vector.
    pub test: VectorTest,
    /// Whether `test` holds for the loop bytes. Otherwise it holds for the exit bytes.
    pub matches_loop_bytes: bool,
}

/// A test of each byte of a vector.
pub enum VectorTest {
    /// Holds for a byte in any of these inclusive ranges. There may be none, and one may wrap from
    /// 255 to 0.
    Ranges(Vec<(u8, u8)>),
    /// Holds for an ASCII byte that equals this table's entry for its low nibble.
    ByLowNibble([u8; 16]),
    /// Holds for a byte if `low[byte % 16] & high[byte / 16]` is zero.
    Nibbles {
        /// By low nibble.
        low: [u8; 16],
        /// By high nibble.
        high: [u8; 16],
    },
}

impl LoopAccel {
    /// Returns `None` if no vector test is cheap enough, or if the loop is unlikely to be long: it is on
    /// one byte that is not white space.
    pub(crate) fn new(loop_bytes: ByteSet, can_shuffle: bool) -> Option<LoopAccel> {
        if loop_bytes.len() == 1 && !loop_bytes.iter().all(|byte| byte.is_ascii_whitespace())
            || loop_bytes.is_empty()
        {
            return None;
        }
        let sides = [(loop_bytes.complement(), false), (loop_bytes, true)];
        let tests = sides.into_iter().flat_map(|(set, matches_loop_bytes)| {
            let shuffles = can_shuffle.then(|| [by_low_nibble(set), nibbles(set.complement())]);
            let tests = shuffles
                .into_iter()
                .flatten()
                .flatten()
                .chain([VectorTest::Ranges(wrapping_ranges(set))]);
            tests.map(move |test| (test, matches_loop_bytes))
        });
        let (test, matches_loop_bytes) = tests
            .min_by_key(|(test, _)| test.cost())
            .filter(|(test, _)| test.cost() <= MAX_TEST_COST)?;
        let (scalar_bytes, first_vectors) = match loop_bytes.len() {
            // Most white space is one byte, and the rest is indentation.
            ..=8 if loop_bytes.contains(b' ') => (1, 2),
            // Most numbers are short.
            ..=24 => (3, 1),
            _ => (0, 1),
        };
        Some(LoopAccel {
            scalar: ByteTest::new(loop_bytes),
            scalar_bytes,
            first_vectors,
            test,
            matches_loop_bytes,
        })
    }

    /// Returns the most bytes that it reads, and advances, between two bounds checks.
    pub(crate) fn reach(&self) -> usize {
        (self.scalar_bytes + self.first_vectors * VECTOR).max(2 * VECTOR)
    }
}

impl VectorTest {
    /// Returns roughly how many instructions it takes.
    fn cost(&self) -> usize {
        match self {
            VectorTest::Ranges(ranges) => {
                ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum()
            }
            VectorTest::ByLowNibble(_) => 4,
            VectorTest::Nibbles { .. } => 9,
        }
    }
}

/// Joins the ranges at the two ends, since one comparison tests a range that wraps.
fn wrapping_ranges(set: ByteSet) -> Vec<(u8, u8)> {
    let mut ranges = set.ranges();
    if let [(first @ 0, _), .., (last, u8::MAX)] = &mut ranges[..] {
        *first = *last;
        ranges.pop();
    }
    ranges
}

/// Returns a test for `set`, if its members are ASCII and their low nibbles all differ.
fn by_low_nibble(set: ByteSet) -> Option<VectorTest> {
    // A vacant entry has another low nibble, so no byte equals it.
    let mut entries: [u8; 16] = std::array::from_fn(|nibble| nibble as u8 ^ 1);
    for byte in set.iter() {
        let entry = &mut entries[usize::from(byte % 16)];
        if !byte.is_ascii() || *entry % 16 == byte % 16 {
            return None;
        }
        *entry = byte;
    }
    Some(VectorTest::ByLowNibble(entries))
}

/// Returns a test for the bytes outside `set`. Seen as 16 rows of 16, the set may have at most eight
/// distinct rows that are not empty, since each takes one bit of an entry.
fn nibbles(set: ByteSet) -> Option<VectorTest> {
    let (mut low, mut high) = ([0; 16], [0; 16]);
    let mut rows: Vec<[bool; 16]> = Vec::new();
    for (upper, bits) in high.iter_mut().enumerate() {
        let row: [bool; 16] = std::array::from_fn(|lower| set.contains((16 * upper + lower) as u8));
        if row.contains(&true) {
            let index = rows.iter().position(|known| *known == row).unwrap_or_else(|| {
                rows.push(row);
                rows.len() - 1
            });
            *bits = 1_u8.checked_shl(index as u32)?;
            (0..16).filter(|&lower| row[lower]).for_each(|lower| low[lower] |= *bits);
        }
    }
    Some(VectorTest::Nibbles { low, high })
}
