//! How generated code passes over text that no rule matches.
//!
//! The code drops one byte, and any after it on which no token can start. Where characters are to be
//! dropped whole, that gives the same run unless a token can start within a character.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use crate::sequences::CONTINUATION;
use lexlift_automata::{Dfa, Node, StateId};
use rustc_hash::FxHashSet;

/// The bytes that the code may drop.
pub struct Unmatched {
    /// Whether the code must give up where an unmatched byte is not ASCII.
    pub only_ascii: bool,
    /// By mode: the bytes on which no token can start, and which the code may drop.
    pub runs: Vec<ByteSet>,
}

impl Unmatched {
    pub(crate) fn new(input: &PlanInput<'_>, modes: usize) -> Unmatched {
        let firsts: Vec<ByteSet> = (0..modes).map(|mode| first_bytes(input.dfa, mode)).collect();
        let only_ascii = input.drops_characters
            && firsts.iter().any(|set| CONTINUATION.into_iter().any(|byte| set.contains(byte)));
        let run = |firsts: &ByteSet| {
            ByteSet::of(|byte| !firsts.contains(byte) && (byte.is_ascii() || !only_ascii))
        };
        Unmatched { only_ascii, runs: firsts.iter().map(run).collect() }
    }
}

/// Returns the bytes on which a match may start, however the assertions before it come out.
fn first_bytes(dfa: &Dfa, mode: usize) -> ByteSet {
    let mut bytes = ByteSet::default();
    let (mut pending, mut seen) = (vec![dfa.start(mode)], FxHashSet::default());
    while let Some(state) = pending.pop() {
        match dfa.node(state) {
            _ if !seen.insert(state) => {}
            Node::Test { yes, no, .. } => pending.extend([yes, no]),
            Node::Step { .. } => {
                bytes = bytes.union(ByteSet::of(|byte| dfa.next(state, byte) != StateId::DEAD));
            }
        }
    }
    bytes
}
