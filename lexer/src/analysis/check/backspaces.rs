//! Finds `\b` in double quotes, which TOML and JSON turn into a backspace before the pattern is
//! parsed.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use lexlift_grammar::source::{Field, Source};
use std::ops::Range;

const MESSAGE: &str = "`\\b` in double quotes is a backspace; write `\\\\b` for a word boundary, or \
                       `\\\\x08` for a backspace";

pub(super) fn findings(context: &CheckContext<'_>) -> Vec<Finding> {
    let spec = context.spec;
    let (Some(source), None) = (&spec.source, &spec.flex) else { return Vec::new() };
    let warning = || context.warning(Code::Backspace, MESSAGE.to_owned());
    let in_definitions = spec.definitions.iter().filter_map(|(_, pattern)| {
        backspace(pattern, source).map(|span| warning().at(Some(span)).build())
    });
    let in_rules = spec.rule_fields().enumerate().filter_map(|(index, rule)| {
        let span = rule.patterns().find_map(|pattern| backspace(pattern, source))?;
        Some(warning().rule(index).at(Some(span)).build())
    });
    in_definitions.chain(in_rules).collect()
}

/// Returns the span of the first backspace in `pattern`, if it is written as `\b`.
fn backspace(pattern: &Field, source: &Source) -> Option<Range<usize>> {
    let at = pattern.value.find('\x08')?;
    pattern.span_of(at..at + 1, source).filter(|span| source.text.get(span.clone()) == Some(r"\b"))
}
