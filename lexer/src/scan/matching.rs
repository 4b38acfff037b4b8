//! The scanner's own search for one token, and what it does where there is none.

use super::Scanner;
use super::progress::Waiting;
use crate::engine::{Program, Searcher};
use lexlift_automata::Tag;
use lexlift_automata::runtime::{Haystack, Outcome, STRIDE};
use lexlift_automata::utf8::{self, Decoded};
use lexlift_plan::sequences::CONTINUATION;

impl Scanner {
    /// Finds one token by a search, or goes on with one that waited. Returns false if the batch must end.
    pub(super) fn match_one(&mut self, program: &Program, haystack: &Haystack<'_>) -> bool {
        let (pos, mode) = (self.progress.pos, self.modes.current());
        program.lend(&mut self.caches);
        let mut searcher = Searcher { program, caches: &mut self.caches, haystack };
        let mut search = match self.progress.waiting.take() {
            None => searcher.start(mode, pos),
            Some(Waiting::Search(search)) => search,
            Some(Waiting::Split(tag, length)) => {
                return self.apply_match(program, haystack, tag, pos + length);
            }
            Some(Waiting::Closer(tag, length, search)) => {
                return self.close(program, haystack, tag, pos + length, Some(search));
            }
        };
        // Pending unmatched text ends where any match starts, so it need not wait for the end of that
        // match, which may be far off. But with the mode stack full, the match may fail and join it.
        let earliest = self.progress.pending.error_from.is_some()
            && program.grammar.tags.any_match_ends_error
            && self.modes.depth() < program.options.limits.mode_depth;
        let read_before = search.at - search.start;
        let outcome = searcher.advance(&mut search, &self.memos, earliest);
        self.progress.reread += (search.at - search.start - read_before) as u64;
        self.reads.note_search(search.at, outcome == Outcome::Remembered);
        let goes_on = match (outcome, searcher.tag(&search)) {
            (Outcome::Undecided, _) => {
                self.progress.waiting = Some(Waiting::Search(search));
                return false;
            }
            (Outcome::SomeMatch, _) => {
                self.flush_error(pos);
                return true;
            }
            (_, Tag::NONE) => self.drop_unmatched(program, haystack),
            (_, tag) => self.apply_match(program, haystack, tag, search.end),
        };
        // A match that still waits has no known end.
        let next_start =
            if self.progress.waiting.is_some() { search.end } else { self.progress.pos };
        if outcome == Outcome::Remembered || search.has_read_far(next_start) {
            self.progress.last_backtrack = Some(haystack.absolute(next_start));
        }
        if search.has_read_far(next_start) {
            Searcher { program, caches: &mut self.caches, haystack }.record(
                &search,
                &mut self.memos,
                next_start,
            );
            self.progress.reread += (search.at - search.start) as u64;
        }
        goes_on
    }

    /// Notes that the text from `end` to `context_end` is trailing context, which will be read again.
    #[inline]
    pub(super) fn give_back(&mut self, haystack: &Haystack<'_>, end: usize, context_end: usize) {
        if context_end - end > STRIDE {
            self.progress.last_backtrack = Some(haystack.absolute(end));
        }
    }

    /// Adds one character to the unmatched text, and any after it that cannot start a token. Returns
    /// false if the text ends within the first.
    pub(super) fn drop_unmatched(&mut self, program: &Program, haystack: &Haystack<'_>) -> bool {
        let &Haystack { text, complete, .. } = haystack;
        let (start, mode) = (self.progress.pos, self.modes.current());
        let unicode = program.grammar.spec.unicode;
        // A byte that continues no character starts one, so only the last of a run need be decoded.
        let run = &text[start..=start + program.table.count_unmatched(mode, &text[start + 1..])];
        let mut end =
            start + run.iter().rposition(|byte| !CONTINUATION.contains(byte)).unwrap_or(0);
        while end < start + run.len()
            || text.get(end).is_some_and(|&byte| program.table.count_unmatched(mode, &[byte]) > 0)
        {
            end += match if unicode { utf8::first(&text[end..]) } else { Decoded::Invalid } {
                Decoded::Char(c) => c.len_utf8(),
                Decoded::Incomplete if !complete => break,
                Decoded::Incomplete | Decoded::Invalid => 1,
            };
        }
        if end > start {
            self.progress.pending.error_from = Some(self.undecided_from());
            (self.progress.pos, self.progress.pending.more_from) = (end, None);
        }
        end > start
    }
}
