//! The DFA states that are reachable from some set, and their distances to each rule's match.

use lexlift_automata::{Dfa, RuleId, StateId};
use rustc_hash::FxHashMap;
use std::collections::{VecDeque, hash_map::Entry};

/// The search stops at this many states. Rules that lie beyond are not reported.
const MAX_STATES: usize = 1 << 16;

pub(super) struct Reachability<'a> {
    dfa: &'a Dfa,
    /// For each state found, the found states that have a transition to it.
    predecessors: FxHashMap<StateId, Vec<StateId>>,
    accepting: FxHashMap<RuleId, Vec<StateId>>,
}

/// The fewest transitions from each state to a match of one rule.
pub(super) type Distances = FxHashMap<StateId, usize>;

impl<'a> Reachability<'a> {
    pub fn new(dfa: &'a Dfa) -> Self {
        Reachability { dfa, predecessors: FxHashMap::default(), accepting: FxHashMap::default() }
    }

    /// Adds the states that are reachable from `state`. Returns the rules that were not reachable
    /// before, in order.
    pub fn extend(&mut self, state: StateId) -> Vec<RuleId> {
        let Entry::Vacant(entry) = self.predecessors.entry(state) else { return Vec::new() };
        entry.insert(Vec::new());
        let (mut pending, mut rules) = (VecDeque::from([state]), Vec::new());
        while let Some(source) = pending.pop_front() {
            if let Some(rule) = self.dfa.accept(source) {
                let states = self.accepting.entry(rule).or_default();
                rules.extend(states.is_empty().then_some(rule));
                states.push(source);
            }
            if self.predecessors.len() > MAX_STATES || self.dfa.is_left_out(source) {
                continue;
            }
            for (_, target) in self.dfa.successors(source) {
                let predecessors = self.predecessors.entry(target).or_insert_with(|| {
                    pending.push_back(target);
                    Vec::new()
                });
                predecessors.extend((predecessors.last() != Some(&source)).then_some(source));
            }
        }
        rules.sort_unstable();
        rules
    }

    /// Returns the distances to a match of `rule`, by a backward breadth-first search.
    pub fn distances(&self, rule: RuleId) -> Distances {
        let goals = self.accepting.get(&rule).into_iter().flatten();
        let mut pending: VecDeque<(StateId, usize)> = goals.map(|&state| (state, 0)).collect();
        let mut distances: Distances = pending.iter().copied().collect();
        while let Some((state, distance)) = pending.pop_front() {
            for &source in &self.predecessors[&state] {
                if let Entry::Vacant(entry) = distances.entry(source) {
                    pending.push_back((source, *entry.insert(distance + 1)));
                }
            }
        }
        distances
    }
}
