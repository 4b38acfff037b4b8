//! Rules as the user wrote them. The builder and every file format produce this one form.

mod flex_report;
mod rule;

use crate::error::Error;
use crate::source::{Field, Source};
pub use flex_report::{EndRule, FlexExtras, Report, Warning};
pub use rule::{ModeChange, Rule, RuleFields};
use std::sync::Arc;

/// The mode in which scanning begins.
pub const INITIAL: &str = "INITIAL";
/// In a rule's modes, stands for all.
pub const EVERY_MODE: &str = "*";
/// The kind of unmatched text.
pub const ERROR: &str = "error";

#[derive(Clone, Debug)]
pub struct Spec {
    pub unicode: bool,
    pub ignore_case: bool,
    /// Names and patterns.
    pub definitions: Vec<(Field, Field)>,
    /// Modes that exist even if no rule names them.
    pub modes: Vec<Field>,
    pub rules: Vec<Rule>,
    pub source: Option<Arc<Source>>,
    /// What a flex file holds besides rules.
    pub flex: Option<Arc<FlexExtras>>,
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

impl Spec {
    /// Returns the fields of the rule with this index.
    pub fn rule(&self, index: usize) -> &RuleFields {
        &self.rules[index].0
    }

    /// Returns the fields of each rule, in order.
    pub fn rule_fields(&self) -> impl Iterator<Item = &RuleFields> {
        self.rules.iter().map(|rule| &rule.0)
    }

    /// Places `error` at the rule with this index.
    pub fn in_rule(&self, index: usize, error: Error) -> Error {
        let rule = self.rule(index);
        let span = rule.origin.as_ref().map(|(_, span)| span.clone());
        error.in_rule(rule.name()).at(span).in_source(self.source.as_ref())
    }

    /// Returns an error that names the spec's file but no place in it.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).in_source(self.source.as_ref())
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let clip = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let word = clip(word);
    candidates
        .into_iter()
        .min_by_key(|candidate| strsim::damerau_levenshtein(&word, &clip(candidate)))
}
