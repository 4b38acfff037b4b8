//! A brute-force scanner that defines the expected tokens. It shares only the regex parser with the
//! library.

mod look;
mod matcher;
mod output;
mod rule;
mod search;
pub(crate) mod syntax;

use crate::grammar::BOM;
use crate::{Grammar, Scanned, TestInput, TestToken};
use output::Output;
use rule::{Match, RuleMatcher};
use search::Search;

/// A slow but simple scanner. At each token it finds every match of every rule.
pub struct Reference<'g> {
    grammar: &'g Grammar,
    rules: Vec<RuleMatcher>,
}

impl<'g> Reference<'g> {
    /// Compiles the patterns of `grammar`, and panics if one is malformed.
    pub fn new(grammar: &'g Grammar) -> Self {
        let rules = grammar.rules.iter().map(|rule| RuleMatcher::new(grammar, rule)).collect();
        Reference { grammar, rules }
    }

    /// Returns the tokens of `input`, or `None` if finding them takes more than `steps`.
    pub fn tokens(&self, input: &TestInput, steps: usize) -> Option<Vec<TestToken>> {
        self.scan(input, steps).map(|scanned| scanned.tokens)
    }

    /// Like [`tokens`](Self::tokens), with their captures.
    pub fn scan(&self, input: &TestInput, steps: usize) -> Option<Scanned> {
        let after_mark = input.bytes.strip_prefix(BOM).filter(|_| self.grammar.skip_bom);
        let text = after_mark.unwrap_or(&input.bytes);
        let mut search = Search::new(text, steps);
        let mut output = Output::new(input.bytes.len() - text.len());
        let last_mode = self.scan_text(input, &mut search, &mut output);
        let at_end = last_mode.and_then(|mode| {
            self.grammar.rules.iter().position(|rule| rule.at_end && rule.is_active_in(mode))
        });
        output.add(at_end, text.len(), &[]);
        let is_skipped = |rule: usize| !input.skipped && self.grammar.rules[rule].skip;
        (!search.is_out_of_steps()).then(|| output.without(is_skipped))
    }

    /// Returns the mode at the end of the text, or `None` if the scan stopped early.
    fn scan_text<'a>(
        &'a self,
        input: &'a TestInput,
        search: &mut Search<'_>,
        output: &mut Output,
    ) -> Option<&'a str> {
        let (text, mut modes) = (search.text, vec![input.mode.as_str()]);
        // The modes, with their depths, in which an empty match was taken at this position.
        let mut tried_empty: Vec<(&str, usize)> = Vec::new();
        let mut at = 0;
        while at < text.len() && !search.is_out_of_steps() {
            let (mode, depth) = (*modes.last()?, modes.len());
            let loops = tried_empty.iter().any(|tried| tried.0 == mode && tried.1 <= depth);
            let found = self.winner(search, mode, at);
            let Some((index, Match { end, .. })) = found.filter(|(_, m)| m.end > at || !loops)
            else {
                at += look::char_length(&text[at..], self.grammar.is_unicode());
                output.add(None, at, &[]);
                tried_empty.clear();
                continue;
            };
            let (rule, matcher) = (&self.grammar.rules[index], &self.rules[index]);
            let captures = matcher.captures(search, at..end);
            let Some(end) = matcher.token_end(search, end, &captures) else {
                output.add(None, text.len(), &[]);
                break;
            };
            if input.mode_changes {
                rule.change_mode(&mut modes);
            }
            if self.grammar.mode_depth.is_some_and(|limit| modes.len() - 1 > limit) {
                return None;
            }
            if end == at {
                tried_empty.push((mode, depth));
                continue;
            }
            if !(rule.more && input.more) {
                output.add(Some(index), end, &captures);
            }
            tried_empty.clear();
            at = end;
        }
        modes.pop()
    }

    /// Returns the match that is taken at `at`, with the index of its rule.
    fn winner(&self, search: &mut Search<'_>, mode: &str, at: usize) -> Option<(usize, Match)> {
        let is_first_match = self.grammar.is_first_match();
        let (mut best, mut empty): (Option<(usize, Match)>, _) = (None, None);
        for (index, (rule, matcher)) in self.grammar.rules.iter().zip(&self.rules).enumerate() {
            if rule.at_end || !rule.is_active_in(mode) {
                continue;
            }
            let Some(found) = matcher.find(search, at) else { continue };
            if found.context_end > best.map_or(at, |(_, best)| best.context_end) {
                best = Some((index, found));
                if is_first_match {
                    break;
                }
            } else if rule.allow_empty && (rule.followed_by.is_none() || is_first_match) {
                // This counts only if no rule has a longer match, and then it is empty.
                empty = empty.or(Some((index, found)));
            }
        }
        best.or(empty)
    }
}
