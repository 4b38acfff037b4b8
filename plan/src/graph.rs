//! The states that get code, as a graph in which each state reads one byte and jumps.
//!
//! It differs from the DFA in four ways. A state has a second copy for while the token is still empty,
//! since an empty match is no token. Keyword states are replaced by a loop. The states within a
//! UTF-8 sequence become a table. And only [`PlanInput::max_states`] states are kept.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use crate::keywords::Keywords;
use crate::sequences::{SequenceStep, SequenceTable};
use lexlift_automata::{Node, StateId, Tag};
use rustc_hash::FxHashMap;

/// Where the code goes on a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JumpTarget {
    /// The state with this index.
    State(usize),
    /// The byte leads a UTF-8 sequence, which the state's [`SequenceStep`] takes whole.
    Sequence,
    /// There is no transition, so the token ends as the state's [`Accept`] says.
    EndToken,
    /// The code cannot decide this token, and leaves it to the caller.
    GiveUp,
}

/// The byte on which a state dispatches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// The next byte. A jump to a state consumes it.
    Consume,
    /// The next byte, without consuming it.
    Ahead,
    /// The previous byte.
    Behind,
}

/// What a token is if it ends in a state.
///
/// The code keeps the *last match* of the current token: an end and a tag, or none. It need only be
/// written on a jump to a state whose accept is `Backtrack`, before the byte is consumed:
///
/// | Jump from | The last match becomes |
/// |---|---|
/// | `Tag` | That tag, ending at the current position |
/// | `Empty` | None |
/// | `KeywordOr` | Unknown, so that backtracking gives up. That is too rare to be worth a lookup |
/// | `Backtrack` | It stays |
///
/// Once a token has its tag, the [contract](crate::contract) applies. At a special tag the code applies
/// its [`Effect`](crate::Effect), or else halts. It appends the token to the batch, unless it is skipped
/// and those are not kept. It then pauses or starts the next token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Accept {
    /// No byte has been consumed, so there is no token. The text is [`Unmatched`](crate::Unmatched).
    Empty,
    /// This state does not accept. The token is the last match, and with none the text is unmatched. If
    /// that means going back more than [`MAX_BACKTRACK`](crate::contract::MAX_BACKTRACK) bytes, the code
    /// gives up.
    Backtrack,
    /// A match with this tag.
    Tag(Tag),
    /// The keyword that the token's text spells, or else a match with this plain tag.
    KeywordOr(Tag),
    /// A match of one byte, whose plain tag is this table's entry for that byte.
    ByLastByte(Box<[Tag; 256]>),
}

/// Sets of bytes with their targets. The sets are disjoint, and the targets differ.
pub(crate) type Transitions = Vec<(ByteSet, JumpTarget)>;

#[derive(Clone, Debug)]
pub(crate) struct GraphState {
    pub dfa_state: StateId,
    pub reads: Reads,
    pub accept: Accept,
    /// They cover all 256 bytes.
    pub transitions: Transitions,
    pub sequence: Option<SequenceStep<JumpTarget>>,
}

pub(crate) struct Graph {
    pub states: Vec<GraphState>,
    /// By mode.
    pub starts: Vec<JumpTarget>,
    pub sequences: SequenceTable,
}

impl JumpTarget {
    /// Returns the index of the state, if this is one.
    pub fn state(self) -> Option<usize> {
        match self {
            JumpTarget::State(index) => Some(index),
            JumpTarget::Sequence | JumpTarget::EndToken | JumpTarget::GiveUp => None,
        }
    }
}

impl GraphState {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.byte_successors().chain(self.sequence_successors())
    }

    pub fn byte_successors(&self) -> impl Iterator<Item = usize> {
        self.transitions.iter().filter_map(|(_, target)| target.state())
    }

    pub fn sequence_successors(&self) -> impl Iterator<Item = usize> {
        self.sequence.iter().flat_map(|step| &step.targets).filter_map(|(_, target)| target.state())
    }
}

