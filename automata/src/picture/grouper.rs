//! Turns transitions on UTF-8 bytes into transitions on whole characters.

use super::Symbols;
use crate::{Dfa, Edge, Nfa, NfaState, Node, StateId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Ranges of the values that the remaining bytes of a character can encode, each with its target.
type Runs = Rc<[(u32, u32, StateId)]>;

/// Returns the edges of a state that may lie inside a character: one that neither accepts nor
/// tests.
type InnerEdges<'a> = Box<dyn Fn(StateId) -> Option<Vec<Edge>> + 'a>;

/// Groups edges by target, and skips the states inside a character.
pub struct EdgeGrouper<'a> {
    inner_edges: InnerEdges<'a>,
    unicode: bool,
    /// The results of [`Self::suffix_runs`].
    cache: FxHashMap<(StateId, u32), Option<Runs>>,
}

impl<'a> EdgeGrouper<'a> {
    /// Creates a grouper for the states of `dfa`. Without `unicode`, it does not decode UTF-8.
    pub fn of_dfa(dfa: &'a Dfa, unicode: bool) -> Self {
        let inner_edges = |state| {
            (dfa.node(state) == Node::Step { accept: None }).then(|| dfa.edges(state).collect())
        };
        EdgeGrouper { inner_edges: Box::new(inner_edges), unicode, cache: FxHashMap::default() }
    }

    pub(super) fn of_nfa(nfa: &'a Nfa, unicode: bool) -> Self {
        let inner_edges = |state| match nfa.state(state) {
            NfaState::Bytes(edges) => Some(edges.to_vec()),
            _ => None,
        };
        EdgeGrouper { inner_edges: Box::new(inner_edges), unicode, cache: FxHashMap::default() }
    }

    /// Returns each target with the symbols that lead to it. They are characters if `edges` begin
    /// only whole characters, else bytes.
    pub fn transitions(&mut self, edges: &[Edge]) -> Vec<(Symbols, StateId)> {
        match self.unicode.then(|| self.characters(edges)).flatten() {
            Some(runs) => by_target(runs, Symbols::chars),
            None => by_target(
                edges.iter().map(|edge| (edge.low, edge.high, edge.target)),
                Symbols::bytes,
            ),
        }
    }

    /// Returns the character ranges that begin with `edges`, each with its target, or `None` if
    /// some path is not a whole UTF-8 character.
    fn characters(&mut self, edges: &[Edge]) -> Option<Vec<(char, char, StateId)>> {
        let mut runs = Vec::new();
        for edge in edges {
            for lead in edge.low..=edge.high {
                let (remaining, bits, min_value) = match lead {
                    0..=0x7F => (0, lead, 0),
                    0xC2..=0xDF => (1, lead & 0x1F, 0x80),
                    0xE0..=0xEF => (2, lead & 0x0F, 0x800),
                    0xF0..=0xF4 => (3, lead & 0x07, 0x1_0000),
                    _ => return None,
                };
                let base = u32::from(bits) << (6 * remaining);
                for &(low, high, target) in self.suffix_runs(edge.target, remaining)?.iter() {
                    let low = char::from_u32(base + low).filter(|&c| c as u32 >= min_value)?;
                    runs.push((low, char::from_u32(base + high)?, target));
                }
            }
        }
        Some(runs)
    }

    /// Returns the runs of the `remaining` continuation bytes from `state`, or `None` if some path
    /// does not consist of that many.
    fn suffix_runs(&mut self, state: StateId, remaining: u32) -> Option<Runs> {
        if let Some(runs) = self.cache.get(&(state, remaining)) {
            return runs.clone();
        }
        let runs = match remaining {
            0 => Some(Runs::from([(0, 0, state)])),
            _ => self.compute_suffix_runs(state, remaining - 1),
        };
        self.cache.insert((state, remaining), runs.clone());
        runs
    }

    fn compute_suffix_runs(&mut self, state: StateId, remaining: u32) -> Option<Runs> {
        let mut runs: Vec<(u32, u32, StateId)> = Vec::new();
        for edge in (self.inner_edges)(state)? {
            let suffix_runs = self.suffix_runs(edge.target, remaining)?;
            for byte in edge.low..=edge.high {
                let bits = byte.checked_sub(0x80).filter(|&bits| bits < 0x40)?;
                let base = u32::from(bits) << (6 * remaining);
                for &(low, high, target) in suffix_runs.iter() {
                    match runs.last_mut() {
                        Some(run) if (run.1 + 1, run.2) == (base + low, target) => {
                            run.1 = base + high;
                        }
                        _ => runs.push((base + low, base + high, target)),
                    }
                }
            }
        }
        Some(runs.into())
    }
}

fn by_target<T>(
    runs: impl IntoIterator<Item = (T, T, StateId)>,
    symbols: impl Fn(Vec<(T, T)>) -> Symbols,
) -> Vec<(Symbols, StateId)> {
    let mut positions = FxHashMap::default();
    let mut groups: Vec<(Vec<(T, T)>, StateId)> = Vec::new();
    for (low, high, target) in runs {
        let position = *positions.entry(target).or_insert_with(|| {
            groups.push((Vec::new(), target));
            groups.len() - 1
        });
        groups[position].0.push((low, high));
    }
    groups.into_iter().map(|(ranges, target)| (symbols(ranges), target)).collect()
}
