//! Walks an automaton from its starts, and labels what it finds.

use super::text::place;
use super::{Arrow, Drawn, Fold, Legend, Picture, Role, Symbols};
use crate::{Dfa, Edge, Nfa, NfaState, Node, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

impl Picture {
    /// The picture of a DFA.
    pub fn of_dfa(dfa: &Dfa, legend: &Legend) -> Picture {
        let mut labels = Labels::new(Fold::of_dfa(dfa, !legend.bytes));
        let is_live = |state: &StateId| *state != StateId::DEAD;
        let entries = (legend.shown_modes(dfa.mode_count()))
            .map(|(mode, name)| (name, Vec::from_iter(Some(dfa.start(mode)).filter(is_live))));
        walk(entries.collect(), |state| match dfa.node(state) {
            Node::Step { accept } => (
                accept.map_or(Role::Plain, |rule| Role::Accepts(legend.rule(rule))),
                labels.arrows(&Vec::from_iter(dfa.edges(state))),
            ),
            Node::Test { condition, yes, no } => {
                let branches =
                    [(true, yes), (false, no)].into_iter().filter(|pair| is_live(&pair.1));
                let arrow = |(holds, target)| free(place(dfa.condition(condition), holds), target);
                (Role::Tests, branches.map(arrow).collect())
            }
        })
    }

    /// The picture of an NFA.
    pub fn of_nfa(nfa: &Nfa, legend: &Legend) -> Picture {
        let mut labels = Labels::new(Fold::of_nfa(nfa, !legend.bytes));
        let entries = legend
            .shown_modes(nfa.mode_count())
            .map(|(mode, name)| (name, nfa.starts(mode).to_vec()));
        walk(entries.collect(), |state| match nfa.state(state) {
            NfaState::Bytes(edges) => (Role::Plain, labels.arrows(edges)),
            NfaState::Fork(targets) => {
                (Role::Plain, targets.iter().map(|&target| free("ε".to_owned(), target)).collect())
            }
            NfaState::Look { condition, expect, next } => {
                (Role::Tests, vec![free(place(nfa.condition(condition), expect), next)])
            }
            NfaState::Accept(rule) => (Role::Accepts(legend.rule(rule)), Vec::new()),
        })
    }
}

fn free(label: String, target: StateId) -> Arrow {
    Arrow { label, target, consumes: false }
}

fn walk(
    entries: Vec<(String, Vec<StateId>)>,
    mut draw: impl FnMut(StateId) -> (Role, Vec<Arrow>),
) -> Picture {
    let mut pending: Vec<StateId> = entries.iter().flat_map(|entry| &entry.1).copied().collect();
    let mut seen = FxHashSet::default();
    let mut states = Vec::new();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            let (role, arrows) = draw(id);
            pending.extend(arrows.iter().map(|arrow| arrow.target));
            states.push(Drawn { id, role, arrows });
        }
    }
    states.sort_unstable_by_key(|state| state.id);
    Picture { entries, states }
}

/// Naming a Unicode class is slow, and many states share each.
struct Labels<'a> {
    fold: Fold<'a>,
    known: FxHashMap<Symbols, String>,
}

impl<'a> Labels<'a> {
    fn new(fold: Fold<'a>) -> Self {
        Labels { fold, known: FxHashMap::default() }
    }

    fn arrows(&mut self, edges: &[Edge]) -> Vec<Arrow> {
        let arrow = |(symbols, target): (Symbols, StateId)| {
            let label = self.known.entry(symbols).or_insert_with_key(Symbols::to_string).clone();
            Arrow { label, target, consumes: true }
        };
        self.fold.moves(edges).into_iter().map(arrow).collect()
    }
}
