//! Rules as the user wrote them. The builder and every file format produce this one form.

mod flex_report;
mod rule;
mod rule_keys;

use crate::error::Error;
use crate::source::{Field, Source};
pub use flex_report::{EndRule, FlexExtras, Report, Warning};
pub use lexlift_automata::ModeChange;
pub use rule::{INITIAL, Rule, RuleFields};
use std::sync::Arc;

/// The name that stands for all modes in a rule's `modes`.
pub const EVERY_MODE: &str = "*";
/// The name of the kind of unmatched text.
pub const ERROR: &str = "error";

/// Rules, definitions and settings. No pattern has been parsed yet.
#[derive(Clone, Debug)]
pub struct Spec {
    /// Whether patterns match UTF-8 characters rather than bytes.
    pub unicode: bool,
    /// Whether case is ignored in the rules that have no setting of their own.
    pub ignore_case: bool,
    /// Whether the earliest rule with a match wins, and not the longest match.
    pub first_match: bool,
    /// Whether scanning starts after a UTF-8 byte-order mark.
    pub skip_bom: bool,
    /// The name and pattern of each definition.
    pub definitions: Vec<(Field, Field)>,
    /// Modes that exist even if no rule names them.
    pub modes: Vec<Field>,
    /// The rules. Of equally long matches, the earliest rule wins.
    pub rules: Vec<Rule>,
    /// The text that the spec was read from, if any.
    pub source: Option<Arc<Source>>,
    /// What a flex file holds besides rules.
    pub flex: Option<Arc<FlexExtras>>,
}

impl Default for Spec {
    fn default() -> Self {
        Spec {
            unicode: true,
            ignore_case: false,
            first_match: false,
            skip_bom: false,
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
        &self.rules[index].fields
    }

    /// Returns the fields of each rule, in order.
    pub fn rule_fields(&self) -> impl Iterator<Item = &RuleFields> {
        self.rules.iter().map(|rule| &rule.fields)
    }

    /// Adds to `error` this index, and the name and span of its rule.
    pub fn in_rule(&self, index: usize, error: Error) -> Error {
        let rule = self.rule(index);
        let span = rule.origin.as_ref().map(|(_, span)| span.clone());
        error.in_rule(Some(index), Some(rule.name())).at(span).in_source(self.source.as_ref())
    }

    /// Returns an error that names the spec's file but has no span.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).in_source(self.source.as_ref())
    }
}

/// Returns the candidate with the least edit distance to `word`, ignoring case.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let clip = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let word = clip(word);
    candidates
        .into_iter()
        .min_by_key(|candidate| strsim::damerau_levenshtein(&word, &clip(candidate)))
}
