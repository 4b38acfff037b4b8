//! A checksum of the kinds and spans of tokens. Every benchmark computes it, which consumes the
//! tokens and shows that all lexers agree.

use lexlift::{Reader, Token};
use std::{io::Read, ops::Range};

/// The sum does not depend on order, so the sums of several threads can be added. The spans imply
/// the order.
#[inline(always)]
pub fn add(sum: u64, kind: usize, start: u64, end: u64) -> u64 {
    sum.wrapping_add((start ^ end << 32).wrapping_mul(2 * kind as u64 + 1))
}

/// As [`add`], for a span of a slice.
#[inline(always)]
pub fn add_span(sum: u64, kind: usize, span: Range<usize>) -> u64 {
    add(sum, kind, span.start as u64, span.end as u64)
}

/// A plain `for` loop, as a user would write.
#[inline(always)]
pub fn of_tokens<'i>(tokens: impl Iterator<Item = Token<'i, [u8]>>) -> u64 {
    let mut sum = 0;
    for token in tokens {
        sum = add(sum, token.kind().index(), token.span().start as u64, token.span().end as u64);
    }
    sum
}

/// An error ends the sum early, so the benchmark fails its check.
pub fn of_reader(mut reader: Reader<impl Read>) -> u64 {
    let mut sum = 0;
    while let Ok(Some(token)) = reader.next_token() {
        sum = add(sum, token.kind().index(), token.span().start, token.span().end);
    }
    sum
}
