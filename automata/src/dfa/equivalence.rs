//! Finds the equivalent states of a DFA.
//!
//! Most states of a lexer lie inside keywords, and no cycle leads to them. These are called acyclic
//! here. Only the other states need Hopcroft's algorithm. The acyclic states are then visited in
//! reverse topological order, and each is classified by one hash lookup of its row.
//!
//! Invariant: when a state is visited, each of its targets already has its final representative. So
//! two states are equivalent exactly if they have the same output and the same row of
//! representatives.

use super::{Dfa, Node, hopcroft};
use crate::{Budget, Error, StateId};
use hashbrown::{HashTable, hash_table::Entry};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

const STEPS_PER_STATE: usize = 30;

impl Dfa {
    /// Calls `visit` with the targets of `state`: one for each byte class, or `[yes, no]` for a
    /// assertion state.
    #[inline]
    fn with_targets<T>(&self, state: StateId, visit: impl FnOnce(&[StateId]) -> T) -> T {
        match self.node(state) {
            Node::Step { .. } => visit(self.row(state)),
            Node::Test { yes, no, .. } => visit(&[yes, no]),
        }
    }
}

/// Returns, for each state, the lowest state that is equivalent to it.
pub(super) fn equivalent_states(dfa: &Dfa, budget: &mut Budget) -> Result<Vec<StateId>, Error> {
    budget.spend(dfa.transitions.len() + dfa.state_count() * STEPS_PER_STATE)?;
    // What distinguishes a state before any input: its rule, or the condition that it tests.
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

/// Returns the states that no cycle leads to, in topological order, and then all other states. The
/// dead state is the first of the others.
fn split_acyclic(dfa: &Dfa) -> (Vec<StateId>, Vec<StateId>) {
    // Skips the dead state and consecutive repeats of a target.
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
    /// Indexed by state: the one state that represents its equivalence class.
    representative_of: Vec<StateId>,
    /// The representatives, with the hash of their output and their row of representatives.
    by_signature: HashTable<(u64, StateId)>,
    /// Scratch space for one row of representatives.
    row: Vec<StateId>,
}

impl Representatives<'_> {
    /// Finds the representative of `state`, whose targets must already have theirs. A state from
    /// which no match can be reached keeps the dead state.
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
