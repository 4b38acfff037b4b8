//! Runs a [`Matcher`] on a text by backtracking.

use super::look;
use super::matcher::{Check, Matcher};
use regex_automata::nfa::thompson::State;
use regex_automata::util::primitives::StateID;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::rc::Rc;

/// The name of a capture, and its span.
pub(super) type NamedSpan<'n> = (&'n str, Range<usize>);

/// The offsets at which a path last entered and left each group: slots `2 * index` and the next.
type Slots = Option<Rc<FxHashMap<usize, usize>>>;

/// A text to match, with a budget of steps for all searches in it.
pub(super) struct Search<'t> {
    pub text: &'t [u8],
    steps: usize,
    /// Shared by nested searches, each of which uses the part above its caller's.
    stack: Vec<(StateID, usize, Slots)>,
    /// Whether a look-around's pattern matched at an offset.
    known: FxHashMap<(*const Check, usize), bool>,
}

impl<'t> Search<'t> {
    pub fn new(text: &'t [u8], steps: usize) -> Self {
        Search { text, steps, stack: Vec::new(), known: FxHashMap::default() }
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps == 0
    }

    /// Returns the ends of all matches from `start`, the most preferred first.
    pub fn ends(&mut self, matcher: &Matcher, start: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        self.run(matcher, start, &[], &mut |end| {
            ends.push(end);
            false
        });
        ends
    }

    /// Returns the end of the preferred match from `start`. `\k` refers to `captures`.
    pub fn first_end(
        &mut self,
        matcher: &Matcher,
        start: usize,
        captures: &[NamedSpan<'_>],
    ) -> Option<usize> {
        self.run(matcher, start, captures, &mut |_| true).map(|(end, _)| end)
    }

    /// Returns the span of each group, by index, on the preferred path that matches exactly `span`.
    pub fn groups(
        &mut self,
        matcher: &Matcher,
        span: Range<usize>,
    ) -> impl Fn(u32) -> Option<Range<usize>> + use<> {
        let found = self.run(matcher, span.start, &[], &mut |end| end == span.end);
        let slots = found.and_then(|(_, slots)| slots).unwrap_or_default();
        move |index| Some(*slots.get(&(2 * index as usize))?..slots[&(2 * index as usize + 1)])
    }

    /// Tries the matches from `start` in order of preference, until `accept` takes the end of one.
    fn run(
        &mut self,
        matcher: &Matcher,
        start: usize,
        captures: &[NamedSpan<'_>],
        accept: &mut dyn FnMut(usize) -> bool,
    ) -> Option<(usize, Slots)> {
        let (base, mut seen, mut found) = (self.stack.len(), FxHashSet::default(), None);
        self.stack.push((matcher.nfa.start_anchored(), start, None));
        while self.stack.len() > base && self.steps > 0 && found.is_none() {
            let (id, at, mut slots) = self.stack.pop()?;
            self.steps -= 1;
            let state = matcher.nfa.state(id);
            let is_match = matches!(state, State::Match { .. });
            if (state.is_epsilon() || is_match) && !seen.insert((id, at)) {
                continue;
            }
            match *state {
                State::Match { .. } => found = accept(at).then_some((at, slots)),
                State::Capture { next, group_index, slot, .. } => {
                    let mut after = Some(at);
                    match matcher.checks.get(&group_index.as_u32()) {
                        Some(_) if slot.as_usize() % 2 == 1 => {}
                        Some(check) => after = self.pass(check, at, captures),
                        None if group_index.as_u32() == 0 => {}
                        None => {
                            Rc::make_mut(slots.get_or_insert_default()).insert(slot.as_usize(), at);
                        }
                    }
                    self.stack.extend(after.map(|after| (next, after, slots)));
                }
                _ => self.follow(state, at, &slots),
            }
        }
        self.stack.truncate(base);
        found
    }

    fn follow(&mut self, state: &State, at: usize, slots: &Slots) {
        let (text, stack) = (self.text, &mut self.stack);
        let step = |next: Option<StateID>| next.map(|next| (next, at + 1, slots.clone()));
        let stay = |next: &StateID| (*next, at, slots.clone());
        match state {
            State::ByteRange { trans } => {
                stack.extend(step(trans.matches(text, at).then_some(trans.next)));
            }
            State::Sparse(transitions) => stack.extend(step(transitions.matches(text, at))),
            State::Dense(transitions) => stack.extend(step(transitions.matches(text, at))),
            State::Look { look, next } => {
                stack.extend(look::holds(*look, text, at).then(|| stay(next)));
            }
            State::Union { alternates } => stack.extend(alternates.iter().rev().map(stay)),
            State::BinaryUnion { alt1, alt2 } => stack.extend([alt2, alt1].map(stay)),
            State::Capture { .. } | State::Fail | State::Match { .. } => {}
        }
    }

    /// Returns the offset after `check`, if it holds at `at`.
    fn pass(&mut self, check: &Check, at: usize, captures: &[NamedSpan<'_>]) -> Option<usize> {
        let known = self.known.get(&(check, at)).copied();
        let (matches, negated) = match check {
            Check::Backreference(name) => {
                let span = captures.iter().find(|(it, _)| it == name).map(|(_, it)| it.clone());
                let wanted = &self.text[span.unwrap_or_default()];
                return self.text[at..].starts_with(wanted).then_some(at + wanted.len());
            }
            Check::Ahead { inner, negated } => {
                (known.unwrap_or_else(|| self.first_end(inner, at, &[]).is_some()), negated)
            }
            Check::Behind { inner, negated, max_length } => {
                let mut starts = (at.saturating_sub(*max_length)..=at).rev();
                let reaches = |start| self.run(inner, start, &[], &mut |end| end == at).is_some();
                (known.unwrap_or_else(|| starts.any(reaches)), negated)
            }
        };
        self.known.insert((check, at), matches);
        (matches != *negated).then_some(at)
    }
}
