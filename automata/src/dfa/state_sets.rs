//! The set of NFA states behind each DFA state.

use crate::{Nfa, RuleId, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The sets are concatenated in `members`, in the order of their DFA states.
pub(crate) struct StateSets {
    members: Vec<StateId>,
    /// The set of DFA state `i` is `members[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<u32>,
}

impl StateSets {
    pub fn with_capacity(states: usize) -> Self {
        let mut offsets = Vec::with_capacity(states + 1);
        offsets.push(0);
        StateSets { members: Vec::with_capacity(4 * states), offsets }
    }

    pub fn push(&mut self, set: &[StateId]) {
        self.members.extend(set);
        self.offsets.push(self.members.len() as u32);
    }

    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn get(&self, state: StateId) -> &[StateId] {
        &self.members
            [self.offsets[state.index()] as usize..self.offsets[state.index() + 1] as usize]
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.members[..]) + size_of_val(&self.offsets[..])
    }

    /// Returns the rule to name when the DFA exceeds a limit.
    ///
    /// It samples the newest DFA states, and picks the rule whose NFA states form the most distinct
    /// subsets in them. A tie goes to the rule with the most NFA states in the sample.
    pub fn most_complex_rule(&self, nfa: &Nfa) -> Option<RuleId> {
        const MAX_SAMPLED_MEMBERS: usize = 1 << 20;
        let mut distinct_subsets = FxHashSet::default();
        let mut scores: FxHashMap<RuleId, (usize, usize)> = FxHashMap::default();
        let mut sampled = 0;
        for state in (0..self.count()).rev().map(StateId::new) {
            for subset in self.get(state).chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
                let score = scores.entry(nfa.owner(subset[0])).or_default();
                score.0 += usize::from(distinct_subsets.insert(StateId::hash_all(subset)));
                score.1 += subset.len();
                sampled += subset.len();
            }
            if sampled > MAX_SAMPLED_MEMBERS {
                break;
            }
        }
        let highest = scores.into_iter().max_by_key(|&(rule, score)| (score, rule));
        highest.map(|(rule, _)| rule).or_else(|| nfa.states().last().map(|last| nfa.owner(last)))
    }
}
