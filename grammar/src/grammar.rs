//! From a spec to a minimal DFA, and what the scanner must know of each rule.

use crate::error::Error;
use crate::lower;
use crate::names::{self, Names};
use crate::spec::Spec;
use crate::tags::Tags;
use lexlift_automata::{Budget, Dfa};

/// A spec that has been checked, with its names numbered.
#[derive(Debug)]
pub struct Grammar {
    pub spec: Spec,
    pub kinds: Names,
    pub modes: Names,
    pub tags: Tags,
}

/// The pipeline: spec, names, rules, tags, minimal DFA.
pub fn compile(spec: Spec, mut budget: Budget) -> Result<(Grammar, Dfa), Error> {
    let kinds = names::kinds(&spec)?;
    let modes = names::modes(&spec)?;
    let rules = lower::rules(&spec, &modes, &mut budget)?;
    let tags = Tags::new(&spec, &rules, &kinds, &modes, &mut budget)?;
    let dfa =
        Dfa::new(&rules, &mut budget).map_err(|error| lower::locate_build_error(&spec, &error))?;
    Ok((Grammar { spec, kinds, modes, tags }, dfa))
}
