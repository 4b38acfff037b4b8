//! Writes random matches of patterns.

use super::rng::ByteRng;
use crate::reference::syntax::{Group, Pattern};
use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};
use std::collections::BTreeMap;

/// Text to insert between matches: line ends, non-ASCII characters, invalid UTF-8 and the like.
const JUNK: &[&[u8]] = &[
    b" ",
    b"\n",
    b"a",
    b"b",
    b"\r\n",
    b"\r",
    b"\0",
    b"\x7F",
    b"\xC3\xA9",
    b"\xE2\x84\xAA",
    b"\xF0\x9D\x84\x9E",
    b"\xC3",
    b"\x80",
    b"\xFF",
    b"\xE2\x82",
    b"\xED\xA0\x80",
    b"\xC0\xAF",
];
/// Repeat counts for long loops. They lie near the widths of vectors and the sizes of windows.
const LOOP_LENGTHS: &[usize] = &[6, 14, 14, 30, 30, 46, 62, 126, 254, 600];

/// Appends random matches of patterns to `text`.
pub(super) struct Sampler<'d, 'a> {
    pub rng: &'d mut ByteRng<'a>,
    pub text: Vec<u8>,
    long_loop_odds: usize,
    /// How many more optional iterations the loops of the current match may take.
    repeat_budget: usize,
    match_start: usize,
    /// The text of each named group of the current match.
    captures: BTreeMap<String, Vec<u8>>,
    /// Text that a look-ahead is to find, with its offset.
    ahead: Option<(usize, Vec<u8>)>,
    is_in_closer: bool,
}

impl<'d, 'a> Sampler<'d, 'a> {
    pub fn new(rng: &'d mut ByteRng<'a>, long_loop_odds: usize) -> Self {
        Sampler {
            rng,
            text: Vec::new(),
            long_loop_odds,
            repeat_budget: 0,
            match_start: 0,
            captures: BTreeMap::new(),
            ahead: None,
            is_in_closer: false,
        }
    }

    pub fn start_match(&mut self, repeat_budget: usize) {
        (self.repeat_budget, self.match_start) = (repeat_budget, self.text.len());
        self.captures.clear();
    }

    pub fn write_match(&mut self, pattern: &Pattern) {
        self.write(pattern, &pattern.hir);
        if let Some((start, wanted)) = self.ahead.take() {
            let length = self.text.len();
            self.text.splice(start.min(length)..(start + wanted.len()).min(length), wanted);
        }
    }

    /// Writes a body that holds near misses of `closer`, and nearly always the closer itself.
    pub fn write_until(&mut self, closer: &Pattern) {
        self.is_in_closer = true;
        for _ in 0..self.rng.range(0..=3) {
            let mut part = self.sample(closer, &closer.hir);
            match self.rng.range(0..=5) {
                0 => part.truncate(part.len().saturating_sub(1)),
                1 => part = part.split_off(part.len().min(1)),
                2 => part.iter_mut().filter(|b| b.is_ascii_alphabetic()).for_each(|b| *b ^= 32),
                3 => part.retain(|&byte| byte != b'\n'),
                4 => part = self.rng.choose(JUNK).to_vec(),
                _ => {
                    let times = self.repeat_budget.min(*self.rng.choose(LOOP_LENGTHS));
                    part = self.rng.choose(JUNK).repeat(times);
                }
            }
            self.text.extend(part);
        }
        // An opener that is never closed makes the rest of the input one error, which tests little.
        if !self.rng.one_in(50) {
            self.write_match(closer);
        }
        self.is_in_closer = false;
    }

    /// Returns a match of `hir`, without appending it.
    fn sample(&mut self, pattern: &Pattern, hir: &Hir) -> Vec<u8> {
        let (text, ahead) = (std::mem::take(&mut self.text), self.ahead.take());
        self.write(pattern, hir);
        self.ahead = ahead;
        std::mem::replace(&mut self.text, text)
    }

