//! Automata whose states are made on demand: built in full, or searched for a witness.

use crate::{Budget, ByteClasses, Dfa, Error, Limit, Node, RuleId, StateId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Bytes of bookkeeping for each state, beside its row and what it holds on the heap.
const STATE_OVERHEAD: usize = 160;
const STEPS_PER_MOVE: usize = 12;

/// A deterministic automaton, given by its moves.
pub(super) trait Machine {
    /// The default is the dead state.
    type State: Clone + Default + Eq + Hash;

    fn classes(&self) -> ByteClasses;

    fn initial(&self, budget: &mut Budget) -> Result<Self::State, Error>;

    fn next(&self, from: &Self::State, byte: u8, budget: &mut Budget)
    -> Result<Self::State, Error>;

    fn is_final(&self, state: &Self::State) -> bool;

    fn heap_bytes(_: &Self::State) -> usize {
        0
    }
}

/// The states met so far, numbered in that order. The dead one is first.
struct Met<M: Machine> {
    states: Vec<M::State>,
    numbers: FxHashMap<M::State, StateId>,
    bytes_each: usize,
    bytes: usize,
}

impl<M: Machine> Met<M> {
    fn new(row_bytes: usize) -> Self {
        Met {
            states: vec![M::State::default()],
            numbers: FxHashMap::from_iter([(M::State::default(), StateId::DEAD)]),
            bytes_each: row_bytes + STATE_OVERHEAD,
            bytes: 0,
        }
    }

    fn number(&mut self, state: M::State, budget: &mut Budget) -> Result<StateId, Error> {
        if state == self.states[0] {
            return budget.spend(2).map(|()| StateId::DEAD);
        }
        budget.spend(STEPS_PER_MOVE)?;
        if let Some(&number) = self.numbers.get(&state) {
            return Ok(number);
        }
        self.bytes += self.bytes_each + 2 * M::heap_bytes(&state);
        budget.check(Limit::DfaSize, self.bytes)?;
        let number = StateId::new(self.states.len());
        self.states.push(state.clone());
        self.numbers.insert(state, number);
        Ok(number)
    }
}

/// The strings that `machine` accepts.
pub(super) fn minimal_dfa<M: Machine>(machine: &M, budget: &mut Budget) -> Result<Dfa, Error> {
    let mut dfa = Dfa::dead(machine.classes(), Vec::new());
    let bytes = dfa.classes.representatives();
    let mut met = Met::<M>::new(bytes.len() * size_of::<StateId>());
    dfa.starts.push(met.number(machine.initial(budget)?, budget)?);
    while let Some(state) = met.states.get(dfa.nodes.len()).cloned() {
        dfa.nodes.push(step(machine.is_final(&state)));
        for &byte in &bytes {
            dfa.moves.push(met.number(machine.next(&state, byte, budget)?, budget)?);
        }
    }
    drop(met);
    dfa.minimize_within(budget)
}

pub(super) fn step(accepts: bool) -> Node {
    Node::Step { accept: accepts.then_some(RuleId::new(0)) }
}

/// A shortest string that `machine` accepts. The search is breadth first, and makes no more states
/// than it needs.
pub(super) fn shortest<M: Machine>(
    machine: &M,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, Error> {
    const START: usize = 1;
    let bytes = machine.classes().readable();
    let mut met = Met::<M>::new(0);
    met.number(machine.initial(budget)?, budget)?;
    let mut reached_from = vec![(START, 0); met.states.len()];
    let mut at = START;
    while let Some(state) = met.states.get(at).cloned() {
        if machine.is_final(&state) {
            let mut text = Vec::new();
            while at != START {
                text.push(reached_from[at].1);
                at = reached_from[at].0;
            }
            text.reverse();
            return Ok(Some(text));
        }
        for &byte in &bytes {
            met.number(machine.next(&state, byte, budget)?, budget)?;
            reached_from.resize(met.states.len(), (at, byte));
        }
        at += 1;
    }
    Ok(None)
}

impl Machine for Dfa {
    type State = StateId;

    fn classes(&self) -> ByteClasses {
        self.classes.clone()
    }

    fn initial(&self, _: &mut Budget) -> Result<StateId, Error> {
        Ok(self.start(0))
    }

    fn next(&self, &from: &StateId, byte: u8, _: &mut Budget) -> Result<StateId, Error> {
        Ok(Dfa::next(self, from, byte))
    }

    fn is_final(&self, &state: &StateId) -> bool {
        self.is_accepting(state)
    }
}
