//! The NFA of a list of rules, over bytes.
//!
//! This module has the representation. [`compile`](crate::compile) builds it.

mod byte_classes;
mod closure;

use crate::{Condition, ConditionId, RuleId, StateId};
pub(crate) use closure::Closure;
use std::{ops::Range, sync::Arc};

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
    /// Indexed by rule.
    pub(crate) preferences: Vec<Preference>,
    /// Indexed by mode: the start state of each rule that is active in it, in rule order.
    pub(crate) starts: Vec<Vec<StateId>>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) look_arounds: LookArounds,
}

/// Which of its matches a rule takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    Longest,
    /// The one that a backtracking matcher finds first. It then competes by length.
    Lazy,
    /// The same one. Unless it is empty, it beats all later rules.
    First,
}

/// The NFAs of the conditions that have a pattern. That of a look-behind reads backwards.
#[derive(Clone, Debug, Default)]
pub struct LookArounds(pub(crate) Vec<Option<Arc<Nfa>>>);

impl LookArounds {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub(crate) fn get(&self, condition: ConditionId) -> Option<&Arc<Nfa>> {
        self.0.get(condition.index())?.as_ref()
    }
}

/// They follow from the conditions, which are compared beside them.
impl PartialEq for LookArounds {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for LookArounds {}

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
            preferences: Vec::with_capacity(rules),
            starts: vec![Vec::with_capacity(rules)],
            conditions: Vec::new(),
            look_arounds: LookArounds::default(),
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
    #[inline(always)]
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
    pub(crate) fn preference(&self, rule: RuleId) -> Preference {
        self.preferences[rule.index()]
    }

    /// Returns the state that `byte` leads to from `state`.
    #[inline]
    pub(crate) fn step(&self, state: StateId, byte: u8) -> Option<StateId> {
        let NfaState::Bytes(edges) = self.state(state) else { return None };
        let edge = edges.get(edges.partition_point(|edge| edge.high < byte))?;
        (edge.low <= byte).then_some(edge.target)
    }

    pub(crate) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Returns the rule that tests the most distinct conditions, the earliest of equals.
    pub(crate) fn rule_with_most_conditions(&self) -> Option<RuleId> {
        let test = |state: StateId| match self.state(state) {
            NfaState::Look { condition, .. } => Some((self.owner(state), condition)),
            _ => None,
        };
        let mut tests: Vec<_> = self.states().filter_map(test).collect();
        tests.sort_unstable();
        tests.dedup();
        tests
            .chunk_by(|a, b| a.0 == b.0)
            .rev()
            .max_by_key(|tests| tests.len())
            .map(|tests| tests[0].0)
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        size_of_val(&self.states[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.branches[..])
            + size_of_val(&self.owners[..])
    }
}
