//! Escapes text from specs, inputs and arguments, so that it stays on one line and sends no control
//! sequence to a terminal.

use std::path::Path;

/// Escapes `text` as a field of output, from which its bytes can be recovered.
pub fn field(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Field)
}

/// Escapes `text` for a message. Backslashes stay single, so that patterns read as they were
/// written.
pub fn message(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Message)
}

/// Escapes `text` for the inside of a JSON string.
pub fn json(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Json)
}

/// Escapes the unprintable characters that JSON allows in strings, in a whole JSON document.
pub fn json_document(document: &str) -> String {
    let mut escaped = String::with_capacity(document.len());
    for c in document.chars() {
        if c > '~' { escaped += &json(c.encode_utf8(&mut [0; 4])) } else { escaped.push(c) }
    }
    escaped
}

pub fn path(path: &Path) -> String {
    message(path.as_os_str().as_encoded_bytes())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Field,
    Message,
    /// The inside of a JSON string. Bytes that are not UTF-8 become U+FFFD.
    Json,
}

fn to_string(text: &[u8], style: Style) -> String {
    let mut escaped = Vec::with_capacity(text.len());
    write(text, style, |part| escaped.extend_from_slice(part));
    String::from_utf8_lossy(&escaped).into_owned()
}

/// Returns how many bytes at the front of `block` are ASCII that needs no escape. It tests all 16
/// bytes at once, as one integer.
#[inline(always)]
pub fn plain_prefix(block: &[u8; 16], style: Style) -> usize {
    let splat = |byte: u8| u128::from_le_bytes([byte; 16]);
    let bytes = u128::from_le_bytes(*block);
    let equal = |byte: u8| (bytes ^ splat(byte)).wrapping_sub(splat(1));
    // Each term sets the high bit of the bytes that it looks for. A carry or borrow can only
    // corrupt bytes after the first flagged one, and those are not counted.
    let unprintable = bytes | bytes.wrapping_sub(splat(b' ')) | bytes.wrapping_add(splat(1));
    let flags = unprintable | equal(b'\\') | if style == Style::Json { equal(b'"') } else { 0 };
    (flags & splat(0x80)).trailing_zeros() as usize / 8
}

/// Passes the escaped text to `out`, in one or more parts.
#[inline]
pub fn write(text: &[u8], style: Style, mut out: impl FnMut(&[u8])) {
    let (mut copied, mut at) = (0, 0);
    while let Some(&byte) = text.get(at) {
        if matches!(byte, b' '..=b'~') && !needs_escape(byte.into(), style) {
            at += text[at..].first_chunk().map_or(0, |block| plain_prefix(block, style)).max(1);
            continue;
        }
        let (character, length) = first_character(&text[at..]);
        if character.is_none_or(|c| needs_escape(c, style)) {
            out(&text[copied..at]);
            match character {
                Some(c) => write_escape(c, style, &mut out),
                None if style == Style::Json => out("\u{fffd}".as_bytes()),
                None => text[at..at + length].iter().for_each(|&byte| write_byte(byte, &mut out)),
            }
            copied = at + length;
        }
        at += length;
    }
    out(&text[copied..]);
}

/// Returns the first character of `text` and its length, or `None` and the length of the invalid
/// UTF-8 sequence.
fn first_character(text: &[u8]) -> (Option<char>, usize) {
    let length = (text[0].leading_ones() as usize).clamp(1, text.len());
    match str::from_utf8(&text[..length]) {
        Ok(character) => (character.chars().next(), length),
        Err(error) => (None, error.error_len().unwrap_or(length)),
    }
}

fn needs_escape(c: char, style: Style) -> bool {
    match c {
        '\\' => style != Style::Message,
        '"' => style == Style::Json,
        // Control characters, line separators, bidirectional controls, and the byte-order mark.
        '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{61c}' | '\u{200e}' | '\u{200f}' => true,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' => true,
        _ => false,
    }
}

fn write_escape(c: char, style: Style, out: &mut impl FnMut(&[u8])) {
    match c {
        '\t' => out(br"\t"),
        '\n' => out(br"\n"),
        '\r' => out(br"\r"),
        '\\' | '"' => out(&[b'\\', c as u8]),
        _ if style == Style::Json => out(format!("\\u{:04x}", u32::from(c)).as_bytes()),
        _ if c.is_ascii() => write_byte(c as u8, out),
        _ => out(c.escape_unicode().to_string().as_bytes()),
    }
}

fn write_byte(byte: u8, out: &mut impl FnMut(&[u8])) {
    let hex = |digit: u8| b"0123456789abcdef"[usize::from(digit)];
    out(&[b'\\', b'x', hex(byte >> 4), hex(byte & 15)]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_prefix_ends_at_the_first_byte_that_may_need_an_escape() {
        for (byte, at, style) in (0..=255).flat_map(|byte| {
            (0..16).flat_map(move |at| [(byte, at, Style::Field), (byte, at, Style::Json)])
        }) {
            let mut block = [b' '; 16];
            block[at] = byte;
            let is_plain = byte.is_ascii() && !needs_escape(byte.into(), style);
            assert_eq!(plain_prefix(&block, style), if is_plain { 16 } else { at });
        }
    }

    #[test]
    fn json_holds_what_a_lossy_decoding_gives() {
        let bytes = b"a\"\x1b\x80\x9b\xbf\xc2\xe0\xe2\xed\xf0\xff";
        for number in 0..bytes.len().pow(4) {
            let text =
                [0, 1, 2, 3].map(|index| bytes[number / bytes.len().pow(index) % bytes.len()]);
            let decoded: String = serde_json::from_str(&format!("\"{}\"", json(text))).unwrap();
            assert_eq!(decoded, String::from_utf8_lossy(&text));
        }
    }
}
