//! A perfect hash table of short words, laid out for generated code to search without a branch.

use lexlift_automata::Tag;

pub const LONGEST_WORD: usize = 16;
/// A word's context is its length, or one more than the longest, plus its mode shifted by this.
pub const MODE_SHIFT: u32 = 8;

/// The text of a token, padded with zeros, and the mode that it was read in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    pub text: u128,
    pub context: u32,
}

pub struct WordTable {
    /// Whether a token is put in ASCII lower case before it is looked up.
    pub folds_case: bool,
    /// The hash is `(low half * first + high half + context) * second`.
    pub factors: [u64; 2],
    /// The top `bits` of the hash choose a slot, to be XORed with a displacement.
    pub bits: u32,
    /// Chosen by the next `bits`. Empty if none is needed.
    pub displacements: Vec<u32>,
    /// Each word with its tag. No token has the length of a vacant slot's word.
    pub slots: Vec<(Word, Tag)>,
}

impl Word {
    pub fn empty(mode: usize) -> Word {
        Word { text: 0, context: (mode as u32) << MODE_SHIFT }
    }

    pub fn len(&self) -> usize {
        self.context as usize % (1 << MODE_SHIFT)
    }

    pub fn then(&self, byte: u8) -> Word {
        let placed = u128::from(byte).checked_shl(8 * self.len() as u32).unwrap_or(0);
        Word { text: self.text | placed, context: self.context + 1 }
    }

    fn hash(&self, [first, second]: [u64; 2]) -> u64 {
        let (low, high) = (self.text as u64, (self.text >> 64) as u64);
        low.wrapping_mul(first)
            .wrapping_add(high)
            .wrapping_add(self.context.into())
            .wrapping_mul(second)
    }
}

impl WordTable {
    /// `None` without words, or in the unlikely case that no hash tells them apart.
    pub fn new(words: &[(Word, Tag)]) -> Option<WordTable> {
        let bits = (4 * words.len()).checked_ilog2()?;
        let factor = |seed: u64| {
            seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .rotate_left(23)
                .wrapping_mul(0xD6E8_FEB8_6659_FD93)
                | 1
        };
        let factors = || (1..).map(|round: u64| [factor(2 * round), factor(2 * round + 1)]);
        let lucky_rounds = if words.len() <= 64 { 2000 } else { 0 };
        let direct =
            factors().take(lucky_rounds).find_map(|factors| Self::direct(words, factors, bits + 1));
        direct.or_else(|| {
            factors().take(32).find_map(|factors| Self::displaced(words, factors, bits))
        })
    }

    /// Whether any word has more than eight bytes.
    pub fn has_long_words(&self) -> bool {
        self.slots.iter().any(|(word, _)| word.len() > 8)
    }

    fn direct(words: &[(Word, Tag)], factors: [u64; 2], bits: u32) -> Option<WordTable> {
        let slot = |word: &Word| (word.hash(factors) >> (64 - bits)) as usize;
        let mut taken = vec![false; 1 << bits];
        if words.iter().any(|(word, _)| std::mem::replace(&mut taken[slot(word)], true)) {
            return None;
        }
        let mut slots = vec![Default::default(); 1 << bits];
        words.iter().for_each(|entry| slots[slot(&entry.0)] = *entry);
        Some(WordTable { folds_case: false, factors, bits, displacements: Vec::new(), slots })
    }

    fn displaced(words: &[(Word, Tag)], factors: [u64; 2], bits: u32) -> Option<WordTable> {
        let size = 1_usize << bits;
        let mut buckets: Vec<Vec<(usize, (Word, Tag))>> = vec![Vec::new(); size];
        for &entry in words {
            let hash = entry.0.hash(factors);
            let (slot, bucket) =
                ((hash >> (64 - bits)) as usize, (hash >> (64 - 2 * bits)) as usize % size);
            if buckets[bucket].iter().any(|&(other, _)| other == slot) {
                return None;
            }
            buckets[bucket].push((slot, entry));
        }
        let mut slots = vec![(Word::default(), Tag::NONE); size];
        let mut displacements = Vec::with_capacity(size);
        for bucket in &buckets {
            let fits = |by: &usize| bucket.iter().all(|&(slot, _)| slots[slot ^ by].0.len() == 0);
            let by = (0..size).find(fits)?;
            bucket.iter().for_each(|&(slot, entry)| slots[slot ^ by] = entry);
            displacements.push(by as u32);
        }
        Some(WordTable { folds_case: false, factors, bits, displacements, slots })
    }
}
