//! Subset construction.
//!
//! A *kernel* is the list of NFA states that one transition leads to, before ε-closure. Its closure
//! may depend on conditions. It then becomes a tree of assertion states, whose leaves are ordinary
//! states.

use super::growth::{DEEP_TREE, Growth};
use super::implied::Neighbours;
use super::state_sets::StateSets;
use super::{Dfa, Node};
use crate::nfa::Closure;
use crate::{Budget, ConditionId, Edge, Error, Limit, Nfa, NfaState, RuleId, StateId};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

/// Bytes for each state in the hash table, and later in the tables of minimization.
const STATE_OVERHEAD: usize = 80;
/// A hash lookup is likely to miss the cache, unlike the steps of a closure.
const STEPS_PER_LOOKUP: usize = 60;
const STEPS_PER_VISIT: usize = 3;

impl Dfa {
    /// Builds the DFA of `nfa` by subset construction, without minimizing it.
    pub fn from_nfa(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa, Error> {
        Ok(determinize(nfa, false, budget)?.0)
    }
}

/// Returns the DFA of `nfa`, and the NFA states behind each DFA state. If it `may_give_up`, it also
/// fails once the DFA's [growth](Growth) suggests that it will pass the limits.
pub(crate) fn determinize(
    nfa: &Nfa,
    may_give_up: bool,
    budget: &mut Budget,
) -> Result<(Dfa, StateSets), Error> {
    let (classes, conditions) = (nfa.byte_classes(), nfa.conditions().to_vec());
    let mut classes_below = [0; 257];
    let mut seen = 0;
    for (below, &class) in classes_below[1..].iter_mut().zip(classes.as_table()) {
        seen = seen.max(u16::from(class) + 1);
        *below = seen;
    }
    // The DFA of a typical lexer has about as many states as its NFA.
    let states = nfa.state_count().min(1 << 12);
    let (transitions, nodes) =
        (Vec::with_capacity(states * classes.count()), Vec::with_capacity(states));
    let look_arounds = nfa.look_arounds.clone();
    let mut determinizer = Determinizer {
        nfa,
        growth: may_give_up.then(|| Growth::new(budget)),
        neighbours: Neighbours::new(nfa.conditions()),
        budget,
        dfa: Dfa { transitions, nodes, look_arounds, ..Dfa::empty(classes, conditions) },
        classes_below,
        sets: StateSets::with_capacity(states),
        interned: HashTable::with_capacity(states),
        singleton_cache: vec![None; nfa.state_count()],
        closure: Closure::new(nfa),
        answers: vec![None; nfa.conditions().len()],
    };
    determinizer.run().map_err(|error| {
        let rule = determinizer.rule_with_most_tests();
        error.in_rule(rule.or_else(|| determinizer.sets.most_complex_rule(nfa)))
    })?;
    determinizer.dfa.transitions.shrink_to(1 << 16);
    Ok((determinizer.dfa, determinizer.sets))
}

struct Determinizer<'a> {
    nfa: &'a Nfa,
    budget: &'a mut Budget,
    dfa: Dfa,
    /// Indexed by byte: the number of classes that contain a lower byte.
    classes_below: [u16; 257],
    sets: StateSets,
    /// The DFA states so far, with the hash of their node and their set of NFA states.
    interned: HashTable<(u32, StateId)>,
    /// Indexed by NFA state: the DFA state for the kernel that holds only that state. Most
    /// transitions of a lexer have such a kernel.
    singleton_cache: Vec<Option<StateId>>,
    closure: Closure,
    /// Indexed by condition: the answer assumed on the current path in a tree of assertion states.
    answers: Vec<Option<bool>>,
    neighbours: Neighbours,
    growth: Option<Growth>,
}

/// The kernel of each byte class, for one DFA state. All are empty between rows.
type Kernels = [Vec<StateId>];

