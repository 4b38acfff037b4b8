//! Predicts, early in subset construction, that a DFA will pass its limits.
//!
//! Size alone does not tell: 100,000 keywords make a large DFA that is worth building. But that has about
//! one state for each NFA state that it has reached, where an exploding DFA has ever more. And the share
//! of the NFA that has been reached tells how much is still to come. A wrong prediction costs only speed.

use super::state_sets::StateSets;
use crate::{Budget, Error, Limit, Nfa, NfaState, StateId};

/// Any DFA that takes fewer steps is built. That is about a tenth of a second.
const MIN_STEPS: usize = 20_000_000;
const STEPS_BETWEEN_CHECKS: usize = 2_000_000;
/// Keywords with assertions come to about 1.5, and counted repeats that overlap soon pass this.
const MAX_STATES_PER_NFA_STATE: usize = 3;
/// Keywords take some hundred steps for each NFA state. Far more means large sets, with which a build is
/// given only this many steps.
const MAX_STEPS_PER_NFA_STATE: usize = 4000;
const MAX_STEPS_WITH_LARGE_SETS: usize = 100_000_000;
/// By how many times the extrapolated size or work must pass its limit.
const MARGIN: f64 = 1.5;

/// A leaf below this many tests is rare, unless independent conditions multiply. Their leaves are often
/// equal, and then take time without adding states.
pub(super) const DEEP_TREE: usize = 10;
const MAX_DEEP_LEAVES: usize = 20_000;

pub(super) struct Growth {
    deep_leaves: usize,
    spent_before: usize,
    next_check: usize,
    /// The DFA states whose NFA states have been counted.
    counted: usize,
    /// By NFA state that consumes a byte and has not been reached: the modes of its rule, each of which
    /// may need its own copy of it. It is filled at the first check.
    weights: Vec<u32>,
    reached: usize,
    total: usize,
}

impl Growth {
    pub fn new(budget: &Budget) -> Self {
        let (spent_before, next_check) = (budget.spent(), budget.spent() + MIN_STEPS);
        Growth {
            deep_leaves: 0,
            spent_before,
            next_check,
            counted: 0,
            weights: Vec::new(),
            reached: 0,
            total: 0,
        }
    }

    /// Fails if the DFA, which has `sets` and takes `bytes` so far, seems to be too large.
    #[inline]
    pub fn check(
        &mut self,
        nfa: &Nfa,
        sets: &StateSets,
        bytes: usize,
        budget: &Budget,
    ) -> Result<(), Error> {
        match budget.spent() >= self.next_check && self.is_too_fast(nfa, sets, bytes, budget) {
            true => Err(budget.limit_error(Limit::DfaSize)),
            false => Ok(()),
        }
    }

    /// Fails if the trees of tests seem to be too large. A leaf has been reached at `depth`.
    #[inline]
    pub fn count_leaf(&mut self, depth: usize, budget: &Budget) -> Result<(), Error> {
        self.deep_leaves += usize::from(depth >= DEEP_TREE);
        match self.deep_leaves > MAX_DEEP_LEAVES && budget.spent() >= self.spent_before + MIN_STEPS
        {
            true => Err(budget.limit_error(Limit::DfaSize)),
            false => Ok(()),
        }
    }

    #[cold]
    fn is_too_fast(&mut self, nfa: &Nfa, sets: &StateSets, bytes: usize, budget: &Budget) -> bool {
        self.next_check = budget.spent() + STEPS_BETWEEN_CHECKS;
        if self.weights.is_empty() {
            self.weigh(nfa);
        }
        for state in std::mem::replace(&mut self.counted, sets.count())..sets.count() {
            for member in sets.get(StateId::new(state)) {
                self.reached += std::mem::take(&mut self.weights[member.index()]) as usize;
            }
        }
        let passes = |so_far: usize, limit: Limit| {
            so_far as f64 * self.total as f64
                > MARGIN * budget.get(limit) as f64 * self.reached as f64
        };
        let spent = budget.spent() - self.spent_before;
        sets.count() > self.reached.saturating_mul(MAX_STATES_PER_NFA_STATE)
            || passes(bytes, Limit::DfaSize)
            || passes(spent, Limit::Work)
            || spent
                > MAX_STEPS_WITH_LARGE_SETS
                    .max(self.reached.saturating_mul(MAX_STEPS_PER_NFA_STATE))
    }

    fn weigh(&mut self, nfa: &Nfa) {
        let mut modes = vec![0; nfa.preferences.len()];
        nfa.starts.iter().flatten().for_each(|&start| modes[nfa.owner(start).index()] += 1);
        let weight = |state: StateId| match nfa.state(state) {
            NfaState::Bytes(_) => modes[nfa.owner(state).index()],
            _ => 0,
        };
        self.weights = nfa.states().map(weight).collect();
        self.total =
            self.weights.iter().fold(0, |sum, &weight| sum.saturating_add(weight as usize));
    }
}
