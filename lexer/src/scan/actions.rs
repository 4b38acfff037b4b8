//! What runs of actions need to go back: they act between tokens, so scanning again does not repeat
//! all that has happened.

use super::Scanner;
use lexlift_grammar::ids::{self, Mode};
use lexlift_grammar::spec::ModeChange;
use std::ops::Range;

impl Scanner {
    /// Appends to `undo` the inverse of each mode change that the matches in `span` of the batch made.
    #[inline]
    pub fn note_undo(&self, span: Range<usize>, undo: &mut Vec<ModeChange<Mode>>) {
        let journal = &self.modes.journal;
        let from_span = &journal[journal.partition_point(|entry| entry.at < span.start)..];
        for entry in from_span.iter().take_while(|entry| entry.at < span.end) {
            undo.push(match entry.growth {
                0 => ModeChange::Begin(ids::mode(entry.before.into())),
                1 => ModeChange::Pop,
                _ => ModeChange::Push(ids::mode(entry.before.into())),
            });
        }
    }
}
