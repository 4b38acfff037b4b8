//! Sets of bytes.

/// A set of bytes, as 256 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    /// Returns the set of the bytes for which `contains` holds.
    pub fn of(mut contains: impl FnMut(u8) -> bool) -> ByteSet {
        let mut set = ByteSet::default();
        (0..=255).filter(|&byte| contains(byte)).for_each(|byte| set.insert(byte));
        set
    }

    pub(crate) fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    /// Returns whether `byte` is a member.
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.0 == [0; 4]
    }

    pub(crate) fn complement(self) -> ByteSet {
        ByteSet(self.0.map(|word| !word))
    }

    /// Returns the bytes that are in either set.
    pub fn union(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub(crate) fn intersection(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    /// Returns the members in ascending order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=255).filter(move |&byte| self.contains(byte))
    }

    /// Returns the members as inclusive ranges, in ascending order.
    pub(crate) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// Returns a rough relative frequency of these bytes in source code and data, for ordering tests.
    pub(crate) fn weight(self) -> u32 {
        let weight = |byte: u8| match byte {
            b' ' => 300,
            b'\n' | b'"' => 80,
            b'-' | b'.' | b',' => 50,
            b'a'..=b'z' | b'0'..=b'9' => 40,
            b'A'..=b'Z' | b'\t' | b'\r' => 10,
            b'!'..=b'~' => 20,
            _ => 1,
        };
        self.iter().map(weight).sum()
    }
}
