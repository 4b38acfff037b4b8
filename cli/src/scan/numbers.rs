//! Writes numbers in decimal. The numbers of one field change little from line to line, so all but
//! their last three digits are cached.

use super::buffer::SliceWriter;

/// For each number below 1,000, its three digits.
static PADDED: [[u8; 4]; 1000] = table(false);
/// For each number below 1,000, its digits without leading zeros. The last byte is their count.
static TRIMMED: [[u8; 4]; 1000] = table(true);

const fn table(trim: bool) -> [[u8; 4]; 1000] {
    let mut table = [[0; 4]; 1000];
    let mut number = 0;
    while number < table.len() {
        let (a, b, c) = (digit(number / 100), digit(number / 10), digit(number));
        table[number] = match number {
            0..10 if trim => [c, 0, 0, 1],
            10..100 if trim => [b, c, 0, 2],
            _ => [a, b, c, 3],
        };
        number += 1;
    }
    table
}

const fn digit(number: usize) -> u8 {
    b'0' + (number % 10) as u8
}

/// Writes the successive numbers of one field of output.
#[derive(Default)]
pub struct NumberField {
    /// `number / 1000` for the last number above 999. `text[..length]` holds its digits.
    thousands: u64,
    text: [u8; 24],
    length: usize,
}

impl NumberField {
    #[inline(always)]
    pub fn write(&mut self, writer: &mut SliceWriter<'_>, number: u64) {
        if number < 1000 {
            let digits = &TRIMMED[number as usize];
            return writer.prefix(digits, digits[3].into());
        }
        if number / 1000 != self.thousands {
            self.cache_thousands(number / 1000);
        }
        writer.prefix(&self.text, self.length);
        writer.prefix(&PADDED[(number % 1000) as usize], 3);
    }

    #[cold]
    fn cache_thousands(&mut self, thousands: u64) {
        (self.thousands, self.length) = (thousands, thousands.ilog10() as usize + 1);
        let mut rest = thousands;
        for digit in self.text[..self.length].iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::buffer::OutputBuffer;

    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them() {
        let powers = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        let (mut field, mut buffer) = (NumberField::default(), OutputBuffer::default());
        for number in (0..12_000).chain(powers).chain([5 << 30, u64::MAX, 1001, 7, 1002]) {
            buffer.write(0, |writer| field.write(writer, number));
            assert_eq!(buffer.bytes(), number.to_string().as_bytes());
            buffer.clear();
        }
    }
}
