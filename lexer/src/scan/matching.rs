//! The scanner's own work on one token: finding the longest match, and applying its rule's effects.

use super::Scanner;
use crate::engine::Program;
use crate::engine::table::{Memo, Outcome, Search};
use crate::scan_error::ScanError;
use lexlift_automata::Tag;
use lexlift_automata::utf8::{self, Decoded};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use lexlift_grammar::spec::ModeChange;
use lexlift_plan::sequences::CONTINUATION;

impl Scanner {
    /// Finds one token by a [`Search`], reading only `text[..visible]`. Returns false if the batch must
    /// end.
    pub(super) fn match_one(
        &mut self,
        program: &Program,
        text: &[u8],
        complete: bool,
        visible: usize,
    ) -> bool {
        let (pos, mode) = (self.progress.pos, self.modes.current());
        let mut search =
            self.progress.search.take().unwrap_or_else(|| program.table.start_search(mode, pos));
        // Pending unmatched text ends where any match starts, so it need not wait for the end of that
        // match, which may be far off. But with the mode stack full, the match may fail and join it.
        let earliest = self.progress.pending.error_from.is_some()
            && program.grammar.tags.any_match_ends_error
            && self.modes.depth() < program.options.limits.mode_depth;
        let resumed_at = search.at;
        let is_all = complete && visible == text.len();
        let outcome =
            program.table.advance(&mut search, &text[..visible], is_all, &self.memo, earliest);
        self.progress.reread += (search.at - resumed_at) as u64;
        match outcome {
            Outcome::Undecided => {
                self.progress.search = Some(search);
                return false;
            }
            Outcome::SomeMatch => {
                self.flush_error(pos);
                return true;
            }
            Outcome::Ended if search.at - search.end <= Memo::STRIDE => {}
            Outcome::Ended | Outcome::KnownToFail => self.record_backtrack(program, text, &search),
        }
        match search.tag {
            Tag::NONE => self.drop_unmatched(program, text, complete),
            tag => self.apply_match(program, text, complete, tag, search.end),
        }
    }

    fn record_backtrack(&mut self, program: &Program, text: &[u8], search: &Search) {
        self.progress.last_backtrack = Some(self.progress.origin + search.end as u64);
        if search.at - search.end > Memo::STRIDE {
            self.memo.forget_before(self.progress.batch_start);
            self.memo.set_scan_position(search.end);
            program.table.record_failure(search, text, &mut self.memo);
            self.progress.reread += (search.at - search.end) as u64;
        }
    }

    /// Applies a match from the current position to `end`. Returns false if the batch must end.
    #[inline]
    pub(super) fn apply_match(
        &mut self,
        program: &Program,
        text: &[u8],
        complete: bool,
        tag: Tag,
        end: usize,
    ) -> bool {
        let tags = &program.grammar.tags;
        let Some(effects) = tags.effects.get(tag.index()) else {
            self.emit(tag, end, tag < tags.first_plain);
            return true;
        };
        let (start, options) = (self.progress.pos, self.progress.options);
        let end = match &effects.split {
            None => end,
            Some(split) if !complete && split.awaits_more(text, end) => return false,
            Some(split) => split.token_end(text, start..end, &mut self.split_scratch),
        };
        if end == start
            && !self.empty_matches.may_match(&self.modes, self.progress.origin + start as u64)
        {
            return self.drop_unmatched(program, text, complete);
        }
        if let Some(change) = effects.change.filter(|_| !options.ignore_changes)
            && !self.change_mode(change, program)
        {
            return false;
        }
        if end == start && !options.report_empty {
            return true;
        }
        if effects.more && !options.ignore_more {
            self.progress.pending.more_from.get_or_insert(start);
            self.progress.pos = end;
        } else {
            self.emit(tag, end, effects.skip);
        }
        end > start
    }

    /// Returns false, with the failure recorded, if the mode stack is full.
    #[inline]
    pub(super) fn change_mode(&mut self, change: ModeChange<Mode>, program: &Program) -> bool {
        let limit = program.options.limits.mode_depth;
        let changed =
            self.modes.change(change.map(|mode| mode.index() as u16), self.progress.pos, limit);
        if !changed {
            self.progress.failure =
                Some(ScanError::over_limit(self.absolute_pos(), Limit::ModeDepth, limit));
        }
        changed
    }

    #[inline]
    fn emit(&mut self, tag: Tag, end: usize, skip: bool) {
        let start = self.progress.pending.more_from.take().unwrap_or(self.progress.pos);
        self.flush_error(start);
        if !skip || self.progress.options.keep_skipped {
            self.batch.push(start, end, tag);
        }
        self.progress.pos = end;
    }

    #[inline]
    fn flush_error(&mut self, end: usize) {
        if let Some(start) = self.progress.pending.error_from.take() {
            self.batch.push(start, end, Tag::ERROR);
        }
    }

    /// Adds one character to the unmatched text, and any after it that cannot start a token. Returns
    /// false if the text ends within the first.
    fn drop_unmatched(&mut self, program: &Program, text: &[u8], complete: bool) -> bool {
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