impl Graph {
    pub fn new(input: &PlanInput<'_>, keywords: &Keywords) -> Graph {
        let dfa = input.dfa;
        let mut builder = GraphBuilder {
            input,
            keywords,
            found: Vec::new(),
            indexes: FxHashMap::default(),
            sequences: SequenceTable::default(),
        };
        let modes = 0..dfa.mode_count().min(input.max_states);
        let starts = modes.map(|mode| builder.target(dfa.start(mode), true)).collect();
        let mut states = Vec::new();
        while let Some(&(dfa_state, is_empty)) = builder.found.get(states.len()) {
            states.push(builder.state(dfa_state, is_empty));
        }
        Graph { states, starts, sequences: builder.sequences }
    }

    /// Makes a state that has the same transitions as a loop jump into that loop without consuming a
    /// byte. With the rules `"` and `"[^"]*"`, the state after the quote accepts, and so differs from the
    /// loop. This lets the vector loop start right after the quote all the same.
    pub fn enter_loops_early(&mut self) {
        for index in 0..self.states.len() {
            let state = &self.states[index];
            let is_equivalent = |&other: &usize| {
                let looping = &self.states[other];
                let loses_no_match =
                    looping.accept == Accept::Backtrack || looping.accept == state.accept;
                other != index
                    && looping.transitions == state.transitions
                    && looping.sequence == state.sequence
                    && looping.reads == state.reads
                    && loses_no_match
            };
            let looping = state.byte_successors().find(is_equivalent);
            if let Some(looping) = looping.filter(|_| state.accept != Accept::Empty) {
                self.states[index].reads = Reads::Ahead;
                self.states[index].transitions = group(|_| JumpTarget::State(looping));
                self.states[index].sequence = None;
            }
        }
    }

    pub fn add(&mut self, state: GraphState) -> JumpTarget {
        self.states.push(state);
        JumpTarget::State(self.states.len() - 1)
    }

    /// Returns the bytes on which the state `index` goes to itself, if there are any. An assertion does so
    /// through a second state, as the `$` of `#.*$` does. Neither may accept, or a match would be lost.
    pub fn loop_bytes(&self, index: usize) -> Option<ByteSet> {
        let back = |state: &GraphState| {
            let mut transitions = state.transitions.iter();
            transitions.find(|(_, target)| *target == JumpTarget::State(index)).map(|&(set, _)| set)
        };
        let state = &self.states[index];
        if (state.reads, &state.accept) != (Reads::Ahead, &Accept::Backtrack) {
            return back(state);
        }
        state.transitions.iter().find_map(|&(bytes, target)| {
            let next = &self.states[target.state()?];
            let passes = (next.reads, &next.accept) == (Reads::Consume, &Accept::Backtrack);
            Some(back(next)?.intersection(bytes)).filter(|bytes| passes && !bytes.is_empty())
        })
    }

    /// Returns the states that a start state leads to, in reverse postorder.
    pub fn reverse_postorder(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.states.len()];
        let mut pending: Vec<(usize, bool)> =
            self.starts.iter().filter_map(|start| Some((start.state()?, false))).collect();
        let mut order = Vec::new();
        while let Some((index, is_done)) = pending.pop() {
            if is_done {
                order.push(index);
            } else if !std::mem::replace(&mut is_seen[index], true) {
                pending.push((index, true));
                pending.extend(self.states[index].successors().map(|to| (to, false)));
            }
        }
        order.reverse();
        order
    }

    /// Returns, for each state, the mode that leads to it if exactly one does.
    pub fn sole_modes(&self) -> Vec<Option<usize>> {
        // `None` is a state not reached yet, and `Some(None)` one reached from several modes.
        let mut modes: Vec<Option<Option<usize>>> = vec![None; self.states.len()];
        let starts = self.starts.iter().enumerate();
        let mut pending: Vec<(usize, Option<usize>)> =
            starts.filter_map(|(mode, start)| Some((start.state()?, Some(mode)))).collect();
        while let Some((index, mode)) = pending.pop() {
            let joined = modes[index].map_or(mode, |known| known.filter(|_| known == mode));
            if modes[index].replace(joined) != Some(joined) {
                pending.extend(self.states[index].successors().map(|to| (to, joined)));
            }
        }
        modes.into_iter().map(Option::flatten).collect()
    }
}

