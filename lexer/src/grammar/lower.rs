//! Parses the patterns of a spec into the rules of an automaton.

pub(crate) use super::definitions::syntax;
use super::{Names, definitions};
use crate::spec::{EVERY_MODE, Field, Spec};
use crate::{Error, Limit, Rule};
use lexlift_automata::{self as automata, Budget, Heaviest, Pattern, RuleId, Syntax};
use rustc_hash::FxHashMap;

const STEPS_PER_RULE: usize = 300;
const STEPS_PER_MODE: usize = 4;

pub(crate) fn rules(
    spec: &Spec,
    modes: &Names,
    budget: &mut Budget,
) -> Result<Vec<automata::Rule>, Error> {
    let syntax = syntax(spec)?;
    let mut heaviest = Heaviest::new(budget);
    let syntaxes = [false, true].map(|ignore_case| syntax.clone().ignore_case(ignore_case));
    let mut lowering = Lowering { spec, modes, syntaxes, budget, contexts: FxHashMap::default() };
    let mut rules = Vec::with_capacity(spec.rules.len());
    for (index, rule) in spec.rules.iter().enumerate() {
        let lowered = lowering.rule(rule);
        heaviest.after(RuleId::new(index), lowering.budget);
        rules.push(lowered.map_err(|error| match error.limit() {
            Some(Limit::NfaSize | Limit::Work) => {
                too_large(spec, heaviest.rule(), error.message(), error.limit())
            }
            _ => spec.in_rule(index, error),
        })?);
    }
    definitions::check_unused(spec, &syntax, budget)?;
    Ok(rules)
}

/// An error from after parsing, placed at the rule that it blames.
pub(crate) fn blame(spec: &Spec, error: &automata::Error) -> Error {
    let converted = convert(error);
    match (error.rule(), converted.limit()) {
        (Some(rule), limit @ Some(_)) => too_large(spec, rule, converted.message(), limit),
        (Some(rule), None) => spec.in_rule(rule.index(), converted),
        (None, _) => converted.in_source(spec.source.as_ref()),
    }
}

/// A limit that all rules share.
fn too_large(spec: &Spec, rule: RuleId, message: &str, limit: Option<Limit>) -> Error {
    let among_many = if spec.rules.len() > 1 { ", and this rule adds most to that" } else { "" };
    spec.in_rule(rule.index(), Error::new(format!("{message}{among_many}")).with_limit(limit))
}

pub(crate) fn convert(error: &automata::Error) -> Error {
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

/// An error from parsing `field`, placed there or in the definition that holds the fault.
pub(super) fn place(spec: &Spec, error: &automata::Error, field: &Field) -> Error {
    let mut definitions = spec.definitions.iter();
    let definition = definitions.find(|(name, _)| Some(&*name.value) == error.definition());
    let field = definition.map_or(field, |(_, pattern)| pattern);
    match error.span() {
        Some(span) => convert(error).in_pattern(field, span, spec.source.as_deref()),
        None => convert(error).at(field.place.clone()),
    }
}

struct Lowering<'a> {
    spec: &'a Spec,
    modes: &'a Names,
    /// Heeding case, then ignoring it.
    syntaxes: [Syntax; 2],
    budget: &'a mut Budget,
    /// Thousands of keywords may have the same context, which is parsed once.
    contexts: FxHashMap<(&'a str, bool), Pattern>,
}

impl<'a> Lowering<'a> {
    fn rule(&mut self, rule: &'a Rule) -> Result<automata::Rule, Error> {
        let ignore_case = rule.ignore_case.unwrap_or(self.spec.ignore_case);
        let head = self.parse(&rule.pattern, rule.is_literal, ignore_case)?;
        if rule.followed_by.is_some() && head.is_nullable() && !rule.allow_empty {
            let error =
                Error::new("a rule with `followed_by` must not be able to match the empty string");
            return Err(error.at(rule.pattern.place.clone()));
        }
        let mut lowered = automata::Rule::new(head);
        if let Some(except) = &rule.except {
            lowered = lowered.except(self.context(except, ignore_case)?);
        }
        if let Some(class) = &rule.not_followed_by {
            let forbidding = lowered.not_followed_by(&self.context(class, ignore_case)?);
            lowered = forbidding.map_err(|error| place(self.spec, &error, class))?;
        }
        if let Some(tail) = &rule.followed_by {
            lowered = lowered.followed_by(self.context(tail, ignore_case)?);
        }
        let modes = rule.modes.as_deref().map(|names| live_modes(names, self.modes)).transpose()?;
        let steps = STEPS_PER_RULE + STEPS_PER_MODE * modes.as_ref().map_or(1, Vec::len);
        self.budget.spend(steps).map_err(|error| convert(&error))?;
        Ok(modes.into_iter().fold(lowered, automata::Rule::modes))
    }

    fn context(&mut self, field: &'a Field, ignore_case: bool) -> Result<Pattern, Error> {
        if let Some(known) = self.contexts.get(&(&*field.value, ignore_case)) {
            return Ok(known.clone());
        }
        let pattern = self.parse(field, false, ignore_case)?;
        self.contexts.insert((&field.value, ignore_case), pattern.clone());
        Ok(pattern)
    }

    fn parse(&mut self, field: &Field, literal: bool, ignore_case: bool) -> Result<Pattern, Error> {
        let parse = if literal { Pattern::literal } else { Pattern::parse };
        let pattern = parse(&field.value, &self.syntaxes[usize::from(ignore_case)], self.budget);
        pattern.map_err(|error| place(self.spec, &error, field))
    }
}

fn live_modes(names: &[Field], modes: &Names) -> Result<Vec<u16>, Error> {
    if names.is_empty() {
        return Err(Error::new("`modes` is empty, so the rule is never live"));
    }
    if names.iter().any(|name| name.value == EVERY_MODE) {
        return Ok((0..modes.len()).map(|number| number as u16).collect());
    }
    Ok(names.iter().filter_map(|name| modes.number(&name.value)).map(|mode| mode as u16).collect())
}
