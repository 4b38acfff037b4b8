//! Turns a DFA with assertion states into one without, for matching a whole input.
//!
//! Each condition is itself a regular language: of the text before a position, or of the text after
//! it. The DFA of a lookbehind condition runs from the start of the input, so its answer is always
//! known. At a lookahead condition the run forks into two threads, one for each answer. Each thread
//! then runs the condition's DFA on the bytes that follow, and is dropped if they refute its guess.
//!
//! Invariant: the threads of a state are the runs of the DFA whose guesses the input so far has not
//! refuted.

use super::implicit::ImplicitDfa;
use crate::nfa::Closure;
use crate::{
    Budget, ByteClasses, Condition, ConditionId, Dfa, Error, Nfa, Node, Pattern, RuleId, StateId,
};

const STEPS_PER_THREAD: usize = 30;

pub(super) struct WholeText<'a, W> {
    dfa: &'a Dfa,
    mode: usize,
    wanted: W,
    /// Indexed by condition.
    condition_dfas: Vec<ConditionDfa>,
}

/// The DFA of the texts on which a condition holds.
struct ConditionDfa {
    dfa: Dfa,
    /// The state that accepts whatever follows, if there is one.
    always_accepts: Option<StateId>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// Indexed by condition: the state of its DFA after the text so far. A lookahead condition has
    /// the dead state.
    behind: Vec<StateId>,
    threads: Vec<Thread>,
}

/// One run of the DFA: its state, and the guesses that led there and are not yet decided.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    state: StateId,
    /// Each guess as its condition, the state of that condition's DFA, and the guessed answer.
    guesses: Vec<(ConditionId, StateId, bool)>,
}

impl<'a, W> WholeText<'a, W> {
    /// `resolve` gives a DFA without assertions for the strings that a pattern matches in full.
    pub fn new(
        dfa: &'a Dfa,
        mode: usize,
        wanted: W,
        resolve: fn(&Pattern, &mut Budget) -> Result<Dfa, Error>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut condition_dfas = Vec::new();
        for (index, condition) in dfa.conditions().iter().enumerate() {
            let automaton = dfa.look_arounds.get(ConditionId::new(index));
            if automaton.is_some_and(|nfa| !sees_one_side(nfa, condition.looks_behind())) {
                return Err(Error::new(
                    "languages cannot be compared where an assertion within a look-around looks the \
                     other way, as in `(?=\\bx)`; move that assertion out",
                ));
            }
            let own = resolve(&Pattern::from_tree(condition.to_tree()), budget)?;
            let always_accepts = own.states().find(|&state| {
                own.is_accepting(state) && own.row(state).iter().all(|&next| next == state)
            });
            condition_dfas.push(ConditionDfa { dfa: own, always_accepts });
        }
        Ok(WholeText { dfa, mode, wanted, condition_dfas })
    }

    /// Follows assertion states from each thread in `pending`, forking at lookahead conditions.
    fn follow_tests(
        &self,
        behind: Vec<StateId>,
        mut pending: Vec<Thread>,
        budget: &mut Budget,
    ) -> Result<State, Error> {
        let mut threads = Vec::new();
        while let Some(thread) = pending.pop() {
            budget.spend(STEPS_PER_THREAD + thread.guesses.len())?;
            let Node::Test { condition, yes, no } = self.dfa.node(thread.state) else {
                threads.extend((thread.state != StateId::DEAD).then_some(thread));
                continue;
            };
            let dfa = &self.condition_dfas[condition.index()].dfa;
            if self.dfa.condition(condition).looks_behind() {
                let state = if dfa.is_accepting(behind[condition.index()]) { yes } else { no };
                pending.push(Thread { state, ..thread });
                continue;
            }
            for (state, answer) in [(yes, true), (no, false)] {
                let mut guesses = thread.guesses.clone();
                guesses.push((condition, dfa.start(0), answer));
                pending.push(Thread { state, guesses });
            }
        }
        threads.sort_unstable();
        Ok(if threads.is_empty() { State::default() } else { State { behind, threads } })
    }

    /// Returns `thread` after `byte`, or `None` if that leads to the dead state or refutes a guess.
    fn advance(&self, thread: &Thread, byte: u8) -> Option<Thread> {
        let state = Some(self.dfa.next(thread.state, byte)).filter(|&s| s != StateId::DEAD)?;
        let mut guesses = Vec::new();
        for &(condition, at, answer) in &thread.guesses {
            let condition_dfa = &self.condition_dfas[condition.index()];
            let at = condition_dfa.dfa.next(at, byte);
            if at != StateId::DEAD && Some(at) != condition_dfa.always_accepts {
                guesses.push((condition, at, answer));
            } else if condition_dfa.dfa.is_accepting(at) != answer {
                return None;
            }
        }
        Some(Thread { state, guesses })
    }
}

/// Returns whether a look-around with this NFA certainly depends only on the text on its own side.
fn sees_one_side(nfa: &Nfa, is_behind: bool) -> bool {
    let is_same_side = |(index, condition): (usize, &Condition)| {
        let nested = nfa.look_arounds.get(ConditionId::new(index));
        condition.looks_behind() == is_behind
            && nested.is_none_or(|it| sees_one_side(it, is_behind))
    };
    // After the first character, an assertion of one character cannot see beyond the start.
    let mut closure = Closure::new(nfa);
    closure.compute(nfa, nfa.starts(0), true, |_| None);
    nfa.conditions().iter().enumerate().all(is_same_side)
        || closure.unanswered.is_none() && !nfa.conditions().iter().any(Condition::has_pattern)
}

impl<W: Fn(RuleId) -> bool> ImplicitDfa for WholeText<'_, W> {
    type State = State;

    fn classes(&self) -> ByteClasses {
        let own = self.dfa.classes.clone();
        self.condition_dfas
            .iter()
            .fold(own, |all, condition_dfa| all.refined_by(&condition_dfa.dfa.classes))
    }

    fn start_state(&self, budget: &mut Budget) -> Result<State, Error> {
        let behind = (self.dfa.conditions().iter().zip(&self.condition_dfas)).map(
            |(condition, condition_dfa)| {
                if condition.looks_behind() { condition_dfa.dfa.start(0) } else { StateId::DEAD }
            },
        );
        let first = Thread { state: self.dfa.start(self.mode), guesses: Vec::new() };
        self.follow_tests(behind.collect(), vec![first], budget)
    }

    fn next(&self, from: &State, byte: u8, budget: &mut Budget) -> Result<State, Error> {
        budget.spend(from.threads.len() + from.behind.len())?;
        let threads: Vec<Thread> =
            from.threads.iter().filter_map(|thread| self.advance(thread, byte)).collect();
        if threads.is_empty() {
            return Ok(State::default());
        }
        let behind = from.behind.iter().zip(&self.condition_dfas);
        let behind = behind.map(|(&at, condition_dfa)| condition_dfa.dfa.next(at, byte));
        self.follow_tests(behind.collect(), threads, budget)
    }

    fn is_match(&self, state: &State) -> bool {
        state.threads.iter().any(|thread| {
            self.dfa.accept(thread.state).is_some_and(&self.wanted)
                && thread.guesses.iter().all(|&(condition, at, answer)| {
                    self.condition_dfas[condition.index()].dfa.is_accepting(at) == answer
                })
        })
    }

    fn heap_size(state: &State) -> usize {
        let guesses = state.threads.iter().map(|thread| 2 * size_of_val(&thread.guesses[..]));
        size_of_val(&state.behind[..])
            + state.threads.capacity() * size_of::<Thread>()
            + guesses.sum::<usize>()
    }
}
