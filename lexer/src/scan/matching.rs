//! One token at a time: finds the longest match, and does what its rule says.

use super::{Memo, Scanner};
use crate::engine::{Attempt, Outcome, Program};
use crate::scan_error::ScanError;
use lexlift_automata::utf8::{self, Decoded};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Tag;

impl Scanner {
    /// Matches at the current position, seeing `text[..visible]`. False if the batch must end.
    pub(super) fn match_carefully(
        &mut self,
        program: &Program,
        text: &[u8],
        complete: bool,
        visible: usize,
    ) -> bool {
        let (pos, mode) = (self.progress.pos, self.modes.current().index());
        let mut attempt =
            self.progress.attempt.take().unwrap_or_else(|| program.table.attempt(mode, pos));
        // An error token must not wait for the end of the token after it, which may be far off.
        // With the stack full, that token may fail and join the error.
        let any_will_do = self.progress.error_from.is_some()
            && program.grammar.tags.any_match_ends_error
            && self.modes.depth() < program.options.limits.mode_depth;
        let resumed_at = attempt.at;
        let is_all = complete && visible == text.len();
        let outcome =
            program.table.advance(&mut attempt, &text[..visible], is_all, &self.memo, any_will_do);
        self.progress.reread += (attempt.at - resumed_at) as u64;
        match outcome {
            Outcome::Undecided => {
                self.progress.attempt = Some(attempt);
                return false;
            }
            Outcome::SomeMatch => {
                self.flush_error(pos);
                return true;
            }
            Outcome::Ended if attempt.at - attempt.end <= Memo::STRIDE => {}
            Outcome::Ended | Outcome::KnownToFail => self.remember_failure(program, text, &attempt),
        }
        match attempt.tag {
            Tag::NONE => self.drop_unmatched(program, text, complete),
            tag => self.take_match(program, text, complete, tag, attempt.end),
        }
    }

    fn remember_failure(&mut self, program: &Program, text: &[u8], attempt: &Attempt) {
        self.progress.last_waste = Some(self.progress.origin + attempt.end as u64);
        if attempt.at - attempt.end > Memo::STRIDE {
            self.memo.forget_before(self.progress.batch_start);
            self.memo.focus(attempt.end);
            program.table.record_failure(attempt, text, &mut self.memo);
            self.progress.reread += (attempt.at - attempt.end) as u64;
        }
    }

    /// Acts on a match from the current position to `end`. False if the batch must end.
    #[inline]
    pub(super) fn take_match(
        &mut self,
        program: &Program,
        text: &[u8],
        complete: bool,
        tag: Tag,
        end: usize,
    ) -> bool {
        let tags = &program.grammar.tags;
        let Some(effects) = tags.effects.get(tag.index()) else {
            self.deliver(tag, end, tag < tags.first_plain);
            return true;
        };
        let (start, options) = (self.progress.pos, self.progress.options);
        let end = match &effects.split {
            None => end,
            Some(split) if !complete && split.awaits_more(text, end) => return false,
            Some(split) => split.token_end(text, start..end, &mut self.split_scratch),
        };
        if end == start && !self.modes.may_match_empty(self.progress.origin + start as u64) {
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
            self.progress.more_from.get_or_insert(start);
            self.progress.pos = end;
        } else {
            self.deliver(tag, end, effects.skip);
        }
        end > start
    }

    /// False, with the failure noted, if the stack is full.
    #[inline]
    pub(super) fn change_mode(&mut self, change: ModeChange<Mode>, program: &Program) -> bool {
        let limit = program.options.limits.mode_depth;
        let changed = self.modes.change(change, self.progress.pos, limit);
        if !changed {
            self.progress.failure =
                Some(ScanError::passed(self.absolute_pos(), Limit::ModeDepth, limit));
        }
        changed
    }

    #[inline]
    fn deliver(&mut self, tag: Tag, end: usize, skip: bool) {
        let start = self.progress.more_from.take().unwrap_or(self.progress.pos);
        self.flush_error(start);
        if !skip || self.progress.options.keep_skipped {
            self.batch.push(start, end, tag);
        }
        self.progress.pos = end;
    }

    #[inline]
    fn flush_error(&mut self, end: usize) {
        if let Some(start) = self.progress.error_from.take() {
            self.batch.push(start, end, Tag::ERROR);
        }
    }

    /// Drops one character, and any after it that start no token. False if it is cut short.
    fn drop_unmatched(&mut self, program: &Program, text: &[u8], complete: bool) -> bool {
        let (start, mode) = (self.progress.pos, self.modes.current().index());
        let unicode = program.grammar.spec.unicode;
        let mut end = start;
        while end == start
            || text.get(end).is_some_and(|&byte| program.table.starts_nothing(mode, byte))
        {
            end += match if unicode { utf8::first(&text[end..]) } else { Decoded::Invalid } {
                Decoded::Char(c) => c.len_utf8(),
                Decoded::Incomplete if !complete => break,
                Decoded::Incomplete | Decoded::Invalid => 1,
            };
        }
        if end > start {
            self.progress.error_from = Some(self.first_undelivered());
            (self.progress.pos, self.progress.more_from) = (end, None);
        }
        end > start
    }
}
