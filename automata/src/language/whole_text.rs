//! Runs an automaton over a whole input, with its tests turned into plain states.
//!
//! Each condition is itself a language: of the text before a position, or of the text after it.
//! The first kind is read along from the start. For the second, both answers are guessed, and each
//! guess is checked against the bytes that follow.

use super::machine::Machine;
use crate::{Budget, ByteClasses, ConditionId, Dfa, Error, Node, Pattern, Rule, RuleId, StateId};

const STEPS_PER_READING: usize = 30;

pub(super) struct WholeText<'a, W> {
    dfa: &'a Dfa,
    mode: usize,
    wanted: W,
    /// By condition.
    judges: Vec<Judge>,
}

/// The texts for which a condition holds.
struct Judge {
    texts: Dfa,
    /// The state in which it holds whatever follows.
    satisfied: Option<StateId>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// By condition: its judge's state on the text so far. Dead for one that looks ahead.
    behind: Vec<StateId>,
    readings: Vec<Reading>,
}

/// A state of the automaton, and the open guesses that led to it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Reading {
    state: StateId,
    /// The condition, its judge's state, and the answer guessed.
    guesses: Vec<(ConditionId, StateId, bool)>,
}

impl<'a, W> WholeText<'a, W> {
    pub fn new(dfa: &'a Dfa, mode: usize, wanted: W, budget: &mut Budget) -> Result<Self, Error> {
        let mut judges = Vec::new();
        for condition in dfa.conditions() {
            let texts = Dfa::new(&[Rule::new(Pattern::from_hir(condition.texts()))], budget)?;
            let satisfied = texts.states().find(|&state| {
                texts.is_accepting(state) && texts.row(state).iter().all(|&next| next == state)
            });
            judges.push(Judge { texts, satisfied });
        }
        Ok(WholeText { dfa, mode, wanted, judges })
    }

    /// Follows the tests of `pending` to states that step.
    fn settle(
        &self,
        behind: Vec<StateId>,
        mut pending: Vec<Reading>,
        budget: &mut Budget,
    ) -> Result<State, Error> {
        let mut readings = Vec::new();
        while let Some(reading) = pending.pop() {
            budget.spend(STEPS_PER_READING + reading.guesses.len())?;
            let Node::Test { condition, yes, no } = self.dfa.node(reading.state) else {
                readings.extend((reading.state != StateId::DEAD).then_some(reading));
                continue;
            };
            let texts = &self.judges[condition.index()].texts;
            if self.dfa.condition(condition).looks_behind() {
                let state = if texts.is_accepting(behind[condition.index()]) { yes } else { no };
                pending.push(Reading { state, ..reading });
                continue;
            }
            for (state, answer) in [(yes, true), (no, false)] {
                let mut guesses = reading.guesses.clone();
                guesses.push((condition, texts.start(0), answer));
                pending.push(Reading { state, guesses });
            }
        }
        readings.sort_unstable();
        Ok(if readings.is_empty() { State::default() } else { State { behind, readings } })
    }

    /// The reading after `byte`, unless that ends it or refutes a guess.
    fn advance(&self, reading: &Reading, byte: u8) -> Option<Reading> {
        let state = Some(self.dfa.next(reading.state, byte)).filter(|&s| s != StateId::DEAD)?;
        let mut guesses = Vec::new();
        for &(condition, at, answer) in &reading.guesses {
            let judge = &self.judges[condition.index()];
            let at = judge.texts.next(at, byte);
            if at != StateId::DEAD && Some(at) != judge.satisfied {
                guesses.push((condition, at, answer));
            } else if judge.texts.is_accepting(at) != answer {
                return None;
            }
        }
        Some(Reading { state, guesses })
    }
}

impl<W: Fn(RuleId) -> bool> Machine for WholeText<'_, W> {
    type State = State;

    fn classes(&self) -> ByteClasses {
        let own = self.dfa.classes.clone();
        self.judges.iter().fold(own, |all, judge| all.refined_by(&judge.texts.classes))
    }

    fn initial(&self, budget: &mut Budget) -> Result<State, Error> {
        let behind = (self.dfa.conditions().iter().zip(&self.judges)).map(|(condition, judge)| {
            if condition.looks_behind() { judge.texts.start(0) } else { StateId::DEAD }
        });
        let first = Reading { state: self.dfa.start(self.mode), guesses: Vec::new() };
        self.settle(behind.collect(), vec![first], budget)
    }

    fn next(&self, from: &State, byte: u8, budget: &mut Budget) -> Result<State, Error> {
        budget.spend(from.readings.len() + from.behind.len())?;
        let readings: Vec<Reading> =
            from.readings.iter().filter_map(|reading| self.advance(reading, byte)).collect();
        if readings.is_empty() {
            return Ok(State::default());
        }
        let behind = from.behind.iter().zip(&self.judges);
        let behind = behind.map(|(&at, judge)| judge.texts.next(at, byte));
        self.settle(behind.collect(), readings, budget)
    }

    fn is_final(&self, state: &State) -> bool {
        state.readings.iter().any(|reading| {
            self.dfa.accept(reading.state).is_some_and(&self.wanted)
                && reading.guesses.iter().all(|&(condition, at, answer)| {
                    self.judges[condition.index()].texts.is_accepting(at) == answer
                })
        })
    }

    fn heap_bytes(state: &State) -> usize {
        let guesses = state.readings.iter().map(|reading| 2 * size_of_val(&reading.guesses[..]));
        size_of_val(&state.behind[..])
            + state.readings.capacity() * size_of::<Reading>()
            + guesses.sum::<usize>()
    }
}
