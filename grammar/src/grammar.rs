//! Compiles a spec to a minimal DFA, and to what the scanner must know of each rule.

use crate::error::Error;
use crate::lower;
use crate::names::{self, Names};
use crate::spec::Spec;
use crate::tags::Tags;
use lexlift_automata::{Budget, CaptureGroups, Dfa, Oversized, Rule};
use rustc_hash::FxHashMap;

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
    /// The named groups of the rules that have any, by index.
    pub captures: FxHashMap<usize, CaptureGroups>,
    /// The most bytes before a token that a look-behind can take.
    pub look_behind_length: usize,
    /// Present if the DFA is only partial.
    pub oversized: Option<Oversized>,
}

/// Checks `spec` and builds its minimal DFA, or a part of one that is too large. All stages draw on the
/// one `budget`. `forced_states` asks for a partial DFA of that size in any case.
pub fn compile(
    spec: Spec,
    mut budget: Budget,
    forced_states: Option<usize>,
) -> Result<(Grammar, Dfa), Error> {
    let kinds = names::kinds(&spec)?;
    let modes = names::modes(&spec)?;
    let lowered = lower::rules(&spec, &modes, &mut budget)?;
    let tags = Tags::new(&spec, &lowered, &kinds, &modes, &mut budget)?;
    let built = Dfa::whole_or_partial(&lowered.rules, forced_states, &mut budget);
    let (dfa, oversized) = built.map_err(|error| lowered.locate(&spec, &error))?;
    let rules = lowered.rules.iter();
    let captures = rules
        .clone()
        .enumerate()
        .filter_map(|(index, rule)| Some((index, CaptureGroups::of(rule)?)));
    let closers = lowered.closers.values().map(|closer| closer.look_behind_length);
    let look_behind_length = rules.map(Rule::look_behind_length).chain(closers).max().unwrap_or(0);
    let captures = captures.collect();
    Ok((Grammar { spec, kinds, modes, tags, captures, look_behind_length, oversized }, dfa))
}
