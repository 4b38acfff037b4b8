//! Makes users' text safe to print: one field on one line, with nothing that drives a terminal.

use std::{io::Write, path::Path};

/// The text with backslash escapes, from which its bytes can be recovered.
pub fn field(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Field)
}

/// The text for a message. Backslashes stay single, so that patterns read as they were written.
pub fn prose(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Prose)
}

/// The inside of a JSON string.
pub fn json(text: impl AsRef<[u8]>) -> String {
    to_string(text.as_ref(), Style::Json)
}

pub fn path(path: &Path) -> String {
    prose(path.as_os_str().as_encoded_bytes())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Field,
    Prose,
    /// The inside of a JSON string. Bytes that are not UTF-8 become U+FFFD.
    Json,
}

fn to_string(text: &[u8], style: Style) -> String {
    let mut escaped = Vec::with_capacity(text.len());
    append(&mut escaped, text, style);
    String::from_utf8_lossy(&escaped).into_owned()
}

/// Whether the byte is ASCII that stands for itself.
#[inline(always)]
pub fn is_plain(byte: u8, style: Style) -> bool {
    // Without branches, a loop over this becomes vector code.
    (byte.wrapping_sub(b' ') < 95) & (byte != b'\\') & ((byte != b'"') | (style != Style::Json))
}

#[inline]
pub fn append(out: &mut Vec<u8>, text: &[u8], style: Style) {
    if text.iter().fold(true, |all, &byte| all & is_plain(byte, style)) {
        out.extend_from_slice(text);
    } else {
        append_characters(out, text, style);
    }
}

fn append_characters(out: &mut Vec<u8>, text: &[u8], style: Style) {
    for chunk in text.utf8_chunks() {
        let valid = chunk.valid();
        let mut copied = 0;
        for (at, c) in valid.char_indices().filter(|&(_, c)| needs_escape(c, style)) {
            out.extend_from_slice(&valid.as_bytes()[copied..at]);
            append_escape(out, c, style);
            copied = at + c.len_utf8();
        }
        out.extend_from_slice(&valid.as_bytes()[copied..]);
        match chunk.invalid() {
            [] => {}
            _ if style == Style::Json => out.extend_from_slice("\u{fffd}".as_bytes()),
            bytes => out.extend(bytes.escape_ascii()),
        }
    }
}

fn needs_escape(c: char, style: Style) -> bool {
    match c {
        '\\' => style != Style::Prose,
        '"' => style == Style::Json,
        // Controls, line separators, what reorders text, and the byte-order mark.
        '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{61c}' | '\u{200e}' | '\u{200f}' => true,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' => true,
        _ => false,
    }
}

fn append_escape(out: &mut Vec<u8>, c: char, style: Style) {
    // Writing to a vector cannot fail.
    _ = match c {
        '\t' => out.write_all(br"\t"),
        '\n' => out.write_all(br"\n"),
        '\r' => out.write_all(br"\r"),
        '\\' | '"' => out.write_all(&[b'\\', c as u8]),
        _ if style == Style::Json => write!(out, "\\u{:04x}", u32::from(c)),
        _ if c.is_ascii() => write!(out, "\\x{:02x}", u32::from(c)),
        _ => write!(out, "\\u{{{:x}}}", u32::from(c)),
    };
}
