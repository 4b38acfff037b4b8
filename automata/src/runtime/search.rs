//! The search for one match, on any automaton. It can wait for more text, and stops where the memos know
//! how it will end.

use super::haystack::Haystack;
use super::memo::{Memos, STRIDE, is_stored_position, keeps_state_at};
use super::state_key::StateKey;

/// A DFA, whole or lazy. State 0 is dead. Only the state that was returned last need stay valid.
pub trait Automaton {
    fn start(&mut self, mode: usize) -> u32;

    /// Follows assertion states at `at`. Returns false if that depends on text still to come.
    fn settle(&mut self, state: &mut u32, haystack: &Haystack<'_>, at: usize) -> bool;

    fn next(&mut self, state: u32, byte: u8) -> u32;

    /// Counts bytes at the front of `text` on which `state` goes to itself. It may count too few.
    fn count_loop(&self, _state: u32, _text: &[u8]) -> usize {
        0
    }

    /// Returns what `state` accepts at `at`, or 0.
    fn label(&self, state: u32, at: usize) -> u32;

    fn has_transitions(&self, state: u32) -> bool;

    /// Returns the numbers under which a failure or a witness of `state` is stored. None is 0.
    fn members(&self, state: u32) -> impl ExactSizeIterator<Item = u32>;

    fn key(&self, state: u32) -> StateKey;
}

/// Which match a search is for.
#[derive(Clone, Copy)]
pub struct Goal {
    /// Whether any match will do, and not only the longest.
    pub earliest: bool,
    pub allows_empty: bool,
    /// No match ends after this.
    pub stop: usize,
}

/// A search in progress. Its offsets are in the haystack that it saw last.
#[derive(Clone, Copy)]
pub struct Search {
    origin: u64,
    mode: usize,
    pub start: usize,
    pub(super) state: u32,
    /// The offset of the next byte to read.
    pub at: usize,
    /// The label and end of the longest match so far. With none, they are 0 and `start`.
    pub label: u32,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// The automaton died or the input ended, so the longest match is known.
    Ended,
    /// The memos say which match is the longest.
    Remembered,
    /// There is a match, and a longer one may follow.
    SomeMatch,
    /// It takes more text to tell.
    Undecided,
}

impl Search {
    /// Returns a search from `start`, where `state` is the start state of `mode`.
    #[inline]
    pub fn new(state: u32, mode: usize, haystack: &Haystack<'_>, start: usize) -> Self {
        Search { origin: haystack.origin, mode, start, state, at: start, label: 0, end: start }
    }

    /// Returns whether this is a search in `mode` from `start`.
    pub(super) fn is_from(&self, mode: usize, haystack: &Haystack<'_>, start: usize) -> bool {
        self.mode == mode && self.origin + self.start as u64 == haystack.absolute(start)
    }

    /// Lowers the offsets, if text has been dropped from the front of the haystack.
    #[inline]
    fn rebase(&mut self, haystack: &Haystack<'_>) {
        let dropped =
            (haystack.origin - std::mem::replace(&mut self.origin, haystack.origin)) as usize;
        (self.start, self.at, self.end) =
            (self.start - dropped, self.at - dropped, self.end - dropped);
    }

    /// Reads on until the match is known, or the text runs out.
    #[inline]
    pub fn advance(
        &mut self,
        automaton: &mut impl Automaton,
        haystack: &Haystack<'_>,
        memos: &Memos,
        goal: Goal,
    ) -> Outcome {
        self.rebase(haystack);
        if self.at > haystack.text.len() {
            return Outcome::Undecided;
        }
        let (mut this, text) = (*self, &haystack.text[..goal.stop.min(haystack.text.len())]);
        let first_end = this.start + usize::from(!goal.allows_empty);
        let outcome = loop {
            if !automaton.settle(&mut this.state, haystack, this.at) {
                break Outcome::Undecided;
            } else if this.state == 0 {
                break Outcome::Ended;
            }
            let offset = haystack.absolute(this.at);
            let may_be_known = is_stored_position(offset) && this.at > this.start && {
                let has_entries = memos.extend_to(offset);
                if !has_entries && !goal.earliest {
                    // Nothing is stored from here on, so a self-loop can be skipped in one go. That is
                    // faster for long tokens, since no load waits for another.
                    this.at += automaton.count_loop(this.state, &text[this.at..]);
                }
                has_entries
            };
            let label = automaton.label(this.state, this.at);
            if label != 0 && this.at >= first_end {
                (this.label, this.end) = (label, this.at);
                if goal.earliest {
                    break Outcome::SomeMatch;
                }
            }
            // A state without transitions ends the search by itself, and owes nothing to the memos.
            if may_be_known
                && automaton.has_transitions(this.state)
                && this.recall(automaton, haystack, memos)
            {
                break Outcome::Remembered;
            }
            let Some(&byte) = text.get(this.at) else {
                let is_over = haystack.complete || this.at == goal.stop;
                break match is_over || !automaton.has_transitions(this.state) {
                    true => Outcome::Ended,
                    false => Outcome::Undecided,
                };
            };
            (this.state, this.at) = (automaton.next(this.state, byte), this.at + 1);
        };
        *self = this;
        outcome
    }

