//! Quotes names and input text for messages.

use lexlift_automata::picture::text::escape;
use lexlift_automata::utf8::is_continuation;

/// Bytes kept at each end of a text that is too long to show.
const KEPT_AT_EACH_END: usize = 30;

/// Returns `text` escaped and in backticks, or in double quotes if it holds a backtick. The middle
/// of a long text is elided.
pub(super) fn quote(text: impl AsRef<[u8]>) -> String {
    let text = text.as_ref();
    let delimiter = if text.contains(&b'`') { '"' } else { '`' };
    if text.len() <= 2 * KEPT_AT_EACH_END + 8 {
        return format!("{delimiter}{}{delimiter}", escape(text));
    }
    let boundary = |at: usize| (at..at + 4).find(|&at| !is_continuation(text[at])).unwrap_or(at);
    let (front, back) = (boundary(KEPT_AT_EACH_END), boundary(text.len() - KEPT_AT_EACH_END));
    format!("{delimiter}{}…{}{delimiter}", escape(&text[..front]), escape(&text[back..]))
}
