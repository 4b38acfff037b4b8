//! Normalizes a text file: byte-order marks, UTF-16 and CRLF.

use crate::error::Error;
use std::borrow::Cow;

/// Drops a byte-order mark and decodes UTF-16. Other bytes are returned unchanged.
pub(super) fn to_utf8(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    Ok(match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Error::new("the spec is in UTF-32; save it as UTF-8"));
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.into(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        // Every format starts with ASCII other than NUL, so this is UTF-16 without a BOM.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => bytes.into(),
    })
}

/// Replaces CRLF and CR with LF, so that a multi-line string does not depend on how the file was
/// saved.
pub(super) fn to_line_feeds(bytes: &[u8]) -> Vec<u8> {
    let mut normalized = Vec::with_capacity(bytes.len());
    let mut copied = 0;
    for at in memchr::memchr_iter(b'\r', bytes) {
        normalized.extend_from_slice(&bytes[copied..at]);
        normalized.extend((bytes.get(at + 1) != Some(&b'\n')).then_some(b'\n'));
        copied = at + 1;
    }
    normalized.extend_from_slice(&bytes[copied..]);
    normalized
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, Error> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit));
    let is_valid = characters.try_for_each(|character| character.map(|c| text.push(c))).is_ok();
    if is_valid && odd_byte.is_empty() {
        return Ok(text.into_bytes());
    }
    let line = 1 + text.matches('\n').count();
    Err(Error::new(format!("the spec starts as UTF-16, but line {line} is not; save it as UTF-8")))
}
