//! A buffer of output. A line is a dozen tiny pieces, so each is copied at a fixed size, which takes
//! an instruction or two, and the excess is cut off again.

use crate::escape::{self, Style};

const BLOCK: usize = 16;

/// Text that is prepared once and written often.
#[derive(Default)]
pub struct Phrase {
    blocks: Vec<[u8; BLOCK]>,
    length: usize,
}

impl<T: AsRef<str>> From<T> for Phrase {
    fn from(text: T) -> Self {
        let mut bytes = text.as_ref().as_bytes().to_vec();
        let length = bytes.len();
        bytes.resize(length.next_multiple_of(BLOCK), 0);
        Phrase { blocks: bytes.as_chunks().0.to_vec(), length }
    }
}

#[derive(Default)]
pub struct Lines(Vec<u8>);

impl Lines {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Also gives back the memory of a long token.
    pub fn clear(&mut self) {
        self.0.clear();
        self.0.shrink_to(1 << 20);
    }

    #[inline(always)]
    pub fn fixed<const N: usize>(&mut self, bytes: &[u8; N]) {
        self.0.extend_from_slice(bytes);
    }

    #[inline(always)]
    pub fn phrase(&mut self, phrase: &Phrase) {
        let end = self.len() + phrase.length;
        phrase.blocks.iter().for_each(|block| self.fixed(block));
        self.0.truncate(end);
    }

    /// Adds spaces up to the length `end`, which is at most a block ahead, and at least one.
    #[inline(always)]
    pub fn pad_to(&mut self, end: usize) {
        let end = end.max(self.len() + 1);
        self.fixed(&[b' '; BLOCK]);
        self.0.truncate(end);
    }

    #[inline(always)]
    pub fn number(&mut self, number: u64) {
        const EIGHT_DIGITS: u64 = 100_000_000;
        if number >= EIGHT_DIGITS {
            self.long_number(number / EIGHT_DIGITS);
            return self.fixed(&(digits(number % EIGHT_DIGITS) | ZEROS).to_le_bytes());
        }
        let digits = digits(number);
        let leading_zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let end = self.len() + 8 - leading_zeros as usize;
        self.fixed(&((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes());
        self.0.truncate(end);
    }

    #[inline(never)]
    fn long_number(&mut self, number: u64) {
        self.number(number);
    }

    #[inline(always)]
    pub fn escaped(&mut self, text: &[u8], style: Style) {
        match text {
            [byte] if escape::is_plain(*byte, style) => self.0.push(*byte),
            _ => escape::append(&mut self.0, text, style),
        }
    }
}

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The eight decimal digits of `number`, one in each byte and the first in the lowest. Each step
/// halves all groups at once, dividing by a multiplication that is exact for numbers of that size.
#[inline(always)]
fn digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - tens * 10) << 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them() {
        let groups = (0..10_000).flat_map(|group| [group, group * 10_001, group * 10_000 + 9_999]);
        let powers = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        for number in groups.chain(powers).chain([5 << 30, u64::MAX]) {
            let mut lines = Lines::default();
            lines.number(number);
            assert_eq!(lines.bytes(), number.to_string().as_bytes());
        }
    }
}
