//! The nondeterministic automaton of a list of rules, over bytes.

mod byte_classes;
mod closure;
mod simulation;

use crate::{Condition, ConditionId, RuleId, StateId};
pub(crate) use closure::Closure;
pub use simulation::Simulation;
use std::ops::Range;

/// An NFA over bytes. The states of each rule are its own and are numbered together.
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
    pub(crate) edges: Vec<Edge>,
    pub(crate) branches: Vec<StateId>,
    pub(crate) owners: Vec<RuleId>,
    /// By rule.
    pub(crate) lazy: Vec<bool>,
    /// By mode: the first state of each rule that is live in it, in the order of the rules.
    pub(crate) starts: Vec<Vec<StateId>>,
    pub(crate) conditions: Vec<Condition>,
}

/// A move on any byte of an inclusive range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The lowest byte.
    pub low: u8,
    /// The highest byte.
    pub high: u8,
    /// Where it leads.
    pub target: StateId,
}

/// What a state of an [`Nfa`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NfaState<'a> {
    /// Consumes a byte. The ranges are sorted and do not overlap.
    Bytes(&'a [Edge]),
    /// Goes on to all of these, the first being preferred.
    Fork(&'a [StateId]),
    /// Goes on if a condition has the expected answer.
    Look {
        /// What is asked.
        condition: ConditionId,
        /// The answer that lets it go on.
        expect: bool,
        /// Where it goes.
        next: StateId,
    },
    /// The rule has matched.
    Accept(RuleId),
}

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

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// All states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// What a state of this automaton does.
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

    /// The rule that a state belongs to.
    #[inline]
    pub fn owner(&self, state: StateId) -> RuleId {
        self.owners[state.index()]
    }

    /// The number of modes, at least 1.
    pub fn mode_count(&self) -> usize {
        self.starts.len()
    }

    /// The first state of each rule that is live in `mode`.
    pub fn starts(&self, mode: usize) -> &[StateId] {
        self.starts.get(mode).map_or(&[], Vec::as_slice)
    }

    /// A condition of this automaton.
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
