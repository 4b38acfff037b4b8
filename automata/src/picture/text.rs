//! Users' text and conditions, in words that are safe to print.

use super::Symbols;
use crate::condition::{Condition, Side};

/// `text` on one line, with escapes for backslashes, invisible characters and stray bytes.
pub fn escape(text: &[u8]) -> String {
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '"' | '\'' => escaped.push(c),
                '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\x7F' => {
                    escaped += &format!("\\x{:02X}", c as u32);
                }
                _ => escaped.extend(c.escape_debug()),
            }
        }
        escaped.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    escaped
}

/// Orders single characters and bytes from the best for an example to the worst.
pub fn obscurity(unit: &[u8]) -> u8 {
    match unit {
        [b'a'..=b'z'] => 0,
        [b'0'..=b'9'] => 1,
        [b'A'..=b'Z'] => 2,
        [b'\\' | b'`'] => 4,
        [b'!'..=b'~'] => 3,
        [b' '] => 5,
        [b'\n'] => 6,
        [b'\t' | b'\r'] => 7,
        [_] => 9,
        _ if escape(unit).as_bytes() == unit => 8,
        _ => 10,
    }
}

/// Where a position stands if `condition` has the given answer, such as "before [a-z]".
pub fn place(condition: &Condition, holds: bool) -> String {
    let class = neighbours(condition);
    let every_byte = class == Symbols::bytes([(0, 255)]);
    let all_but_newline = class == Symbols::bytes([(0, b'\n' - 1), (b'\n' + 1, 255)]);
    let (is_so, words) = match condition.side {
        Side::LineEnd => (holds, "at the end of a line".to_owned()),
        Side::Behind if every_byte => (!holds, "at the start of the input".to_owned()),
        Side::Behind if all_but_newline => (!holds, "at the start of a line".to_owned()),
        Side::Ahead if every_byte => (!holds, "at the end of the input".to_owned()),
        Side::Behind => (holds, format!("after {class}")),
        Side::Ahead => (holds, format!("before {class}")),
    };
    if is_so { words } else { format!("not {words}") }
}

fn neighbours(condition: &Condition) -> Symbols {
    let bytes = (0..=255).filter(|&byte| condition.given_byte(byte) == Some(true));
    if condition.chars.is_empty() {
        return Symbols::bytes(bytes.map(|byte| (byte, byte)));
    }
    let ascii = bytes.map(char::from).map(|c| (c, c));
    Symbols::chars(ascii.chain(condition.chars.iter().copied()))
}
