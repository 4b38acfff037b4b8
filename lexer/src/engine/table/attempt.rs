//! One longest match, which can wait for more text and heeds the memo of failures.

use super::{DEAD, FINAL, Moves, Table};
use crate::scan::Memo;
use lexlift_grammar::tags::Tag;

/// A match under way.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    start: usize,
    state: u32,
    /// The next byte to read.
    pub at: usize,
    /// The longest match so far. With none, it ends at the start.
    pub tag: Tag,
    pub end: usize,
    state_at_end: u32,
}

pub(crate) enum Outcome {
    /// The longest match is known.
    Ended,
    /// The same, on the word of the memo.
    KnownToFail,
    /// There is a match, and a longer one may follow.
    SomeMatch,
    /// It takes more text to tell.
    Undecided,
}

impl Attempt {
    pub(super) fn new(state: u32, pos: usize) -> Self {
        Attempt { start: pos, state, at: pos, tag: Tag::NONE, end: pos, state_at_end: state }
    }

    /// Follows the text when its first `dropped` bytes go.
    pub fn drop_text(&mut self, dropped: usize) {
        (self.start, self.at, self.end) =
            (self.start - dropped, self.at - dropped, self.end - dropped);
    }

    pub(super) fn advance<M: Moves>(
        &mut self,
        table: &Table<M>,
        text: &[u8],
        complete: bool,
        memo: &Memo,
        any_will_do: bool,
    ) -> Outcome {
        let mut this = *self;
        let outcome = loop {
            match table.settle(this.state, text, this.at, complete) {
                None => break Outcome::Undecided,
                Some(DEAD) => break Outcome::Ended,
                Some(step) => this.state = step,
            }
            if memo.is_checkpoint(this.at) {
                if !memo.reaches(this.at) {
                    // Long tokens mostly loop in one state, and then no load waits for another.
                    let stays = |&&byte: &&u8| table.moves.next(this.state, byte) == this.state;
                    let rest = text.get(this.at..).filter(|_| !any_will_do).unwrap_or_default();
                    this.at += rest.iter().take_while(stays).count();
                } else if memo.contains(this.state, this.at) {
                    break Outcome::KnownToFail;
                }
            }
            let tag = table.tag(this.state);
            if tag != Tag::NONE && this.at > this.start {
                (this.tag, this.end, this.state_at_end) = (tag, this.at, this.state);
                if any_will_do {
                    break Outcome::SomeMatch;
                }
            }
            let Some(&byte) = text.get(this.at) else {
                let is_final = table.moves.note(this.state) & FINAL != 0;
                break if complete || is_final { Outcome::Ended } else { Outcome::Undecided };
            };
            (this.state, this.at) = (table.moves.next(this.state, byte), this.at + 1);
        };
        *self = this;
        outcome
    }

    pub(super) fn record_failure<M: Moves>(&self, table: &Table<M>, text: &[u8], memo: &mut Memo) {
        let mut state = self.state_at_end;
        for at in self.end..self.at {
            // The attempt settled these very tests, so none waits for text.
            state = table.settle(state, text, at, true).unwrap_or(DEAD);
            if at > self.end && memo.is_checkpoint(at) {
                memo.insert(state, at);
            }
            state = table.moves.next(state, text[at]);
        }
    }
}
