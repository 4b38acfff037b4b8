//! Which states behave the same.
//!
//! Most states of a lexer spell keywords, and no loop leads to them. Only the others need
//! Hopcroft's algorithm. The rest are then settled last to first, each by one look at its row.

use super::{Dfa, Node, hopcroft};
use crate::{Budget, Error, StateId};
use hashbrown::{HashTable, hash_table::Entry};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

const STEPS_PER_STATE: usize = 30;

impl Dfa {
    /// Where `state` leads: by byte class, or for a test by answer.
    #[inline]
    fn with_targets<T>(&self, state: StateId, visit: impl FnOnce(&[StateId]) -> T) -> T {
        match self.node(state) {
            Node::Step { .. } => visit(self.row(state)),
            Node::Test { yes, no, .. } => visit(&[yes, no]),
        }
    }
}

pub(super) fn equivalent_states(dfa: &Dfa, budget: &mut Budget) -> Result<Vec<StateId>, Error> {
    budget.spend(dfa.transitions.len() + dfa.state_count() * STEPS_PER_STATE)?;
    let output = |state: StateId| match dfa.node(state) {
        Node::Step { accept } => Ok(accept),
        Node::Test { condition, .. } => Err(condition),
    };
    let (acyclic, cyclic) = split_acyclic(dfa);
    let partition = hopcroft::blocks(dfa, &cyclic, output, budget)?;
    let mut representatives = Representatives {
        dfa,
        representative_of: vec![StateId::DEAD; dfa.state_count()],
        by_signature: HashTable::with_capacity(acyclic.len() + partition.block_count()),
        row: Vec::with_capacity(dfa.classes.count()),
    };
    let mut first_in_block = vec![None; partition.block_count()];
    for (index, &state) in cyclic.iter().enumerate() {
        representatives.representative_of[state.index()] =
            *first_in_block[partition.block_of(index)].get_or_insert(state);
    }
    for state in first_in_block.into_iter().flatten().chain(acyclic.into_iter().rev()) {
        representatives.assign(state, output);
    }
    let mut lowest = vec![None; dfa.state_count()];
    let lowest_equivalent = |(state, representative): (_, StateId)| {
        *lowest[representative.index()].get_or_insert(state)
    };
    Ok(dfa.states().zip(representatives.representative_of).map(lowest_equivalent).collect())
}

/// The states that no loop leads to, each before its targets; and the others, with the dead state.
fn split_acyclic(dfa: &Dfa) -> (Vec<StateId>, Vec<StateId>) {
    fn for_each_target(dfa: &Dfa, state: StateId, mut visit: impl FnMut(StateId)) {
        dfa.with_targets(state, |targets| {
            let mut previous = StateId::DEAD;
            for &target in targets {
                if target != previous && target != StateId::DEAD {
                    visit(target);
                    previous = target;
                }
            }
        });
    }
    let mut in_degree = vec![0_u32; dfa.state_count()];
    in_degree[StateId::DEAD.index()] = 1;
    dfa.states()
        .for_each(|state| for_each_target(dfa, state, |target| in_degree[target.index()] += 1));
    let mut acyclic = Vec::with_capacity(dfa.state_count());
    acyclic.extend(dfa.states().filter(|state| in_degree[state.index()] == 0));
    let mut done = 0;
    while let Some(&state) = acyclic.get(done) {
        for_each_target(dfa, state, |target| {
            in_degree[target.index()] -= 1;
            if in_degree[target.index()] == 0 {
                acyclic.push(target);
            }
        });
        done += 1;
    }
    let mut cyclic = Vec::with_capacity(dfa.state_count() - acyclic.len());
    cyclic.extend(dfa.states().filter(|state| in_degree[state.index()] > 0));
    (acyclic, cyclic)
}

struct Representatives<'a> {
    dfa: &'a Dfa,
    /// One state stands for all that behave the same.
    representative_of: Vec<StateId>,
    /// Those states, by the hash of their behaviour.
    by_signature: HashTable<(u64, StateId)>,
    row: Vec<StateId>,
}

impl Representatives<'_> {
    /// Finds the twin of a state whose targets have theirs.
    fn assign<K: Hash + Eq>(&mut self, state: StateId, output: impl Fn(StateId) -> K) {
        let Representatives { dfa, representative_of, by_signature, row } = self;
        let representative = |target: &StateId| representative_of[target.index()];
        row.clear();
        dfa.with_targets(state, |targets| row.extend(targets.iter().map(representative)));
        if dfa.accept(state).is_none() && row.iter().all(|&target| target == StateId::DEAD) {
            return;
        }
        let hash = FxBuildHasher.hash_one((output(state), StateId::hash_all(row)));
        let same = |&(other_hash, other): &(u64, StateId)| {
            other_hash == hash
                && output(other) == output(state)
                && dfa.with_targets(other, |theirs| {
                    theirs.iter().map(representative).eq(row.iter().copied())
                })
        };
        representative_of[state.index()] = match by_signature.entry(hash, same, |&(hash, _)| hash) {
            Entry::Occupied(known) => known.get().1,
            Entry::Vacant(slot) => slot.insert((hash, state)).get().1,
        };
    }
}
