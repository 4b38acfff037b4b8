//! Maps offsets in a string's value to offsets in its spelling: the source text, with quotes and
//! escapes.

use std::ops::Range;

/// Returns the offset in `spelling` of byte `offset` of `value`, or `None` if `spelling` does not
/// spell `value`.
pub(super) fn find(value: &str, offset: usize, spelling: &str) -> Option<usize> {
    let Some((spans, end)) = in_double_quotes(value, spelling) else {
        let start = spelling.find(value)?;
        return (offset <= value.len()).then_some(start + offset);
    };
    let index = value.char_indices().position(|(at, _)| at == offset);
    Some(index.map_or(end, |index| spans[index].start))
}

/// Returns the span in `spelling` of each character of `value`, and the offset after the last.
/// Returns `None` unless `spelling` is `value` as a double-quoted string of TOML or JSON.
pub(super) fn in_double_quotes(value: &str, spelling: &str) -> Option<(Vec<Range<usize>>, usize)> {
    let (mut rest, quotes) = match spelling.strip_prefix(r#"""""#) {
        Some(rest) => (rest.strip_prefix('\n').unwrap_or(rest), r#"""""#),
        None => (spelling.strip_prefix('"')?, "\""),
    };
    let mut spans = Vec::new();
    for c in value.chars() {
        rest = after_line_joins(rest);
        let start = spelling.len() - rest.len();
        rest = match rest.as_bytes() {
            [b'\\', b'x', ..] => rest.get(4..),
            [b'\\', b'u', ..] => rest.get(6 * c.len_utf16()..),
            [b'\\', b'U', ..] => rest.get(10..),
            [b'\\', ..] => rest.get(2..),
            _ => rest.strip_prefix(c),
        }?;
        spans.push(start..spelling.len() - rest.len());
    }
    (after_line_joins(rest) == quotes).then(|| (spans, spelling.len() - rest.len()))
}

/// Skips TOML's line continuations: a backslash and the white space after it.
fn after_line_joins(mut text: &str) -> &str {
    while let [b'\\', b' ' | b'\t' | b'\n', ..] = text.as_bytes() {
        text = text[1..].trim_ascii_start();
    }
    text
}
