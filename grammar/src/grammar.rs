//! Compiles a spec to a minimal DFA, and to what the scanner must know of each rule.

use crate::error::Error;
use crate::lower;
use crate::names::{self, Names};
use crate::spec::Spec;
use crate::tags::Tags;
use lexlift_automata::{Budget, Dfa};

/// A spec that has been checked, with its names numbered.
#[derive(Debug)]
pub struct Grammar {
    /// The rules as the user wrote them.
    pub spec: Spec,
    /// The names of the kinds. `error` is last.
    pub kinds: Names,
    /// The names of the modes. `INITIAL` is first.
    pub modes: Names,
    /// The tag of each rule, and what a match with that tag does.
    pub tags: Tags,
}

/// Checks `spec` and builds its minimal DFA. All stages draw on the one `budget`.
pub fn compile(spec: Spec, mut budget: Budget) -> Result<(Grammar, Dfa), Error> {
    let kinds = names::kinds(&spec)?;
    let modes = names::modes(&spec)?;
    let rules = lower::rules(&spec, &modes, &mut budget)?;
    let tags = Tags::new(&spec, &rules, &kinds, &modes, &mut budget)?;
    let dfa =
        Dfa::new(&rules, &mut budget).map_err(|error| lower::locate_build_error(&spec, &error))?;
    Ok((Grammar { spec, kinds, modes, tags }, dfa))
}
