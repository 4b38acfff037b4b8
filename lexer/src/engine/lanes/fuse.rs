//! Fuses the DFA into an automaton that never stops.
//!
//! Where a DFA state has no transition on a byte, the fused automaton emits a *mark* and *restarts*: it
//! takes the start state's transition on that same byte. So a mark lies on the first byte after a
//! token, and its offset is that token's end.
//!
//! If the state accepts, the mark is its tag, and that is the longest match. Otherwise a longest-match
//! search would backtrack or fail, and the mark is [`UNRESOLVED`]. The same holds where an assertion
//! needs more than the two neighbouring bytes, and where the state got no row because rows ran out.
//!
//! **Invariant:** after any mark, the state depends only on the mode of the restart and on the bytes on
//! either side of the mark. So if a token truly starts at a mark, in that mode, then the marks that
//! follow are the true tokens, up to the next unresolved mark, the next special rule, or the end of the
//! lane. That holds whatever the lane did before. (A restart from [`DEAD_ROW`] does not know the previous
//! byte. If an assertion needs that, the lane goes dead, and its next mark is unresolved.)
//!
//! # Example
//!
//! The rules are `TIME` (`\d\d:\d\d:\d\d`), `NUMBER` (`\d+`), `COLON` and `SPACE`. This is the test
//! `a_time_without_seconds`.
//!
//! | Offset | Byte | Row after it | Mark | Mark after [patching](super::backtrack) |
//! |--:|---|---|---|---|
//! | 0 | `1` | One digit, accepts `NUMBER` | | |
//! | 1 | `2` | Two digits, accepts `NUMBER` | | |
//! | 2 | `:` | In `TIME` | | `NUMBER` |
//! | 3 | `3` | In `TIME` | | `COLON` |
//! | 4 | `0` | In `TIME` | | |
//! | 5 | space | Accepts `SPACE` | `UNRESOLVED` | `NUMBER` |
//! | 6 | `7` | One digit, as after offset 0 | `SPACE` | `SPACE` |
//!
//! Without patches, an exact engine must scan from 0. It finds a token that ends at 5, so the marks
//! from there on can be used.

use lexlift_automata::{ByteClasses, Dfa, Node, StateId, Tag};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Tags;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The mark for an offset at which the lane cannot tell whether a token ends, or which.
pub(super) const UNRESOLVED: Tag = Tag::ERROR;

/// The row that stands for every state for which there was no room. Its next mark is `UNRESOLVED`.
pub(super) const DEAD_ROW: usize = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FusedState {
    mode: u32,
    dfa_state: StateId,
    /// The class of the previous byte in `Fused::behind_classes`, for assertions that look behind.
    /// It is `None` in `DEAD_ROW`, which does not know that byte.
    behind_class: Option<u8>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// The lane marks nothing up to the next newline. It marks that as unresolved, and restarts there.
    SkipToNewline,
    /// No byte of the token has been read. Only the first byte of a lane is read in this phase.
    TokenStart,
    InToken,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Transition {
    pub row: u32,
    /// The mark, or 0 if the token goes on.
    pub tag: u32,
    /// With a mark, the mode in which the lane restarts.
    pub mode: u32,
    /// The tag of a match that ends before this byte, even if the token goes on. It is 0 if there is none,
    /// and `UNRESOLVED` if the lane cannot tell.
    pub accept: u32,
}

/// The fused automaton. Its states are called rows, to tell them from the DFA's.
pub(super) struct Fused {
    pub classes: ByteClasses,
    /// By row, and then by byte class.
    pub transitions: Vec<Transition>,
    /// By row: the tag that it accepts whatever follows, or 0.
    pub accepts: Vec<u32>,
    /// Classes of bytes that no assertion which looks behind can tell apart.
    pub behind_classes: ByteClasses,
    /// The rows in which a token starts, by mode and then by the class of the previous byte.
    pub starts: Vec<u32>,
    /// The rows that skip to a newline, by mode.
    pub skip_rows: Vec<u32>,
}

struct Fuser<'a> {
    dfa: &'a Dfa,
    tags: &'a Tags,
    behind_classes: ByteClasses,
    /// A byte of each of those classes.
    behind_bytes: Vec<u8>,
    /// By mode: the first mode found to push it. Lanes keep no stack, so they assume that a pop returns
    /// there. The reader checks the mode of a mark before it goes on from there.
    pop_targets: Vec<Option<u32>>,
    max_rows: usize,
    rows: FxHashMap<FusedState, u32>,
    /// The states whose transitions are still to be found, with their rows.
    pending: VecDeque<(FusedState, u32)>,
}

