//! Random inputs, written from the rules so that most of the text matches.

use super::rng::Dice;
use crate::Grammar;
use crate::reference::syntax;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// Text that upsets rules: line ends, other scripts, and broken UTF-8.
const STRAYS: &[&[u8]] = &[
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
/// Loops run for about these lengths, which lie around vector widths and windows.
const RUNS: &[usize] = &[6, 14, 14, 30, 30, 46, 62, 126, 254, 600];
/// Inputs longer than this are put together from what has been written already.
const FRESH_BYTES: usize = 2000;

pub(super) struct Writer<'g> {
    grammar: &'g Grammar,
    /// Each rule's pattern, and its `followed_by`.
    patterns: Vec<[Hir; 2]>,
}

impl<'g> Writer<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let patterns = grammar.rules.iter().map(|rule| {
            let tail = rule.followed_by.as_deref().unwrap_or_default();
            [syntax::head(grammar, rule), syntax::parse(grammar, rule, tail)]
        });
        Writer { grammar, patterns: patterns.collect() }
    }

    /// About `length` bytes: matches of live rules, some cut short, with strays between them.
    pub fn input(&self, dice: &mut Dice<'_>, mode: &str, length: usize) -> Vec<u8> {
        let (stray_odds, run_odds) = (*dice.pick(&[8, 3, 50, 250]), *dice.pick(&[10, 3, 100]));
        let mut pen = Pen { dice, text: Vec::new(), run_odds, room: 0 };
        let mut modes = vec![mode];
        for _ in 0..length {
            if pen.text.len() >= length.min(FRESH_BYTES) || pen.dice.is_exhausted() {
                break;
            }
            let index = self.live_rule(pen.dice, modes[modes.len() - 1]);
            self.grammar.rules[index].change_mode(&mut modes);
            pen.room = length.min(700);
            self.patterns[index].iter().for_each(|hir| pen.write(hir));
            if pen.dice.one_in(stray_odds) {
                pen.upset();
            }
        }
        let fresh = pen.text.len();
        while length > FRESH_BYTES && fresh > 0 && pen.text.len() < length {
            pen.text.extend_from_within(pen.dice.roll(0..=fresh - 1)..fresh);
        }
        pen.text
    }

    fn live_rule(&self, dice: &mut Dice<'_>, mode: &str) -> usize {
        let rules = &self.grammar.rules;
        let first = dice.roll(0..=rules.len() - 1);
        (first..rules.len()).chain(0..first).find(|&i| rules[i].is_live_in(mode)).unwrap_or(first)
    }
}

struct Pen<'d, 'a> {
    dice: &'d mut Dice<'a>,
    text: Vec<u8>,
    run_odds: usize,
    /// The optional turns that the loops of this match may still take.
    room: usize,
}

impl Pen<'_, '_> {
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.extend(&literal.0),
            HirKind::Class(class) => self.write_member(class),
            HirKind::Repetition(repeat) => self.write_repeat(repeat),
            HirKind::Capture(group) => self.write(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(branches) => {
                let branch = self.dice.pick(branches);
                self.write(branch);
            }
        }
    }

    fn write_repeat(&mut self, repeat: &Repetition) {
        let run = if self.dice.one_in(self.run_odds) { *self.dice.pick(RUNS) } else { 0 };
        let most = repeat.max.map_or(usize::MAX, |max| (max - repeat.min) as usize);
        let extra = (run + self.dice.roll(0..=4)).min(most).min(self.room);
        self.room -= extra;
        (0..repeat.min as usize + extra).for_each(|_| self.write(&repeat.sub));
    }

    fn write_member(&mut self, class: &Class) {
        match class {
            Class::Bytes(class) if !class.ranges().is_empty() => {
                let range = self.dice.pick(class.ranges());
                let byte = self.between(range.start().into(), range.end().into());
                self.text.push(byte as u8);
            }
            Class::Unicode(class) if !class.ranges().is_empty() => {
                let range = self.dice.pick(class.ranges());
                let code = self.between(range.start() as usize, range.end() as usize);
                let member = char::from_u32(code as u32).unwrap_or(range.start());
                self.text.extend(member.encode_utf8(&mut [0; 4]).bytes());
            }
            _ => {}
        }
    }

    /// Favours the ends of a range, and ASCII, as loops run fastest there.
    fn between(&mut self, low: usize, high: usize) -> usize {
        match self.dice.roll(0..=31) {
            0..=7 => low,
            8 => high,
            9 => self.dice.roll(low..=high),
            10..=15 => high.min(low.max(0x7F)),
            16..=23 => (usize::from(b'a') + self.dice.roll(0..=2)).clamp(low, high),
            _ => self.dice.roll(low..=high.min(low.max(0x7F))),
        }
    }

    /// Spoils the last match, or adds what may be no match at all.
    fn upset(&mut self) {
        let back = self.text.len().saturating_sub(self.dice.roll(1..=20));
        match (self.dice.roll(0..=6), self.text.get_mut(back)) {
            (3, _) => drop(self.text.pop()),
            (4, Some(byte)) => *byte = byte.wrapping_add(*self.dice.pick(&[1, 255, 128, 32])),
            (5, _) => self.text.push(self.dice.roll(0..=255) as u8),
            (6, _) => {
                let times = self.dice.roll(1..=40).min(self.room);
                self.text.extend(self.dice.pick(STRAYS).repeat(times));
            }
            _ => self.text.extend(*self.dice.pick(STRAYS)),
        }
    }
}
