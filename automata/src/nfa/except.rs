//! One pattern without the strings of another.

use super::Stored;
use super::builder::Builder;
use crate::{Dfa, Error, Node, Pattern, Rule, RuleId, StateId};

/// Reading a row as byte ranges looks at every byte.
const STEPS_PER_ROW: usize = 256;

impl Builder<'_> {
    /// An NFA cannot subtract. A DFA can: it is built with `except` as the earlier rule, and copied
    /// in with an exit wherever `pattern` still wins.
    pub fn difference(
        &mut self,
        pattern: &Pattern,
        except: &Pattern,
        next: StateId,
    ) -> Result<StateId, Error> {
        if pattern.is_lazy() {
            return Err(Error::new("`except` cannot be combined with a lazy quantifier"));
        }
        let rivals = [Rule::new(except.ignoring_laziness()), Rule::new(pattern.clone())];
        let dfa = Dfa::auxiliary(&rivals, self.route, self.budget)?;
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
                    self.fork((accept == Some(RuleId::new(1))).then_some(next).as_slice())?;
                }
                Node::Test { condition, yes, no } => {
                    let condition = conditions[condition.index()];
                    self.add(Stored::Look { condition, expect: true, next: copy(yes, 0) })?;
                    self.add(Stored::Look { condition, expect: false, next: copy(no, 0) })?;
                }
            }
        }
        Ok(copy(dfa.start(0), 0))
    }
}