/// Numbers states breadth first, so that those which get no code are the deepest within a token.
struct GraphBuilder<'a> {
    input: &'a PlanInput<'a>,
    keywords: &'a Keywords,
    /// By index: the DFA state, and whether the token is still empty.
    found: Vec<(StateId, bool)>,
    indexes: FxHashMap<(StateId, bool), usize>,
    sequences: SequenceTable,
}

impl GraphBuilder<'_> {
    fn target(&mut self, dfa_state: StateId, is_empty: bool) -> JumpTarget {
        let key =
            (if is_empty { dfa_state } else { self.keywords.replacement(dfa_state) }, is_empty);
        match self.indexes.get(&key) {
            _ if dfa_state == StateId::DEAD => JumpTarget::EndToken,
            Some(&index) => JumpTarget::State(index),
            None if self.found.len() >= self.input.max_states => JumpTarget::GiveUp,
            None => {
                self.indexes.insert(key, self.found.len());
                self.found.push(key);
                JumpTarget::State(self.found.len() - 1)
            }
        }
    }

    fn state(&mut self, dfa_state: StateId, is_empty: bool) -> GraphState {
        let dfa = self.input.dfa;
        let accept = match self.input.tag(dfa_state) {
            _ if is_empty => Accept::Empty,
            None => Accept::Backtrack,
            Some(tag) if self.keywords.can_end_in(dfa_state) => Accept::KeywordOr(tag),
            Some(tag) => Accept::Tag(tag),
        };
        match dfa.node(dfa_state) {
            Node::Step { .. } => {
                let sequence = self.sequences.step(dfa, dfa_state);
                let leads = sequence.as_ref().map_or(ByteSet::default(), |step| step.leads);
                let mut by_class = vec![None; dfa.classes().count()];
                let transitions = group(|byte| match leads.contains(byte) {
                    true => JumpTarget::Sequence,
                    false => *by_class[dfa.classes().get(byte)]
                        .get_or_insert_with(|| self.target(dfa.next(dfa_state, byte), false)),
                });
                let sequence = sequence.map(|SequenceStep { leads, rows, targets }| {
                    let targets =
                        targets.into_iter().map(|(end, to)| (end, self.target(to, false)));
                    SequenceStep { leads, rows, targets: targets.collect() }
                });
                GraphState { dfa_state, reads: Reads::Consume, accept, transitions, sequence }
            }
            Node::Test { condition, yes, no } => {
                let condition = dfa.condition(condition);
                let (yes, no) = (self.target(yes, is_empty), self.target(no, is_empty));
                // One byte may not decide an assertion, as for `\b` beside a non-ASCII character.
                let transitions = group(|byte| match condition.given_byte(byte) {
                    Some(true) => yes,
                    Some(false) => no,
                    None => JumpTarget::GiveUp,
                });
                let reads = if condition.looks_behind() { Reads::Behind } else { Reads::Ahead };
                GraphState { dfa_state, reads, accept, transitions, sequence: None }
            }
        }
    }
}

/// Groups the 256 bytes by their target.
pub(crate) fn group(mut target_of: impl FnMut(u8) -> JumpTarget) -> Transitions {
    let mut transitions = Transitions::new();
    for byte in 0..=255 {
        let target = target_of(byte);
        let index =
            transitions.iter().rposition(|&(_, known)| known == target).unwrap_or_else(|| {
                transitions.push((ByteSet::default(), target));
                transitions.len() - 1
            });
        transitions[index].0.insert(byte);
    }
    transitions
}

pub(crate) fn target_at(transitions: &[(ByteSet, JumpTarget)], byte: u8) -> JumpTarget {
    let found = transitions.iter().find(|(set, _)| set.contains(byte));
    found.map_or(JumpTarget::EndToken, |&(_, target)| target)
}
