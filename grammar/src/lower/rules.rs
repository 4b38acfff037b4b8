//! Parses the patterns of a spec into the rules of an automaton.

use super::definitions::{self, syntax};
use super::diagnostics::{convert, locate_parse_error, shared_limit_error};
use crate::error::Error;
use crate::limits::Limit;
use crate::names::Names;
use crate::source::Field;
use crate::spec::{EVERY_MODE, RuleFields, Spec};
use lexlift_automata::{self as automata, Budget, CostliestRule, Pattern, RuleId, Syntax};
use rustc_hash::FxHashMap;

/// What a rule costs beyond its patterns, in steps of [`Limit::Work`].
const STEPS_PER_RULE: usize = 300;
/// What a rule costs for each mode in which it is live.
const STEPS_PER_MODE: usize = 4;

/// Parses each rule of `spec`, in order. Also checks the definitions that no rule uses.
pub fn rules(
    spec: &Spec,
    modes: &Names,
    budget: &mut Budget,
) -> Result<Vec<automata::Rule>, Error> {
    let syntax = syntax(spec)?;
    let mut costliest = CostliestRule::new(budget);
    let syntaxes = [false, true].map(|ignore_case| syntax.clone().ignore_case(ignore_case));
    let mut lowering = Lowering { spec, modes, syntaxes, budget, contexts: FxHashMap::default() };
    let mut rules = Vec::with_capacity(spec.rules.len());
    for (index, rule) in spec.rule_fields().enumerate() {
        let lowered = lowering.rule(rule);
        costliest.after(RuleId::new(index), lowering.budget);
        rules.push(lowered.map_err(|error| match error.limit() {
            Some(Limit::NfaSize | Limit::Work) => {
                shared_limit_error(spec, costliest.rule(), error.message(), error.limit())
            }
            _ => spec.in_rule(index, error),
        })?);
    }
    definitions::check_unused(spec, &syntax, budget)?;
    Ok(rules)
}

struct Lowering<'a> {
    spec: &'a Spec,
    modes: &'a Names,
    /// The syntax, indexed by `ignore_case`.
    syntaxes: [Syntax; 2],
    budget: &'a mut Budget,
    /// The result of `context`, by text and `ignore_case`. Thousands of keywords may have the same
    /// context, which is then parsed once.
    contexts: FxHashMap<(&'a str, bool), Pattern>,
}

impl<'a> Lowering<'a> {
    fn rule(&mut self, rule: &'a RuleFields) -> Result<automata::Rule, Error> {
        let ignore_case = rule.ignore_case.unwrap_or(self.spec.ignore_case);
        let head = self.parse(&rule.pattern, rule.is_literal, ignore_case)?;
        if rule.followed_by.is_some() && head.is_nullable() && !rule.allow_empty {
            let error =
                Error::new("a rule with `followed_by` must not be able to match the empty string");
            return Err(error.at(rule.pattern.span.clone()));
        }
        let mut lowered = automata::Rule::new(head);
        if let Some(except) = &rule.except {
            lowered = lowered.except(self.context(except, ignore_case)?);
        }
        if let Some(class) = &rule.not_followed_by {
            let forbidding = lowered.not_followed_by(&self.context(class, ignore_case)?);
            lowered = forbidding.map_err(|error| locate_parse_error(self.spec, &error, class))?;
        }
        if let Some(tail) = &rule.followed_by {
            lowered = lowered.followed_by(self.context(tail, ignore_case)?);
        }
        let modes = rule.modes.as_deref().map(|names| live_modes(names, self.modes)).transpose()?;
        let steps = STEPS_PER_RULE + STEPS_PER_MODE * modes.as_ref().map_or(1, Vec::len);
        self.budget.spend(steps).map_err(|error| convert(&error))?;
        Ok(modes.into_iter().fold(lowered, automata::Rule::modes))
    }

    /// Parses the pattern of a `followed_by`, `not_followed_by` or `except`.
    fn context(&mut self, field: &'a Field, ignore_case: bool) -> Result<Pattern, Error> {
        if let Some(cached) = self.contexts.get(&(&*field.value, ignore_case)) {
            return Ok(cached.clone());
        }
        let pattern = self.parse(field, false, ignore_case)?;
        self.contexts.insert((&field.value, ignore_case), pattern.clone());
        Ok(pattern)
    }

    fn parse(&mut self, field: &Field, literal: bool, ignore_case: bool) -> Result<Pattern, Error> {
        let parse = if literal { Pattern::literal } else { Pattern::parse };
        let pattern = parse(&field.value, &self.syntaxes[usize::from(ignore_case)], self.budget);
        pattern.map_err(|error| locate_parse_error(self.spec, &error, field))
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
