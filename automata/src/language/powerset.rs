//! The operations that make a DFA nondeterministic. Each runs on sorted sets of its states, as in
//! subset construction.

use super::implicit::ImplicitDfa;
use crate::{Budget, ByteClasses, Dfa, Error, StateId};
use rustc_hash::FxHashSet;

type Set = Vec<StateId>;

const STEPS_PER_MEMBER: usize = 4;

fn sorted(mut set: Set, budget: &mut Budget) -> Result<Set, Error> {
    budget.spend(STEPS_PER_MEMBER * set.len())?;
    set.sort_unstable();
    set.dedup();
    Ok(set)
}

/// Runs a DFA backwards, from its accepting states to its start state.
pub(super) struct Reversal<'a> {
    dfa: &'a Dfa,
    /// Indexed by state: the transitions into it as byte class and source, sorted.
    incoming: Vec<Vec<(u8, StateId)>>,
}

impl<'a> Reversal<'a> {
    pub fn new(dfa: &'a Dfa) -> Self {
        let mut incoming = vec![Vec::new(); dfa.state_count()];
        for source in dfa.states() {
            for (class, target) in dfa.successors(source) {
                incoming[target.index()].push((class as u8, source));
            }
        }
        incoming.iter_mut().for_each(|transitions| transitions.sort_unstable());
        Reversal { dfa, incoming }
    }
}

impl ImplicitDfa for Reversal<'_> {
    type State = Set;

    fn classes(&self) -> ByteClasses {
        self.dfa.classes.clone()
    }

    fn start_state(&self, _: &mut Budget) -> Result<Set, Error> {
        Ok(self.dfa.states().filter(|&state| self.dfa.is_accepting(state)).collect())
    }

    fn next(&self, from: &Set, byte: u8, budget: &mut Budget) -> Result<Set, Error> {
        budget.spend(STEPS_PER_MEMBER * from.len())?;
        let class = self.dfa.classes.get(byte) as u8;
        let sources = from.iter().flat_map(|state| {
            let transitions = &self.incoming[state.index()];
            let first = transitions.partition_point(|&(other, _)| other < class);
            transitions[first..].iter().take_while(|&&(other, _)| other == class)
        });
        sorted(sources.map(|&(_, source)| source).collect(), budget)
    }

    fn is_match(&self, set: &Set) -> bool {
        set.binary_search(&self.dfa.start(0)).is_ok()
    }

    fn heap_size(set: &Set) -> usize {
        set.capacity() * size_of::<StateId>()
    }
}

/// Runs a DFA that may take transitions without consuming their bytes.
pub(super) struct Skipping<'a> {
    dfa: &'a Dfa,
    /// Indexed by state: the states that it can skip to once a byte has been consumed.
    skips: Vec<Set>,
}

impl<'a> Skipping<'a> {
    /// Allows skipping only before the first byte, which accepts the suffixes.
    pub fn at_front(dfa: &'a Dfa) -> Self {
        Skipping { dfa, skips: vec![Set::new(); dfa.state_count()] }
    }

    /// Allows skipping at any point, which accepts the subsequences.
    pub fn anywhere(dfa: &'a Dfa) -> Self {
        let targets = |state| {
            let transitions = dfa.successors(state);
            Set::from_iter(transitions.map(|(_, target)| target).collect::<FxHashSet<_>>())
        };
        Skipping { dfa, skips: dfa.states().map(targets).collect() }
    }
}

impl ImplicitDfa for Skipping<'_> {
    type State = Set;

    fn classes(&self) -> ByteClasses {
        self.dfa.classes.clone()
    }

    /// Starts in every live state, since all states of a minimal DFA are reachable.
    fn start_state(&self, _: &mut Budget) -> Result<Set, Error> {
        Ok(self.dfa.states().skip(1).collect())
    }

    fn next(&self, from: &Set, byte: u8, budget: &mut Budget) -> Result<Set, Error> {
        let mut pending: Set = from.iter().map(|&state| self.dfa.next(state, byte)).collect();
        let mut reached = FxHashSet::default();
        while let Some(state) = pending.pop() {
            budget.spend(STEPS_PER_MEMBER)?;
            if state != StateId::DEAD && reached.insert(state) {
                pending.extend(&self.skips[state.index()]);
            }
        }
        sorted(reached.into_iter().collect(), budget)
    }

    fn is_match(&self, set: &Set) -> bool {
        set.iter().any(|&state| self.dfa.is_accepting(state))
    }

    fn heap_size(set: &Set) -> usize {
        set.capacity() * size_of::<StateId>()
    }
}