    /// Returns whether the memos know the rest of the search, and takes the match that they have for it.
    #[inline]
    fn recall(
        &mut self,
        automaton: &impl Automaton,
        haystack: &Haystack<'_>,
        memos: &Memos,
    ) -> bool {
        let offset = haystack.absolute(self.at);
        let found = if memos.matches.extends_to(offset) {
            memos.matches.get(automaton.key(self.state), offset)
        } else if memos.witnesses.extends_to(offset) {
            // A look-ahead is one rule, so its label is 1.
            let mut members = automaton.members(self.state);
            members.find_map(|member| Some((1, memos.witnesses.get(member, offset)?)))
        } else {
            None
        };
        if let Some((label, end)) = found
            && haystack.relative(end) <= haystack.text.len()
        {
            (self.label, self.end) = (label, haystack.relative(end));
            return true;
        }
        automaton.members(self.state).all(|member| memos.failures.get(member, offset).is_some())
    }

    /// Returns whether this finished search has read so far beyond `next_start` that it must be recorded.
    #[inline]
    pub fn has_read_far(&self, next_start: usize) -> bool {
        self.at.saturating_sub(next_start) > STRIDE
    }

    /// Stores the states that this finished search went through after `next_start`, by reading its text
    /// again.
    pub fn record(
        &self,
        automaton: &mut impl Automaton,
        haystack: &Haystack<'_>,
        memos: &mut Memos,
        next_start: usize,
    ) {
        memos.begin_record(haystack, next_start);
        self.replay(automaton, haystack, next_start, |automaton, state, at| {
            let (members, offset) = (automaton.members(state), haystack.absolute(at));
            if at > self.end {
                members.for_each(|member| memos.failures.insert(member, offset, ()));
            } else if keeps_state_at(offset, members.len()) {
                let found = (self.label, haystack.absolute(self.end));
                memos.matches.insert(automaton.key(state), offset, found);
            }
        });
    }

    /// Reads the text of this search again, and visits its state at each stored position after `after`.
    pub(super) fn replay<A: Automaton>(
        &self,
        automaton: &mut A,
        haystack: &Haystack<'_>,
        after: usize,
        mut visit: impl FnMut(&A, u32, usize),
    ) {
        let mut state = automaton.start(self.mode);
        for at in self.start..self.at {
            if !automaton.settle(&mut state, haystack, at) {
                return;
            }
            if at > after && is_stored_position(haystack.absolute(at)) {
                visit(automaton, state, at);
            }
            state = automaton.next(state, haystack.text[at]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Matcher;
    use crate::{Budget, Nfa, Pattern, Rule, Syntax};

    #[test]
    fn a_search_stops_where_an_earlier_one_failed() {
        let budget = &mut Budget::default();
        let rules = ["a", "a*b"]
            .map(|text| Rule::new(Pattern::parse(text, &Syntax::new(), budget).unwrap()));
        let matcher = &mut Matcher::auxiliary(&Nfa::new(&rules, budget).unwrap().into(), None);
        let (haystack, mut memos) = (&Haystack::whole(&[b'a'; 100]), Memos::default());
        let run = |matcher: &mut Matcher, memos: &Memos, start: usize| {
            let mut search = Search::new(matcher.start(0), 0, haystack, start);
            let goal = Goal { earliest: false, allows_empty: false, stop: usize::MAX };
            search.advance(matcher, haystack, memos, goal);
            assert_eq!(search.end, start + 1);
            search
        };
        let first = run(matcher, &memos, 0);
        assert_eq!((first.at, run(matcher, &memos, 1).at), (100, 100));

        first.record(matcher, haystack, &mut memos, first.end);
        assert!((1..=31).all(|start| run(matcher, &memos, start).at == 32));
        assert!((32..=63).all(|start| run(matcher, &memos, start).at == 64));
    }
}
