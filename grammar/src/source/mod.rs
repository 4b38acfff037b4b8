//! The text of a spec file, and the places of its strings in it.

mod lines;
mod spelling;

pub use lines::Lines;
use std::{ops::Range, path::PathBuf};

/// The text that a spec was read from.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) path: Option<PathBuf>,
    pub text: String,
}

/// A string of a spec, and the bytes of the source that spell it, with any quotes.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub value: String,
    pub span: Option<Range<usize>>,
}

impl Field {
    pub fn new(value: impl Into<String>) -> Self {
        Field { value: value.into(), span: None }
    }

    /// Where `span` of the value stands in the source; the whole field if it is not spelled there.
    pub fn span_of(&self, range: Range<usize>, source: &Source) -> Option<Range<usize>> {
        let span = self.span.clone()?;
        let spelling = source.text.get(span.clone())?;
        let find = |offset| spelling::find(&self.value, offset, spelling);
        Some(match find(range.start).zip(find(range.end)) {
            Some((start, end)) => span.start + start..span.start + end,
            None => span,
        })
    }

    /// How each character of the value is spelled. Nothing, unless it stands in double quotes.
    pub fn spelled_characters<'s>(&self, source: &'s Source) -> Vec<&'s str> {
        let spelling = self.span.clone().and_then(|span| source.text.get(span)).unwrap_or("");
        let (spans, _) = spelling::in_double_quotes(&self.value, spelling).unwrap_or_default();
        spans.into_iter().map(|range| &spelling[range]).collect()
    }
}
