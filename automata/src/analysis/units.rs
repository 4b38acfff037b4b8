//! Picks one representative from each class of characters that no pattern distinguishes.

use crate::pattern::tree::Tree;
use crate::picture::text::readability_rank;
use crate::{Condition, Rule};
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Bytes from 0x80 are numbered from here, above all characters.
const FIRST_HIGH_BYTE: u32 = char::MAX as u32 + 1;
/// How many characters of a range are examined to find a readable one.
const MAX_CANDIDATES: usize = 48;

/// Returns the bytes of each representative, the most readable first. Single non-ASCII bytes are
/// included if the rules work on bytes.
pub(super) fn of(rules: &[Rule], conditions: &[Condition], unicode: bool) -> Vec<Vec<u8>> {
    let mut sets =
        CharSets { deltas: BTreeMap::new(), count: 0, has_bytes: !unicode, has_chars: unicode };
    let mut trees: Vec<&Tree> = rules.iter().flat_map(Rule::patterns).map(|it| &*it.tree).collect();
    while let Some(tree) = trees.pop() {
        sets.add_pattern(&tree.hir);
        trees.extend(tree.look_arounds.iter().map(|look| &*look.tree));
    }
    conditions.iter().for_each(|condition| sets.add_condition(condition));
    if sets.has_bytes && sets.has_chars {
        // A byte rule may then match part of a character, so every high byte needs its own unit.
        (0x80..=0xFF).for_each(|byte| sets.add_bytes([byte]));
    }
    let mut units = sets.representatives();
    units.sort_by_cached_key(|unit| (readability_rank(unit), unit.clone()));
    units
}

/// Partitions characters by the sets that contain them. Each set has a pseudo-random weight, so
/// characters in the same sets have the same sum of weights, and others almost surely do not.
struct CharSets {
    /// The change in the sum at each character where it changes.
    deltas: BTreeMap<u32, u64>,
    count: u64,
    has_bytes: bool,
    has_chars: bool,
}

impl CharSets {
    fn add_pattern(&mut self, hir: &Hir) {
        let mut pending = vec![hir];
        while let Some(hir) = pending.pop() {
            match hir.kind() {
                HirKind::Class(class) => self.add_class(class),
                HirKind::Literal(literal) => {
                    self.has_bytes |= !hir.properties().is_utf8();
                    literal.0.iter().for_each(|&byte| self.add_bytes([byte]));
                    let text = String::from_utf8_lossy(&literal.0);
                    let wide = text.chars().filter(|c| !c.is_ascii());
                    wide.for_each(|c| self.add([(c.into(), c.into())]));
                }
                kind => pending.extend(kind.subs()),
            }
        }
    }

    fn add_class(&mut self, class: &Class) {
        match class {
            Class::Unicode(class) => {
                self.has_chars |= !class.is_ascii();
                self.add(class.iter().map(|range| (range.start().into(), range.end().into())));
            }
            Class::Bytes(class) => {
                self.has_bytes |= !class.is_ascii();
                self.add_bytes(class.iter().flat_map(|range| range.start()..=range.end()));
            }
        }
    }

    fn add_condition(&mut self, condition: &Condition) {
        for answer in [Some(true), None] {
            self.add_bytes((0..=0xFF).filter(|&byte| condition.given_byte(byte) == answer));
        }
        self.has_chars |= !condition.chars.is_empty();
        self.add(condition.chars.iter().map(|&(low, high)| (low.into(), high.into())));
    }

    fn add_bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let number = |byte: u8| match byte.checked_sub(0x80) {
            Some(high) => FIRST_HIGH_BYTE + u32::from(high),
            None => byte.into(),
        };
        self.add(bytes.into_iter().map(|byte| (number(byte), number(byte))));
    }

    fn add(&mut self, ranges: impl IntoIterator<Item = (u32, u32)>) {
        self.count += 1;
        let mut hasher = DefaultHasher::new();
        self.count.hash(&mut hasher);
        let weight = hasher.finish();
        for (low, high) in ranges {
            for (at, change) in [(low, weight), (high + 1, weight.wrapping_neg())] {
                let delta = self.deltas.entry(at).or_default();
                *delta = delta.wrapping_add(change);
            }
        }
    }

    fn representatives(mut self) -> Vec<Vec<u8>> {
        // Cut so that every ASCII character is a candidate, and the range after the surrogates has
        // its own start.
        for cut in (0..=0x80).chain([0xE000, FIRST_HIGH_BYTE, FIRST_HIGH_BYTE + 0x80]) {
            self.deltas.entry(cut).or_default();
        }
        let mut best: FxHashMap<u64, Vec<u8>> = FxHashMap::default();
        let mut sum = 0_u64;
        for ((&low, &delta), &end) in self.deltas.iter().zip(self.deltas.keys().skip(1)) {
            sum = sum.wrapping_add(delta);
            let candidates = (low..end).take(MAX_CANDIDATES).filter_map(|at| self.text(at));
            let known = best.remove(&sum).into_iter();
            best.extend(
                known
                    .chain(candidates)
                    .min_by_key(|unit| readability_rank(unit))
                    .map(|unit| (sum, unit)),
            );
        }
        best.into_values().collect()
    }

    fn text(&self, number: u32) -> Option<Vec<u8>> {
        match number.checked_sub(FIRST_HIGH_BYTE) {
            Some(high) => self.has_bytes.then(|| vec![0x80 + high as u8]),
            None => char::from_u32(number)
                .filter(|c| c.is_ascii() || self.has_chars)
                .map(|c| c.to_string().into_bytes()),
        }
    }
}
