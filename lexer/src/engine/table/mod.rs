//! The table engine, in safe Rust. It is the fallback for native code, and the matcher that the
//! scanner turns to whenever any engine is stuck.

mod attempt;
mod dense;
mod kept;
mod layout;
mod packed;

use crate::scan::Memo;
pub(crate) use attempt::{Attempt, Outcome};
use dense::Dense;
pub(crate) use kept::KeptDfa;
pub use layout::TableLayout;
use lexlift_automata::packed::{Coloured, FourArrays};
use lexlift_automata::{Condition, Dfa, Node, StateId};
use lexlift_grammar::tags::{Tag, Tags};
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use packed::{Packed, Packing};
use std::sync::Arc;

/// The dead state in every layout.
const DEAD: u32 = 0;
/// Set in the note of a state that has no move, so that its match is certain at once.
const FINAL: u32 = 1 << 31;

/// A layout of the transitions. It numbers the states as it likes.
trait Moves: Send + Sync {
    fn next(&self, state: u32, byte: u8) -> u32;

    /// Whether `state` consumes a byte: it is neither dead nor a test.
    fn is_step(&self, state: u32) -> bool;

    /// For a step, the tag that it accepts and [`FINAL`]. For a test, its index.
    fn note(&self, state: u32) -> u32;

    fn size_in_bytes(&self) -> usize;

    fn packing(&self) -> Option<Arc<dyn Packing>> {
        None
    }
}

/// The table engine over any layout.
pub(crate) trait TableEngine: Send + Sync {
    /// The contract of every engine. The batch must not be full.
    fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Halt;

    /// A match that begins at `pos`.
    fn attempt(&self, mode: usize, pos: usize) -> Attempt;

    /// Reads on until the longest match is known or, if `any_will_do`, until there is one.
    fn advance(
        &self,
        attempt: &mut Attempt,
        text: &[u8],
        complete: bool,
        memo: &Memo,
        any_will_do: bool,
    ) -> Outcome;

    /// Records what a finished attempt read after its match.
    fn record_failure(&self, attempt: &Attempt, text: &[u8], memo: &mut Memo);

    /// True only if no match in `mode` can begin with `byte`.
    fn starts_nothing(&self, mode: usize, byte: u8) -> bool;

    /// The bytes of its moves, notes, starts and tests.
    fn size_in_bytes(&self) -> usize;

    /// Takes the DFA that the table was built from, and frees what the table can give back.
    fn keep(&self, dfa: Dfa) -> KeptDfa;
}

struct Table<M> {
    moves: M,
    starts: Vec<u32>,
    tests: Vec<Test>,
    conditions: Vec<Condition>,
    first_skipped: Tag,
    first_plain: Tag,
}

struct Test {
    condition: usize,
    yes: u32,
    no: u32,
}

pub(crate) fn build(dfa: &Dfa, tags: &Tags, layout: TableLayout) -> Box<dyn TableEngine> {
    let notes = notes(dfa, tags);
    match layout {
        TableLayout::Dense => Box::new(Table::new(Dense::new(dfa, &notes), dfa, tags)),
        TableLayout::FourArrays => {
            Box::new(Table::new(Packed::new(FourArrays::new(dfa), dfa, notes), dfa, tags))
        }
        TableLayout::Coloured => {
            Box::new(Table::new(Packed::new(Coloured::new(dfa), dfa, notes), dfa, tags))
        }
    }
}

/// What [`Moves::note`] must say of each state of the DFA.
fn notes(dfa: &Dfa, tags: &Tags) -> Vec<u32> {
    let mut tests = 0;
    let note = |state: StateId| match dfa.node(state) {
        Node::Step { accept } => {
            let is_final = dfa.row(state).iter().all(|&target| target == StateId::DEAD);
            accept.map_or(Tag::NONE, |rule| tags.of_rule(rule)).0 | if is_final { FINAL } else { 0 }
        }
        Node::Test { .. } => {
            tests += 1;
            tests - 1
        }
    };
    dfa.states().map(note).collect()
}

