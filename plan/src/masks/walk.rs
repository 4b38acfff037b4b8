//! Walks the DFA over an atom, without knowing the text before it.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use lexlift_automata::{Node, StateId, Tag};

/// Where the DFA is after some bytes of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// A state, with the byte before it if it is an assertion.
    State(StateId, Option<u8>),
    /// That depends on text outside the atom and its next byte.
    Unknown,
}

pub(super) const DEAD: Place = Place::State(StateId::DEAD, None);

/// An assertion that cannot be decided is followed both ways, but only this many in a row.
const MAX_FORKS: usize = 4;
/// A run that is not in a loop after this many bytes is taken to have none.
const MAX_LEAD_IN: usize = 32;

pub(super) struct Walker<'a> {
    pub input: &'a PlanInput<'a>,
    pub start: Place,
}

impl<'a> Walker<'a> {
    pub fn new(input: &'a PlanInput<'a>, mode: usize) -> Self {
        Walker { input, start: Place::State(input.dfa.start(mode), None) }
    }

    /// Returns the place after `byte`.
    pub fn step(&self, from: Place, byte: u8) -> Place {
        let dfa = self.input.dfa;
        match self.resolve(from, byte, MAX_FORKS, &|state| dfa.next(state, byte)) {
            None => Place::Unknown,
            Some(to) => Place::State(to, matches!(dfa.node(to), Node::Test { .. }).then_some(byte)),
        }
    }

    /// Returns the tag of the token, if it certainly ends `at` this place when `next` follows.
    pub fn token_before(&self, at: Place, next: u8) -> Option<Tag> {
        let PlanInput { dfa, .. } = self.input;
        let ends = |state: StateId| {
            self.input.tag(state).filter(|_| dfa.next(state, next) == StateId::DEAD)
        };
        self.resolve(at, next, MAX_FORKS, &ends)?
    }

    /// Returns the bytes before which a token with this `tag` does not certainly end `at` this place.
    pub fn not_ending(&self, at: Place, tag: Tag) -> ByteSet {
        match at {
            // Without assertions the tag is certain. Thousands of keywords make this worth a short cut.
            Place::State(state, None) if self.input.tag(state) == Some(tag) => {
                ByteSet::of(|next| self.input.dfa.next(state, next) != StateId::DEAD)
            }
            _ => ByteSet::of(|next| self.token_before(at, next) != Some(tag)),
        }
    }

    /// Returns the tag that a token has if it ends `at` this place in the usual way.
    pub fn usual_token(&self, at: Place) -> Option<Tag> {
        [b' ', b'a', b';', b'\n', b','].into_iter().find_map(|next| self.token_before(at, next))
    }

    /// Returns the place in which a long run of `byte` stays, and the ASCII bytes on which that loops.
    pub fn loop_on(&self, byte: u8) -> Option<(Place, ByteSet)> {
        let state_of = |place: Place| match place {
            Place::State(state, _) if state != StateId::DEAD => Some(state),
            _ => None,
        };
        let stays = |place: Place, byte: u8| {
            state_of(place).is_some() && state_of(self.step(place, byte)) == state_of(place)
        };
        let places = std::iter::successors(Some(self.start), |&place| Some(self.step(place, byte)));
        let place = places.skip(1).take(MAX_LEAD_IN).find(|&place| stays(place, byte))?;
        Some((place, ByteSet::of(|byte| byte.is_ascii() && stays(place, byte))))
    }

    /// Follows the assertions at a place, and returns the `result` for the state that they lead to, if
    /// that is certain.
    fn resolve<T: PartialEq>(
        &self,
        at: Place,
        next: u8,
        forks: usize,
        result: &impl Fn(StateId) -> T,
    ) -> Option<T> {
        let Place::State(mut state, behind) = at else { return None };
        while let Node::Test { condition, yes, no } = self.input.dfa.node(state) {
            let condition = self.input.dfa.condition(condition);
            let neighbour = if condition.looks_behind() { behind } else { Some(next) };
            match neighbour.and_then(|byte| condition.given_byte(byte)) {
                Some(holds) => state = if holds { yes } else { no },
                None if condition.affects_captures() => return None,
                None => {
                    let forks = forks.checked_sub(1)?;
                    let follow =
                        |to: StateId| self.resolve(Place::State(to, behind), next, forks, result);
                    let first = follow(yes)?;
                    return (first == follow(no)?).then_some(first);
                }
            }
        }
        Some(result(state))
    }
}
