//! Finds capture slots by backtracking, with [shortcuts](super::shortcuts) wherever there is no choice.
//!
//! No choice is tried twice at one position, so the time is linear. Shortcuts pass choices without marking
//! them. So once there is something to go back to, they stop at every [`MARK_INTERVAL`]th position until
//! a choice has been marked. A path that has been tried before ends there.

use super::program::{Run, UNSET};
use super::roles::Role;
use crate::{NfaState, StateId};

/// The most pairs of a choice and a position. This bounds the bits that mark them, and the stack.
const MAX_VISITS: usize = 1 << 20;
const MARK_INTERVAL: usize = 64;

enum Frame {
    /// A branch that is still to be tried, at a position.
    Try(StateId, usize),
    /// A slot, and the value that it had before the path that failed.
    Restore(usize, usize),
}

/// The choices that have been tried, at each position from the first of them.
#[derive(Default)]
struct Visited {
    first: usize,
    /// Enough for a pattern whose only choices are at the end of the text, which then needs no allocation.
    few: u128,
    more: Vec<u64>,
}

impl Visited {
    /// Marks `bit`, and returns whether it is new.
    fn insert(&mut self, bit: usize) -> bool {
        let Some(bit) = bit.checked_sub(u128::BITS as usize) else {
            let before = self.few;
            self.few |= 1 << bit;
            return self.few != before;
        };
        if bit / 64 >= self.more.len() {
            self.more.resize(2 * (bit / 64 + 8), 0);
        }
        let before = self.more[bit / 64];
        self.more[bit / 64] |= 1 << (bit % 64);
        self.more[bit / 64] != before
    }
}

/// Returns the slots of the preferred path, which are empty if there is no path. Returns `None` if too much
/// text follows a choice.
pub(super) fn slots(run: &mut Run<'_>) -> Option<Vec<usize>> {
    let program = run.program;
    let (nfa, text) = (&program.nfa, &run.haystack.text[..run.matched.end]);
    let (mut slots, mut stack, mut visited) =
        (vec![UNSET; program.slot_count], Vec::new(), Visited::default());
    let (mut state, mut at) = (nfa.starts(0)[0], run.matched.start);
    // A shortcut starts where a byte has just been consumed, unless a mark is due.
    let (mut may_cut_short, mut must_mark) = (true, false);
    loop {
        let has_frames = !stack.is_empty();
        let mut set = |slot: usize, at: usize| {
            let before = std::mem::replace(&mut slots[slot], at);
            stack.extend(has_frames.then_some(Frame::Restore(slot, before)));
        };
        let next = match nfa.state(state) {
            _ if std::mem::take(&mut may_cut_short) => {
                let end = if has_frames {
                    at.next_multiple_of(MARK_INTERVAL).min(text.len())
                } else {
                    text.len()
                };
                program
                    .shortcuts
                    .follow(state, &text[..end], at, set)
                    .inspect(|next| must_mark = next.1 == end)
            }
            NfaState::Bytes(_) => {
                may_cut_short = !must_mark;
                text.get(at).and_then(|&byte| nfa.step(state, byte)).map(|next| (next, at + 1))
            }
            NfaState::Fork([preferred, others @ ..]) => match program.roles[state.index()] {
                Role::Slot(slot) => {
                    set(slot, at);
                    Some((*preferred, at))
                }
                Role::Choice(choice) => {
                    must_mark = false;
                    if visited.few == 0 && visited.more.is_empty() {
                        visited.first = at;
                    }
                    let bit = (at - visited.first)
                        .saturating_mul(program.choice_count)
                        .saturating_add(choice);
                    if bit >= MAX_VISITS {
                        return None;
                    }
                    visited.insert(bit).then(|| {
                        stack.extend(others.iter().rev().map(|&other| Frame::Try(other, at)));
                        (*preferred, at)
                    })
                }
                Role::FinalLookAhead | Role::Other => Some((*preferred, at)),
            },
            NfaState::Look { condition, expect, next } => {
                run.passes(state, condition, expect, at).then_some((next, at))
            }
            NfaState::Accept(_) if at == text.len() => return Some(slots),
            _ => None,
        };
        (state, at) = match next {
            Some(next) => next,
            None => loop {
                may_cut_short = false;
                match stack.pop() {
                    Some(Frame::Try(state, at)) => break (state, at),
                    Some(Frame::Restore(slot, value)) => slots[slot] = value,
                    None => return Some(Vec::new()),
                }
            },
        };
    }
}
