//! Hopcroft's partition refinement. Transitions to the dead state are ignored, so the time depends
//! only on the live ones.

use super::Dfa;
use super::partition::Partition;
use crate::{Budget, Error, Limit, StateId};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::Hash;

/// Working memory, which counts toward [`Limit::DfaSize`].
const BYTES_PER_TRANSITION: usize = 9;
const BYTES_PER_STATE: usize = 40;
/// The transitions into a block come from all over the table, and miss the cache.
const STEPS_PER_TRANSITION: usize = 4;
const STEPS_PER_STATE: usize = 20;

/// Partitions `states` into blocks of equivalent states: those with the same `output` after any
/// input.
///
/// `states` must begin with the dead state and be closed under transitions. The result identifies a
/// state by its index in `states`. Block 0 holds the states from which no match can be reached.
pub(super) fn blocks<K: Hash + Eq>(
    dfa: &Dfa,
    states: &[StateId],
    output: impl Fn(StateId) -> K,
    budget: &mut Budget,
) -> Result<Partition, Error> {
    let incoming = Incoming::new(dfa, states, budget)?;
    let live = incoming.reaching(states.iter().map(|&state| dfa.accept(state).is_some()).collect());
    let mut block_ids = FxHashMap::with_capacity_and_hasher(states.len().min(256), FxBuildHasher);
    let initial_blocks = states.iter().zip(live).map(|(&state, live)| {
        let next_id = block_ids.len() as u32;
        *block_ids.entry(live.then(|| output(state))).or_insert(next_id)
    });
    let mut partition = Partition::new(initial_blocks.collect());

    // Every block but block 0 is used as a splitter once. Of the two halves of a split, only the
    // smaller joins the worklist. The larger keeps the old block's ID: either that is still on the
    // worklist, or splitting by the old block and the smaller half implies splitting by it.
    let mut sources_by_label: Vec<Vec<u32>> = vec![Vec::new(); dfa.classes.count().max(2)];
    let mut worklist: Vec<usize> = (1..partition.block_count()).collect();
    let mut labels: Vec<u8> = Vec::new();
    while let Some(splitter) = worklist.pop() {
        for &member in partition.members(splitter) {
            let transitions = incoming.of(member as usize);
            budget.spend(STEPS_PER_STATE + STEPS_PER_TRANSITION * transitions.len())?;
            for (source, label) in
                transitions.filter(|&(source, _)| !partition.is_singleton(source))
            {
                let sources = &mut sources_by_label[usize::from(label)];
                labels.extend(sources.is_empty().then_some(label));
                sources.push(source);
            }
        }
        let known_blocks = partition.block_count();
        for label in labels.drain(..) {
            partition.split(&sources_by_label[usize::from(label)]);
            sources_by_label[usize::from(label)].clear();
        }
        worklist.extend(known_blocks..partition.block_count());
    }
    Ok(partition)
}

/// The transitions into each state, as source and label. A state is identified by its index in the
/// list given to [`Incoming::new`].
struct Incoming {
    /// The transitions into state `i` are at `offsets[i]..offsets[i + 1]` in the other arrays.
    offsets: Vec<u32>,
    sources: Vec<u32>,
    labels: Vec<u8>,
}

impl Incoming {
    fn new(dfa: &Dfa, states: &[StateId], budget: &mut Budget) -> Result<Self, Error> {
        let mut index_of = vec![0_u32; dfa.state_count()];
        (0..).zip(states).for_each(|(index, state)| index_of[state.index()] = index);
        let index = |state: StateId| index_of[state.index()] as usize;
        let mut offsets = vec![0_u32; states.len() + 1];
        for &state in states {
            dfa.successors(state).for_each(|(_, target)| offsets[index(target)] += 1);
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset as usize;
            *offset = total as u32;
        }
        let working = total * BYTES_PER_TRANSITION + states.len() * BYTES_PER_STATE;
        budget.check(Limit::DfaSize, dfa.size_in_bytes() + working)?;
        budget.spend(total * STEPS_PER_TRANSITION + states.len() * STEPS_PER_STATE)?;
        let (mut sources, mut labels) = (vec![0; total], vec![0; total]);
        for (source, &state) in (0..).zip(states) {
            dfa.successors(state).for_each(|(label, target)| {
                let offset = &mut offsets[index(target)];
                *offset -= 1;
                (sources[*offset as usize], labels[*offset as usize]) = (source, label as u8);
            });
        }
        Ok(Incoming { offsets, sources, labels })
    }

    fn of(&self, state: usize) -> impl ExactSizeIterator<Item = (u32, u8)> {
        let slots = self.offsets[state] as usize..self.offsets[state + 1] as usize;
        self.sources[slots.clone()].iter().copied().zip(self.labels[slots].iter().copied())
    }

    /// Extends the set `reached` by every state that has a path to one of its members.
    fn reaching(&self, mut reached: Vec<bool>) -> Vec<bool> {
        let mut worklist: Vec<usize> = (0..reached.len()).filter(|&state| reached[state]).collect();
        while let Some(state) = worklist.pop() {
            for (source, _) in self.of(state) {
                if !std::mem::replace(&mut reached[source as usize], true) {
                    worklist.push(source as usize);
                }
            }
        }
        reached
    }
}
