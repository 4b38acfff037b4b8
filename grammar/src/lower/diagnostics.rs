//! Turns errors of the automata crate into errors that point into the spec.

use crate::error::Error;
use crate::limits::Limit;
use crate::source::Field;
use crate::spec::Spec;
use lexlift_automata::{self as automata};

/// Converts an error from building an automaton, and points it at the rule with this index.
pub(super) fn locate_build_error(
    spec: &Spec,
    error: &automata::Error,
    rule: Option<usize>,
) -> Error {
    let converted = convert(error);
    match (rule, converted.limit()) {
        (Some(rule), limit @ Some(_)) => shared_limit_error(spec, rule, converted.message(), limit),
        (Some(rule), None) => spec.in_rule(rule, converted),
        (None, _) => converted.in_source(spec.source.as_ref()),
    }
}

/// Returns the error for a limit that all rules share. `rule` is the one that used most of it.
pub(super) fn shared_limit_error(
    spec: &Spec,
    rule: usize,
    message: &str,
    limit: Option<Limit>,
) -> Error {
    let among_many = if spec.rules.len() > 1 { ", and this rule adds most to that" } else { "" };
    spec.in_rule(rule, Error::new(format!("{message}{among_many}")).with_limit(limit))
}

/// Converts the message and the limit of `error`. The result has no span.
pub fn convert(error: &automata::Error) -> Error {
    match error.definition() {
        Some(name) => in_definition(name, error),
        None => with_message(error.to_string(), error),
    }
}

pub(super) fn in_definition(name: &str, error: &automata::Error) -> Error {
    with_message(format!("in the definition `{name}`: {error}"), error)
}

fn with_message(message: String, error: &automata::Error) -> Error {
    Error::new(message).with_limit(error.limit().and_then(Limit::of_automata))
}

/// Converts an error from parsing `field`. It points into `field`, or into the definition that
/// holds the fault.
pub(super) fn locate_parse_error(spec: &Spec, error: &automata::Error, field: &Field) -> Error {
    let mut definitions = spec.definitions.iter();
    let definition = definitions.find(|(name, _)| Some(&*name.value) == error.definition());
    let field = definition.map_or(field, |(_, pattern)| pattern);
    match error.span() {
        Some(span) => convert(error).in_pattern(field, span, spec.source.as_deref()),
        None => convert(error).at(field.span.clone()),
    }
}

/// Converts an error from parsing a `pattern` that is not part of a spec, and points it into that
/// pattern.
pub fn locate_in_pattern(error: &automata::Error, pattern: &str) -> Error {
    let span = error.span().filter(|_| error.definition().is_none());
    convert(error).in_pattern(&Field::new(pattern), span.unwrap_or(0..pattern.len()), None)
}
