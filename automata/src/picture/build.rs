//! Builds a [`Picture`]: walks an automaton from its start states, and labels states and
//! transitions.

use super::text::describe_position;
use super::{Arrow, DrawnState, EdgeGrouper, Legend, Picture, Role, Symbols};
use crate::{Dfa, Edge, Nfa, NfaState, Node, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

impl Picture {
    /// Returns the picture of a DFA.
    pub fn of_dfa(dfa: &Dfa, legend: &Legend) -> Picture {
        let mut labels = Labels::new(EdgeGrouper::of_dfa(dfa, !legend.bytes));
        let is_live = |state: &StateId| *state != StateId::DEAD;
        let starts = (legend.shown_modes(dfa.mode_count()))
            .map(|(mode, name)| (name, Vec::from_iter(Some(dfa.start(mode)).filter(is_live))));
        walk(starts.collect(), |state| match dfa.node(state) {
            Node::Step { accept } => (
                accept.map_or(Role::Plain, |rule| Role::Accept(legend.rule(rule))),
                labels.arrows(&Vec::from_iter(dfa.edges(state))),
            ),
            Node::Test { condition, yes, no } => {
                let branches =
                    [(true, yes), (false, no)].into_iter().filter(|pair| is_live(&pair.1));
                let arrow = |(holds, target)| {
                    epsilon_arrow(describe_position(dfa.condition(condition), holds), target)
                };
                (Role::Test, branches.map(arrow).collect())
            }
        })
    }

    /// Returns the picture of an NFA.
    pub fn of_nfa(nfa: &Nfa, legend: &Legend) -> Picture {
        let mut labels = Labels::new(EdgeGrouper::of_nfa(nfa, !legend.bytes));
        let starts = legend
            .shown_modes(nfa.mode_count())
            .map(|(mode, name)| (name, nfa.starts(mode).to_vec()));
        walk(starts.collect(), |state| match nfa.state(state) {
            NfaState::Bytes(edges) => (Role::Plain, labels.arrows(edges)),
            NfaState::Fork(targets) => (
                Role::Plain,
                targets.iter().map(|&target| epsilon_arrow("ε".to_owned(), target)).collect(),
            ),
            NfaState::Look { condition, expect, next } => (
                Role::Test,
                vec![epsilon_arrow(describe_position(nfa.condition(condition), expect), next)],
            ),
            NfaState::Accept(rule) => (Role::Accept(legend.rule(rule)), Vec::new()),
        })
    }
}

fn epsilon_arrow(label: String, target: StateId) -> Arrow {
    Arrow { label, target, consumes: false }
}

fn walk(
    starts: Vec<(String, Vec<StateId>)>,
    mut draw: impl FnMut(StateId) -> (Role, Vec<Arrow>),
) -> Picture {
    let mut pending: Vec<StateId> = starts.iter().flat_map(|mode| &mode.1).copied().collect();
    let mut seen = FxHashSet::default();
    let mut states = Vec::new();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            let (role, arrows) = draw(id);
            pending.extend(arrows.iter().map(|arrow| arrow.target));
            states.push(DrawnState { id, role, arrows });
        }
    }
    states.sort_unstable_by_key(|state| state.id);
    Picture { starts, states }
}

/// Labels transitions, with a cache: formatting a Unicode class is slow, and many states share
/// each.
struct Labels<'a> {
    grouper: EdgeGrouper<'a>,
    cache: FxHashMap<Symbols, String>,
}

impl<'a> Labels<'a> {
    fn new(grouper: EdgeGrouper<'a>) -> Self {
        Labels { grouper, cache: FxHashMap::default() }
    }

    fn arrows(&mut self, edges: &[Edge]) -> Vec<Arrow> {
        let arrow = |(symbols, target): (Symbols, StateId)| {
            let label = self.cache.entry(symbols).or_insert_with_key(Symbols::to_string).clone();
            Arrow { label, target, consumes: true }
        };
        self.grouper.transitions(edges).into_iter().map(arrow).collect()
    }
}
