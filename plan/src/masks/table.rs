//! The table in which generated code looks up an atom without a branch.
//!
//! The atom's first byte chooses a [`Bucket`]. Its key is hashed with that bucket's factor, which gives
//! the one slot that may hold the key. The [`Entry`] is the slot's if it does, and else the bucket's.

use super::classes::RunClasses;
use super::keys::{Atoms, Easy, KeyFinder};
use super::walk::Walker;
use crate::byte_set::ByteSet;
use crate::keyword_table::factor;
use crate::keywords::MIN_WEIGHT;
use lexlift_automata::Tag;
use std::cmp::Reverse;

/// The key of a vacant slot. No atom has it, since only one of a single byte is not ASCII.
pub const VACANT: u64 = u64::MAX;

/// The code tells the sets of [`AtomTable::hard_before`] apart by a bit each.
const MAX_SETS: usize = 32;
/// A larger table would not stay in the first-level cache.
const MAX_BITS: u32 = 11;
const MAX_FACTORS: u64 = 2000;

/// What each atom of a mode is.
pub struct AtomTable {
    /// By first byte.
    pub buckets: Box<[Bucket; 256]>,
    /// The keys with their entries. The number of slots is 0 or a power of two, and a key's slot is the
    /// top bits of its wrapping product with the bucket's factor.
    pub slots: Vec<(u64, Entry)>,
    /// The sets that entries refer to. The first has all bytes.
    pub hard_before: Vec<ByteSet>,
    /// Whether so many atoms are in buckets with keys that hashing each beats a branch on the bucket.
    pub has_common_keys: bool,
}

/// The atoms that start with one byte.
#[derive(Clone, Copy, Default)]
pub struct Bucket {
    /// Whether the key is first ANDed with [`CASE_MASK`](super::CASE_MASK).
    pub folds_case: bool,
    /// The factor of the hash, or 0 if there are no keys.
    pub factor: u64,
    /// The entry for a key that is in no slot.
    pub usual: Entry,
}

/// What an atom is. The default is an atom that is always hard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The tag of its token. It is plain, or skipped for a run of white space.
    pub tag: Tag,
    /// The atom is hard if the byte after it is in this set of [`AtomTable::hard_before`].
    pub hard_before: usize,
}

impl Bucket {
    /// Returns whether any slot has a key with this first byte.
    pub fn has_keys(&self) -> bool {
        self.factor != 0
    }
}

impl AtomTable {
    /// Returns `None` if nearly all names would be hard.
    pub(super) fn new(walker: &Walker<'_>, classes: &RunClasses) -> Option<AtomTable> {
        let mut finder = KeyFinder::new(walker);
        let atoms_of = |first: u8| {
            let lowest = match classes.skipping {
                Some(skipping) if skipping.unless_before.contains(first) => {
                    return Atoms::default();
                }
                Some(_) if classes.spaces.contains(first) => walker.input.first_skipped,
                _ => walker.input.first_plain,
            };
            finder.find(first, classes.run_from(first), lowest).unwrap_or_default()
        };
        let atoms: Vec<Atoms> = (0..=255).map(atoms_of).collect();
        (0..128).find(|&first: &u8| {
            first.is_ascii_alphabetic() && atoms[usize::from(first)].usual.is_some()
        })?;

        let mut hard_before = vec![ByteSet::default().complement()];
        let mut entry = |easy: Option<Easy>| {
            easy.and_then(|easy| intern(easy, &mut hard_before)).unwrap_or_default()
        };
        let buckets = Box::new(std::array::from_fn(|first| {
            let Atoms { folds_case, usual, .. } = atoms[first];
            Bucket { folds_case, factor: 0, usual: entry(usual) }
        }));
        let mut keys =
            |atoms: &Atoms| atoms.by_key.iter().map(|&(key, easy)| (key, entry(easy))).collect();
        let mut keys: Vec<(usize, Vec<(u64, Entry)>)> =
            atoms.iter().map(&mut keys).enumerate().collect();
        keys.retain(|(_, keys)| !keys.is_empty());
        keys.sort_by_key(|(_, keys)| Reverse(keys.len()));
        let mut table =
            AtomTable { buckets, slots: Vec::new(), hard_before, has_common_keys: false };
        table.place(&keys);
        let with_keys = ByteSet::of(|first| {
            table.buckets[usize::from(first)].has_keys() && !classes.spaces.contains(first)
        });
        table.has_common_keys = with_keys.weight() >= MIN_WEIGHT;
        Some(table)
    }

    /// Fills the smallest table in which each bucket finds vacant slots. If there is none, the buckets
    /// that find no room in the largest become hard.
    fn place(&mut self, keys: &[(usize, Vec<(u64, Entry)>)]) {
        let count: usize = keys.iter().map(|(_, keys)| keys.len()).sum();
        let Some(least_bits) = (3 * count).checked_ilog2() else { return };
        for bits in least_bits.min(MAX_BITS)..=MAX_BITS {
            self.slots = vec![(VACANT, Entry::default()); 1 << bits];
            let mut goes_on = |(first, keys): &(usize, Vec<(u64, Entry)>)| {
                match place_bucket(&mut self.slots, keys) {
                    Some(factor) => self.buckets[*first].factor = factor,
                    None if bits == MAX_BITS => self.buckets[*first] = Bucket::default(),
                    None => return false,
                }
                true
            };
            if keys.iter().all(&mut goes_on) {
                return;
            }
        }
    }

    /// Returns how far the product of a key and a factor is shifted right to give its slot.
    pub fn shift(&self) -> u32 {
        u64::BITS - self.slots.len().ilog2()
    }
}

fn intern(Easy { tag, unless_before }: Easy, sets: &mut Vec<ByteSet>) -> Option<Entry> {
    let known = sets.iter().position(|&set| set == unless_before);
    let hard_before = known.or((sets.len() < MAX_SETS).then_some(sets.len()))?;
    sets.extend(known.is_none().then_some(unless_before));
    Some(Entry { tag, hard_before })
}

/// Finds a factor that sends the keys to vacant slots, and puts them there.
fn place_bucket(slots: &mut [(u64, Entry)], keys: &[(u64, Entry)]) -> Option<u64> {
    let shift = u64::BITS - slots.len().ilog2();
    (1..=MAX_FACTORS).map(factor).find(|&factor| {
        let slot_of = |key: u64| (key.wrapping_mul(factor) >> shift) as usize;
        let place = |&&(key, entry): &&(u64, Entry)| {
            let slot = &mut slots[slot_of(key)];
            let is_vacant = slot.0 == VACANT;
            if is_vacant {
                *slot = (key, entry);
            }
            is_vacant
        };
        let placed = keys.iter().take_while(place).count();
        if placed < keys.len() {
            keys[..placed]
                .iter()
                .for_each(|&(key, _)| slots[slot_of(key)] = (VACANT, Entry::default()));
        }
        placed == keys.len()
    })
}
