//! Parses the patterns of a spec into the rules of an automaton.

use super::definitions::{self, syntax};
use super::diagnostics::{convert, locate_build_error, locate_parse_error, shared_limit_error};
use crate::error::Error;
use crate::limits::Limit;
use crate::names::Names;
use crate::source::Field;
use crate::spec::{EVERY_MODE, RuleFields, Spec};
use lexlift_automata::{self as automata, Budget, Closer, CostliestRule, Pattern, RuleId, Syntax};
use rustc_hash::FxHashMap;

/// What a rule costs beyond its patterns, in steps of [`Limit::Work`].
const STEPS_PER_RULE: usize = 300;
/// What a rule costs for each mode in which it is live.
const STEPS_PER_MODE: usize = 4;

/// The rules of a spec, parsed.
pub struct Lowered {
    /// One for each rule of the spec, and then one for the empty matches of each that has `allow_empty`.
    pub rules: Vec<automata::Rule>,
    /// For each of those, the index of the spec's rule.
    pub origins: Vec<usize>,
    /// The `until` of the rules that have one, by index.
    pub closers: FxHashMap<usize, Closer>,
}

impl Lowered {
    /// Converts an error from building an automaton of the rules, and points it at the one that it names.
    pub fn locate(&self, spec: &Spec, error: &automata::Error) -> Error {
        locate_build_error(spec, error, error.rule().map(|rule| self.origins[rule.index()]))
    }
}

/// Parses each rule of `spec`, in order. Also checks the definitions that no rule uses.
pub fn rules(spec: &Spec, modes: &Names, budget: &mut Budget) -> Result<Lowered, Error> {
    let syntax = syntax(spec)?;
    let mut costliest = CostliestRule::new(budget);
    let syntaxes = [false, true].map(|ignore_case| syntax.clone().ignore_case(ignore_case));
    let (contexts, closers) = Default::default();
    let mut lowering = Lowering { spec, modes, syntaxes, budget, contexts, closers };
    let mut rules = Vec::with_capacity(spec.rules.len());
    for (index, rule) in spec.rule_fields().enumerate() {
        let lowered = lowering.rule(index, rule);
        costliest.after(RuleId::new(index), lowering.budget);
        rules.push(lowered.map_err(|error| match error.limit() {
            Some(Limit::NfaSize | Limit::Work) => {
                shared_limit_error(spec, costliest.rule().index(), error.message(), error.limit())
            }
            _ => spec.in_rule(index, error),
        })?);
    }
    let (closers, mut origins) = (lowering.closers, Vec::from_iter(0..rules.len()));
    for (index, _) in spec.rule_fields().enumerate().filter(|(_, rule)| rule.allow_empty) {
        rules.extend(rules[index].empty_matches());
        origins.resize(rules.len(), index);
    }
    definitions::check_unused(spec, &syntax, budget)?;
    Ok(Lowered { rules, origins, closers })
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
    closers: FxHashMap<usize, Closer>,
}

impl<'a> Lowering<'a> {
    fn rule(&mut self, index: usize, rule: &'a RuleFields) -> Result<automata::Rule, Error> {
        check_keys(rule)?;
        let ignore_case = rule.ignore_case.unwrap_or(self.spec.ignore_case);
        let head = match rule.at_end {
            true => Pattern::fail(),
            false => self.parse(&rule.pattern, rule.is_literal, ignore_case)?,
        };
        let has_trailing_context = rule.followed_by.is_some() && !self.spec.first_match;
        if has_trailing_context && head.is_nullable() && !rule.allow_empty {
            let error =
                Error::new("a rule with `followed_by` must not be able to match the empty string");
            return Err(error.at(rule.pattern.span.clone()));
        }
        let mut lowered = automata::Rule::new(head);
        if let Some(except) = &rule.except {
            lowered = lowered.except(self.context(except, ignore_case)?);
        }
        if let Some(forbidden) = &rule.not_followed_by {
            let forbidden = self.context(forbidden, ignore_case)?;
            lowered = lowered.not_followed_by(&forbidden).expect("any pattern can be forbidden");
        }
        if let Some(tail) = &rule.followed_by {
            lowered = lowered.followed_by(self.context(tail, ignore_case)?);
        }
        if self.spec.first_match {
            lowered = lowered.first_match();
        }
        if let Some(until) = &rule.until {
            let syntax = &self.syntaxes[usize::from(ignore_case)];
            let closer = Closer::parse(&until.value, &lowered, syntax, self.budget);
            let closer = closer.map_err(|error| locate_parse_error(self.spec, &error, until))?;
            self.closers.insert(index, closer);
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

/// Refuses keys that cannot go together.
fn check_keys(rule: &RuleFields) -> Result<(), Error> {
    if let Some(until) = rule.until.as_ref().filter(|_| rule.allow_empty) {
        let error =
            Error::new("`until` needs an opener with text, so it cannot go with `allow_empty`");
        return Err(error.at(until.span.clone()));
    }
    if rule.at_end && (rule.more || rule.allow_empty || rule.patterns().next().is_some()) {
        return Err(Error::new(
            "a rule with `at_end` matches no text and none follows it, so it takes no `followed_by`, \
             `not_followed_by`, `except`, `until`, `more` or `allow_empty`",
        ));
    }
    Ok(())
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
