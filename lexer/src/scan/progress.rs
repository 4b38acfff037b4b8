//! The options of one scan, and how far it has come.

use super::closer::CloserSearch;
use crate::scan_error::ScanError;
use lexlift_automata::Tag;
use lexlift_automata::runtime::Search;
use lexlift_grammar::ids::Mode;
use lexlift_plan::contract::Pending;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScanOptions {
    pub mode: Mode,
    pub keep_skipped: bool,
    pub ignore_changes: bool,
    pub ignore_more: bool,
    /// Whether an empty match is a token, so that an action can run on it. It then ends its batch.
    pub report_empty: bool,
}

/// The work on the match at the scan's position, which goes on when there is more text.
pub(super) enum Waiting {
    Search(Search),
    /// A match of this length is to be split from its trailing context.
    Split(Tag, usize),
    /// An opener of this length needs its closer.
    Closer(Tag, usize, Box<CloserSearch>),
}

/// Where the token of a rule with `at_end` is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum EndToken {
    #[default]
    NotGiven,
    LastInBatch,
    Taken,
}

/// All that a new scan resets. Positions are offsets in the text that `refill` is given.
#[derive(Default)]
pub(super) struct Progress {
    pub options: ScanOptions,
    /// The offset of the text in the whole input.
    pub origin: u64,
    /// Where the next match starts.
    pub pos: usize,
    /// The end of the last token before this batch.
    pub batch_start: usize,
    /// The end of a byte-order mark that is skipped, or 0.
    pub floor: usize,
    pub waiting: Option<Waiting>,
    pub end_token: EndToken,
    pub pending: Pending,
    /// The offsets in the whole input of the last seek, and of the match to which the last long
    /// backtrack returned.
    pub last_seek: Option<u64>,
    pub last_backtrack: Option<u64>,
    /// The bytes that were read more than once, for tests of linear time.
    pub reread: u64,
    /// Whether the caller has gone back to before a batch, so that each now [keeps](super::peek) the last
    /// tokens of the one before.
    pub keeps_taken: bool,
    /// Whether the tokens of the [second scanner](super::far_peek) are still those to come.
    pub is_peeking_far: bool,
    /// Whether the scanner records [how far it reads](super::reach).
    pub records_reach: bool,
    pub failure: Option<ScanError>,
    /// Whether the caller pushed a mode past the limit. That failure must outlast a rewind: unlike a
    /// rule's push, scanning again would not repeat it.
    pub caller_push_failed: bool,
}
