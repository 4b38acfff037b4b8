//! One pattern without the strings of another.

use super::builder::Builder;
use crate::nfa::StoredState;
use crate::{Dfa, Error, Node, RuleId, StateId};

/// Reading a row as byte ranges looks at every byte.
const STEPS_PER_ROW: usize = 256;

impl Builder<'_> {
    /// Copies `dfa` into the NFA, with an exit to `next` wherever it accepts `rule`.
    pub fn embed(&mut self, dfa: &Dfa, rule: RuleId, next: StateId) -> Result<StateId, Error> {
        let conditions: Vec<_> =
            dfa.conditions().iter().map(|condition| self.intern(condition.clone())).collect();
        // Each DFA state becomes three: a fork, then its two branches.
        let first = self.nfa.states.len();
        let copy = |state: StateId, part: usize| StateId::new(first + 3 * state.index() + part);
        for state in dfa.states() {
            self.budget.spend(STEPS_PER_ROW)?;
            self.fork(&[copy(state, 1), copy(state, 2)])?;
            match dfa.node(state) {
                Node::Step { accept } => {
                    let edges = dfa.edges(state);
                    self.bytes(edges.map(|edge| (edge.low, edge.high, copy(edge.target, 0))))?;
                    self.fork((accept == Some(rule)).then_some(next).as_slice())?;
                }
                Node::Test { condition, yes, no } => {
                    let condition = conditions[condition.index()];
                    self.add(StoredState::Look { condition, expect: true, next: copy(yes, 0) })?;
                    self.add(StoredState::Look { condition, expect: false, next: copy(no, 0) })?;
                }
            }
        }
        Ok(copy(dfa.start(0), 0))
    }
}
