//! A single change to the input.

use super::trace::Trace;
use crate::analysis::quote::quote;
use std::{fmt, ops::Range};

/// A change of one character, or a swap of two, that turns an error into a token.
///
/// To apply it, replace [`span`](Self::span) with [`replacement`](Self::replacement). It displays
/// as one line of advice.
#[derive(Clone, Debug)]
pub struct Edit {
    change: Change,
    rule: usize,
    message: String,
}

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Adds a character.
    Insert,
    /// Removes a character.
    Delete,
    /// Replaces one character with another.
    Replace,
    /// Exchanges two adjacent characters.
    Swap,
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub kind: EditKind,
    pub span: Range<usize>,
    pub replacement: Vec<u8>,
}

impl Edit {
    pub(super) fn new(trace: &Trace<'_>, change: Change, rule: usize) -> Edit {
        let at = change.span.start;
        let (old, new) = (quote(&trace.text[change.span.clone()]), quote(&change.replacement));
        let mut message = match change.kind {
            EditKind::Insert if trace.ends_line(at) || at == trace.text.len() => {
                format!("insert {new} at {}", trace.describe_at(at))
            }
            EditKind::Insert => format!("insert {new} before {}", trace.describe_at(at)),
            EditKind::Delete => format!("delete {old}"),
            EditKind::Replace => format!("replace {old} with {new}"),
            EditKind::Swap => format!("swap {old} to {new}"),
        };
        // Deleting the first character only uncovers the next token, so the message names no rule.
        if (change.kind, at) != (EditKind::Delete, trace.error_start) {
            message += &format!(" to make {}", quote(trace.cursor.lexer.rules()[rule].name()));
        }
        Edit { change, rule, message }
    }

    /// Raises the offsets by `bytes`.
    pub(super) fn shift(&mut self, bytes: usize) {
        self.change.span = self.change.span.start + bytes..self.change.span.end + bytes;
    }

    /// Returns what the edit does.
    pub fn kind(&self) -> EditKind {
        self.change.kind
    }

    /// Returns the span to remove from the text. It is empty for an insertion.
    pub fn span(&self) -> Range<usize> {
        self.change.span.clone()
    }

    /// Returns the bytes to insert there. They are empty for a deletion.
    pub fn replacement(&self) -> &[u8] {
        &self.change.replacement
    }

    /// Returns the index in [`Lexer::rules`](crate::Lexer::rules) of the rule that matches where
    /// the error began, once the edit is applied.
    pub fn rule(&self) -> usize {
        self.rule
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
