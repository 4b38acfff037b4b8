//! Prepares the bytes of a flex file for reading.

/// Drops a byte-order mark, replaces CRLF with LF, and ends the last line with LF.
pub(super) fn normalize(bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let mut normal = Vec::with_capacity(bytes.len() + 1);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        normal.extend_from_slice(line.strip_suffix(b"\r").unwrap_or(line));
        normal.push(b'\n');
    }
    normal
}

/// Returns `bytes` as text, with `?` for each byte that is not UTF-8. The length is unchanged, so
/// an offset is valid in both.
pub(super) fn lossy_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}
