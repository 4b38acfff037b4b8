//! Applies a match: cuts off its trailing context, finds its closer, changes the mode, and gives the token.

use super::Scanner;
use super::closer::{CloserSearch, Found};
use super::progress::Waiting;
use crate::engine::Program;
use crate::scan_error::ScanError;
use lexlift_automata::Tag;
use lexlift_automata::runtime::Haystack;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Effects;
use lexlift_plan::MatchSpan;

impl Scanner {
    /// Applies a match from the current position to `end`. Returns false if the batch must end.
    #[inline]
    pub(super) fn apply_match(
        &mut self,
        program: &Program,
        haystack: &Haystack<'_>,
        tag: Tag,
        mut end: usize,
    ) -> bool {
        let (tags, start) = (&program.grammar.tags, self.progress.pos);
        let Some(effects) = tags.effects.get(tag.index()) else {
            self.emit_match(program, tag, end, end, tag < tags.first_plain);
            return true;
        };
        if let Some(split) = &effects.split {
            let caches = &mut self.caches;
            let token_end = split.token_end(haystack, start..end, |head, tail| {
                program.lend(caches);
                caches.splitter(tag, head, tail)
            });
            let Some(token_end) = token_end else {
                self.progress.waiting = Some(Waiting::Split(tag, end - start));
                return false;
            };
            self.give_back(haystack, token_end, std::mem::replace(&mut end, token_end));
        }
        if effects.closer.is_some() {
            return self.close(program, haystack, tag, end, None);
        }
        if end == start && !self.empty_matches.may_match(&self.modes, haystack.absolute(start)) {
            return self.drop_unmatched(program, haystack);
        }
        self.finish(program, (tag, effects), end, end)
    }

    /// Extends the opener that ends at `opener_end` through its closer, by a new search or one that waited.
    #[inline(never)]
    pub(super) fn close(
        &mut self,
        program: &Program,
        haystack: &Haystack<'_>,
        tag: Tag,
        opener_end: usize,
        waited: Option<Box<CloserSearch>>,
    ) -> bool {
        let (grammar, start) = (&program.grammar, self.progress.pos);
        let effects = &grammar.tags.effects[tag.index()];
        let closer = effects.closer.as_deref().expect("only a rule with `until` is closed");
        program.lend(&mut self.caches);
        let (matcher, evaluator) = self.caches.closer(tag, closer);
        let mut search = waited.unwrap_or_else(|| {
            Box::new(CloserSearch::new(grammar, tag, haystack, start..opener_end, evaluator))
        });
        let found = search.advance(matcher, haystack, &mut self.progress.reread);
        match found {
            Found::End(end) => self.finish(program, (tag, effects), opener_end, end),
            Found::Nothing if haystack.complete => {
                self.progress.pending.error_from = Some(self.undecided_from());
                (self.progress.pos, self.progress.pending.more_from) = (haystack.text.len(), None);
                true
            }
            Found::Nothing => {
                self.progress.waiting = Some(Waiting::Closer(tag, opener_end - start, search));
                false
            }
        }
    }

    /// Applies the effects of a token that ends at `end`, and whose rule's own match at `match_end`.
    #[inline]
    fn finish(
        &mut self,
        program: &Program,
        (tag, effects): (Tag, &Effects),
        match_end: usize,
        end: usize,
    ) -> bool {
        let (start, options) = (self.progress.pos, self.progress.options);
        if !options.ignore_changes
            && !effects.changes().all(|change| self.change_mode(change, program))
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
            self.emit_match(program, tag, match_end, end, effects.skip);
        }
        end > start
    }

    /// Ends a token at `end`. If its rule has captures, records which part of it the rule matched.
    #[inline]
    fn emit_match(
        &mut self,
        program: &Program,
        tag: Tag,
        match_end: usize,
        end: usize,
        skip: bool,
    ) {
        let (grammar, start) = (&program.grammar, self.progress.pos);
        let token_start = self.progress.pending.more_from.unwrap_or(start);
        if self.emit(tag, end, skip)
            && (token_start, end) != (start, match_end)
            && let Some(rule) = grammar.tags.labels[tag.index()].rule()
            && grammar.captures.contains_key(&rule)
        {
            self.batch.set_match(MatchSpan::new(token_start, start..match_end));
        }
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

    /// Ends a token at `end`, and returns whether it went into the batch.
    #[inline]
    pub(super) fn emit(&mut self, tag: Tag, end: usize, skip: bool) -> bool {
        let start = self.progress.pending.more_from.take().unwrap_or(self.progress.pos);
        self.flush_error(start);
        let is_kept = !skip || self.progress.options.keep_skipped;
        if is_kept {
            self.batch.push(start, end, tag);
        }
        self.progress.pos = end;
        is_kept
    }

    #[inline]
    pub(super) fn flush_error(&mut self, end: usize) {
        if let Some(start) = self.progress.pending.error_from.take() {
            self.batch.push(start, end, Tag::ERROR);
        }
    }
}
