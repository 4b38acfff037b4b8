//! The NFA states that each DFA state stands for.

use crate::{Nfa, RuleId, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The sets lie end to end, in the order of their DFA states.
pub(crate) struct Sets {
    members: Vec<StateId>,
    bounds: Vec<u32>,
}

impl Sets {
    pub fn with_capacity(states: usize) -> Self {
        let mut bounds = Vec::with_capacity(states + 1);
        bounds.push(0);
        Sets { members: Vec::with_capacity(4 * states), bounds }
    }

    pub fn push(&mut self, set: &[StateId]) {
        self.members.extend(set);
        self.bounds.push(self.members.len() as u32);
    }

    #[inline]
    pub fn get(&self, state: StateId) -> &[StateId] {
        &self.members[self.bounds[state.index()] as usize..self.bounds[state.index() + 1] as usize]
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.members[..]) + size_of_val(&self.bounds[..])
    }

    /// The rule whose share of the newest states takes the most different forms; of equals, the
    /// one with the largest share.
    pub fn rule_to_blame(&self, nfa: &Nfa) -> Option<RuleId> {
        const SAMPLED_MEMBERS: usize = 1 << 20;
        let mut forms = FxHashSet::default();
        let mut weights: FxHashMap<RuleId, (usize, usize)> = FxHashMap::default();
        let mut sampled = 0;
        for state in (0..self.bounds.len() - 1).rev().map(StateId::new) {
            for share in self.get(state).chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
                let weight = weights.entry(nfa.owner(share[0])).or_default();
                weight.0 += usize::from(forms.insert(StateId::hash_all(share)));
                weight.1 += share.len();
                sampled += share.len();
            }
            if sampled > SAMPLED_MEMBERS {
                break;
            }
        }
        let heaviest = weights.into_iter().max_by_key(|&(rule, weight)| (weight, rule));
        heaviest.map(|(rule, _)| rule).or_else(|| nfa.states().last().map(|last| nfa.owner(last)))
    }
}
