//! The text of a spec file, and the places of its strings in it.

mod lines;
mod spelling;

pub use lines::Lines;
use std::{ops::Range, path::PathBuf};

/// The text that a spec was read from.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub path: Option<PathBuf>,
    pub text: String,
}

/// A string of a spec, and the bytes of the source that spell it, with any quotes.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub value: String,
    pub place: Option<Range<usize>>,
}

impl Field {
    pub fn new(value: impl Into<String>) -> Self {
        Field { value: value.into(), place: None }
    }

    /// Where `span` of the value stands in the source; the whole field if it is not spelled there.
    pub fn place_of(&self, span: Range<usize>, source: &Source) -> Option<Range<usize>> {
        let place = self.place.clone()?;
        let spelling = source.text.get(place.clone())?;
        let find = |offset| spelling::find(&self.value, offset, spelling);
        Some(match find(span.start).zip(find(span.end)) {
            Some((start, end)) => place.start + start..place.start + end,
            None => place,
        })
    }

    /// How each character of the value is spelled. Nothing, unless it stands in double quotes.
    pub fn spelled_characters<'s>(&self, source: &'s Source) -> Vec<&'s str> {
        let spelling = self.place.clone().and_then(|place| source.text.get(place)).unwrap_or("");
        let (spans, _) = spelling::in_double_quotes(&self.value, spelling).unwrap_or_default();
        spans.into_iter().map(|span| &spelling[span]).collect()
    }
}
