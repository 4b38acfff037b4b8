//! Parses the patterns of a spec into the rules of an automaton.

use super::Names;
use crate::spec::{EVERY_MODE, Field, Spec};
use crate::{Error, Limit, Rule};
use lexlift_automata::{self as automata, Budget, Pattern, Syntax};
use rustc_hash::FxHashSet;

pub(crate) fn rules(
    spec: &Spec,
    modes: &Names,
    budget: &mut Budget,
) -> Result<Vec<automata::Rule>, Error> {
    let syntax = syntax(spec)?;
    let lower = |(index, rule): (usize, &Rule)| {
        let syntax = syntax.clone().ignore_case(rule.ignore_case.unwrap_or(spec.ignore_case));
        let lowered = patterns(spec, rule, &syntax, budget);
        let lowered = lowered.and_then(|lowered| Ok(lowered.modes(live_modes(rule, modes)?)));
        lowered.map_err(|error| spec.in_rule(index, error))
    };
    spec.rules.iter().enumerate().map(lower).collect()
}

/// An error from after parsing, placed at the rule that it blames.
pub(crate) fn blame(spec: &Spec, error: &automata::Error) -> Error {
    match error.rule() {
        Some(rule) => spec.in_rule(rule.index(), convert(error)),
        None => convert(error).in_source(spec.source.as_ref()),
    }
}

pub(crate) fn convert(error: &automata::Error) -> Error {
    let message = match error.definition() {
        Some(name) => format!("in the definition `{name}`: {error}"),
        None => error.to_string(),
    };
    Error::new(message).with_limit(error.limit().and_then(Limit::of_automata))
}

fn syntax(spec: &Spec) -> Result<Syntax, Error> {
    let mut syntax = Syntax::new().unicode(spec.unicode);
    let mut seen = FxHashSet::default();
    for (name, pattern) in &spec.definitions {
        let refuse = |why: &str| {
            let error = Error::new(format!("the definition `{}` {why}", name.value.escape_debug()));
            Err(error.at(name.place.clone()).in_source(spec.source.as_ref()))
        };
        if Syntax::references(&format!("{{{}}}", name.value)) != [&name.value] {
            return refuse(
                "needs a name of letters, digits, `_` and `-` that starts with a letter or `_`",
            );
        }
        if !seen.insert(&name.value) {
            return refuse("is given twice");
        }
        syntax = syntax.define(&name.value, &pattern.value);
    }
    Ok(syntax)
}

fn patterns(
    spec: &Spec,
    rule: &Rule,
    syntax: &Syntax,
    budget: &mut Budget,
) -> Result<automata::Rule, Error> {
    let place = |error: automata::Error, field: &Field| {
        let definition = spec
            .definitions
            .iter()
            .find(|(name, _)| Some(name.value.as_str()) == error.definition());
        let field = definition.map_or(field, |(_, pattern)| pattern);
        match error.span() {
            Some(span) => convert(&error).in_pattern(field, span, spec.source.as_deref()),
            None => convert(&error).at(field.place.clone()),
        }
    };
    let mut parse = |field: &Field, is_literal: bool| {
        let parse = if is_literal { Pattern::literal } else { Pattern::parse };
        parse(&field.value, syntax, budget).map_err(|error| place(error, field))
    };
    let head = parse(&rule.pattern, rule.is_literal)?;
    let mut lowered = automata::Rule::new(head.clone());
    if let Some(except) = &rule.except {
        lowered = lowered.except(parse(except, false)?);
    }
    if let Some(class) = &rule.not_followed_by {
        lowered =
            lowered.not_followed_by(&parse(class, false)?).map_err(|error| place(error, class))?;
    }
    if let Some(tail) = &rule.followed_by {
        if head.is_nullable() && !rule.allow_empty {
            let error =
                Error::new("a rule with `followed_by` must not be able to match the empty string");
            return Err(error.at(rule.pattern.place.clone()));
        }
        lowered = lowered.followed_by(parse(tail, false)?);
    }
    Ok(lowered)
}

fn live_modes(rule: &Rule, modes: &Names) -> Result<Vec<u16>, Error> {
    let numbers: Vec<usize> = match &rule.modes {
        None => vec![0],
        Some(names) if names.is_empty() => {
            return Err(Error::new("`modes` is empty, so the rule is never live"));
        }
        Some(names) if names.iter().any(|name| name.value == EVERY_MODE) => {
            (0..modes.len()).collect()
        }
        Some(names) => names.iter().filter_map(|name| modes.number(&name.value)).collect(),
    };
    Ok(numbers.into_iter().map(|number| number as u16).collect())
}
