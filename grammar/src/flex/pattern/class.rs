//! Character classes, as sets of bytes.

use super::escape;
use crate::error::Error;
use crate::flex::input::Input;
use crate::flex::text::{is_blank, lossy_text};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ByteSet([u128; 2]);

impl ByteSet {
    fn of(predicate: impl Fn(u8) -> bool) -> Self {
        let mut set = ByteSet::default();
        (0..=u8::MAX).filter(|&byte| predicate(byte)).for_each(|byte| set.add(byte));
        set
    }

    fn add(&mut self, byte: u8) {
        self.0[usize::from(byte / 128)] |= 1 << (byte % 128);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub fn len(self) -> u32 {
        self.0.iter().map(|half| half.count_ones()).sum()
    }

    pub fn complement(self) -> Self {
        ByteSet(self.0.map(|half| !half))
    }

    pub fn union(self, other: Self) -> Self {
        ByteSet([0, 1].map(|half| self.0[half] | other.0[half]))
    }

    pub fn difference(self, other: Self) -> Self {
        self.complement().union(other).complement()
    }

    /// Returns whether the set holds each letter in both cases or in neither.
    pub fn is_caseless(self) -> bool {
        (b'a'..=b'z').all(|letter| self.contains(letter) == self.contains(other_case(letter)))
    }
}

fn other_case(letter: u8) -> u8 {
    letter ^ 0x20
}

/// Reads a class, from after its `[`.
pub(super) fn read(input: &mut Input<'_>, ignore_case: bool) -> Result<ByteSet, Error> {
    let is_negated = input.eat("^");
    let mut set = ByteSet::default();
    let mut is_first = true;
    while is_first || !input.eat("]") {
        if let Some(posix_class) = posix_class(input, ignore_case)? {
            set = set.union(posix_class);
        } else {
            let low = member(input, is_first)?;
            let is_range = at_range_dash(input) && input.eat("-");
            let high = if is_range { member(input, false)? } else { low };
            if low > high {
                return Err(input.error("a range in this class runs backwards"));
            }
            (low..=high).for_each(|byte| set.add(byte));
            // A range is folded only if both ends are letters of one case. With mixed cases, the
            // range below is empty.
            if ignore_case && low.is_ascii_alphabetic() && high.is_ascii_alphabetic() {
                (other_case(low)..=other_case(high)).for_each(|byte| set.add(byte));
            }
        }
        is_first = false;
    }
    Ok(if is_negated { set.complement() } else { set })
}

/// Returns whether the `-` of a range comes next.
fn at_range_dash(input: &Input<'_>) -> bool {
    input.looking_at("-") && !input.looking_at("-]")
}

fn member(input: &mut Input<'_>, is_first: bool) -> Result<u8, Error> {
    if !is_first && (at_range_dash(input) || posix_name_length(input).is_some()) {
        input.skip(1);
        return Err(input.error("a `-` in this class does not stand between two characters"));
    }
    escape::byte(input).ok_or_else(|| input.error("this class has no `]`"))
}

/// Returns the length of the name in `[:name:]`, if that comes next.
fn posix_name_length(input: &Input<'_>) -> Option<usize> {
    input.looking_at("[:").then_some(())?;
    let caret = usize::from(input.matches_at(2, "^"));
    let letters = input.run_length(2 + caret, |byte| byte.is_ascii_alphabetic());
    (letters > 0 && input.matches_at(2 + caret + letters, ":]")).then_some(caret + letters)
}

/// Takes a POSIX class such as `[:alpha:]`, if one comes next.
fn posix_class(input: &mut Input<'_>, ignore_case: bool) -> Result<Option<ByteSet>, Error> {
    let Some(length) = posix_name_length(input) else { return Ok(None) };
    let spelled = lossy_text(&input.take(length + 4)[2..2 + length]).to_ascii_lowercase();
    let (name, is_negated) = (spelled.trim_start_matches('^'), spelled.starts_with('^'));
    let predicate: fn(&u8) -> bool = match name {
        "lower" | "upper" if ignore_case && is_negated => return Ok(Some(ByteSet::default())),
        "lower" | "upper" if ignore_case => u8::is_ascii_alphabetic,
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "blank" => |&byte| is_blank(byte),
        "cntrl" => u8::is_ascii_control,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "print" => |byte| matches!(byte, b' '..=b'~'),
        "punct" => u8::is_ascii_punctuation,
        "space" => |&byte| is_space(byte),
        "upper" => u8::is_ascii_uppercase,
        "xdigit" => u8::is_ascii_hexdigit,
        _ => return Err(input.error(&format!("there is no class `[:{spelled}:]`"))),
    };
    Ok(Some(ByteSet::of(|byte| predicate(&byte) != is_negated)))
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}
