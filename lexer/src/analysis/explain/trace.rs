//! The states that a failed match went through.

use super::cursor::{Cursor, TraceStep};
use crate::analysis::quote::quote;
use lexlift_automata::utf8::{self, Decoded};
use lexlift_automata::{Condition, Dfa, Node, StateId};

pub(super) struct Trace<'a> {
    /// The start of the failed match, after any text that `more` left pending.
    pub cursor: Cursor<'a>,
    /// The start of the error token, before that pending text.
    pub error_start: usize,
    pub text: &'a [u8],
    /// Whether the input ends with `text`.
    pub complete: bool,
    /// One step for each character boundary that the match reached. The first is at the cursor.
    pub steps: Vec<TraceStep>,
}

/// The state that a match would be in if one assertion had the other answer.
pub(super) struct AlternateBranch<'a> {
    pub condition: &'a Condition,
    pub answer: bool,
    pub state: StateId,
}

impl<'a> Trace<'a> {
    /// Runs the DFA from `cursor` until it dies or the text ends.
    pub fn record(cursor: Cursor<'a>, error_start: usize, text: &'a [u8], complete: bool) -> Self {
        let mut last = cursor.start_step();
        let mut trace = Trace { cursor, error_start, text, complete, steps: vec![last] };
        while !trace.character(last.at).is_empty() {
            let state = trace.next_state(last.state, last.at);
            if state == StateId::DEAD {
                break;
            }
            last = TraceStep { at: last.at + trace.character(last.at).len(), state };
            trace.steps.push(last);
        }
        trace
    }

    pub fn dfa(&self) -> &'a Dfa {
        &self.cursor.lexer.program.dfa
    }

    pub fn has_pending_text(&self) -> bool {
        self.cursor.at > self.error_start
    }

    /// Returns whether no rule accepts even the first character of the error.
    pub fn fails_at_first_character(&self) -> bool {
        self.steps.len() == 1 && !self.has_pending_text()
    }

    /// Returns the character or byte at `at`. It is empty at the end of the text, and where
    /// incomplete text ends inside a character.
    pub fn character(&self, at: usize) -> &'a [u8] {
        let rest = &self.text[at..];
        let unicode = self.cursor.lexer.is_unicode();
        match if unicode { utf8::first(rest) } else { Decoded::Invalid } {
            Decoded::Char(c) => &rest[..c.len_utf8()],
            Decoded::Incomplete if !self.complete => &[],
            Decoded::Incomplete | Decoded::Invalid => &rest[..rest.len().min(1)],
        }
    }

    /// Returns the state after the character at `at`.
    pub fn next_state(&self, state: StateId, at: usize) -> StateId {
        let (dfa, character) = (self.dfa(), self.character(at));
        let bytes = character.iter().zip(at..);
        bytes.fold(state, |state, (&byte, at)| dfa.next(dfa.settle(state, self.text, at), byte))
    }

    /// Returns the branch not taken for each assertion that was tested at a step.
    pub fn alternate_branches(
        &self,
        TraceStep { at, mut state }: TraceStep,
    ) -> Vec<AlternateBranch<'a>> {
        let mut alternate_branches = Vec::new();
        while let Node::Test { condition, yes, no } = self.dfa().node(state) {
            let holds = self.dfa().holds(condition, self.text, at, true) == Some(true);
            let condition = self.dfa().condition(condition);
            let other = self.dfa().settle(if holds { no } else { yes }, self.text, at);
            alternate_branches.push(AlternateBranch { condition, answer: !holds, state: other });
            state = if holds { yes } else { no };
        }
        alternate_branches
    }

    pub fn ends_line(&self, at: usize) -> bool {
        matches!(self.text[at..], [b'\n', ..] | [b'\r', b'\n', ..])
    }

    /// Returns whether `text` ends at `at` although the input goes on.
    pub fn is_truncated_at(&self, at: usize) -> bool {
        !self.complete && self.character(at).is_empty()
    }

    /// Describes what is at offset `at`, for a message.
    pub fn describe_at(&self, at: usize) -> String {
        match self.character(at) {
            [] => "the end of the input".to_owned(),
            _ if self.ends_line(at) => "the end of the line".to_owned(),
            // Rules on bytes are often used on UTF-8 text, so show a whole character if there is
            // one.
            character => match utf8::first(&self.text[at..]) {
                Decoded::Char(c) => quote(c.to_string()),
                _ => quote(character),
            },
        }
    }
}
