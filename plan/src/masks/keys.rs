//! Finds out what the atoms with one first byte are: a usual tag, and the texts that differ from it.
//!
//! The *key* of an atom is its first eight bytes, little-endian, ANDed with the [`key_mask`] for its
//! length. No atom of several bytes holds a NUL, so the keys of atoms of up to eight bytes all differ, and
//! differ from those of longer atoms, whose second byte is cleared.

use super::walk::{DEAD, Place, Walker};
use crate::byte_set::ByteSet;
use lexlift_automata::Tag;
use rustc_hash::{FxHashMap, FxHashSet};

/// ANDed with a key, this puts all letters but the first in upper case.
pub const CASE_MASK: u64 = 0xDFDF_DFDF_DFDF_DFFF;

const KEY_BYTES: usize = size_of::<u64>();
/// If the atoms with one first byte reach more places, or have more prefixes that matter, all are hard.
const MAX_PLACES: usize = 1024;
const MAX_PREFIXES: usize = 1024;

/// Returns the bits of the first eight bytes that are part of the key of an atom of this length.
pub fn key_mask(length: usize) -> u64 {
    match length {
        ..KEY_BYTES => (1 << (8 * length)) - 1,
        KEY_BYTES => u64::MAX,
        _ => !0xFF00,
    }
}

/// A token with this tag, unless one of these bytes follows it.
#[derive(Clone, Copy)]
pub(super) struct Easy {
    pub tag: Tag,
    pub unless_before: ByteSet,
}

/// The atoms with one first byte. `None` stands for hard.
#[derive(Default)]
pub(super) struct Atoms {
    pub folds_case: bool,
    pub usual: Option<Easy>,
    pub by_key: Vec<(u64, Option<Easy>)>,
}

/// The places that the atoms with one first byte reach. The first is that after the first byte.
struct Reach {
    places: Vec<Place>,
    /// By place: its successor for each byte of the run, in order.
    successors: Vec<Vec<usize>>,
}

pub(super) struct KeyFinder<'a> {
    walker: &'a Walker<'a>,
    tokens: FxHashMap<Place, Option<Easy>>,
}

impl<'a> KeyFinder<'a> {
    pub fn new(walker: &'a Walker<'a>) -> Self {
        KeyFinder { walker, tokens: FxHashMap::default() }
    }

    /// Describes the atoms that start with `first` and go on with `run`. One with a tag below `lowest`
    /// is hard. Returns `None` if that is too intricate.
    pub fn find(&mut self, first: u8, run: ByteSet, lowest: Tag) -> Option<Atoms> {
        let bytes: Vec<u8> = run.iter().collect();
        let reach = Reach::new(self.walker, first, &bytes)?;
        let token = |&place: &Place| {
            let easy = self.token(place).filter(|easy| easy.tag >= lowest)?;
            // No byte of the run follows an atom. Leaving those out makes fewer distinct sets.
            Some(Easy { unless_before: easy.unless_before.intersection(run.complement()), ..easy })
        };
        let tokens: Vec<Option<Easy>> = reach.places.iter().map(token).collect();
        let tag_at = |place: usize| tokens[place].map(|easy| easy.tag);
        let usual_tag = tag_at(reach.most_entered());
        let usual = tokens.iter().flatten().filter(|easy| Some(easy.tag) == usual_tag).copied();
        let usual = usual.reduce(|all, one| Easy {
            unless_before: all.unless_before.union(one.unless_before),
            ..all
        });
        let matters = reach.leads_to(|place| tag_at(place) != usual_tag);

        let folds_case = reach.ignores_case(&bytes);
        let mask = if folds_case { CASE_MASK } else { u64::MAX };
        let (mut by_key, mut long_keys) = (Vec::new(), FxHashSet::default());
        let (mut prefixes, mut index) = (vec![(u64::from(first), 1, 0)], 0);
        while let Some(&(key, length, place)) = prefixes.get(index) {
            if tag_at(place) != usual_tag {
                by_key.push((key, tokens[place]));
            }
            for (&byte, &to) in bytes.iter().zip(&reach.successors[place]) {
                if !matters[to] || folds_case && byte.is_ascii_lowercase() {
                    continue;
                } else if length < KEY_BYTES {
                    prefixes.push(((key | u64::from(byte) << (8 * length)) & mask, length + 1, to));
                } else if usual.is_some() && long_keys.insert(key & key_mask(length + 1)) {
                    by_key.push((key & key_mask(length + 1), None));
                }
            }
            index += 1;
            if prefixes.len() > MAX_PREFIXES {
                return None;
            }
        }
        Some(Atoms { folds_case: folds_case && !by_key.is_empty(), usual, by_key })
    }

