//! The text of a spec file, and the spans of its strings.

mod lines;
mod spelling;

pub use lines::Lines;
use std::{ops::Range, path::PathBuf};

/// The text that a spec was read from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file, unless the spec was given in memory.
    pub(crate) path: Option<PathBuf>,
    /// The decoded text, with LF line ends. All spans are offsets into it.
    pub text: String,
}

/// A string of a spec, with its span in the source.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// The string, without quotes and with its escapes resolved.
    pub value: String,
    /// The bytes of the source that spell it, quotes included. `None` if it is not from a source.
    pub span: Option<Range<usize>>,
}

impl Field {
    /// Returns a field that has no span.
    pub fn new(value: impl Into<String>) -> Self {
        Field { value: value.into(), span: None }
    }

    /// Maps `range`, a part of the value, to its span in `source`. Returns the span of the whole
    /// field if the source does not spell the value, as for a translated flex pattern.
    pub fn span_of(&self, range: Range<usize>, source: &Source) -> Option<Range<usize>> {
        let span = self.span.clone()?;
        let spelling = source.text.get(span.clone())?;
        let find = |offset| spelling::find(&self.value, offset, spelling);
        Some(match find(range.start).zip(find(range.end)) {
            Some((start, end)) => span.start + start..span.start + end,
            None => span,
        })
    }

    /// Returns the source text of each character of the value, such as `a` or `\u00e9`. The list is
    /// empty unless the value is written in double quotes.
    pub fn spelled_characters<'s>(&self, source: &'s Source) -> Vec<&'s str> {
        let spelling = self.span.clone().and_then(|span| source.text.get(span)).unwrap_or("");
        let (spans, _) = spelling::in_double_quotes(&self.value, spelling).unwrap_or_default();
        spans.into_iter().map(|range| &spelling[range]).collect()
    }
}