impl Fused {
    /// Builds at most `max_rows` rows. A transition to any further state goes to `DEAD_ROW`.
    pub fn new(dfa: &Dfa, tags: &Tags, max_rows: usize) -> Fused {
        let outcomes = |byte: u8, only_behind: bool| -> Vec<Option<bool>> {
            let conditions = dfa.conditions().iter().filter(|it| it.looks_behind() || !only_behind);
            conditions.map(|condition| condition.given_byte(byte)).collect()
        };
        let classes = ByteClasses::by_key(|byte| {
            (dfa.classes().get(byte), byte == b'\n', outcomes(byte, false))
        });
        let behind_classes = ByteClasses::by_key(|byte| outcomes(byte, true));
        let mut fuser = Fuser {
            dfa,
            tags,
            behind_bytes: behind_classes.representatives(),
            behind_classes,
            pop_targets: vec![None; dfa.mode_count()],
            max_rows,
            rows: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        let starts = fuser.starts();
        let skipping = |mode: usize| FusedState {
            mode: mode as u32,
            dfa_state: StateId::DEAD,
            behind_class: Some(0),
            phase: Phase::SkipToNewline,
        };
        let skip_rows = (0..dfa.mode_count()).map(|mode| fuser.row(skipping(mode))).collect();
        let transitions = fuser.explore(&classes.representatives());
        let mut accepts = vec![0; fuser.rows.len()];
        for (state, &row) in fuser.rows.iter().filter(|(state, _)| state.phase == Phase::InToken) {
            accepts[row as usize] =
                dfa.accept(state.dfa_state).map_or(0, |rule| tags.of_rule(rule).0);
        }
        Fused {
            classes,
            transitions,
            accepts,
            behind_classes: fuser.behind_classes,
            starts,
            skip_rows,
        }
    }

    #[inline]
    pub fn step(&self, row: u32, class: usize) -> Transition {
        self.transitions[row as usize * self.classes.count() + class]
    }
}

impl Fuser<'_> {
    fn starts(&mut self) -> Vec<u32> {
        let behind_class = (self.behind_classes.count() == 1).then_some(0);
        let dead =
            FusedState { mode: 0, dfa_state: StateId::DEAD, behind_class, phase: Phase::InToken };
        self.rows.insert(dead, DEAD_ROW as u32);
        self.pending.push_back((dead, DEAD_ROW as u32));
        let mut starts = Vec::new();
        for mode in 0..self.dfa.mode_count() {
            for behind_class in 0..self.behind_classes.count() {
                let dfa_state = self.dfa.start(mode);
                starts.push(self.row(FusedState {
                    mode: mode as u32,
                    dfa_state,
                    behind_class: Some(behind_class as u8),
                    phase: Phase::TokenStart,
                }));
            }
        }
        starts
    }

    /// Finds all transitions. It goes breadth first, and by ASCII bytes before all others, so that the
    /// likeliest states get rows.
    fn explore(&mut self, bytes: &[u8]) -> Vec<Transition> {
        let ascii = bytes.partition_point(u8::is_ascii);
        let mut transitions = Vec::new();
        let mut ascii_done = VecDeque::new();
        loop {
            let ((from, row), columns) = match self.pending.pop_front() {
                Some(next) => {
                    ascii_done.push_back(next);
                    (next, 0..ascii)
                }
                None => match ascii_done.pop_front() {
                    Some(next) => (next, ascii..bytes.len()),
                    None => return transitions,
                },
            };
            transitions.resize(self.rows.len() * bytes.len(), Transition::default());
            for column in columns {
                transitions[row as usize * bytes.len() + column] = self.step(from, bytes[column]);
            }
        }
    }

    fn step(&mut self, from: FusedState, byte: u8) -> Transition {
        let behind_class = Some(self.behind_classes.get(byte) as u8);
        if from.phase == Phase::SkipToNewline && byte != b'\n' {
            return Transition {
                row: self.row(FusedState { behind_class, ..from }),
                ..Transition::default()
            };
        }
        let behind =
            from.behind_class.map(|behind_class| self.behind_bytes[usize::from(behind_class)]);
        let resolved = self.resolve_assertions(from.dfa_state, behind, byte);
        let state = resolved.unwrap_or(StateId::DEAD);
        let accept = match resolved {
            _ if from.phase == Phase::TokenStart => Tag::NONE,
            Some(state) if from.dfa_state != StateId::DEAD => {
                self.dfa.accept(state).map_or(Tag::NONE, |rule| self.tags.of_rule(rule))
            }
            _ => UNRESOLVED,
        };
        let mut next = self.dfa.next(state, byte);
        let (mut tag, mut mode) = (Tag::NONE, from.mode);
        if next == StateId::DEAD && from.phase != Phase::TokenStart {
            tag = if accept == Tag::NONE { UNRESOLVED } else { accept };
            mode = self.mode_after(tag, mode);
            let start = self.resolve_assertions(self.dfa.start(mode as usize), behind, byte);
            next = start.map_or(StateId::DEAD, |start| self.dfa.next(start, byte));
        }
        Transition {
            row: self.row(FusedState {
                mode,
                dfa_state: next,
                behind_class,
                phase: Phase::InToken,
            }),
            tag: tag.0,
            mode,
            accept: accept.0,
        }
    }

    /// Follows assertion states between two bytes. Returns `None` if those bytes do not decide one.
    fn resolve_assertions(
        &self,
        mut state: StateId,
        behind: Option<u8>,
        ahead: u8,
    ) -> Option<StateId> {
        while let Node::Test { condition, yes, no } = self.dfa.node(state) {
            let condition = self.dfa.condition(condition);
            let neighbour = if condition.looks_behind() { behind? } else { ahead };
            state = if condition.given_byte(neighbour)? { yes } else { no };
        }
        Some(state)
    }

    fn mode_after(&mut self, tag: Tag, mode: u32) -> u32 {
        let number =
            |mode: Mode| (mode.index() < self.dfa.mode_count()).then_some(mode.index() as u32);
        match self.tags.effects.get(tag.index()).and_then(|effects| effects.change) {
            None => mode,
            Some(ModeChange::Begin(target)) => number(target).unwrap_or(mode),
            Some(ModeChange::Push(target)) => {
                let target = number(target).unwrap_or(mode);
                self.pop_targets[target as usize].get_or_insert(mode);
                target
            }
            Some(ModeChange::Pop) => self.pop_targets[mode as usize].unwrap_or(0),
        }
    }

    /// Returns the row of `state`, adding one if there is room, and else `DEAD_ROW`.
    fn row(&mut self, state: FusedState) -> u32 {
        if let Some(&row) = self.rows.get(&state) {
            return row;
        }
        if self.rows.len() >= self.max_rows {
            return DEAD_ROW as u32;
        }
        let row = self.rows.len() as u32;
        self.rows.insert(state, row);
        self.pending.push_back((state, row));
        row
    }
}
