//! The part of a line that a diagnostic shows.

use crate::escape;
use std::ops::Range;

/// The most characters shown before, in and after the highlighted text.
const MAX_BEFORE: usize = 60;
const MAX_HIGHLIGHTED: usize = 60;
const MAX_AFTER: usize = 30;
const ELLIPSIS: &str = "...";

/// One escaped line of bounded length. The bytes in `highlight` get carets.
pub struct Excerpt {
    pub(super) text: String,
    pub(super) highlight: Range<usize>,
}

impl Excerpt {
    /// The terminal width given to the renderer. It is so large that the renderer never truncates
    /// an excerpt again, even one of wide characters.
    pub(super) const RENDER_WIDTH: usize = 1000;
    /// The most bytes that [`Excerpt::new`] reads on either side of the start of the span.
    pub const MAX_CONTEXT_BYTES: usize = 4 * (MAX_HIGHLIGHTED + MAX_AFTER + 2);

    /// Returns the excerpt of the line of `text` on which `span` starts.
    pub fn new(text: &[u8], span: Range<usize>) -> Self {
        let before = &text[span.start.saturating_sub(Self::MAX_CONTEXT_BYTES)..span.start];
        let before = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let rest = &text[span.start..text.len().min(span.start + Self::MAX_CONTEXT_BYTES)];
        let line_end = match memchr::memchr(b'\n', rest) {
            Some(newline) => newline - usize::from(rest[..newline].ends_with(b"\r")),
            None => rest.len(),
        };
        // A line end is highlighted only if the span starts at it.
        let highlight_end =
            span.len().min(if line_end == 0 { 1 } else { line_end }).min(rest.len());
        let after = rest.get(highlight_end..line_end).unwrap_or_default();

        let mut text = keep_last(&visible(before), MAX_BEFORE);
        let start = text.len();
        let whole = if rest.starts_with(b"\t") && highlight_end == 1 {
            escape::message("\t")
        } else {
            visible(&rest[..highlight_end])
        };
        text += &keep_first(&whole, MAX_HIGHLIGHTED);
        let highlight = start..text.len();
        if whole.chars().nth(MAX_HIGHLIGHTED).is_none() {
            text += &keep_first(&visible(after), MAX_AFTER);
        }
        Excerpt { text, highlight }
    }
}

/// Escapes `text` except for tabs, which the renderer turns into spaces.
fn visible(text: &[u8]) -> String {
    text.split(|&byte| byte == b'\t').map(escape::message).collect::<Vec<_>>().join("\t")
}

fn keep_first(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}{ELLIPSIS}", &text[..cut]),
        None => text.to_owned(),
    }
}

fn keep_last(text: &str, characters: usize) -> String {
    match text.char_indices().nth_back(characters) {
        Some((cut, c)) => format!("{ELLIPSIS}{}", &text[cut + c.len_utf8()..]),
        None => text.to_owned(),
    }
}
