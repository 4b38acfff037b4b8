//! A perfect hash table of keywords, laid out so that generated code can search it without a branch.
//!
//! A lookup makes a [`Key`] of the token, finds the one slot in which that key could be, and compares.

use lexlift_automata::Tag;

/// The most bytes of a keyword in the table.
pub const MAX_KEYWORD_LENGTH: usize = 16;
/// The position of the mode in [`Key::length_and_mode`].
pub const MODE_SHIFT: u32 = 8;

/// A token's text and the mode in which it was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Key {
    /// The text, little-endian and padded with zeros.
    pub text: u128,
    /// The length plus `mode << MODE_SHIFT`. A lookup caps the length at `MAX_KEYWORD_LENGTH + 1`, which
    /// no keyword has.
    pub length_and_mode: u32,
}

/// The keywords of a plan, with their tags.
pub struct KeywordTable {
    /// Whether a token is put in ASCII lower case before it is looked up.
    pub folds_case: bool,
    /// The hash is `(low * factors[0] + high + length_and_mode) * factors[1]` in wrapping arithmetic,
    /// where `low` and `high` are the 64-bit halves of the text.
    pub factors: [u64; 2],
    /// The slot is the top `bits` of the hash, XORed with a displacement if there are any.
    pub bits: u32,
    /// By the next `bits` of the hash. Empty if the hash has no collisions without them.
    pub displacements: Vec<u32>,
    /// The keys and their tags. A vacant slot's key has the length 0, which no token has.
    pub slots: Vec<(Key, Tag)>,
}

impl Key {
    pub(crate) fn empty(mode: usize) -> Key {
        Key { text: 0, length_and_mode: (mode as u32) << MODE_SHIFT }
    }

    pub(crate) fn length(&self) -> usize {
        self.length_and_mode as usize % (1 << MODE_SHIFT)
    }

    pub(crate) fn mode(&self) -> usize {
        self.length_and_mode as usize >> MODE_SHIFT
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        self.text.to_le_bytes()[..self.length()].to_vec()
    }

    pub(crate) fn append(&self, byte: u8) -> Key {
        let placed = u128::from(byte).checked_shl(8 * self.length() as u32).unwrap_or(0);
        Key { text: self.text | placed, length_and_mode: self.length_and_mode + 1 }
    }

    fn hash(&self, [first, second]: [u64; 2]) -> u64 {
        let (low, high) = (self.text as u64, (self.text >> 64) as u64);
        low.wrapping_mul(first)
            .wrapping_add(high)
            .wrapping_add(self.length_and_mode.into())
            .wrapping_mul(second)
    }
}

/// Returns an odd number with well-mixed bits, the same on every run.
pub(crate) fn factor(seed: u64) -> u64 {
    seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23).wrapping_mul(0xD6E8_FEB8_6659_FD93) | 1
}

impl KeywordTable {
    /// Returns `None` without entries, or in the unlikely case that no hash tells them apart.
    ///
    /// A direct table saves a load, so for few entries many factors are tried for one first.
    pub(crate) fn new(entries: &[(Key, Tag)]) -> Option<KeywordTable> {
        let bits = (4 * entries.len()).checked_ilog2()?;
        let factors = || (1..).map(|round: u64| [factor(2 * round), factor(2 * round + 1)]);
        let direct_tries = if entries.len() <= 64 { 2000 } else { 0 };
        let direct = factors()
            .take(direct_tries)
            .find_map(|factors| Self::direct(entries, factors, bits + 1));
        direct.or_else(|| {
            factors().take(32).find_map(|factors| Self::displaced(entries, factors, bits))
        })
    }

    /// Returns the slot, key and tag of each keyword.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, Key, Tag)> {
        let slots = self.slots.iter().enumerate().map(|(slot, &(key, tag))| (slot, key, tag));
        slots.filter(|(_, key, _)| key.length() > 0)
    }

    /// Returns whether any key has more than eight bytes. If none has, a lookup needs only the low half.
    pub fn has_long_keys(&self) -> bool {
        self.slots.iter().any(|(key, _)| key.length() > 8)
    }

    fn direct(entries: &[(Key, Tag)], factors: [u64; 2], bits: u32) -> Option<KeywordTable> {
        let slot = |key: &Key| (key.hash(factors) >> (64 - bits)) as usize;
        let mut taken = vec![false; 1 << bits];
        if entries.iter().any(|(key, _)| std::mem::replace(&mut taken[slot(key)], true)) {
            return None;
        }
        let mut slots = vec![Default::default(); 1 << bits];
        entries.iter().for_each(|entry| slots[slot(&entry.0)] = *entry);
        Some(KeywordTable { folds_case: false, factors, bits, displacements: Vec::new(), slots })
    }

    /// Hash and displace: each bucket takes the first displacement that moves its keys to vacant slots.
    fn displaced(entries: &[(Key, Tag)], factors: [u64; 2], bits: u32) -> Option<KeywordTable> {
        let size = 1_usize << bits;
        let mut buckets: Vec<Vec<(usize, (Key, Tag))>> = vec![Vec::new(); size];
        for &entry in entries {
            let hash = entry.0.hash(factors);
            let (slot, bucket) =
                ((hash >> (64 - bits)) as usize, (hash >> (64 - 2 * bits)) as usize % size);
            if buckets[bucket].iter().any(|&(other, _)| other == slot) {
                return None;
            }
            buckets[bucket].push((slot, entry));
        }
        let mut slots = vec![(Key::default(), Tag::NONE); size];
        let mut displacements = Vec::with_capacity(size);
        for bucket in &buckets {
            let fits =
                |by: &usize| bucket.iter().all(|&(slot, _)| slots[slot ^ by].0.length() == 0);
            let by = (0..size).find(fits)?;
            bucket.iter().for_each(|&(slot, entry)| slots[slot ^ by] = entry);
            displacements.push(by as u32);
        }
        Some(KeywordTable { folds_case: false, factors, bits, displacements, slots })
    }
}
