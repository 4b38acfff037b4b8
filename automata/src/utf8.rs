//! Decodes single characters from bytes that need not be valid UTF-8.

/// The result of decoding the first character of a byte slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// A whole character.
    Char(char),
    /// No bytes, or a truncated character.
    Incomplete,
    /// An invalid sequence.
    Invalid,
}

/// Decodes the first character of `bytes`.
#[inline]
pub fn first(bytes: &[u8]) -> Decoded {
    let length = match bytes.first() {
        None => return Decoded::Incomplete,
        Some(&byte @ ..0x80) => return Decoded::Char(char::from(byte)),
        Some(lead) => lead.leading_ones() as usize,
    };
    match str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => text.chars().next().map_or(Decoded::Invalid, Decoded::Char),
        Err(error) if error.error_len().is_none() => Decoded::Incomplete,
        Err(_) => Decoded::Invalid,
    }
}

/// Returns the last character of `bytes`, if they end in a valid one.
pub fn last(bytes: &[u8]) -> Option<char> {
    let length = bytes.iter().rev().take(4).position(|&byte| !is_continuation(byte))? + 1;
    str::from_utf8(&bytes[bytes.len() - length..]).ok()?.chars().next()
}

/// Returns whether `byte` is a UTF-8 continuation byte.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
