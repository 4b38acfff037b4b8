//! A table of the steps in which the next byte leaves no choice.
//!
//! Most of a pattern is like that: in `(?<key>\w+)=`, a letter can only continue the key, and `=` can only
//! end it. Such a step takes one lookup, however many forks it passes.

use super::roles::Role;
use crate::{ByteClasses, Nfa, NfaState, StateId};

/// These bound the table to 2 MiB, and the time to fill it to some milliseconds. States that get no row
/// have no shortcuts.
const MAX_CELLS: usize = 1 << 18;
const MAX_VISITS: usize = 1 << 20;

/// The `next` of a step that has several paths or an assertion, and of one that has no path.
const AMBIGUOUS: u32 = u32::MAX;
const FAILS: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    /// The offset of the next state's row.
    next: u32,
    /// The index in `Shortcuts::passed` of the last slot on the way, or 0.
    passed: u32,
}

#[derive(Debug)]
pub(super) struct Shortcuts {
    classes: ByteClasses,
    /// By state: the offset of its row, or `AMBIGUOUS`. Only the start and the targets of bytes have one.
    rows: Vec<u32>,
    /// By row.
    states: Vec<StateId>,
    steps: Vec<Step>,
    /// Linked lists: each entry is a slot, and the index of the one before it on its path.
    passed: Vec<(usize, u32)>,
}

impl Shortcuts {
    pub fn new(nfa: &Nfa, roles: &[Role]) -> Self {
        let (classes, rows) = (nfa.byte_classes(), vec![AMBIGUOUS; nfa.state_count()]);
        let mut table = Shortcuts {
            classes,
            rows,
            states: Vec::new(),
            steps: Vec::new(),
            passed: vec![(0, 0)],
        };
        let bytes = table.classes.representatives();
        table.row(nfa.starts(0)[0]);
        let (mut visited_from, mut visits, mut pending) =
            (vec![usize::MAX; nfa.state_count()], 0, Vec::new());
        for row in 0.. {
            let Some(&from) = table.states.get(row).filter(|_| visits < MAX_VISITS) else { break };
            let first = row * bytes.len();
            table.steps[first..][..bytes.len()].fill(Step { next: FAILS, passed: 0 });
            // Each entry is a state, the slots on the way to it, and whether an assertion is on that way.
            pending.push((from, 0, false));
            while let Some((state, mut passed, is_guarded)) = pending.pop() {
                visits += 1;
                if std::mem::replace(&mut visited_from[state.index()], row) == row {
                    continue;
                }
                match nfa.state(state) {
                    NfaState::Fork(branches) => {
                        if let Role::Slot(slot) = roles[state.index()] {
                            table.passed.push((slot, passed));
                            passed = table.passed.len() as u32 - 1;
                        }
                        pending.extend(branches.iter().rev().map(|&to| (to, passed, is_guarded)));
                    }
                    NfaState::Look { next, .. } => pending.push((next, passed, true)),
                    NfaState::Bytes(_) => {
                        visits += bytes.len() / 8;
                        for (class, &byte) in bytes.iter().enumerate() {
                            let Some(target) = nfa.step(state, byte) else { continue };
                            let (next, is_first) =
                                (table.row(target), table.steps[first + class].next == FAILS);
                            let next = if is_first && !is_guarded { next } else { AMBIGUOUS };
                            table.steps[first + class] = Step { next, passed };
                        }
                    }
                    NfaState::Accept(_) => {}
                }
            }
        }
        table
    }

    /// Returns the offset of the row of `state`, and adds one if there is room.
    fn row(&mut self, state: StateId) -> u32 {
        if self.rows[state.index()] == AMBIGUOUS && self.steps.len() < MAX_CELLS {
            self.rows[state.index()] = self.steps.len() as u32;
            self.states.push(state);
            self.steps.extend(std::iter::repeat_n(
                Step { next: AMBIGUOUS, passed: 0 },
                self.classes.count(),
            ));
        }
        self.rows[state.index()]
    }

    /// Takes steps from `state` at `at`, until one has a choice or `text` ends, and calls `set` with each slot
    /// on the way and its position. Returns where that leads, or `None` if the path fails.
    #[inline]
    pub fn follow(
        &self,
        state: StateId,
        text: &[u8],
        mut at: usize,
        mut set: impl FnMut(usize, usize),
    ) -> Option<(StateId, usize)> {
        let mut row = self.rows[state.index()];
        if row == AMBIGUOUS {
            return Some((state, at));
        }
        loop {
            let steps = &self.steps[row as usize..];
            let stays =
                |&&byte: &&u8| steps[self.classes.get(byte)] == Step { next: row, passed: 0 };
            at += text[at..].iter().take_while(stays).count();
            let Step { next, mut passed } = match text
                .get(at)
                .map(|&byte| steps[self.classes.get(byte)])
            {
                Some(Step { next: FAILS, .. }) => return None,
                None | Some(Step { next: AMBIGUOUS, .. }) => {
                    return Some((self.states[(row / self.classes.count() as u32) as usize], at));
                }
                Some(step) => step,
            };
            while passed != 0 {
                let slot;
                (slot, passed) = self.passed[passed as usize];
                set(slot, at);
            }
            (row, at) = (next, at + 1);
        }
    }
}
