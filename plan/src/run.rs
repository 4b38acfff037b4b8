//! How a state that loops on itself finds the end of the run, sixteen bytes at a time.

use crate::byte_set::ByteSet;
use crate::choice::ByteTest;

pub const VECTOR: usize = 16;

pub struct Run {
    /// Whether one byte stays in the loop.
    pub scalar: ByteTest,
    /// Bytes to take one at a time first. A predicted branch is quicker than a vector.
    pub lead_in: usize,
    /// Vectors in the first step. Later steps have two.
    pub first_vectors: usize,
    pub test: VectorTest,
    /// Whether `test` finds the bytes that stay, not those that leave.
    pub finds_stays: bool,
}

pub enum VectorTest {
    Ranges(Vec<(u8, u8)>),
    /// ASCII bytes that equal the entry at their low nibble.
    ByLowNibble([u8; 16]),
    /// Bytes whose nibbles' entries share no bit.
    Nibbles {
        low: [u8; 16],
        high: [u8; 16],
    },
}

impl Run {
    /// `None` if no vector test fits, or runs are too unlikely to be worth one.
    pub(crate) fn new(stays: ByteSet, can_shuffle: bool) -> Option<Run> {
        if stays.len() == 1 && !stays.iter().all(|byte| byte.is_ascii_whitespace())
            || stays.is_empty()
        {
            return None;
        }
        let sides = [(stays.complement(), false), (stays, true)];
        let tests = sides.into_iter().flat_map(|(set, finds_stays)| {
            let shuffles = can_shuffle.then(|| [by_low_nibble(set), nibbles(set.complement())]);
            let tests =
                shuffles.into_iter().flatten().flatten().chain([VectorTest::Ranges(set.ranges())]);
            tests.map(move |test| (test, finds_stays))
        });
        let (test, finds_stays) =
            tests.min_by_key(|(test, _)| test.cost()).filter(|(test, _)| test.cost() <= 16)?;
        let (lead_in, first_vectors) = match stays.len() {
            // Most white space is one byte, and the rest is indentation.
            ..=8 if stays.contains(b' ') => (1, 2),
            // Most numbers are short.
            ..=24 => (3, 1),
            _ => (0, 1),
        };
        Some(Run { scalar: ByteTest::new(stays), lead_in, first_vectors, test, finds_stays })
    }

    /// How far it reads, and moves, between bounds checks.
    pub(crate) fn reach(&self) -> usize {
        (self.lead_in + self.first_vectors * VECTOR).max(2 * VECTOR)
    }
}

impl VectorTest {
    /// Roughly, in instructions.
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

/// Finds the bytes outside `set`. Rows of sixteen that look alike share one of the eight bits.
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
