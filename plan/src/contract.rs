//! The engine contract: scan from here into this batch, and say why you stopped.
//!
//! An engine is a function of a [`ScanRequest`] and a [`Batch`](crate::Batch) that returns a [`Halt`].
//! It finds longest matches in one mode, and nothing else. Its caller, the scanner, handles mode
//! changes, unmatched text, trailing context and waiting for input, once for all engines.
//!
//! # Before the call
//!
//! A token starts at `pos`, `pos < stop <= text.len()`, and the batch is not full.
//!
//! # What may be read
//!
//! Any byte of `text`, also before `pos` and after `stop`, and nothing else. Unless `complete` is set,
//! more input may follow `text`, so a match that might go on past its end is not yet a token.
//!
//! # After the call
//!
//! The engine has moved `pos` over zero or more whole tokens. Each of them is the true longest match
//! at its start, and is of a plain or a skipped rule. Those of plain rules have been appended to the
//! batch in order; so have the skipped ones, if `keep_skipped` is set. What the batch held before is
//! unchanged. The [`Halt`] describes the token at the new `pos`, which is never in the batch:
//!
//! | `Halt` | `pos` has moved | The token at `pos` | The scanner then |
//! |---|---|---|---|
//! | `Paused` | Yes | Is not reported | Calls an engine again, or ends the batch |
//! | `Special` | Perhaps | Is the longest match, of a special rule, and not empty | Applies the rule's effects |
//! | `GaveUp` | Perhaps | Is unknown | Finds that one token by a slower search that never gives up |
//!
//! An engine must pause once a token ends at or after `stop`, or the batch is full. It may pause after
//! any other token, and may give up on any token. So it need only handle the common cases.
//!
//! # Progress and time
//!
//! `Paused` implies that `pos` has moved. After the other two, the scanner itself consumes a token or
//! an unmatched character, or asks for more input. It may also change the mode on an empty match, but
//! never in a cycle (`Modes::may_match_empty` sees to that). So no loop can stand still.
//!
//! An engine that backtracks must not read more than [`MAX_BACKTRACK`] bytes past a match and then go
//! on from that match. It must give up instead, since only the scanner has the memo that keeps such
//! rereading linear. Any other work ahead of `pos` must be bounded for each call, or kept between calls.
//!
//! # Exceptions for lanes
//!
//! Lanes work on a whole window at once, and keep it between calls. So they are also given all the text
//! at hand, of which `text` is a prefix. They may read that, and move `pos` past the end of `text`. They
//! take no `stop` before that end, and may pause up to a batch later.
//!
//! # Example
//!
//! `WORD` is plain, `SPACE` is skipped, and `QUOTE` pushes a mode, which makes it special. Each row is
//! one call on the complete text `ab cd "?`, with an empty batch. The tests of this example are in
//! `lexer/src/engine/tests.rs`.
//!
//! | `pos` | `stop` | New `pos` | Batch | `Halt` |
//! |--:|--:|--:|---|---|
//! | 0 | 3 | 3 | `WORD 0..2` | `Paused` |
//! | 3 | 8 | 6 | `WORD 3..5` | `Special { tag: QUOTE, end: 7 }` |
//! | 7 | 8 | 7 | | `GaveUp`: no rule matches `?` |

use lexlift_automata::Tag;

/// The most bytes that an engine may read past a match and then read again.
pub const MAX_BACKTRACK: usize = 32;

/// One call of an engine.
#[derive(Clone, Copy, Debug)]
pub struct ScanRequest<'t> {
    /// All that the engine may read.
    pub text: &'t [u8],
    /// Whether the input ends with `text`.
    pub complete: bool,
    /// The start of a token. The engine moves it past each token that it finishes.
    pub pos: usize,
    /// The engine pauses after the first token that ends here or later.
    pub stop: usize,
    /// The index of the mode, which selects the DFA's start state. A mode that the DFA lacks
    /// matches nothing.
    pub mode: usize,
    /// Whether skipped tokens go into the batch too.
    pub keep_skipped: bool,
}

/// Why an engine stopped at [`ScanRequest::pos`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The engine finished at least one token, and can go on when it is called again.
    Paused,
    /// The longest match at `pos` is of a special rule.
    Special {
        /// The rule's tag.
        tag: Tag,
        /// The end of the match, with any trailing context.
        end: usize,
    },
    /// The engine cannot decide the token at `pos`. For example, nothing matches, the last match lies
    /// far back, the text ran out, or a state has no code.
    GaveUp {
        /// How far the engine read. It is at least `pos`, and serves only to count the work done.
        read_to: usize,
    },
}
