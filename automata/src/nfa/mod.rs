//! The NFA of a list of rules, over bytes.
//!
//! This module has the representation and matching. [`compile`](crate::compile) builds it.

mod byte_classes;
mod closure;
mod simulation;

use crate::{Condition, ConditionId, RuleId, StateId};
pub(crate) use closure::Closure;
pub use simulation::Simulation;
use std::ops::Range;

/// An NFA over bytes. Rules share no states, and the states of each rule have consecutive IDs.
///
/// ```
/// use lexlift_automata::{Budget, Dfa, Nfa, Pattern, Rule, Syntax};
///
/// let budget = &mut Budget::default();
/// let pattern = Pattern::parse("(a|b)*abb", &Syntax::new(), budget)?;
/// let nfa = Nfa::new(&[Rule::new(pattern)], budget)?;
/// let dfa = Dfa::from_nfa(&nfa, budget)?.minimize();
/// assert_eq!(dfa.live_state_count(), 4);
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(crate) states: Vec<StoredState>,
    /// The edges of all [`StoredState::Bytes`] states, concatenated.
    pub(crate) edges: Vec<Edge>,
    /// The targets of all [`StoredState::Fork`] states, concatenated.
    pub(crate) branches: Vec<StateId>,
    /// Indexed by state: the rule that it belongs to.
    pub(crate) owners: Vec<RuleId>,
    /// Indexed by rule: whether it has a lazy quantifier.
    pub(crate) lazy: Vec<bool>,
    /// Indexed by mode: the start state of each rule that is active in it, in rule order.
    pub(crate) starts: Vec<Vec<StateId>>,
    pub(crate) conditions: Vec<Condition>,
}

/// A transition on any byte of an inclusive range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The lowest byte.
    pub low: u8,
    /// The highest byte.
    pub high: u8,
    /// The state that the transition leads to.
    pub target: StateId,
}

/// A state of an [`Nfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NfaState<'a> {
    /// Consumes a byte. The ranges are sorted and do not overlap.
    Bytes(&'a [Edge]),
    /// Has an ε-transition to each of these states, in order of preference.
    Fork(&'a [StateId]),
    /// Has an ε-transition that is taken only if a condition has the expected answer.
    Look {
        /// The condition to evaluate.
        condition: ConditionId,
        /// The answer for which the transition is taken.
        expect: bool,
        /// The state that the transition leads to.
        next: StateId,
    },
    /// The rule has matched.
    Accept(RuleId),
}

/// An [`NfaState`] as it is stored, with ranges of [`Nfa::edges`] and [`Nfa::branches`] in place of
/// slices.
#[derive(Clone, Debug)]
pub(crate) enum StoredState {
    Bytes(Range<u32>),
    Fork(Range<u32>),
    Look { condition: ConditionId, expect: bool, next: StateId },
    Accept,
}

impl Nfa {
    pub(crate) fn with_rule_capacity(rules: usize) -> Nfa {
        let states = (8 * rules).min(1 << 12);
        Nfa {
            states: Vec::with_capacity(states),
            edges: Vec::with_capacity(states),
            branches: Vec::with_capacity(states),
            owners: Vec::with_capacity(states),
            lazy: Vec::with_capacity(rules),
            starts: vec![Vec::with_capacity(rules)],
            conditions: Vec::new(),
        }
    }

    /// Returns the number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Returns the IDs of all states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// Returns the state with this ID.
    #[inline]
    pub fn state(&self, state: StateId) -> NfaState<'_> {
        let widen = |range: &Range<u32>| range.start as usize..range.end as usize;
        match self.states[state.index()] {
            StoredState::Bytes(ref range) => NfaState::Bytes(&self.edges[widen(range)]),
            StoredState::Fork(ref range) => NfaState::Fork(&self.branches[widen(range)]),
            StoredState::Look { condition, expect, next } => {
                NfaState::Look { condition, expect, next }
            }
            StoredState::Accept => NfaState::Accept(self.owner(state)),
        }
    }

    /// Returns the rule that `state` belongs to.
    #[inline]
    pub fn owner(&self, state: StateId) -> RuleId {
        self.owners[state.index()]
    }

    /// Returns the number of modes, which is at least 1.
    pub fn mode_count(&self) -> usize {
        self.starts.len()
    }

    /// Returns the start state of each rule that is active in `mode`.
    pub fn starts(&self, mode: usize) -> &[StateId] {
        self.starts.get(mode).map_or(&[], Vec::as_slice)
    }

    /// Returns the condition with this ID.
    pub fn condition(&self, condition: ConditionId) -> &Condition {
        &self.conditions[condition.index()]
    }

    #[inline]
    pub(crate) fn is_lazy(&self, rule: RuleId) -> bool {
        self.lazy[rule.index()]
    }

    pub(crate) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        size_of_val(&self.states[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.branches[..])
            + size_of_val(&self.owners[..])
    }
}
