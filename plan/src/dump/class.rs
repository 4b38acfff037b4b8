//! Prints a set of bytes.

use crate::byte_set::ByteSet;

/// Writes bytes as a character class, negated if it has more than half of them.
pub(super) fn class(contains: impl Fn(u8) -> bool) -> String {
    let set = ByteSet::of(contains);
    let (negation, set) = if set.len() > 128 { ("^", set.complement()) } else { ("", set) };
    let escape = |byte: u8| match byte {
        b'-' | b'^' | b'[' | b']' => format!("\\{}", char::from(byte)),
        b'"' | b'\'' => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    let range = |(low, high): (u8, u8)| match high - low {
        0 => escape(low),
        1 => escape(low) + &escape(high),
        _ => escape(low) + "-" + &escape(high),
    };
    format!("[{negation}{}]", set.ranges().into_iter().map(range).collect::<String>())
}
