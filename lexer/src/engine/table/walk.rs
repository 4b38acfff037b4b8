//! Walks a DFA in any layout, assertion states included.

use super::transitions::{DEAD, NO_TRANSITIONS, Transitions};
use lexlift_automata::{Condition, ConditionId, Dfa, LookArounds, Node, StateId, Tag};
use lexlift_grammar::tags::Tags;
use lexlift_plan::contract::{MAX_BACKTRACK, ScanRequest};

/// The last states of a walk, by position modulo the length. Storing each costs less than testing it for a
/// match.
pub(super) type Trail = [u32; TRAIL];
const TRAIL: usize = 16;
const _: () = assert!(TRAIL <= MAX_BACKTRACK);

/// A DFA in the layout `T`.
pub(super) struct Table<T> {
    pub transitions: T,
    /// By mode.
    starts: Vec<u32>,
    assertions: Vec<Assertion>,
    pub conditions: Vec<Condition>,
    pub look_arounds: LookArounds,
    pub first_skipped: Tag,
    pub first_plain: Tag,
}

pub(super) struct Assertion {
    pub condition: ConditionId,
    pub yes: u32,
    pub no: u32,
}

impl<T: Transitions> Table<T> {
    /// `numbers` gives the layout's number for each state of the DFA.
    pub fn new((transitions, numbers): (T, Vec<u32>), dfa: &Dfa, tags: &Tags) -> Self {
        let assertion = |state: StateId| match dfa.node(state) {
            Node::Test { condition, yes, no } => {
                Some(Assertion { condition, yes: numbers[yes.index()], no: numbers[no.index()] })
            }
            Node::Step { .. } => None,
        };
        Table {
            transitions,
            starts: (0..dfa.mode_count()).map(|mode| numbers[dfa.start(mode).index()]).collect(),
            assertions: dfa.states().filter_map(assertion).collect(),
            conditions: dfa.conditions().to_vec(),
            look_arounds: dfa.look_arounds().clone(),
            first_skipped: tags.first_skipped,
            first_plain: tags.first_plain,
        }
    }

    pub fn size_in_bytes(&self) -> usize {
        self.transitions.size_in_bytes()
            + size_of_val(&self.starts[..])
            + size_of_val(&self.assertions[..])
    }

    #[inline]
    pub fn start(&self, mode: usize) -> u32 {
        self.starts.get(mode).copied().unwrap_or(DEAD)
    }

    #[inline]
    pub fn tag(&self, state: u32) -> Tag {
        Tag(self.transitions.state_info(state) & !NO_TRANSITIONS)
    }

    #[inline]
    pub fn assertion(&self, state: u32) -> &Assertion {
        &self.assertions[self.transitions.state_info(state) as usize]
    }

    /// Follows assertion states at `at` until one consumes or is dead. Returns `None` if that depends on
    /// text still to come, or on a look-around that only a search evaluates.
    #[inline(always)]
    fn resolve_assertions(
        &self,
        mut state: u32,
        text: &[u8],
        at: usize,
        complete: bool,
    ) -> Option<u32> {
        while state != DEAD && !self.transitions.consumes(state) {
            let assertion = self.assertion(state);
            state = if self.conditions[assertion.condition.index()].holds(text, at, complete)? {
                assertion.yes
            } else {
                assertion.no
            };
        }
        Some(state)
    }

    /// Walks from `pos` until there is no transition, and returns the last state and its position. The
    /// state is dead if the text ran out too early, or an assertion failed.
    #[inline]
    pub fn walk<const KEEPS_TRAIL: bool>(
        &self,
        mut state: u32,
        request: &ScanRequest<'_>,
        pos: usize,
        trail: &mut Trail,
    ) -> (u32, usize) {
        let mut at = pos;
        loop {
            if !self.transitions.consumes(state) {
                match self.resolve_assertions(state, request.text, at, request.complete) {
                    None | Some(DEAD) => return (DEAD, at),
                    Some(resolved) => state = resolved,
                }
            }
            loop {
                let Some(&byte) = request.text.get(at) else {
                    return (if request.complete { state } else { DEAD }, at);
                };
                let next = self.transitions.next(state, byte);
                if KEEPS_TRAIL {
                    trail[at % TRAIL] = state;
                }
                if self.transitions.consumes(next) {
                    (state, at) = (next, at + 1);
                } else if next == DEAD {
                    return (state, at);
                } else {
                    (state, at) = (next, at + 1);
                    break;
                }
            }
        }
    }

    /// Returns the tag and the end of the last match of a walk from `pos` that failed `at`, if its trail
    /// reaches back that far.
    #[inline]
    pub fn backtrack(&self, pos: usize, at: usize, trail: &Trail) -> Option<(Tag, usize)> {
        let ends = (pos + 1..at).rev().take(TRAIL - 1);
        ends.map(|end| (self.tag(trail[end % TRAIL]), end)).find(|&(tag, _)| tag != Tag::NONE)
    }
}
