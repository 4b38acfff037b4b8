//! Which states behave the same.
//!
//! Most states of a lexer spell keywords, and no loop leads to them. Only the others need
//! Hopcroft's algorithm. The rest are then settled last to first, each by one look at its row.

use super::{Dfa, Node, hopcroft};
use crate::{Budget, Error, RuleId, StateId};
use hashbrown::{HashTable, hash_table::Entry};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

const STEPS_PER_STATE: usize = 30;

impl Dfa {
    /// Where `state` leads: by byte class, or for a test by answer.
    #[inline]
    fn with_targets<T>(&self, state: StateId, then: impl FnOnce(&[StateId]) -> T) -> T {
        match self.node(state) {
            Node::Step { .. } => then(self.row(state)),
            Node::Test { yes, no, .. } => then(&[yes, no]),
        }
    }
}

pub(super) fn equivalents<L: Hash + Eq>(
    dfa: &Dfa,
    label: impl Fn(RuleId) -> L,
    budget: &mut Budget,
) -> Result<Vec<StateId>, Error> {
    budget.spend(dfa.moves.len() + dfa.state_count() * STEPS_PER_STATE)?;
    let outside = |state: StateId| match dfa.node(state) {
        Node::Step { accept } => Ok(accept.map(&label)),
        Node::Test { condition, .. } => Err(condition),
    };
    let (before_loops, others) = split_at_loops(dfa);
    let partition = hopcroft::blocks(dfa, &others, outside, budget)?;
    let mut twins = Twins {
        dfa,
        twin_of: vec![StateId::DEAD; dfa.state_count()],
        distinct: HashTable::with_capacity(before_loops.len() + partition.block_count()),
        row: Vec::with_capacity(dfa.classes.count()),
    };
    let mut leaders = vec![None; partition.block_count()];
    for (place, &state) in others.iter().enumerate() {
        twins.twin_of[state.index()] = *leaders[partition.block_of(place)].get_or_insert(state);
    }
    for state in leaders.into_iter().flatten().chain(before_loops.into_iter().rev()) {
        twins.settle(state, outside);
    }
    let mut firsts = vec![None; dfa.state_count()];
    let first = |(state, twin): (_, StateId)| *firsts[twin.index()].get_or_insert(state);
    Ok(dfa.states().zip(twins.twin_of).map(first).collect())
}

/// The states that no loop leads to, each before its targets; and the others, with the dead state.
fn split_at_loops(dfa: &Dfa) -> (Vec<StateId>, Vec<StateId>) {
    fn each_run(dfa: &Dfa, state: StateId, mut visit: impl FnMut(StateId)) {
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
    let mut entries = vec![0_u32; dfa.state_count()];
    entries[StateId::DEAD.index()] = 1;
    dfa.states().for_each(|state| each_run(dfa, state, |target| entries[target.index()] += 1));
    let mut before = Vec::with_capacity(dfa.state_count());
    before.extend(dfa.states().filter(|state| entries[state.index()] == 0));
    let mut done = 0;
    while let Some(&state) = before.get(done) {
        each_run(dfa, state, |target| {
            entries[target.index()] -= 1;
            if entries[target.index()] == 0 {
                before.push(target);
            }
        });
        done += 1;
    }
    let mut others = Vec::with_capacity(dfa.state_count() - before.len());
    others.extend(dfa.states().filter(|state| entries[state.index()] > 0));
    (before, others)
}

struct Twins<'a> {
    dfa: &'a Dfa,
    /// One state stands for all that behave the same.
    twin_of: Vec<StateId>,
    /// Those states, by the hash of their behaviour.
    distinct: HashTable<(u64, StateId)>,
    row: Vec<StateId>,
}

impl Twins<'_> {
    /// Finds the twin of a state whose targets have theirs.
    fn settle<K: Hash + Eq>(&mut self, state: StateId, outside: impl Fn(StateId) -> K) {
        let Twins { dfa, twin_of, distinct, row } = self;
        let twin = |target: &StateId| twin_of[target.index()];
        row.clear();
        dfa.with_targets(state, |targets| row.extend(targets.iter().map(twin)));
        if dfa.accept(state).is_none() && row.iter().all(|&target| target == StateId::DEAD) {
            return;
        }
        let hash = FxBuildHasher.hash_one((outside(state), StateId::hash_all(row)));
        let same = |&(other_hash, other): &(u64, StateId)| {
            other_hash == hash
                && outside(other) == outside(state)
                && dfa.with_targets(other, |theirs| theirs.iter().map(twin).eq(row.iter().copied()))
        };
        twin_of[state.index()] = match distinct.entry(hash, same, |&(hash, _)| hash) {
            Entry::Occupied(known) => known.get().1,
            Entry::Vacant(place) => place.insert((hash, state)).get().1,
        };
    }
}
