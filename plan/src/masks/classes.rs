//! Chooses the classes of bytes whose runs are atoms.

use super::walk::{DEAD, Place, Walker};
use crate::byte_set::ByteSet;

const WHITE_SPACE: &[u8] = b" \t\n\x0B\x0C\r";
/// Brackets, commas and quotes are left out even if an operator has one. They stand beside other
/// punctuation too often, and each such run would be hard.
const OPERATOR_BYTES: &[u8] = b"!#$%&*+-./:<=>?@\\^|~";
const MAX_OPERATOR_LENGTH: usize = 3;
/// A state that goes on with more ASCII bytes is in a comment or the like, and not in an operator.
const MAX_OPERATOR_FAN_OUT: usize = 24;
/// Skipped white space that takes more places than this is not passed over.
const MAX_SPACE_PLACES: usize = 64;

/// The classes of bytes that form runs. They are disjoint, but for the digits, and hold only ASCII bytes
/// other than NUL.
pub struct RunClasses {
    /// The bytes on which the state for names loops.
    pub names: ByteSet,
    /// How `0` to `9` form runs.
    pub digits: Digits,
    /// The bytes of operators that have several.
    pub operators: ByteSet,
    /// White space.
    pub spaces: ByteSet,
    /// Present if every run of white space is skipped tokens, and so needs no lookup unless those are kept.
    pub skipping: Option<Skipping>,
}

/// How digits form runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// They have no class of their own.
    Unclassed,
    /// They are among the names. A run of those that starts with a digit is cut after its digits.
    WithinNames,
    /// They are a class like the others.
    Apart,
}

/// The exception to passing over white space.
#[derive(Clone, Copy)]
pub struct Skipping {
    /// The bytes that may extend a token of white space, as a backslash does in C. Before one of them,
    /// the code of the states must scan from the start of that run. An atom that starts with one is hard.
    pub unless_before: ByteSet,
}

impl RunClasses {
    /// Returns `None` if the mode has no plain token that loops on letters.
    pub(super) fn new(walker: &Walker<'_>) -> Option<RunClasses> {
        let plain_loop = |byte: u8| {
            let (place, bytes) = walker.loop_on(byte)?;
            let is_plain = walker.usual_token(place)? >= walker.input.first_plain;
            is_plain.then_some((place, ByteSet::of(|byte| byte != 0 && bytes.contains(byte))))
        };
        let (name_loop, names) = [b'z', b'Z'].into_iter().find_map(plain_loop)?;
        let has_digits = |set: ByteSet| (b'0'..=b'9').all(|digit| set.contains(digit));
        let has_numbers =
            plain_loop(b'1').is_some_and(|(place, bytes)| place != name_loop && has_digits(bytes));
        let digits = match has_numbers {
            true if has_digits(names) => Digits::WithinNames,
            true if !names.iter().any(|byte| byte.is_ascii_digit()) => Digits::Apart,
            _ => Digits::Unclassed,
        };
        let other =
            |bytes: &[u8]| ByteSet::of(|byte| bytes.contains(&byte) && !names.contains(byte));
        let (spaces, skipping) = match skipped_spaces(walker, other(WHITE_SPACE)) {
            Some((spaces, skipping)) => (spaces, Some(skipping)),
            None => {
                let looping = plain_loop(b' ').map_or(ByteSet::default(), |(_, bytes)| bytes);
                (other(WHITE_SPACE).intersection(looping), None)
            }
        };
        let operators = operators(walker, other(OPERATOR_BYTES), walker.start, &mut Vec::new());
        Some(RunClasses { names, digits, operators, spaces, skipping })
    }

    /// Returns the bytes with which an atom that starts with `first` goes on.
    pub fn run_from(&self, first: u8) -> ByteSet {
        if first.is_ascii_digit() && self.digits != Digits::Unclassed {
            return ByteSet::of(|byte| byte.is_ascii_digit());
        }
        let classes = [self.names, self.operators, self.spaces];
        classes.into_iter().find(|class| class.contains(first)).unwrap_or_default()
    }
}

/// Returns those of the `candidates` that are skipped, if each run of them is nothing but skipped tokens.
fn skipped_spaces(walker: &Walker<'_>, candidates: ByteSet) -> Option<(ByteSet, Skipping)> {
    let skipped = walker.input.first_skipped..walker.input.first_plain;
    let is_skipped = |at: Place, next: u8| {
        walker.token_before(at, next).is_some_and(|tag| skipped.contains(&tag))
    };
    let spaces = ByteSet::of(|byte| {
        candidates.contains(byte) && is_skipped(walker.step(walker.start, byte), b'a')
    });
    let mut places: Vec<Place> =
        spaces.iter().map(|byte| walker.step(walker.start, byte)).collect();
    let (mut unless_before, mut index) = (ByteSet::default(), 0);
    while let Some(&place) = places.get(index) {
        for next in (0..=255).filter(|&next| !is_skipped(place, next)) {
            match walker.step(place, next) {
                _ if !spaces.contains(next) => unless_before.insert(next),
                DEAD | Place::Unknown => return None,
                _ if places.len() > MAX_SPACE_PLACES => return None,
                to => places.extend((!places.contains(&to)).then_some(to)),
            }
        }
        index += 1;
    }
    (!spaces.is_empty()).then_some((spaces, Skipping { unless_before }))
}

/// Returns the bytes of the plain tokens that start with `text`, which leads to `place`, and have two or
/// more of the `candidates` and nothing else.
fn operators(
    walker: &Walker<'_>,
    candidates: ByteSet,
    place: Place,
    text: &mut Vec<u8>,
) -> ByteSet {
    let is_live = |byte: &u8| !matches!(walker.step(place, *byte), DEAD | Place::Unknown);
    let mut found = ByteSet::default();
    if !text.is_empty() && (0..128).filter(is_live).count() > MAX_OPERATOR_FAN_OUT {
        return found;
    }
    if text.len() > 1
        && walker.usual_token(place).is_some_and(|tag| tag >= walker.input.first_plain)
    {
        text.iter().for_each(|&byte| found.insert(byte));
    }
    if text.len() < MAX_OPERATOR_LENGTH {
        for byte in candidates.iter().filter(is_live) {
            text.push(byte);
            found = found.union(operators(walker, candidates, walker.step(place, byte), text));
            text.pop();
        }
    }
    found
}
