//! From a spec to a minimal DFA, and what the scanner must know of each rule.

mod definitions;
pub(crate) mod lower;
pub(crate) mod names;
mod tags;

use crate::Error;
use crate::spec::Spec;
use lexlift_automata::{Budget, Dfa};
pub(crate) use names::Names;
pub(crate) use tags::{Label, Tag, Tags};

/// A spec that has been checked, with its names numbered.
#[derive(Debug)]
pub(crate) struct Grammar {
    pub spec: Spec,
    pub kinds: Names,
    pub modes: Names,
    pub tags: Tags,
}

/// The pipeline: spec, names, rules, tags, minimal DFA.
pub(crate) fn compile(spec: Spec, mut budget: Budget) -> Result<(Grammar, Dfa), Error> {
    let kinds = names::kinds(&spec)?;
    let modes = names::modes(&spec)?;
    let rules = lower::rules(&spec, &modes, &mut budget)?;
    let tags = Tags::new(&spec, &rules, &kinds, &modes, &mut budget)?;
    let dfa = Dfa::new(&rules, &mut budget).map_err(|error| lower::blame(&spec, &error))?;
    Ok((Grammar { spec, kinds, modes, tags }, dfa))
}

impl Spec {
    /// Places `error` at the rule with this index.
    pub(crate) fn in_rule(&self, index: usize, error: Error) -> Error {
        let rule = &self.rules[index];
        let place = rule.origin.as_ref().map(|(_, place)| place.clone());
        error.in_rule(rule.name()).at(place).in_source(self.source.as_ref())
    }
}