impl<'a> Determinizer<'a> {
    /// Adds the dead state and the start states, then fills the row of each state in order. Filling
    /// a row may append new states.
    fn run(&mut self) -> Result<(), Error> {
        self.intern(Node::Step { accept: None })?;
        for mode in 0..self.nfa.mode_count() {
            let start = self.build_state(self.nfa.starts(mode), true)?;
            self.dfa.starts.push(start);
        }
        let width = self.dfa.classes.count();
        let mut kernels = vec![Vec::new(); width];
        let mut done = 0;
        while done < self.dfa.nodes.len() {
            self.dfa.transitions.resize((done + 1) * width, StateId::DEAD);
            self.budget.spend(width)?;
            match *self.sets.get(StateId::new(done)) {
                [] => {}
                [only] => self.fill_singleton_row(only, done * width)?,
                _ => {
                    self.fill_kernels(StateId::new(done), &mut kernels)?;
                    self.fill_row(&mut kernels, done * width)?;
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// After a failure: the rule to blame, if tests have multiplied more than sets of NFA states.
    fn rule_with_most_tests(&self) -> Option<RuleId> {
        let tests = self.dfa.nodes.iter().filter(|node| matches!(node, Node::Test { .. })).count();
        let depth = self.answers.iter().flatten().count();
        let has_multiplied = depth >= DEEP_TREE
            || self.answers.len() >= DEEP_TREE && 3 * tests > self.dfa.nodes.len();
        has_multiplied.then(|| self.nfa.rule_with_most_conditions()).flatten()
    }

    fn edges(&self, member: StateId) -> &'a [Edge] {
        if let NfaState::Bytes(edges) = self.nfa.state(member) { edges } else { &[] }
    }

    /// Returns the classes whose lowest byte is in the range of `edge`. That byte stands for its
    /// class, since all bytes of a class have the same transitions.
    #[inline]
    fn columns(&self, edge: &Edge) -> Range<usize> {
        let below = |byte: usize| usize::from(self.classes_below[byte]);
        below(edge.low.into())..below(usize::from(edge.high) + 1)
    }

    /// Fills the row at offset `row` for a DFA state whose only NFA state is `member`. Most states
    /// inside a character or a literal are of this kind.
    fn fill_singleton_row(&mut self, member: StateId, row: usize) -> Result<(), Error> {
        for edge in self.edges(member) {
            let (columns, target) = (self.columns(edge), self.state_for(&[edge.target])?);
            self.dfa.transitions[row..][columns].fill(target);
        }
        self.budget.spend(self.edges(member).len())
    }

    /// Collects the kernel of each byte class from the NFA states of `state`.
    fn fill_kernels(&mut self, state: StateId, kernels: &mut Kernels) -> Result<(), Error> {
        let mut filled = 0;
        for &member in self.sets.get(state) {
            let (edges, before) = (self.edges(member), filled);
            for edge in edges {
                let covered = &mut kernels[self.columns(edge)];
                covered.iter_mut().for_each(|kernel| kernel.push(edge.target));
                filled += covered.len();
            }
            self.budget.spend(1 + edges.len() + filled - before)?;
            self.budget.check(Limit::DfaSize, 2 * filled * size_of::<StateId>())?;
        }
        Ok(())
    }

    /// Fills the row at offset `row` from `kernels`, and clears them. Adjacent classes often have
    /// equal kernels, so the last result is reused.
    fn fill_row(&mut self, kernels: &mut Kernels, row: usize) -> Result<(), Error> {
        let mut latest: (&[StateId], StateId) = (&[], StateId::DEAD);
        for (class, kernel) in kernels.iter().enumerate() {
            match (&kernel[..], latest.0) {
                ([], _) => continue,
                ([only], [same]) if only == same => {}
                ([_, _, ..], same) if kernel == same => {}
                _ => latest = (kernel, self.state_for(kernel)?),
            }
            self.dfa.transitions[row + class] = latest.1;
        }
        kernels.iter_mut().for_each(Vec::clear);
        Ok(())
    }

    /// Returns the DFA state for `kernel`, from `singleton_cache` if possible.
    #[inline]
    fn state_for(&mut self, kernel: &[StateId]) -> Result<StateId, Error> {
        let [single] = kernel else { return self.build_state(kernel, false) };
        if let Some(state) = self.singleton_cache[single.index()] {
            return Ok(state);
        }
        let state = self.build_state(kernel, false)?;
        self.singleton_cache[single.index()] = Some(state);
        Ok(state)
    }

    /// Finds or adds the DFA state for `kernel`. If the closure depends on conditions, that is the
    /// root of a tree of assertion states, with a leaf for each combination of answers that matters.
    ///
    /// The tree is built depth first, "yes" before "no". Invariant: `answers` is set for exactly
    /// the conditions on `path`.
    fn build_state(&mut self, kernel: &[StateId], is_start: bool) -> Result<StateId, Error> {
        // The tests above the current leaf, each with its "yes" branch once that is built.
        let mut path: Vec<(ConditionId, Option<StateId>)> = Vec::new();
        loop {
            let answer = |condition: ConditionId| {
                self.answers[condition.index()].or_else(|| self.neighbours.implied(condition))
            };
            let steps = self.closure.compute(self.nfa, kernel, is_start, answer);
            self.budget.spend(STEPS_PER_VISIT * steps)?;
            if let Some(condition) = self.closure.unanswered {
                self.answers[condition.index()] = Some(true);
                self.neighbours.assume(condition, true);
                path.push((condition, None));
                continue;
            }
            if let Some(growth) = &mut self.growth {
                growth.count_leaf(path.len(), self.budget)?;
            }
            let mut built = self.intern(Node::Step { accept: self.closure.accept })?;
            self.closure.states.clear();
            while let Some(&(condition, Some(yes))) = path.last() {
                path.pop();
                self.answers[condition.index()] = None;
                self.neighbours.retract();
                if yes != built || self.nfa.condition(condition).affects_captures {
                    built = self.intern(Node::Test { condition, yes, no: built })?;
                }
            }
            let Some((condition, yes)) = path.last_mut() else { return Ok(built) };
            *yes = Some(built);
            self.answers[condition.index()] = Some(false);
            self.neighbours.retract();
            self.neighbours.assume(*condition, false);
        }
    }

    /// Finds or adds the DFA state that has `node` and the NFA states of the current closure.
    fn intern(&mut self, node: Node) -> Result<StateId, Error> {
        let set = &self.closure.states[..];
        self.budget.spend(STEPS_PER_LOOKUP + set.len() / 2)?;
        let hash = FxBuildHasher.hash_one((node, StateId::hash_all(set))) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(other, state): &(u32, StateId)| {
            other == hash && self.dfa.node(state) == node && self.sets.get(state) == set
        };
        if let Some(&(_, state)) = self.interned.find(widen(hash), same) {
            return Ok(state);
        }
        let state = StateId::new(self.dfa.nodes.len());
        self.interned.insert_unique(widen(hash), (hash, state), |&(hash, _)| widen(hash));
        self.sets.push(set);
        self.dfa.nodes.push(node);
        let row = self.dfa.classes.count() * size_of::<StateId>();
        let states = self.dfa.nodes.len() * (row + size_of::<Node>() + STATE_OVERHEAD);
        let bytes = states + self.sets.size_in_bytes();
        self.budget.check(Limit::DfaSize, bytes)?;
        if let Some(growth) = &mut self.growth {
            growth.check(self.nfa, &self.sets, bytes, self.budget)?;
        }
        Ok(state)
    }
}
