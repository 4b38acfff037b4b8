//! The NFA states reachable without consuming a byte.

use crate::{ConditionId, Nfa, NfaState, RuleId, StateId};

/// A reusable ε-closure, under answers to some conditions.
pub(crate) struct Closure {
    /// The states that consume a byte, grouped by rule: sorted, or for a lazy rule by preference.
    pub states: Vec<StateId>,
    /// The earliest rule that accepts.
    pub accept: Option<RuleId>,
    /// A condition that matters and has no answer. The other fields are then incomplete.
    pub unanswered: Option<ConditionId>,
    seen_in_round: Vec<u32>,
    round: u32,
    pending: Vec<StateId>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        Closure {
            states: Vec::new(),
            accept: None,
            unanswered: None,
            seen_in_round: vec![0; nfa.state_count()],
            round: 0,
            pending: Vec::new(),
        }
    }

    /// Closes `kernel`, which must be grouped by rule in order. Returns the steps taken.
    pub fn compute(
        &mut self,
        nfa: &Nfa,
        kernel: &[StateId],
        answer: impl Fn(ConditionId) -> Option<bool>,
    ) -> usize {
        self.begin_round();
        let mut steps = 0;
        for seeds in kernel.chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
            let lazy = nfa.is_lazy(nfa.owner(seeds[0]));
            let first = self.states.len();
            self.pending.extend(seeds.iter().rev());
            while let Some(state) = self.pending.pop() {
                steps += 1;
                if std::mem::replace(&mut self.seen_in_round[state.index()], self.round)
                    == self.round
                {
                    continue;
                }
                match nfa.state(state) {
                    NfaState::Bytes(_) => self.states.push(state),
                    NfaState::Fork(branches) => self.pending.extend(branches.iter().rev()),
                    NfaState::Accept(rule) => {
                        self.accept = self.accept.or(Some(rule));
                        if lazy {
                            // What a backtracking matcher would try after this match, it never tries.
                            self.pending.clear();
                        }
                    }
                    NfaState::Look { condition, expect, next } => match answer(condition) {
                        Some(holds) => self.pending.extend((holds == expect).then_some(next)),
                        // Skipping what cannot win keeps the tests of one state a chain, not a tree.
                        None if !lazy && self.accept.is_some() && is_accept(nfa, next) => {}
                        None => {
                            self.unanswered = Some(condition);
                            return steps;
                        }
                    },
                }
            }
            if !lazy {
                self.states[first..].sort_unstable();
            }
        }
        steps
    }

    fn begin_round(&mut self) {
        if self.round == u32::MAX {
            self.seen_in_round.fill(0);
            self.round = 0;
        }
        self.round += 1;
        self.states.clear();
        self.pending.clear();
        (self.accept, self.unanswered) = (None, None);
    }
}

fn is_accept(nfa: &Nfa, state: StateId) -> bool {
    matches!(nfa.state(state), NfaState::Accept(_))
}