    fn token(&mut self, place: Place) -> Option<Easy> {
        let walker = self.walker;
        *self.tokens.entry(place).or_insert_with(|| {
            let tag = walker.usual_token(place)?;
            let unless_before = walker.not_ending(place, tag);
            // A token that most bytes extend, such as a comment, seldom ends with its atom.
            (unless_before.len() < 224).then_some(Easy { tag, unless_before })
        })
    }
}

impl Reach {
    fn new(walker: &Walker<'_>, first: u8, bytes: &[u8]) -> Option<Reach> {
        let mut places = vec![walker.step(walker.start, first)];
        let mut numbers: FxHashMap<Place, usize> = [(places[0], 0)].into_iter().collect();
        let mut successors = Vec::new();
        while let Some(&from) = places.get(successors.len()) {
            let mut last = (DEAD, usize::MAX);
            let successor = |&byte: &u8| {
                let to = walker.step(from, byte);
                if last.0 != to || last.1 == usize::MAX {
                    let number = numbers.entry(to).or_insert_with(|| {
                        places.push(to);
                        places.len() - 1
                    });
                    last = (to, *number);
                }
                last.1
            };
            successors.push(bytes.iter().map(successor).collect());
            if places.len() > MAX_PLACES {
                return None;
            }
        }
        Some(Reach { places, successors })
    }

    /// Returns the place with the most transitions into it, which is where most texts end.
    fn most_entered(&self) -> usize {
        let mut counts = vec![0; self.places.len()];
        self.successors.iter().flatten().for_each(|&to| counts[to] += 1);
        (0..counts.len()).max_by_key(|&place| counts[place]).unwrap_or(0)
    }

    /// Returns, by place, whether it is or leads to one that is `wanted`.
    fn leads_to(&self, wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut predecessors = vec![Vec::new(); self.places.len()];
        for (from, successors) in self.successors.iter().enumerate() {
            successors.chunk_by(usize::eq).for_each(|same| predecessors[same[0]].push(from));
        }
        let mut leads: Vec<bool> = (0..self.places.len()).map(wanted).collect();
        let mut pending: Vec<usize> = (0..leads.len()).filter(|&place| leads[place]).collect();
        while let Some(place) = pending.pop() {
            let is_new = |&&from: &&usize| !std::mem::replace(&mut leads[from], true);
            pending.extend(predecessors[place].iter().filter(is_new));
        }
        leads
    }

    /// Returns whether the run has letters, and [`CASE_MASK`] makes only such `bytes` equal as have the
    /// same transitions. It must not turn one into NUL either.
    fn ignores_case(&self, bytes: &[u8]) -> bool {
        let is_safe = |(index, &byte): (usize, &u8)| match bytes.binary_search(&(byte ^ 0x20)) {
            Ok(other) => {
                byte.is_ascii_alphabetic()
                    && self.successors.iter().all(|row| row[index] == row[other])
            }
            Err(_) => !byte.is_ascii_alphabetic() && byte != b' ',
        };
        bytes.iter().any(u8::is_ascii_alphabetic) && bytes.iter().enumerate().all(is_safe)
    }
}
