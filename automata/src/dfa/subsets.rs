//! Subset construction.

use super::closure::Closure;
use super::{Dfa, Node};
use crate::{Budget, ByteClasses, ConditionId, Error, Limit, Nfa, NfaState, RuleId, StateId};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// Bytes of bookkeeping for each state, beside its row and its set.
const STATE_OVERHEAD: usize = 40;
/// A lookup is likely to miss the cache, unlike the steps of a closure.
const STEPS_PER_LOOKUP: usize = 20;

pub(super) fn determinize(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa, Error> {
    let classes = ByteClasses::from_ranges(nfa.edges().iter().map(|edge| (edge.low, edge.high)));
    let conditions = nfa.conditions().to_vec();
    let mut subsets = Subsets {
        nfa,
        budget,
        dfa: Dfa { classes, moves: Vec::new(), nodes: Vec::new(), starts: Vec::new(), conditions },
        sets: Sets { members: Vec::new(), bounds: vec![0] },
        known: HashTable::new(),
        of_single_state: vec![None; nfa.state_count()],
        closure: Closure::new(nfa),
        answers: vec![None; nfa.conditions().len()],
    };
    match subsets.run() {
        Ok(()) => Ok(subsets.dfa),
        Err(error) => Err(error.in_rule(subsets.rule_to_blame())),
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    budget: &'a mut Budget,
    dfa: Dfa,
    sets: Sets,
    known: HashTable<(u32, StateId)>,
    /// The DFA state whose kernel is one NFA state. Most moves of a lexer are of this kind.
    of_single_state: Vec<Option<StateId>>,
    closure: Closure,
    answers: Vec<Option<bool>>,
}

/// The NFA states of each DFA state, end to end.
struct Sets {
    members: Vec<StateId>,
    bounds: Vec<usize>,
}

impl Sets {
    fn get(&self, state: StateId) -> &[StateId] {
        &self.members[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }
}

impl Subsets<'_> {
    fn run(&mut self) -> Result<(), Error> {
        self.intern(Node::Step { accept: None })?;
        for mode in 0..self.nfa.mode_count() {
            let start = self.state_for(self.nfa.starts(mode))?;
            self.dfa.starts.push(start);
        }
        let mut kernels: Vec<Vec<StateId>> = vec![Vec::new(); self.dfa.classes.count()];
        let mut done = 0;
        while done < self.dfa.nodes.len() {
            self.fill_kernels(StateId::new(done), &mut kernels)?;
            let mut latest: (&[StateId], StateId) = (&[], StateId::DEAD);
            for (class, kernel) in
                kernels.iter().enumerate().filter(|(_, kernel)| !kernel.is_empty())
            {
                if kernel.len() == 1 || kernel != latest.0 {
                    latest = (kernel, self.state_for(kernel)?);
                }
                self.dfa.moves[done * kernels.len() + class] = latest.1;
            }
            done += 1;
        }
        Ok(())
    }

    /// Collects, for each byte class, the NFA states that `state` moves to.
    fn fill_kernels(&mut self, state: StateId, kernels: &mut [Vec<StateId>]) -> Result<(), Error> {
        kernels.iter_mut().for_each(Vec::clear);
        self.budget.spend(kernels.len())?;
        for &member in self.sets.get(state) {
            let NfaState::Bytes(edges) = self.nfa.state(member) else { continue };
            for edge in edges {
                let covered =
                    &mut kernels[self.dfa.classes.get(edge.low)..=self.dfa.classes.get(edge.high)];
                self.budget.spend(covered.len())?;
                covered.iter_mut().for_each(|kernel| kernel.push(edge.target));
            }
        }
        Ok(())
    }

    #[inline]
    fn state_for(&mut self, kernel: &[StateId]) -> Result<StateId, Error> {
        let [single] = kernel else { return self.close(kernel) };
        if let Some(state) = self.of_single_state[single.index()] {
            return Ok(state);
        }
        let state = self.close(kernel)?;
        self.of_single_state[single.index()] = Some(state);
        Ok(state)
    }

    /// The state for `kernel`: a tree of tests, with a leaf for each way its conditions can go.
    fn close(&mut self, kernel: &[StateId]) -> Result<StateId, Error> {
        // The tests above the current leaf, each with its "yes" branch once that is built.
        let mut path: Vec<(ConditionId, Option<StateId>)> = Vec::new();
        loop {
            let steps =
                self.closure.compute(self.nfa, kernel, |condition| self.answers[condition.index()]);
            self.budget.spend(2 * steps)?;
            if let Some(condition) = self.closure.unanswered {
                self.answers[condition.index()] = Some(true);
                path.push((condition, None));
                continue;
            }
            let mut built = self.intern(Node::Step { accept: self.closure.accept })?;
            self.closure.states.clear();
            while let Some(&(condition, Some(yes))) = path.last() {
                path.pop();
                self.answers[condition.index()] = None;
                if yes != built {
                    built = self.intern(Node::Test { condition, yes, no: built })?;
                }
            }
            let Some((condition, yes)) = path.last_mut() else { return Ok(built) };
            *yes = Some(built);
            self.answers[condition.index()] = Some(false);
        }
    }

    /// Finds or adds the state that is `node` over the states of the current closure.
    fn intern(&mut self, node: Node) -> Result<StateId, Error> {
        self.budget.spend(STEPS_PER_LOOKUP)?;
        let set = &self.closure.states[..];
        let hash = FxBuildHasher.hash_one((node, set)) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(other, state): &(u32, StateId)| {
            other == hash && self.dfa.node(state) == node && self.sets.get(state) == set
        };
        if let Some(&(_, state)) = self.known.find(spread(hash), same) {
            return Ok(state);
        }
        let state = StateId::new(self.dfa.nodes.len());
        self.known.insert_unique(spread(hash), (hash, state), |&(hash, _)| spread(hash));
        self.sets.members.extend(set);
        self.sets.bounds.push(self.sets.members.len());
        self.dfa.nodes.push(node);
        self.dfa.moves.resize(self.dfa.nodes.len() * self.dfa.classes.count(), StateId::DEAD);
        let cells = self.dfa.moves.len() + self.sets.members.len();
        let bytes = cells * size_of::<StateId>() + self.dfa.nodes.len() * STATE_OVERHEAD;
        self.budget.check(Limit::DfaSize, bytes)?;
        Ok(state)
    }

    /// The rule whose share of the newest states takes the most different forms.
    fn rule_to_blame(&self) -> Option<RuleId> {
        const SAMPLED_MEMBERS: usize = 1 << 20;
        let mut forms: FxHashMap<RuleId, FxHashSet<u64>> = FxHashMap::default();
        let mut sampled = 0;
        for state in (0..self.dfa.nodes.len()).rev().map(StateId::new) {
            let set = self.sets.get(state);
            for share in set.chunk_by(|&a, &b| self.nfa.owner(a) == self.nfa.owner(b)) {
                forms
                    .entry(self.nfa.owner(share[0]))
                    .or_default()
                    .insert(FxBuildHasher.hash_one(share));
            }
            sampled += set.len();
            if sampled > SAMPLED_MEMBERS {
                break;
            }
        }
        forms.into_iter().max_by_key(|(rule, forms)| (forms.len(), *rule)).map(|(rule, _)| rule)
    }
}
