//! Follows a string's value through its spelling, past quotes and escapes.

/// Where byte `offset` of `value` stands in `spelling`, if that spells it.
pub(super) fn find(value: &str, offset: usize, spelling: &str) -> Option<usize> {
    in_double_quotes(value, offset, spelling).or_else(|| {
        let start = spelling.find(value)?;
        (offset <= value.len()).then_some(start + offset)
    })
}

/// The escapes are those of TOML and JSON.
fn in_double_quotes(value: &str, offset: usize, spelling: &str) -> Option<usize> {
    let (mut rest, quotes) = match spelling.strip_prefix(r#"""""#) {
        Some(rest) => (rest.strip_prefix('\n').unwrap_or(rest), r#"""""#),
        None => (spelling.strip_prefix('"')?, "\""),
    };
    let mut found = None;
    for (at, c) in value.char_indices() {
        rest = after_line_joins(rest);
        if at == offset {
            found = Some(spelling.len() - rest.len());
        }
        rest = match rest.as_bytes() {
            [b'\\', b'x', ..] => rest.get(4..),
            [b'\\', b'u', ..] => rest.get(6 * c.len_utf16()..),
            [b'\\', b'U', ..] => rest.get(10..),
            [b'\\', ..] => rest.get(2..),
            _ => rest.strip_prefix(c),
        }?;
    }
    (after_line_joins(rest) == quotes).then(|| found.unwrap_or(spelling.len() - rest.len()))
}

/// A backslash before white space joins lines.
fn after_line_joins(mut text: &str) -> &str {
    while let [b'\\', b' ' | b'\t' | b'\n', ..] = text.as_bytes() {
        text = text[1..].trim_ascii_start();
    }
    text
}
