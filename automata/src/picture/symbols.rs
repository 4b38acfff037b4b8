//! Sets of characters or bytes, formatted in the syntax of a pattern.

use super::escape::readability_rank;
use regex_syntax::hir::{Class, HirKind};
use std::{fmt, sync::LazyLock};

/// The number of surrogate code points.
const SURROGATES: u32 = 0x800;
const LAST_CHAR: u32 = char::MAX as u32 - SURROGATES;
/// A class with more ranges is truncated.
const MAX_RANGES: usize = 24;

type Ranges = Vec<(u32, u32)>;

/// The named classes that may abbreviate a long list of ranges, in order of preference.
static NAMED: LazyLock<Vec<(&str, Ranges)>> = LazyLock::new(|| {
    let names = r"\w \d \s \p{L} \p{N} \p{Lu} \p{Ll} \p{Alphabetic} \p{XID_Start} \p{XID_Continue}
        \p{ID_Start} \p{ID_Continue} \p{L}\p{N} \p{L}\d \w\s";
    let ranges_of = |name: &str| match regex_syntax::parse(&format!("[{name}]")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(Symbols::chars(class.iter().map(|range| (range.start(), range.end()))).ranges)
        }
        _ => None,
    };
    names.split_whitespace().filter_map(|name| Some((name, ranges_of(name)?))).collect()
});

/// A set of characters, or of bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbols {
    /// Sorted, and neither overlapping nor adjacent. Characters are numbered without the gap of the
    /// surrogates.
    ranges: Ranges,
    are_chars: bool,
}

impl Symbols {
    pub(crate) fn chars(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let number = |c: char| c as u32 - if c > '\u{D7FF}' { SURROGATES } else { 0 };
        let ranges = ranges.into_iter().map(|(low, high)| (number(low), number(high)));
        Symbols { ranges: normalize(ranges.collect()), are_chars: true }
    }

    pub(crate) fn bytes(ranges: impl IntoIterator<Item = (u8, u8)>) -> Self {
        let ranges = ranges.into_iter().map(|(low, high)| (low.into(), high.into()));
        Symbols { ranges: normalize(ranges.collect()), are_chars: false }
    }

    /// Returns the union of `sets`, or `None` if there are none. They must be all of characters or
    /// all of bytes.
    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Symbols>) -> Option<Symbols> {
        let mut sets = sets.into_iter().peekable();
        let are_chars = sets.peek()?.are_chars;
        let ranges = sets.flat_map(|set| set.ranges.iter().copied()).collect();
        Some(Symbols { ranges: normalize(ranges), are_chars })
    }

    /// Returns the number of ASCII characters in the set.
    pub fn ascii_count(&self) -> u32 {
        self.ranges.iter().map(|&(low, high)| (high + 1).min(0x80).saturating_sub(low)).sum()
    }

    /// Returns the bytes of the most readable member.
    pub fn sample(&self) -> Vec<u8> {
        let members = self.ranges.iter().flat_map(|&(low, high)| low..=high).take(0x100);
        let texts = members.map(|member| match self.are_chars {
            true => character(member).to_string().into_bytes(),
            false => vec![member as u8],
        });
        texts.min_by_key(|text| readability_rank(text)).unwrap_or_default()
    }

    fn last(&self) -> u32 {
        if self.are_chars { LAST_CHAR } else { 0xFF }
    }

    /// Formats `ranges` as the inside of a bracketed class, with a named class if that takes fewer
    /// items. Returns the number of items and the text.
    fn format_members(&self, ranges: &[(u32, u32)]) -> (usize, String) {
        let plain = (ranges.len(), self.format_ranges(ranges));
        if ranges.iter().filter(|range| self.are_chars && range.1 >= 0x80).count() < 4 {
            return plain;
        }
        let by_name = NAMED.iter().map(|(name, named)| {
            let (added, subtracted) = (difference(ranges, named), difference(named, ranges));
            let minus = if subtracted.is_empty() { "" } else { "--" };
            let text = format!(
                "{name}{}{minus}{}",
                self.format_ranges(&added),
                self.format_ranges(&subtracted)
            );
            (1 + added.len() + subtracted.len(), text)
        });
        by_name.fold(plain, |best, other| if other.0 < best.0 { other } else { best })
    }

    fn format_ranges(&self, ranges: &[(u32, u32)]) -> String {
        let member = |member: u32| match self.symbol(member) {
            special if r"\[]^-".contains(&special) => format!("\\{special}"),
            plain => plain,
        };
        let range = |&(low, high): &(u32, u32)| match high - low {
            0 => member(low),
            1 => member(low) + &member(high),
            _ => format!("{}-{}", member(low), member(high)),
        };
        let rest = (ranges.len() > MAX_RANGES).then(|| "…".to_owned());
        ranges.iter().take(MAX_RANGES).map(range).chain(rest).collect()
    }

    fn symbol(&self, member: u32) -> String {
        match character(member) {
            c @ ('\t' | '\n' | '\r') => c.escape_debug().to_string(),
            c @ ' '..='~' => c.to_string(),
            c if c.is_ascii() || !self.are_chars => format!("\\x{member:02X}"),
            c if c.escape_debug().len() == 1 => c.to_string(),
            c => format!("\\u{{{:X}}}", c as u32),
        }
    }

    /// Returns the single member, if there is just one and it is visible without brackets.
    pub fn only(&self) -> Option<String> {
        match self.ranges[..] {
            [(low, high)] if low == high && low != u32::from(b' ') => Some(self.symbol(low)),
            _ => None,
        }
    }
}

impl fmt::Display for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let complement = difference(&[(0, self.last())], &self.ranges);
        if complement.is_empty() {
            return f.write_str(if self.are_chars { "any character" } else { "any byte" });
        }
        if let Some(only) = self.only() {
            return f.write_str(&only);
        }
        let (positive, negated) =
            (self.format_members(&self.ranges), self.format_members(&complement));
        if (negated.0, negated.1.len()) < (positive.0, positive.1.len()) {
            write!(f, "[^{}]", negated.1)
        } else {
            write!(f, "[{}]", positive.1)
        }
    }
}

fn character(number: u32) -> char {
    let gap = if number >= 0xD800 { SURROGATES } else { 0 };
    char::from_u32(number + gap).unwrap_or(char::MAX)
}

/// Sorts `ranges`, and merges those that overlap or are adjacent.
fn normalize(mut ranges: Ranges) -> Ranges {
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    ranges
}

fn difference(ranges: &[(u32, u32)], removed: &[(u32, u32)]) -> Ranges {
    let mut left = Vec::new();
    for &(mut low, high) in ranges {
        let later = &removed[removed.partition_point(|gap| gap.1 < low)..];
        for gap in later.iter().take_while(|gap| gap.0 <= high) {
            left.extend((low < gap.0).then(|| (low, gap.0 - 1)));
            low = gap.1 + 1;
        }
        left.extend((low <= high).then_some((low, high)));
    }
    left
}
