//! The part of a line that a diagnostic shows.

use crate::escape;
use std::ops::Range;

/// Columns shown before, of, and after the marked text.
const BEFORE: usize = 60;
const MARKED: usize = 60;
const AFTER: usize = 30;
const CUT: &str = "...";

/// One escaped line of bounded length, and the bytes in it that get carets.
pub struct Excerpt {
    pub(super) text: String,
    pub(super) marked: Range<usize>,
}

impl Excerpt {
    /// A width at which the renderer never cuts an excerpt again, even one of wide characters.
    pub(super) const ROOM: usize = 1000;
    /// Bytes on either side of the start of the span, beyond which nothing is shown.
    pub const REACH: usize = 4 * (MARKED + AFTER + 2);

    /// The line of `text` on which `span` starts.
    pub fn new(text: &[u8], span: Range<usize>) -> Self {
        let before = &text[span.start.saturating_sub(Self::REACH)..span.start];
        let before = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let rest = &text[span.start..text.len().min(span.start + Self::REACH)];
        let line_end = match memchr::memchr(b'\n', rest) {
            Some(newline) => newline - usize::from(rest[..newline].ends_with(b"\r")),
            None => rest.len(),
        };
        // A line end is shown only where nothing else is marked.
        let marked_end = span.len().min(if line_end == 0 { 1 } else { line_end }).min(rest.len());
        let after = rest.get(marked_end..line_end).unwrap_or_default();

        let mut text = keep_last(&visible(before), BEFORE);
        let start = text.len();
        let whole = if rest.starts_with(b"\t") && marked_end == 1 {
            escape::prose("\t")
        } else {
            visible(&rest[..marked_end])
        };
        text += &keep_first(&whole, MARKED);
        let marked = start..text.len();
        if whole.chars().nth(MARKED).is_none() {
            text += &keep_first(&visible(after), AFTER);
        }
        Excerpt { text, marked }
    }
}

/// Tabs stay, since the renderer turns them into spaces.
fn visible(text: &[u8]) -> String {
    text.split(|&byte| byte == b'\t').map(escape::prose).collect::<Vec<_>>().join("\t")
}

fn keep_first(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}{CUT}", &text[..cut]),
        None => text.to_owned(),
    }
}

fn keep_last(text: &str, characters: usize) -> String {
    match text.char_indices().nth_back(characters) {
        Some((cut, c)) => format!("{CUT}{}", &text[cut + c.len_utf8()..]),
        None => text.to_owned(),
    }
}
