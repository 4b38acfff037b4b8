//! Random inputs, generated from the rules so that most of the text matches.

use super::rng::ByteRng;
use crate::Grammar;
use crate::reference::syntax;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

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
/// Beyond this length, an input is extended with copies of its own text.
const MAX_GENERATED: usize = 2000;

pub(super) struct InputGenerator<'g> {
    grammar: &'g Grammar,
    /// Each rule's pattern, and its `followed_by`.
    patterns: Vec<[Hir; 2]>,
}

impl<'g> InputGenerator<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let patterns = grammar.rules.iter().map(|rule| {
            let tail = rule.followed_by.as_deref().unwrap_or_default();
            [syntax::head(grammar, rule), syntax::parse(grammar, rule, tail)]
        });
        InputGenerator { grammar, patterns: patterns.collect() }
    }

    /// Returns about `length` bytes: matches of the rules active in each mode, some of them
    /// corrupted or followed by junk.
    pub fn generate(&self, rng: &mut ByteRng<'_>, mode: &str, length: usize) -> Vec<u8> {
        let (corrupt_odds, long_loop_odds) =
            (*rng.choose(&[8, 3, 50, 250]), *rng.choose(&[10, 3, 100]));
        let mut sampler = Sampler { rng, text: Vec::new(), long_loop_odds, repeat_budget: 0 };
        let mut modes = vec![mode];
        for _ in 0..length {
            if sampler.text.len() >= length.min(MAX_GENERATED) || sampler.rng.is_exhausted() {
                break;
            }
            let index = self.active_rule(sampler.rng, modes[modes.len() - 1]);
            self.grammar.rules[index].change_mode(&mut modes);
            sampler.repeat_budget = length.min(700);
            self.patterns[index].iter().for_each(|hir| sampler.write(hir));
            if sampler.rng.one_in(corrupt_odds) {
                sampler.corrupt();
            }
        }
        let generated = sampler.text.len();
        while length > MAX_GENERATED && generated > 0 && sampler.text.len() < length {
            sampler.text.extend_from_within(sampler.rng.range(0..=generated - 1)..generated);
        }
        sampler.text
    }

    fn active_rule(&self, rng: &mut ByteRng<'_>, mode: &str) -> usize {
        let rules = &self.grammar.rules;
        let first = rng.range(0..=rules.len() - 1);
        (first..rules.len()).chain(0..first).find(|&i| rules[i].is_active_in(mode)).unwrap_or(first)
    }
}

/// Appends random matches of patterns to `text`.
struct Sampler<'d, 'a> {
    rng: &'d mut ByteRng<'a>,
    text: Vec<u8>,
    long_loop_odds: usize,
    /// How many more optional iterations the loops of the current match may take.
    repeat_budget: usize,
}

impl Sampler<'_, '_> {
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.extend(&literal.0),
            HirKind::Class(class) => self.write_member(class),
            HirKind::Repetition(repeat) => self.write_repeat(repeat),
            HirKind::Capture(group) => self.write(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(branches) => {
                let branch = self.rng.choose(branches);
                self.write(branch);
            }
        }
    }

    fn write_repeat(&mut self, repeat: &Repetition) {
        let loop_length =
            if self.rng.one_in(self.long_loop_odds) { *self.rng.choose(LOOP_LENGTHS) } else { 0 };
        let max_extra = repeat.max.map_or(usize::MAX, |max| (max - repeat.min) as usize);
        let extra = (loop_length + self.rng.range(0..=4)).min(max_extra).min(self.repeat_budget);
        self.repeat_budget -= extra;
        (0..repeat.min as usize + extra).for_each(|_| self.write(&repeat.sub));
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
    fn corrupt(&mut self) {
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
