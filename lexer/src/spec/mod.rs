//! Rules as the user wrote them. The builder and every file format produce this one form.

mod lines;
mod rule;
mod spelling;

pub(crate) use lines::Lines;
pub(crate) use rule::ModeChange;
pub use rule::Rule;
use std::{ops::Range, path::PathBuf, sync::Arc};

/// The mode in which scanning begins.
pub(crate) const INITIAL: &str = "INITIAL";
/// In a rule's modes, stands for all.
pub(crate) const EVERY_MODE: &str = "*";
/// The kind of unmatched text.
pub(crate) const ERROR: &str = "error";

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub unicode: bool,
    pub ignore_case: bool,
    /// Names and patterns.
    pub definitions: Vec<(Field, Field)>,
    /// Modes that exist even if no rule names them.
    pub modes: Vec<Field>,
    pub rules: Vec<Rule>,
    pub source: Option<Arc<Source>>,
    /// What a flex file holds besides rules.
    pub flex: Option<Arc<crate::flex::Report>>,
}

impl Default for Spec {
    fn default() -> Self {
        Spec {
            unicode: true,
            ignore_case: false,
            definitions: Vec::new(),
            modes: Vec::new(),
            rules: Vec::new(),
            source: None,
            flex: None,
        }
    }
}

/// The text that a spec was read from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub path: Option<PathBuf>,
    pub text: String,
}

/// A string of a spec, and the bytes of the source that spell it, with any quotes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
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

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let clip = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let word = clip(word);
    candidates
        .into_iter()
        .min_by_key(|candidate| strsim::damerau_levenshtein(&word, &clip(candidate)))
}
