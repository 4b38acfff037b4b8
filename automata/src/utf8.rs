//! Reading single characters from bytes that need not be UTF-8.

/// What some bytes begin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// A whole character.
    Char(char),
    /// Nothing, or the front of a character whose rest is missing.
    Incomplete,
    /// A byte that starts no character here.
    Invalid,
}

/// Decodes the front of `bytes`.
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

/// The character that ends `bytes`, if one does.
pub fn last(bytes: &[u8]) -> Option<char> {
    let length = bytes.iter().rev().take(4).position(|&byte| !is_continuation(byte))? + 1;
    str::from_utf8(&bytes[bytes.len() - length..]).ok()?.chars().next()
}

/// Whether `byte` can only stand inside a character.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
