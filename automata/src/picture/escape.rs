//! Escapes text for printing, and ranks characters by how readable they are.

/// Returns `text` on one line, with escapes for backslashes, invisible characters and invalid
/// UTF-8.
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

/// Ranks a single character or byte for use in an example. Lower is more readable.
pub fn readability_rank(unit: &[u8]) -> u8 {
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
