//! DFAs whose states are computed on demand, and the two ways to use one: build it in full, or
//! search it for a shortest string.

use crate::{Budget, ByteClasses, Dfa, Error, Limit, Node, RuleId, StateId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Bytes of bookkeeping for each state, in addition to its row and its heap memory.
const STATE_OVERHEAD: usize = 160;
const STEPS_PER_TRANSITION: usize = 12;

/// A DFA that is given by its transition function, not by a table.
pub(super) trait ImplicitDfa {
    /// The default value must be the dead state.
    type State: Clone + Default + Eq + Hash;

    fn classes(&self) -> ByteClasses;

    fn start_state(&self, budget: &mut Budget) -> Result<Self::State, Error>;

    fn next(&self, from: &Self::State, byte: u8, budget: &mut Budget)
    -> Result<Self::State, Error>;

    fn is_match(&self, state: &Self::State) -> bool;

    /// Returns the bytes that a state owns on the heap, which count toward [`Limit::DfaSize`].
    fn heap_size(_: &Self::State) -> usize {
        0
    }
}

/// Assigns IDs to states in the order in which they are first seen. The dead state is first.
struct StateInterner<M: ImplicitDfa> {
    states: Vec<M::State>,
    ids: FxHashMap<M::State, StateId>,
    bytes_per_state: usize,
    bytes: usize,
}

impl<M: ImplicitDfa> StateInterner<M> {
    fn new(row_bytes: usize) -> Self {
        StateInterner {
            states: vec![M::State::default()],
            ids: FxHashMap::from_iter([(M::State::default(), StateId::DEAD)]),
            bytes_per_state: row_bytes + STATE_OVERHEAD,
            bytes: 0,
        }
    }

    fn intern(&mut self, state: M::State, budget: &mut Budget) -> Result<StateId, Error> {
        if state == self.states[0] {
            return budget.spend(2).map(|()| StateId::DEAD);
        }
        budget.spend(STEPS_PER_TRANSITION)?;
        if let Some(&id) = self.ids.get(&state) {
            return Ok(id);
        }
        self.bytes += self.bytes_per_state + 2 * M::heap_size(&state);
        budget.check(Limit::DfaSize, self.bytes)?;
        let id = StateId::new(self.states.len());
        self.states.push(state.clone());
        self.ids.insert(state, id);
        Ok(id)
    }
}

/// Builds all reachable states of `automaton`, and returns its minimal DFA.
pub(super) fn minimal_dfa<M: ImplicitDfa>(
    automaton: &M,
    budget: &mut Budget,
) -> Result<Dfa, Error> {
    let mut dfa = Dfa::dead(automaton.classes(), Vec::new());
    let bytes = dfa.classes.representatives();
    let mut interner = StateInterner::<M>::new(bytes.len() * size_of::<StateId>());
    dfa.starts.push(interner.intern(automaton.start_state(budget)?, budget)?);
    while let Some(state) = interner.states.get(dfa.nodes.len()).cloned() {
        dfa.nodes.push(step_node(automaton.is_match(&state)));
        for &byte in &bytes {
            dfa.transitions.push(interner.intern(automaton.next(&state, byte, budget)?, budget)?);
        }
    }
    drop(interner);
    dfa.minimize_within(budget)
}

/// Returns the node of a state in a DFA that has a single rule.
pub(super) fn step_node(accepts: bool) -> Node {
    Node::Step { accept: accepts.then_some(RuleId::new(0)) }
}

/// Returns a shortest string that `automaton` accepts. The search is breadth first, and stops
/// creating states at the first match.
pub(super) fn shortest<M: ImplicitDfa>(
    automaton: &M,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, Error> {
    const START: usize = 1;
    let bytes = automaton.classes().readable();
    let mut interner = StateInterner::<M>::new(0);
    interner.intern(automaton.start_state(budget)?, budget)?;
    let mut parents = vec![(START, 0); interner.states.len()];
    let mut at = START;
    while let Some(state) = interner.states.get(at).cloned() {
        if automaton.is_match(&state) {
            let mut text = Vec::new();
            while at != START {
                text.push(parents[at].1);
                at = parents[at].0;
            }
            text.reverse();
            return Ok(Some(text));
        }
        for &byte in &bytes {
            interner.intern(automaton.next(&state, byte, budget)?, budget)?;
            parents.resize(interner.states.len(), (at, byte));
        }
        at += 1;
    }
    Ok(None)
}

/// Valid only for the DFA of a language, which has one mode and no assertion states.
impl ImplicitDfa for Dfa {
    type State = StateId;

    fn classes(&self) -> ByteClasses {
        self.classes.clone()
    }

    fn start_state(&self, _: &mut Budget) -> Result<StateId, Error> {
        Ok(self.start(0))
    }

    fn next(&self, &from: &StateId, byte: u8, _: &mut Budget) -> Result<StateId, Error> {
        Ok(Dfa::next(self, from, byte))
    }

    fn is_match(&self, &state: &StateId) -> bool {
        self.is_accepting(state)
    }
}
