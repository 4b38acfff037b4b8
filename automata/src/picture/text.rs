//! Describes conditions and users' text in words that are safe to print.

use super::Symbols;
use crate::condition::{Condition, Side};

pub use super::escape::{escape, readability_rank};
// The names in version 0.1.0.
#[doc(hidden)]
pub use self::{describe_position as place, readability_rank as obscurity};

/// Describes a position at which `condition` has the answer `holds`, such as "before \[a-z\]".
pub fn describe_position(condition: &Condition, holds: bool) -> String {
    let class = neighbours(condition);
    let every_byte = class == Symbols::bytes([(0, 255)]);
    let all_but_newline = class == Symbols::bytes([(0, b'\n' - 1), (b'\n' + 1, 255)]);
    let (is_so, words) = match condition.side {
        side if let Some(pattern) = &condition.pattern => {
            let word = if side == Side::Behind { "after" } else { "before" };
            let text = if pattern.text.is_empty() {
                pattern.hir.to_string()
            } else {
                pattern.text.to_string()
            };
            (holds, format!("{word} `{}`", printable(&text)))
        }
        Side::LineEnd => (holds, "at the end of a line".to_owned()),
        Side::Behind if every_byte => (!holds, "at the start of the input".to_owned()),
        Side::Behind if all_but_newline => (!holds, "at the start of a line".to_owned()),
        Side::Ahead if every_byte => (!holds, "at the end of the input".to_owned()),
        Side::Behind => (holds, format!("after {class}")),
        Side::Ahead => (holds, format!("before {class}")),
    };
    if is_so { words } else { format!("not {words}") }
}

/// Escapes what cannot be printed in a pattern, and leaves its backslashes as they are.
#[doc(hidden)]
pub fn printable(pattern: &str) -> String {
    let parts: Vec<String> = pattern.split('\\').map(|part| escape(part.as_bytes())).collect();
    parts.join("\\")
}

/// Returns the neighbouring characters or bytes for which `condition` holds.
fn neighbours(condition: &Condition) -> Symbols {
    let bytes = (0..=255).filter(|&byte| condition.given_byte(byte) == Some(true));
    if condition.chars.is_empty() {
        return Symbols::bytes(bytes.map(|byte| (byte, byte)));
    }
    let ascii = bytes.map(char::from).map(|c| (c, c));
    Symbols::chars(ascii.chain(condition.chars.iter().copied()))
}