    fn write(&mut self, pattern: &Pattern, hir: &Hir) {
        match hir.kind() {
            HirKind::Look(Look::StartLF | Look::EndLF) if self.is_in_closer => {
                self.text.push(b'\n')
            }
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.extend(&literal.0),
            HirKind::Class(class) => self.write_member(class),
            HirKind::Repetition(repeat) => self.write_repeat(pattern, repeat),
            HirKind::Capture(group) => match pattern.groups.get(&group.index) {
                None => self.write(pattern, &group.sub),
                Some(meaning) => self.write_group(pattern, meaning, &group.sub),
            },
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(pattern, part)),
            HirKind::Alternation(branches) => {
                let branch = self.rng.choose(branches);
                self.write(pattern, branch);
            }
        }
    }

    fn write_group(&mut self, pattern: &Pattern, group: &Group, hir: &Hir) {
        let start = self.text.len();
        match *group {
            Group::Named(ref name) => {
                self.write(pattern, hir);
                self.captures
                    .insert(name.clone(), self.text.get(start..).unwrap_or_default().to_vec());
            }
            Group::Backreference(ref name) => {
                self.text.extend(self.captures.get(name).into_iter().flatten());
            }
            // Three times in four, the text is left to chance or made to satisfy the look-around.
            Group::LookAround { negated, .. } if negated != self.rng.one_in(4) => {}
            Group::LookAround { behind: false, .. } => {
                self.ahead = Some((start, self.sample(pattern, hir)));
            }
            Group::LookAround { behind: true, .. } => {
                let wanted = self.sample(pattern, hir);
                // Inside a match the context replaces text, and before a match it is added.
                let kept = start.saturating_sub(wanted.len()).max(self.match_start.min(start));
                self.text.splice(kept.., wanted);
            }
        }
    }

    fn write_repeat(&mut self, pattern: &Pattern, repeat: &Repetition) {
        let loop_length =
            if self.rng.one_in(self.long_loop_odds) { *self.rng.choose(LOOP_LENGTHS) } else { 0 };
        let max_extra = repeat.max.map_or(usize::MAX, |max| (max - repeat.min) as usize);
        let extra = (loop_length + self.rng.range(0..=4)).min(max_extra).min(self.repeat_budget);
        self.repeat_budget -= extra;
        (0..repeat.min as usize + extra).for_each(|_| self.write(pattern, &repeat.sub));
    }

    fn write_member(&mut self, class: &Class) {
        match class {
            Class::Bytes(class) if !class.ranges().is_empty() => {
                let range = self.rng.choose(class.ranges());
                let byte = self.code_in_range(range.start().into(), range.end().into());
                self.text.push(byte as u8);
            }
            Class::Unicode(class) if !class.ranges().is_empty() => {
                let range = self.rng.choose(class.ranges());
                let code = self.code_in_range(range.start() as usize, range.end() as usize);
                let member = char::from_u32(code as u32).unwrap_or(range.start());
                self.text.extend(member.encode_utf8(&mut [0; 4]).bytes());
            }
            _ => {}
        }
    }

    /// Returns a code in `low..=high`. It favours the ends of the range, and ASCII, for which loops
    /// have their fast paths.
    fn code_in_range(&mut self, low: usize, high: usize) -> usize {
        match self.rng.range(0..=31) {
            0..=7 => low,
            8 => high,
            9 => self.rng.range(low..=high),
            10..=15 => high.min(low.max(0x7F)),
            16..=23 => (usize::from(b'a') + self.rng.range(0..=2)).clamp(low, high),
            _ => self.rng.range(low..=high.min(low.max(0x7F))),
        }
    }

    /// Deletes or changes a byte near the end of `text`, or appends bytes that may match no rule.
    pub fn corrupt(&mut self) {
        let at = self.text.len().saturating_sub(self.rng.range(1..=20));
        match (self.rng.range(0..=6), self.text.get_mut(at)) {
            (3, _) => drop(self.text.pop()),
            (4, Some(byte)) => *byte = byte.wrapping_add(*self.rng.choose(&[1, 255, 128, 32])),
            (5, _) => self.text.push(self.rng.range(0..=255) as u8),
            (6, _) => {
                let times = self.rng.range(1..=40).min(self.repeat_budget);
                self.text.extend(self.rng.choose(JUNK).repeat(times));
            }
            _ => self.text.extend(*self.rng.choose(JUNK)),
        }
    }
}
