//! Evaluates assertions directly on the text.

use regex_automata::util::look::{Look, LookMatcher};

/// Returns whether `look` holds at `at`. This follows the `regex` crate, except that `$` also holds
/// before `\r\n`, and that invalid UTF-8 counts as a non-word character.
pub(super) fn holds(look: Look, text: &[u8], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let is_word = |c: Option<char>| c.is_some_and(regex_syntax::is_word_character);
    let (word_before, word_after) = (is_word(last_char(before)), is_word(first_char(after)));
    match look {
        Look::EndLF => matches!(after, [] | [b'\n', ..] | [b'\r', b'\n', ..]),
        Look::WordUnicode => word_before != word_after,
        Look::WordUnicodeNegate => word_before == word_after,
        Look::WordStartUnicode => !word_before && word_after,
        Look::WordEndUnicode => word_before && !word_after,
        Look::WordStartHalfUnicode => !word_before,
        Look::WordEndHalfUnicode => !word_after,
        _ => LookMatcher::new().matches(look, text, at),
    }
}

/// Returns the length of the first character of `bytes`. It is 1 for invalid UTF-8, and without
/// `unicode`.
pub(super) fn char_length(bytes: &[u8], unicode: bool) -> usize {
    first_char(bytes).filter(|_| unicode).map_or(1, char::len_utf8)
}

fn first_char(bytes: &[u8]) -> Option<char> {
    (1..=bytes.len().min(4)).find_map(|length| only_char(&bytes[..length]))
}

fn last_char(bytes: &[u8]) -> Option<char> {
    (1..=bytes.len().min(4)).find_map(|length| only_char(&bytes[bytes.len() - length..]))
}

fn only_char(bytes: &[u8]) -> Option<char> {
    str::from_utf8(bytes).ok()?.parse().ok()
}
