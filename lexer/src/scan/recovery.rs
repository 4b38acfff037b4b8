//! Makes a stream's text unmatched, from a token that passed the length limit up to a delimiter.
//!
//! The rules then scan the delimiter, so that one for the end of a line still ends its record and its mode.
//!
//! That text has any length, so it is given out in error tokens of bounded length, one to a batch.
//!
//! **Invariant:** where such a token ends depends only on its start and on the input. It waits until a
//! delimiter is found, or until none can start within it. So every chunking gives the same tokens.
//!
//! With a limit of 4 and the delimiter `\n`, `abcdefghi\nj` gives `abcd`, `efgh` and `i`, and scanning
//! goes on at `\n`.
//!
//! What the failed token has read beyond the delimiter is scanned again, and may fail again: in a long run of
//! blank lines, once for each line. [`RecentFailures`] bounds that, so that time stays linear in the input.

use super::Scanner;
use super::occurrences::Occurrences;
use crate::input::character_start;
use lexlift_automata::runtime::Haystack;

/// The most bytes in one error token. It is about one read, so that the buffer soon shrinks again.
const MAX_LENGTH: usize = 64 << 10;
/// The bytes of the longest character, which must fit whatever the limit is.
const MIN_LENGTH: usize = 4;
/// So many tokens may fail within the text that one failed token has read, and lose only their first line. Each
/// further one gives up twice as many bytes as the last. More would save more lines, and read each byte more often.
const MAX_FREE_REPEATS: u32 = 16;

/// Counts the failures that start within the limit's length of an earlier one.
///
/// **Invariant:** beyond the free ones they are at most `log2(limit) + 1`, since each lies twice as far on.
#[derive(Default)]
pub(crate) struct RecentFailures {
    /// How far the first of them has read, in the whole input.
    read_to: u64,
    repeats: u32,
}

impl RecentFailures {
    /// Notes a token that has failed `at` this offset, and returns the first offset at which its delimiter counts.
    fn add(&mut self, at: u64, limit: usize) -> u64 {
        if at < self.read_to {
            self.repeats += 1;
        } else {
            *self = RecentFailures { read_to: at + limit as u64, repeats: 0 };
        }
        // A delimiter at the start of the failed token would only bring that token back.
        at + (1 << self.repeats.saturating_sub(MAX_FREE_REPEATS))
    }
}

pub(crate) struct Recovery {
    /// No delimiter counts that starts before this offset in the whole input.
    search_from: u64,
    end: End,
    /// The most bytes in one error token.
    max_length: usize,
}

/// Where the unmatched text ends.
enum End {
    Before(Occurrences),
    /// An offset in the whole input.
    At(u64),
}

impl Recovery {
    /// Returns the end of the error token that begins at `start`, or `None` if that needs more text.
    fn token_end(&mut self, input: Haystack<'_>, start: usize, steps: &mut u64) -> Option<usize> {
        let (text, longest) = (input.text, start + self.max_length);
        if let End::Before(delimiter) = &mut self.end {
            let length = delimiter.needle.len();
            let within_reach =
                Haystack { text: &text[..text.len().min(longest + length)], ..input };
            let from = input.relative(self.search_from.max(input.absolute(start)));
            match delimiter.first_from(&within_reach, from, steps) {
                Some(found) => self.end = End::At(input.absolute(found)),
                None if text.len() < longest + length && !input.complete => return None,
                None => {}
            }
        }
        Some(match self.end {
            End::At(end) if end <= input.absolute(longest) => input.relative(end),
            _ if text.len() <= longest => text.len(),
            _ => character_start(text, longest),
        })
    }
}

impl Scanner {
    /// Gives up the token at `start`, which has more than `limit` bytes of `text`, and undoes the mode
    /// changes of what is undecided. The batch must be empty.
    pub fn begin_recovery(
        &mut self,
        text: &[u8],
        start: usize,
        limit: usize,
        delimiter: &[u8],
        recent: &mut RecentFailures,
    ) -> Recovery {
        self.commit();
        self.rewind(0);
        self.seek(start);
        self.empty_matches.clear();
        let end = if delimiter.is_empty() {
            let end = character_start(text, start + limit).max(start + 1);
            End::At(self.progress.origin + end as u64)
        } else {
            End::Before(Occurrences::new(delimiter.to_vec()))
        };
        Recovery {
            search_from: recent.add(self.absolute_pos(), limit),
            end,
            max_length: limit.clamp(MIN_LENGTH, MAX_LENGTH),
        }
    }

    /// As `refill`, during a recovery. Returns `None` once all of its text has been taken.
    pub fn refill_unmatched(
        &mut self,
        recovery: &mut Recovery,
        text: &[u8],
        complete: bool,
    ) -> Option<usize> {
        self.begin_batch();
        let start = self.progress.pos;
        let is_past_end = matches!(recovery.end, End::At(end) if end <= self.absolute_pos());
        if is_past_end || complete && start == text.len() {
            return None;
        }
        let input = self.haystack(text, complete, text.len());
        match recovery.token_end(input, start, &mut self.progress.reread) {
            // An action has taken all text up to the delimiter.
            Some(end) if end == start => return None,
            Some(end) => self.emit_error_until(end),
            None => {}
        }
        Some(self.batch.len())
    }
}
