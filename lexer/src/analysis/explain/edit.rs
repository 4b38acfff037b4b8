//! A single change to the input.

use super::trace::Trace;
use crate::analysis::quote::quote;
use std::{fmt, ops::Range};

/// A change of one character, or of the order of two, that makes a token.
///
/// To apply it, put [`replacement`](Self::replacement) in the place of [`span`](Self::span). It
/// displays as one line of advice.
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
    /// Takes a character out.
    Delete,
    /// Puts one character in the place of another.
    Replace,
    /// Exchanges two neighbours.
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
        // Without a stray character, the token is merely the one that comes next.
        if (change.kind, at) != (EditKind::Delete, trace.error_start) {
            message += &format!(" to make {}", quote(trace.cursor.lexer.rules()[rule].name()));
        }
        Edit { change, rule, message }
    }

    /// What it does.
    pub fn kind(&self) -> EditKind {
        self.change.kind
    }

    /// The bytes of the text that go: none for an insertion.
    pub fn span(&self) -> Range<usize> {
        self.change.span.clone()
    }

    /// The bytes that come in their place: none for a deletion.
    pub fn replacement(&self) -> &[u8] {
        &self.change.replacement
    }

    /// The index in [`Lexer::rules`](crate::Lexer::rules) of the rule that then makes a token where
    /// the error began.
    pub fn rule(&self) -> usize {
        self.rule
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
