//! Rules whose DFA is too large to build.
//!
//! The scanner then matches with a [`LazyDfa`]. The engines still need a whole DFA, and get a *partial*
//! one: the states nearest to the starts. Each transition to another leads to a condition that nothing
//! decides, so they give up on just the tokens that go there.

use crate::runtime::{LazyDfa, LazyNode};
use crate::{Budget, Condition, ConditionId, Dfa, Error, Limit, Nfa, Node, Rule, RuleId, StateId};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::Arc;

/// The states of a partial DFA. Its table then stays within the second-level cache.
const MAX_STATES: usize = 4000;
/// This bounds the time to build a partial DFA whose sets of NFA states are large.
const MAX_STEPS: u64 = 10_000_000;

/// What remains of rules whose DFA was not built whole.
#[derive(Clone, Debug)]
pub struct Oversized {
    /// The NFA of all rules.
    pub nfa: Arc<Nfa>,
    /// The rule that adds most to the size of the DFA.
    pub rule: RuleId,
}

impl Dfa {
    /// Builds the minimal DFA of `rules`, or a partial one if that seems to pass a limit which the caller
    /// has not set. `forced_states` asks for a partial DFA of that size in any case.
    #[doc(hidden)]
    pub fn whole_or_partial(
        rules: &[Rule],
        forced_states: Option<usize>,
        budget: &mut Budget,
    ) -> Result<(Dfa, Option<Oversized>), Error> {
        let (nfa, may_give_up) = (Nfa::new(rules, budget)?, !budget.is_set(Limit::DfaSize));
        let rule = match forced_states {
            Some(_) => None,
            None => match Dfa::minimal(&nfa, may_give_up, budget) {
                Ok(dfa) => return Ok((dfa, None)),
                Err(error) if may_give_up && error.limit().is_some_and(|it| !budget.is_set(it)) => {
                    error.rule()
                }
                Err(error) => return Err(error),
            },
        };
        let nfa = Arc::new(nfa);
        let partial = PartialDfa::build(&nfa, forced_states.unwrap_or(MAX_STATES)).minimize();
        Ok((partial, Some(Oversized { nfa, rule: rule.unwrap_or_default() })))
    }
}

struct PartialDfa {
    lazy: LazyDfa,
    dfa: Dfa,
    max_states: usize,
    /// The state that stands for all that are left out.
    left_out: StateId,
    /// By state of the lazy DFA.
    ids: FxHashMap<u32, StateId>,
    /// The states whose transitions are still to be found.
    pending: VecDeque<(u32, StateId)>,
}

impl PartialDfa {
    fn build(nfa: &Arc<Nfa>, max_states: usize) -> Dfa {
        let lazy = LazyDfa::new(nfa.clone(), usize::MAX);
        let mut dfa = Dfa::dead(lazy.classes().clone(), nfa.conditions().to_vec());
        dfa.look_arounds = nfa.look_arounds.clone();
        // The branches of the undecided condition differ in every way, so that no analysis can draw a
        // conclusion from them.
        let (left_out, accepts_all) = (StateId::new(1), StateId::new(2));
        let condition = ConditionId::new(dfa.conditions.len());
        dfa.conditions.push(Condition::undecided());
        dfa.nodes.push(Node::Test { condition, yes: accepts_all, no: StateId::DEAD });
        dfa.nodes.push(Node::Step { accept: Some(RuleId::default()) });
        for target in [StateId::DEAD, accepts_all] {
            dfa.transitions.extend(std::iter::repeat_n(target, dfa.classes.count()));
        }
        let ids = FxHashMap::from_iter([(LazyDfa::DEAD, StateId::DEAD)]);
        let mut partial =
            PartialDfa { lazy, dfa, max_states, left_out, ids, pending: VecDeque::new() };
        for mode in 0..nfa.mode_count() {
            let start = partial.state(|lazy| lazy.start(mode));
            partial.dfa.starts.push(start);
        }
        partial.explore();
        partial.dfa
    }

    /// Goes breadth first, and by ASCII bytes before all others, so that the likeliest states are kept.
    fn explore(&mut self) {
        let bytes = self.dfa.classes.representatives();
        let ascii = bytes.partition_point(u8::is_ascii);
        let mut ascii_done = VecDeque::new();
        loop {
            let next = self.pending.pop_front().map(|next| (next, 0..ascii));
            let next = next.or_else(|| Some((ascii_done.pop_front()?, ascii..bytes.len())));
            let Some(((from, id), classes)) = next else { return };
            self.dfa.nodes[id.index()] = match self.lazy.node(from) {
                LazyNode::Test(condition) => {
                    let [yes, no] =
                        [true, false].map(|holds| self.state(|lazy| lazy.branch(from, holds)));
                    Node::Test { condition, yes, no }
                }
                LazyNode::Step(accept) => {
                    ascii_done.extend((classes.start == 0).then_some((from, id)));
                    for class in classes {
                        let target = self.state(|lazy| lazy.next(from, bytes[class]));
                        self.dfa.transitions[id.index() * bytes.len() + class] = target;
                    }
                    Node::Step { accept }
                }
            };
        }
    }

    /// Returns the state that `find` leads to in the lazy DFA, and adds it if there is room.
    fn state(&mut self, find: impl FnOnce(&mut LazyDfa) -> u32) -> StateId {
        if self.lazy.work() > MAX_STEPS {
            return self.left_out;
        }
        let state = find(&mut self.lazy);
        if let Some(&known) = self.ids.get(&state) {
            return known;
        }
        if self.ids.len() > self.max_states {
            return self.left_out;
        }
        let id = StateId::new(self.dfa.nodes.len());
        self.dfa.nodes.push(Node::Step { accept: None });
        self.dfa.transitions.resize((id.index() + 1) * self.dfa.classes.count(), StateId::DEAD);
        self.ids.insert(state, id);
        self.pending.push_back((state, id));
        id
    }
}
