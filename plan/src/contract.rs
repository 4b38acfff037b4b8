//! The engine contract: scan from here into this batch, and say why you stopped.
//!
//! An engine is a function of a [`ScanRequest`] and a [`Batch`](crate::Batch) that returns a [`Halt`].
//! It finds longest matches, and may do the common things that follow from them. Its caller, the scanner,
//! does whatever an engine leaves, and alone handles trailing context, `until`, look-around that one
//! byte does not decide, and waiting for input.
//!
//! # Before the call
//!
//! A token starts at `pos`, `pos < stop <= text.len()`, nothing is pending, and the batch is not full.
//!
//! # What may be read
//!
//! Any byte of `text`, also before `pos` and after `stop`, and nothing else. Unless `complete` is set,
//! more input may follow `text`, so a match that might go on past its end is not yet a token.
//!
//! # After the call
//!
//! The engine has moved `pos` over zero or more steps, each just as the scanner would have taken it:
//!
//! - The longest match at `pos`, of a plain or a skipped rule. Every engine does this.
//! - The longest match, of a special rule that only changes the mode or has `more`, if `max_depth` is
//!   set. The engine has then applied the rule's effects to `modes` and `pending`.
//! - Text at which no rule matches.
//!
//! The finished tokens have been appended to the batch in order, the skipped ones only if `keep_skipped`
//! is set. What the batch held before is unchanged. Text whose token depends on what follows is in
//! `pending`. The [`Halt`] describes the match at the new `pos`:
//!
//! | `Halt` | `pos` has moved | The match at `pos` | The scanner then |
//! |---|---|---|---|
//! | `Paused` | Yes | Is not reported | Calls an engine again, or ends the batch |
//! | `Special` | Perhaps | Is the longest, of a special rule, and not empty | Applies the rule's effects |
//! | `GaveUp` | Perhaps | Is unknown | Finds that one match by a slower search that never gives up |
//!
//! An engine must pause once a step ends at or after `stop`. It must also pause when the batch is full,
//! though it may first add up to [`BLOCK`](crate::masks::BLOCK) more tokens. It may pause after any other
//! step, and may give up on any. So it need only handle the common cases.
//!
//! # Progress and time
//!
//! `Paused` implies that `pos` has moved. After the other two, the scanner itself consumes a token or
//! an unmatched character, or asks for more input. It may also change the mode on an empty match, but
//! never in a cycle (`EmptyMatches` sees to that). So no loop can stand still.
//!
//! An engine that backtracks must not read more than [`MAX_BACKTRACK`] bytes past a match, or past an
//! unmatched byte, and then go on from there. It must give up instead, since only the scanner has the memo
//! that keeps such rereading linear. Any other work ahead of `pos` must be bounded for each step, or kept
//! between calls.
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
//! | Engine | `pos` | `stop` | New `pos` | Batch | `Halt` |
//! |---|--:|--:|--:|---|---|
//! | Table or native code | 0 | 3 | 3 | `WORD 0..2` | `Paused` |
//! | Table | 3 | 8 | 6 | `WORD 3..5` | `Special { tag: QUOTE, end: 7 }` |
//! | Table | 7 | 8 | 7 | | `GaveUp`: no rule matches `?` |
//! | Native code | 3 | 8 | 8 | `WORD 3..5`, `QUOTE 6..7` | `Paused`, with a mode saved and an error pending from 7 |
//! | Lanes | 3 | | 7 | `WORD 3..5`, `QUOTE 6..7` | `GaveUp`, from a repair by the table |

use crate::modes::Modes;
use lexlift_automata::Tag;

/// The most bytes that an engine may read past a match and then read again.
pub const MAX_BACKTRACK: usize = lexlift_automata::runtime::STRIDE;

/// One call of an engine.
pub struct ScanRequest<'t> {
    /// All that the engine may read.
    pub text: &'t [u8],
    /// Whether the input ends with `text`.
    pub complete: bool,
    /// The start of a token. The engine moves it past each token that it finishes.
    pub pos: usize,
    /// The engine pauses after the first token that ends here or later.
    pub stop: usize,
    /// Whether skipped tokens go into the batch too.
    pub keep_skipped: bool,
    /// The current mode selects the DFA's start state. A mode that the DFA lacks matches nothing.
    pub modes: &'t mut Modes,
    /// The most modes that may be saved, or `None` if the engine must not apply any effect.
    pub max_depth: Option<usize>,
    /// Empty before the call. The engine may leave text here that lies just before `pos`.
    pub pending: Pending,
}

/// Text that has been passed over, and whose token depends on what follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pending {
    /// The start of unmatched text. It runs up to `more_from`, or else to the position of the scan.
    pub error_from: Option<usize>,
    /// The start of text that `more` joins to the next match.
    pub more_from: Option<usize>,
}

impl<'t> ScanRequest<'t> {
    /// Returns a request to scan a complete `text` from `pos` to its end, without keeping skipped tokens
    /// or applying effects.
    pub fn new(text: &'t [u8], pos: usize, modes: &'t mut Modes) -> Self {
        let (stop, pending) = (text.len(), Pending::default());
        ScanRequest {
            text,
            complete: true,
            pos,
            stop,
            keep_skipped: false,
            modes,
            max_depth: None,
            pending,
        }
    }
}

impl Pending {
    /// Returns where the pending text starts, if there is any.
    #[inline]
    pub fn start(self) -> Option<usize> {
        self.error_from.or(self.more_from)
    }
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
