//! The graph of the DFA states that real inputs reach. It has no assertion states, and every path in it
//! corresponds to an input.
//!
//! At an assertion state, the search tries each [`Lookahead`](super::alphabet::Lookahead) in turn, and
//! records it in the node. Invariant: a node with a lookahead has transitions only on the units
//! that agree with it.

use super::alphabet::{Alphabet, Unit};
use crate::{Budget, Dfa, Error, Node, StateId};
use rustc_hash::FxHashMap;

const STEPS_PER_LOOKUP: usize = 16;
const STEPS_PER_NODE: usize = 100;

/// The DFA to search, and an optional companion that reads the same text. With a companion, the
/// first DFA always starts in mode 0.
pub(super) type DfaPair<'a> = (&'a Dfa, Option<&'a Dfa>);

/// A node of the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SearchState {
    pub state: StateId,
    /// The state of the companion DFA, or the dead state if there is none.
    pub companion: StateId,
    /// The assumed lookahead, as an index into [`Alphabet::lookaheads`]. `None` allows any text.
    pub lookahead: Option<u32>,
    pub consumed: Consumed,
}

/// The number of characters consumed. Zero matters because an empty match does not count. One
/// matters because the scanner skips one character where nothing matches, and does not read it
/// again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Consumed {
    Zero,
    One,
    More,
}

/// A transition on a unit of the alphabet, with the node at its other end.
#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub unit: u32,
    pub node: u32,
}

pub(super) struct Start {
    pub mode: usize,
    /// The text before the match, as the index of the lookahead that has it as its sample.
    pub before: usize,
    pub node: usize,
}

/// Nodes are numbered breadth first, so the first node with some property has the shortest path.
#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<SearchState>,
    pub starts: Vec<Start>,
    /// Indexed by node: the last transition of its shortest path, reversed. For a start node,
    /// `unit` is an index into `starts`.
    pub parents: Vec<Transition>,
    transitions: Vec<Transition>,
    /// The transitions from node `i` are `transitions[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<usize>,
}

impl Graph {
    pub fn new(
        dfas: DfaPair<'_>,
        modes: impl IntoIterator<Item = usize>,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Graph, Error> {
        let graph = Graph { offsets: vec![0], ..Graph::default() };
        let mut search =
            Search { dfas, alphabet, budget, graph, ids: FxHashMap::default(), text: Vec::new() };
        modes.into_iter().try_for_each(|mode| search.start(mode))?;
        while search.graph.offsets.len() <= search.graph.nodes.len() {
            search.expand(search.graph.offsets.len() - 1)?;
            search.graph.offsets.push(search.graph.transitions.len());
        }
        Ok(search.graph)
    }

    /// Returns one transition to each successor of `node`, on the most readable unit.
    pub fn transitions(&self, node: usize) -> &[Transition] {
        &self.transitions[self.offsets[node]..self.offsets[node + 1]]
    }
}

struct Search<'a> {
    dfas: DfaPair<'a>,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    graph: Graph,
    /// The index of each node, and the source of the latest transition to it. The latter prevents
    /// duplicate transitions.
    ids: FxHashMap<SearchState, (u32, u32)>,
    text: Vec<u8>,
}

