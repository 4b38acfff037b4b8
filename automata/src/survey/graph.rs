//! A DFA unfolded over real text, so that no tests are left and every path spells an input.
//!
//! Where a test asks about the text ahead, each [`Sequel`](super::alphabet::Sequel) is guessed in
//! turn, and the node remembers its guess: only characters that fit it lead on.

use super::alphabet::{Alphabet, Unit};
use crate::{Budget, Dfa, Error, Node, StateId};
use rustc_hash::FxHashMap;

const STEPS_PER_LOOKUP: usize = 16;
const STEPS_PER_NODE: usize = 100;

/// The DFA that is unfolded, and one that reads the same text beside it. With two, only the
/// second has modes.
pub(super) type Pair<'a> = (&'a Dfa, Option<&'a Dfa>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub state: StateId,
    pub beside: StateId,
    pub sequel: Option<u32>,
    pub read: Read,
}

/// Characters read. No match is empty, and with no match one character is dropped.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Read {
    Nothing,
    One,
    More,
}

/// A move on a unit of the alphabet, with the node at its other end.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub unit: u32,
    pub node: u32,
}

pub(super) struct Start {
    pub mode: usize,
    /// The sequel whose sample stands before the match.
    pub before: usize,
    pub node: usize,
}

/// Nodes are numbered breadth first, so the first with some property has the shortest path.
#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Situation>,
    pub starts: Vec<Start>,
    /// The last move of the shortest path to each node. For a start, `unit` indexes `starts`.
    pub parents: Vec<Move>,
    moves: Vec<Move>,
    bounds: Vec<usize>,
}

impl Graph {
    pub fn new(
        pair: Pair<'_>,
        modes: impl IntoIterator<Item = usize>,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Graph, Error> {
        let graph = Graph { bounds: vec![0], ..Graph::default() };
        let mut search = Search {
            pair,
            alphabet,
            budget,
            graph,
            numbers: FxHashMap::default(),
            text: Vec::new(),
        };
        modes.into_iter().try_for_each(|mode| search.start(mode))?;
        while search.graph.bounds.len() <= search.graph.nodes.len() {
            search.expand(search.graph.bounds.len() - 1)?;
            search.graph.bounds.push(search.graph.moves.len());
        }
        Ok(search.graph)
    }

    /// One move to each node that follows, on the most readable unit.
    pub fn moves(&self, node: usize) -> &[Move] {
        &self.moves[self.bounds[node]..self.bounds[node + 1]]
    }
}

struct Search<'a> {
    pair: Pair<'a>,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    graph: Graph,
    /// Each node's number, and the node that last moved to it.
    numbers: FxHashMap<Situation, (u32, u32)>,
    text: Vec<u8>,
}

impl Search<'_> {
    fn start(&mut self, mode: usize) -> Result<(), Error> {
        let beside = self.pair.1.map_or(StateId::DEAD, |dfa| dfa.start(mode));
        let state = self.pair.0.start(if self.pair.1.is_some() { 0 } else { mode });
        let raw = Situation { state, beside, sequel: None, read: Read::Nothing };
        let count = if self.tests(raw) { self.alphabet.sequels.len() } else { 1 };
        for (before, sequel) in self.alphabet.sequels.iter().enumerate().take(count) {
            for guess in self.guesses(raw, None) {
                let situation = self.settle(raw, &sequel.sample, guess);
                let parent = Move { unit: self.graph.starts.len() as u32, node: u32::MAX };
                let node = self.intern(situation, parent)?.0 as usize;
                self.graph.starts.push(Start { mode, before, node });
            }
        }
        Ok(())
    }

    fn expand(&mut self, node: usize) -> Result<(), Error> {
        let (from, alphabet) = (self.graph.nodes[node], self.alphabet);
        if from.state == StateId::DEAD && from.read != Read::Nothing {
            return Ok(());
        }
        self.budget.spend(2 * alphabet.units.len())?;
        let guessed = from.sequel.map(|sequel| &alphabet.sequels[sequel as usize]);
        let mut latest = None;
        for (index, unit) in alphabet.units.iter().enumerate() {
            if guessed.is_some_and(|sequel| sequel.group != Some(unit.group)) {
                continue;
            }
            let Some(raw) = self.step(from, unit) else { continue };
            if latest.replace((raw, unit.group)) == Some((raw, unit.group)) {
                continue;
            }
            for guess in self.guesses(raw, guessed.and_then(|sequel| sequel.then_newline)) {
                let situation = self.settle(raw, &unit.text, guess);
                let back = Move { unit: index as u32, node: node as u32 };
                let (target, source) = self.intern(situation, back)?;
                let onward = Move { node: *target, ..back };
                let is_new = std::mem::replace(source, back.node) != back.node;
                self.graph.moves.extend(is_new.then_some(onward));
            }
        }
        Ok(())
    }

    /// `None` if a rule on bytes matches inside the unit. Its bytes are then units themselves.
    fn step(&self, from: Situation, unit: &Unit) -> Option<Situation> {
        let step = |dfa: &Dfa, state: StateId| {
            (1..unit.text.len()).try_fold(dfa.next(state, unit.text[0]), |state, at| {
                let state = dfa.settle(state, &unit.text, at);
                dfa.accept(state).is_none().then(|| dfa.next(state, unit.text[at]))
            })
        };
        let state = step(self.pair.0, from.state)?;
        let beside = self.pair.1.filter(|_| state != StateId::DEAD);
        Some(Situation {
            state,
            beside: beside.map_or(Some(StateId::DEAD), |dfa| step(dfa, from.beside))?,
            sequel: None,
            read: if from.read == Read::Nothing { Read::One } else { Read::More },
        })
    }

    fn tests(&self, raw: Situation) -> bool {
        let is_test = |dfa: &Dfa, state| matches!(dfa.node(state), Node::Test { .. });
        is_test(self.pair.0, raw.state) || self.pair.1.is_some_and(|dfa| is_test(dfa, raw.beside))
    }

    /// The sequels to try, or just `None` if any will do.
    fn guesses(&self, raw: Situation, newline: Option<bool>) -> Vec<Option<u32>> {
        if newline.is_none() && !self.tests(raw) {
            return vec![None];
        }
        let fits = |sample: &[u8]| newline.is_none_or(|newline| newline == (sample == b"\n"));
        let sequels = self.alphabet.sequels.iter().zip(0..);
        sequels.filter(|(sequel, _)| fits(&sequel.sample)).map(|(_, index)| Some(index)).collect()
    }

    fn settle(&mut self, raw: Situation, before: &[u8], sequel: Option<u32>) -> Situation {
        let Some(index) = sequel else { return raw };
        self.text.clear();
        self.text.extend(before.iter().chain(&self.alphabet.sequels[index as usize].sample));
        let settle = |dfa: &Dfa, state| dfa.settle(state, &self.text, before.len());
        let beside = self.pair.1.map_or(StateId::DEAD, |dfa| settle(dfa, raw.beside));
        Situation { state: settle(self.pair.0, raw.state), beside, sequel, read: raw.read }
    }

    fn intern(&mut self, situation: Situation, parent: Move) -> Result<&mut (u32, u32), Error> {
        let known = self.graph.nodes.len();
        let entry = self.numbers.entry(situation).or_insert_with(|| {
            self.graph.nodes.push(situation);
            self.graph.parents.push(parent);
            (known as u32, u32::MAX)
        });
        self.budget.spend(STEPS_PER_LOOKUP + STEPS_PER_NODE * (self.graph.nodes.len() - known))?;
        Ok(entry)
    }
}