impl<M: Moves> Table<M> {
    /// `numbers` gives the layout's number for each state of the DFA.
    fn new((moves, numbers): (M, Vec<u32>), dfa: &Dfa, tags: &Tags) -> Self {
        let test = |state: StateId| match dfa.node(state) {
            Node::Test { condition, yes, no } => Some(Test {
                condition: condition.index(),
                yes: numbers[yes.index()],
                no: numbers[no.index()],
            }),
            Node::Step { .. } => None,
        };
        Table {
            moves,
            starts: (0..dfa.mode_count()).map(|mode| numbers[dfa.start(mode).index()]).collect(),
            tests: dfa.states().filter_map(test).collect(),
            conditions: dfa.conditions().to_vec(),
            first_skipped: tags.first_skipped,
            first_plain: tags.first_plain,
        }
    }

    #[inline]
    fn start(&self, mode: usize) -> u32 {
        self.starts.get(mode).copied().unwrap_or(DEAD)
    }

    #[inline]
    fn tag(&self, step: u32) -> Tag {
        Tag(self.moves.note(step) & !FINAL)
    }

    /// Follows tests to a step or the dead state. `None` if that depends on text to come.
    #[inline]
    fn settle(&self, mut state: u32, text: &[u8], at: usize, complete: bool) -> Option<u32> {
        while state != DEAD && !self.moves.is_step(state) {
            let test = &self.tests[self.moves.note(state) as usize];
            state = if self.conditions[test.condition].holds(text, at, complete)? {
                test.yes
            } else {
                test.no
            };
        }
        Some(state)
    }

    /// Walks from `pos` until there is no move, without noting matches on the way: most tokens end
    /// right there. Gives the last state, which is dead if it cannot tell, and its position.
    #[inline]
    fn walk(&self, mut state: u32, request: &ScanRequest<'_>, pos: usize) -> (u32, usize) {
        let mut at = pos;
        loop {
            if !self.moves.is_step(state) {
                match self.settle(state, request.text, at, request.complete) {
                    None | Some(DEAD) => return (DEAD, at),
                    Some(step) => state = step,
                }
            }
            loop {
                let Some(&byte) = request.text.get(at) else {
                    return (if request.complete { state } else { DEAD }, at);
                };
                let next = self.moves.next(state, byte);
                if self.moves.is_step(next) {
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
}

impl<M: Moves> TableEngine for Table<M> {
    fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Halt {
        let start = self.start(request.mode);
        let first_kept = if request.keep_skipped { self.first_skipped } else { self.first_plain };
        let mut pos = request.pos;
        let halt = loop {
            let (state, end) = self.walk(start, request, pos);
            let tag = self.tag(state);
            if tag < self.first_skipped || end == pos {
                let matched = tag != Tag::NONE && end > pos;
                break if matched {
                    Halt::Special { tag, end }
                } else {
                    Halt::GaveUp { read_to: end }
                };
            }
            if tag >= first_kept {
                batch.push(pos, end, tag);
            }
            pos = end;
            if pos >= request.stop || batch.is_full() {
                break Halt::Paused;
            }
        };
        request.pos = pos;
        halt
    }

    fn attempt(&self, mode: usize, pos: usize) -> Attempt {
        Attempt::new(self.start(mode), pos)
    }

    fn advance(
        &self,
        attempt: &mut Attempt,
        text: &[u8],
        complete: bool,
        memo: &Memo,
        any_will_do: bool,
    ) -> Outcome {
        attempt.advance(self, text, complete, memo, any_will_do)
    }

    fn record_failure(&self, attempt: &Attempt, text: &[u8], memo: &mut Memo) {
        attempt.record_failure(self, text, memo);
    }

    fn starts_nothing(&self, mode: usize, byte: u8) -> bool {
        let start = self.start(mode);
        start == DEAD || self.moves.is_step(start) && self.moves.next(start, byte) == DEAD
    }

    fn size_in_bytes(&self) -> usize {
        self.moves.size_in_bytes() + size_of_val(&self.starts[..]) + size_of_val(&self.tests[..])
    }

    fn keep(&self, dfa: Dfa) -> KeptDfa {
        KeptDfa::new(dfa, self.moves.packing())
    }
}
