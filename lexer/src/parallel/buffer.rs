//! The tokens of one piece, kept until it is known that they are true.

use crate::engine::Simd;
use lexlift_plan::MatchSpan;

/// The start, end and tag of a token.
pub(super) type Unpacked = (usize, usize, usize);

/// A token's offset from the start of the buffer in 4 bytes, its length in 2, and its tag in 2.
/// Storing a token and reading it back must cost far less than finding it.
type Packed = [u8; 8];

#[derive(Default)]
pub(super) struct Buffer {
    /// The end of the token before the first.
    pub start: usize,
    packed: Vec<Packed>,
    /// The tokens that do not fit or have a `MatchSpan`, each with the number of packed ones since the
    /// last such.
    wide: Vec<(usize, (Unpacked, MatchSpan))>,
    /// The packed tokens before the last wide one.
    before_wide: usize,
}

/// Reads a buffer: a run of packed tokens, then a wide one, and so on.
pub(super) struct Iter<'b> {
    start: usize,
    run: std::slice::Iter<'b, Packed>,
    /// What comes after the run.
    wide: &'b [(usize, (Unpacked, MatchSpan))],
    packed: &'b [Packed],
}

impl Buffer {
    pub fn reset(&mut self, start: usize) {
        (self.start, self.before_wide) = (start, 0);
        self.packed.clear();
        self.wide.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.packed.is_empty() && self.wide.is_empty()
    }

    /// Appends tokens, given as columns of starts, ends and tags. No tag is above `max_tag`.
    pub fn extend(&mut self, columns: [&[usize]; 3], max_tag: usize, simd: Simd) {
        let (Some(&first), Some(&last), base) = (columns[0].first(), columns[1].last(), self.start)
        else {
            return;
        };
        if !fits(base, (first, last, max_tag)) {
            return self.extend_each(columns, std::iter::repeat(MatchSpan::default()));
        }
        simd.enable(
            #[inline(always)]
            move || self.packed.extend(tokens(columns).map(move |token| pack(base, token))),
        );
    }

    /// Appends tokens one by one, with the span of each one's own match.
    pub fn extend_each(
        &mut self,
        columns: [&[usize]; 3],
        matches: impl Iterator<Item = MatchSpan>,
    ) {
        for (token, matched) in tokens(columns).zip(matches) {
            if fits(self.start, token) && matched == MatchSpan::default() {
                self.packed.push(pack(self.start, token));
            } else {
                self.wide.push((self.packed.len() - self.before_wide, (token, matched)));
                self.before_wide = self.packed.len();
            }
        }
    }

    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter::new(self.start, &self.packed, &self.wide)
    }
}

#[inline(always)]
fn tokens([starts, ends, tags]: [&[usize]; 3]) -> impl Iterator<Item = Unpacked> {
    starts.iter().zip(ends).zip(tags).map(|((&start, &end), &tag)| (start, end, tag))
}

#[inline]
fn fits(base: usize, (start, end, tag): Unpacked) -> bool {
    u32::try_from(end - base).is_ok() && u16::try_from((end - start) | tag).is_ok()
}

#[inline(always)]
fn pack(base: usize, (start, end, tag): Unpacked) -> Packed {
    ((start - base) as u64 | ((end - start) as u64) << 32 | (tag as u64) << 48).to_le_bytes()
}

impl<'b> Iter<'b> {
    #[inline]
    fn new(start: usize, packed: &'b [Packed], wide: &'b [(usize, (Unpacked, MatchSpan))]) -> Self {
        let (run, packed) = packed.split_at(wide.first().map_or(packed.len(), |&(run, _)| run));
        Iter { start, run: run.iter(), wide, packed }
    }
}

impl Iterator for Iter<'_> {
    type Item = (Unpacked, MatchSpan);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Some(&[a, b, c, d, e, f, g, h]) = self.run.next() else {
            std::hint::cold_path();
            let (&(_, token), wide) = self.wide.split_first()?;
            *self = Iter::new(self.start, self.packed, wide);
            return Some(token);
        };
        let start = self.start + u32::from_le_bytes([a, b, c, d]) as usize;
        let (length, tag) = (u16::from_le_bytes([e, f]), u16::from_le_bytes([g, h]));
        Some(((start, start + usize::from(length), tag.into()), MatchSpan::default()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.run.len() + self.wide.len() + self.packed.len();
        (left, Some(left))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_pointer_width = "64")]
    fn tokens_come_back_whatever_their_offset_length_and_tag() {
        let far = 7 << 32;
        let batches: [&[Unpacked]; 4] = [
            &[(10, 12, 3), (12, 65_547, 65_535)],
            &[(65_547, 131_083, 4), (131_083, 131_084, 65_536), (131_090, 131_091, 5)],
            &[(131_091, 131_092, 6)],
            &[(131_092, 131_093, 7), (far, far + 1, 8)],
        ];
        let mut buffer = Buffer::default();
        buffer.reset(9);
        for batch in batches {
            let column =
                |field: fn(&Unpacked) -> usize| batch.iter().map(field).collect::<Vec<_>>();
            let (starts, ends, tags) = (column(|it| it.0), column(|it| it.1), column(|it| it.2));
            buffer.extend([&starts, &ends, &tags], *tags.iter().max().unwrap(), Simd::detect(None));
        }
        assert_eq!(
            (buffer.iter().map(|it| it.0).collect(), buffer.iter().size_hint().0),
            (batches.concat(), 8)
        );
        assert_eq!(buffer.wide.len(), 3);
    }
}
