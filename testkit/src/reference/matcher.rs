//! A backtracking matcher on the NFA of `regex-automata`. The order of that NFA's alternatives
//! defines which match a lazy rule prefers.

use super::look;
use regex_automata::nfa::thompson::{NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;
use rustc_hash::FxHashSet;

pub(super) struct Matcher(NFA);

impl Matcher {
    pub fn new(hir: &Hir) -> Self {
        let config = NFA::config().utf8(false).which_captures(WhichCaptures::None);
        Matcher(
            NFA::compiler().configure(config).build_from_hir(hir).expect("no size limit is set"),
        )
    }
}

/// A text to match, with a budget of steps for all searches in it.
pub(super) struct Search<'t> {
    text: &'t [u8],
    steps: usize,
    stack: Vec<(StateID, usize)>,
}

impl<'t> Search<'t> {
    pub fn new(text: &'t [u8], steps: usize) -> Self {
        Search { text, steps, stack: Vec::new() }
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps == 0
    }

    /// Returns the ends of all matches from `start`, the most preferred first.
    pub fn ends(&mut self, Matcher(nfa): &Matcher, start: usize) -> Vec<usize> {
        let (mut ends, mut seen) = (Vec::new(), FxHashSet::default());
        self.stack.clear();
        self.stack.push((nfa.start_anchored(), start));
        while let Some((id, at)) = self.stack.pop().filter(|_| self.steps > 0) {
            self.steps -= 1;
            let state = nfa.state(id);
            let is_match = matches!(state, State::Match { .. });
            if (state.is_epsilon() || is_match) && !seen.insert((id, at)) {
                continue;
            }
            ends.extend(is_match.then_some(at));
            self.follow(state, at);
        }
        ends
    }

    fn follow(&mut self, state: &State, at: usize) {
        let (text, stack) = (self.text, &mut self.stack);
        let step = |next: Option<StateID>| next.map(|next| (next, at + 1));
        match state {
            State::ByteRange { trans } => {
                stack.extend(step(trans.matches(text, at).then_some(trans.next)));
            }
            State::Sparse(transitions) => stack.extend(step(transitions.matches(text, at))),
            State::Dense(transitions) => stack.extend(step(transitions.matches(text, at))),
            State::Look { look, next } => {
                stack.extend(look::holds(*look, text, at).then_some((*next, at)));
            }
            State::Union { alternates } => {
                stack.extend(alternates.iter().rev().map(|&next| (next, at)));
            }
            State::BinaryUnion { alt1, alt2 } => stack.extend([(*alt2, at), (*alt1, at)]),
            State::Capture { next, .. } => stack.push((*next, at)),
            State::Fail | State::Match { .. } => {}
        }
    }
}
