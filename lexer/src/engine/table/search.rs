//! The search for one longest match. It can wait for more text, and stops where the memo knows that no
//! longer match follows.

use super::memo::Memo;
use super::transitions::{DEAD, NO_TRANSITIONS, Transitions};
use super::walk::Table;
use lexlift_automata::Tag;

/// A search in progress.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    start: usize,
    state: u32,
    /// The offset of the next byte to read.
    pub at: usize,
    /// The tag and end of the longest match so far. With none, they are `Tag::NONE` and `start`.
    pub tag: Tag,
    pub end: usize,
    state_at_end: u32,
}

pub(crate) enum Outcome {
    /// The DFA died or the input ended, so the longest match is known.
    Ended,
    /// The memo says that no longer match follows, so the longest match is known.
    KnownToFail,
    /// There is a match, and a longer one may follow.
    SomeMatch,
    /// It takes more text to tell.
    Undecided,
}

impl Search {
    pub(super) fn new(state: u32, pos: usize) -> Self {
        Search { start: pos, state, at: pos, tag: Tag::NONE, end: pos, state_at_end: state }
    }

    /// Lowers the offsets after the first `dropped` bytes of the text were removed.
    pub fn drop_text(&mut self, dropped: usize) {
        (self.start, self.at, self.end) =
            (self.start - dropped, self.at - dropped, self.end - dropped);
    }

    pub(super) fn advance<T: Transitions>(
        &mut self,
        table: &Table<T>,
        text: &[u8],
        complete: bool,
        memo: &Memo,
        earliest: bool,
    ) -> Outcome {
        let mut this = *self;
        let outcome = loop {
            match table.resolve_assertions(this.state, text, this.at, complete) {
                None => break Outcome::Undecided,
                Some(DEAD) => break Outcome::Ended,
                Some(resolved) => this.state = resolved,
            }
            if memo.is_stored_position(this.at) {
                if !memo.extends_to(this.at) {
                    // The memo has nothing from here on, so a self-loop can be skipped in one go. That is
                    // faster for long tokens, since no load waits for another.
                    let stays =
                        |&&byte: &&u8| table.transitions.next(this.state, byte) == this.state;
                    let rest = text.get(this.at..).filter(|_| !earliest).unwrap_or_default();
                    this.at += rest.iter().take_while(stays).count();
                } else if memo.contains(this.state, this.at) {
                    break Outcome::KnownToFail;
                }
            }
            let tag = table.tag(this.state);
            if tag != Tag::NONE && this.at > this.start {
                (this.tag, this.end, this.state_at_end) = (tag, this.at, this.state);
                if earliest {
                    break Outcome::SomeMatch;
                }
            }
            let Some(&byte) = text.get(this.at) else {
                let has_no_transitions =
                    table.transitions.state_info(this.state) & NO_TRANSITIONS != 0;
                break if complete || has_no_transitions {
                    Outcome::Ended
                } else {
                    Outcome::Undecided
                };
            };
            (this.state, this.at) = (table.transitions.next(this.state, byte), this.at + 1);
        };
        *self = this;
        outcome
    }

    pub(super) fn record_failure<T: Transitions>(
        &self,
        table: &Table<T>,
        text: &[u8],
        memo: &mut Memo,
    ) {
        let mut state = self.state_at_end;
        for at in self.end..self.at {
            // `advance` resolved these same assertions, so none waits for text.
            state = table.resolve_assertions(state, text, at, true).unwrap_or(DEAD);
            if at > self.end && memo.is_stored_position(at) {
                memo.insert(state, at);
            }
            state = table.transitions.next(state, text[at]);
        }
    }
}
