//! Finds capture slots by following all paths side by side, in memory that does not grow with the text.
//!
//! **Invariant:** the threads are in order of preference, and no two are in the same state.

use super::program::{Run, UNSET};
use super::roles::Role;
use crate::{NfaState, StateId};

#[derive(Default)]
struct Threads {
    /// States that consume a byte or accept.
    states: Vec<StateId>,
    /// The slots of all threads, one after the other.
    slots: Vec<usize>,
}

enum Frame {
    Visit(StateId),
    /// A slot, and the value that it had before the branch that has been followed.
    Restore(usize, usize),
}

struct PikeVm<'r, 'a> {
    run: &'r mut Run<'a>,
    /// By state: the last position at which it was visited.
    visited_at: Vec<usize>,
    stack: Vec<Frame>,
    /// The slots of the path that is being followed.
    slots: Vec<usize>,
}

/// Returns the slots of the preferred path, or none if there is no path.
pub(super) fn slots(run: &mut Run<'_>) -> Vec<usize> {
    let (program, text, matched) = (run.program, run.haystack.text, run.matched.clone());
    let (nfa, width) = (&program.nfa, program.slot_count);
    let visited_at = vec![UNSET; nfa.state_count()];
    let mut vm = PikeVm { run, visited_at, stack: Vec::new(), slots: vec![UNSET; width] };
    let (mut current, mut next) = (Threads::default(), Threads::default());
    vm.follow(nfa.starts(0)[0], matched.start, &mut current);
    for at in matched {
        for (&state, slots) in current.states.iter().zip(current.slots.chunks(width)) {
            if let Some(target) = nfa.step(state, text[at]) {
                vm.slots.copy_from_slice(slots);
                vm.follow(target, at + 1, &mut next);
            }
        }
        std::mem::swap(&mut current, &mut next);
        next.states.clear();
        next.slots.clear();
    }
    let mut threads = current.states.iter().zip(current.slots.chunks(width));
    let winner = threads.find(|&(&state, _)| matches!(nfa.state(state), NfaState::Accept(_)));
    winner.map_or_else(Vec::new, |(_, slots)| slots.to_vec())
}

impl PikeVm<'_, '_> {
    /// Adds a thread for each state that `from` leads to without consuming a byte.
    fn follow(&mut self, from: StateId, at: usize, threads: &mut Threads) {
        let program = self.run.program;
        self.stack.push(Frame::Visit(from));
        while let Some(frame) = self.stack.pop() {
            let state = match frame {
                Frame::Visit(state) => state,
                Frame::Restore(slot, value) => {
                    self.slots[slot] = value;
                    continue;
                }
            };
            if std::mem::replace(&mut self.visited_at[state.index()], at) == at {
                continue;
            }
            match program.nfa.state(state) {
                NfaState::Fork(branches) => {
                    if let Role::Slot(slot) = program.roles[state.index()] {
                        self.stack.push(Frame::Restore(
                            slot,
                            std::mem::replace(&mut self.slots[slot], at),
                        ));
                    }
                    self.stack.extend(branches.iter().rev().map(|&branch| Frame::Visit(branch)));
                }
                NfaState::Look { condition, expect, next } => {
                    let passes = self.run.passes(state, condition, expect, at);
                    self.stack.extend(passes.then_some(Frame::Visit(next)));
                }
                NfaState::Bytes(_) | NfaState::Accept(_) => {
                    threads.states.push(state);
                    threads.slots.extend(&self.slots);
                }
            }
        }
    }
}