impl Search<'_> {
    /// Adds the start nodes of `mode`, for each preceding text and lookahead that matters.
    fn start(&mut self, mode: usize) -> Result<(), Error> {
        let companion = self.dfas.1.map_or(StateId::DEAD, |dfa| dfa.start(mode));
        let state = self.dfas.0.start(if self.dfas.1.is_some() { 0 } else { mode });
        let unresolved =
            SearchState { state, companion, lookahead: None, consumed: Consumed::Zero };
        let count = if self.is_at_test(unresolved) { self.alphabet.lookaheads.len() } else { 1 };
        for (before, lookahead) in self.alphabet.lookaheads.iter().enumerate().take(count) {
            for guess in self.lookaheads_to_try(unresolved, None) {
                let search_state = self.follow_tests(unresolved, &lookahead.sample, guess);
                let parent = Transition { unit: self.graph.starts.len() as u32, node: u32::MAX };
                let node = self.intern(search_state, parent)?.0 as usize;
                self.graph.starts.push(Start { mode, before, node });
            }
        }
        Ok(())
    }

    /// Adds the transitions from `node`, and their targets if they are new.
    fn expand(&mut self, node: usize) -> Result<(), Error> {
        let (from, alphabet) = (self.graph.nodes[node], self.alphabet);
        if from.state == StateId::DEAD && from.consumed != Consumed::Zero {
            return Ok(());
        }
        self.budget.spend(2 * alphabet.units.len())?;
        let guessed = from.lookahead.map(|lookahead| &alphabet.lookaheads[lookahead as usize]);
        let mut latest = None;
        for (index, unit) in alphabet.units.iter().enumerate() {
            if guessed.is_some_and(|lookahead| lookahead.group != Some(unit.group)) {
                continue;
            }
            let Some(unresolved) = self.step(from, unit) else { continue };
            if latest.replace((unresolved, unit.group)) == Some((unresolved, unit.group)) {
                continue;
            }
            let newline = guessed.and_then(|lookahead| lookahead.then_newline);
            for guess in self.lookaheads_to_try(unresolved, newline) {
                let search_state = self.follow_tests(unresolved, &unit.text, guess);
                let parent = Transition { unit: index as u32, node: node as u32 };
                let (target, source) = self.intern(search_state, parent)?;
                let transition = Transition { node: *target, ..parent };
                let is_new = std::mem::replace(source, parent.node) != parent.node;
                self.graph.transitions.extend(is_new.then_some(transition));
            }
        }
        Ok(())
    }

    /// Returns the state after `unit`, before assertion states are followed. Returns `None` if a rule on
    /// bytes matches inside the unit, whose bytes are then units of their own.
    fn step(&self, from: SearchState, unit: &Unit) -> Option<SearchState> {
        let step = |dfa: &Dfa, state: StateId| {
            (1..unit.text.len()).try_fold(dfa.next(state, unit.text[0]), |state, at| {
                let state = dfa.settle(state, &unit.text, at);
                dfa.accept(state).is_none().then(|| dfa.next(state, unit.text[at]))
            })
        };
        let state = step(self.dfas.0, from.state)?;
        let companion = self.dfas.1.filter(|_| state != StateId::DEAD);
        Some(SearchState {
            state,
            companion: companion.map_or(Some(StateId::DEAD), |dfa| step(dfa, from.companion))?,
            lookahead: None,
            consumed: if from.consumed == Consumed::Zero { Consumed::One } else { Consumed::More },
        })
    }

    fn is_at_test(&self, unresolved: SearchState) -> bool {
        let is_test = |dfa: &Dfa, state| matches!(dfa.node(state), Node::Test { .. });
        is_test(self.dfas.0, unresolved.state)
            || self.dfas.1.is_some_and(|dfa| is_test(dfa, unresolved.companion))
    }

    /// Returns the lookaheads to try, or just `None` if the lookahead does not matter. `newline` is
    /// whether the previous lookahead requires or forbids `\n` here.
    fn lookaheads_to_try(
        &self,
        unresolved: SearchState,
        newline: Option<bool>,
    ) -> Vec<Option<u32>> {
        if newline.is_none() && !self.is_at_test(unresolved) {
            return vec![None];
        }
        let fits = |sample: &[u8]| newline.is_none_or(|newline| newline == (sample == b"\n"));
        let lookaheads = self.alphabet.lookaheads.iter().zip(0..);
        lookaheads
            .filter(|(lookahead, _)| fits(&lookahead.sample))
            .map(|(_, index)| Some(index))
            .collect()
    }

    /// Follows the assertion states of both DFAs, at a position between `before` and `lookahead`.
    fn follow_tests(
        &mut self,
        unresolved: SearchState,
        before: &[u8],
        lookahead: Option<u32>,
    ) -> SearchState {
        let Some(index) = lookahead else { return unresolved };
        self.text.clear();
        self.text.extend(before.iter().chain(&self.alphabet.lookaheads[index as usize].sample));
        let settle = |dfa: &Dfa, state| dfa.settle(state, &self.text, before.len());
        let companion = self.dfas.1.map_or(StateId::DEAD, |dfa| settle(dfa, unresolved.companion));
        SearchState {
            state: settle(self.dfas.0, unresolved.state),
            companion,
            lookahead,
            consumed: unresolved.consumed,
        }
    }

    fn intern(
        &mut self,
        search_state: SearchState,
        parent: Transition,
    ) -> Result<&mut (u32, u32), Error> {
        let known = self.graph.nodes.len();
        let entry = self.ids.entry(search_state).or_insert_with(|| {
            self.graph.nodes.push(search_state);
            self.graph.parents.push(parent);
            (known as u32, u32::MAX)
        });
        self.budget.spend(STEPS_PER_LOOKUP + STEPS_PER_NODE * (self.graph.nodes.len() - known))?;
        Ok(entry)
    }
}
