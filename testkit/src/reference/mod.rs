//! The rules of scanning, followed by brute force. Of the library's code it shares only the parser
//! of regular expressions.

mod look;
mod matcher;
mod rule;
pub(crate) mod syntax;

use crate::{Grammar, TestInput, TestToken};
use matcher::Search;
use rule::{Match, RuleMatcher};

/// A slow scanner that is easy to believe: it tries every rule in every way at each token.
pub struct Reference<'g> {
    grammar: &'g Grammar,
    rules: Vec<RuleMatcher>,
}

impl<'g> Reference<'g> {
    /// Panics if a pattern is malformed.
    pub fn new(grammar: &'g Grammar) -> Self {
        let rules = grammar.rules.iter().map(|rule| RuleMatcher::new(grammar, rule)).collect();
        Reference { grammar, rules }
    }

    /// The tokens of `trial`, or `None` if finding them takes more than `steps`.
    pub fn tokens(&self, input: &TestInput, steps: usize) -> Option<Vec<TestToken>> {
        let (mut search, mut output) = (Search::new(&input.bytes, steps), Output::default());
        let mut modes = vec![input.mode.as_str()];
        // The modes, with their depths, in which an empty match was taken at this position.
        let mut tried_empty: Vec<(&str, usize)> = Vec::new();
        let mut at = 0;
        while at < input.bytes.len() {
            let (mode, depth) = (*modes.last()?, modes.len());
            let loops = tried_empty.iter().any(|tried| tried.0 == mode && tried.1 <= depth);
            let found = self.longest_match(&mut search, mode, at)?;
            let Some((index, Match { end, .. })) = found.filter(|(_, m)| m.end > at || !loops)
            else {
                at += self.unmatched_length(&input.bytes[at..]);
                output.add(None, at);
                tried_empty.clear();
                continue;
            };
            let rule = &self.grammar.rules[index];
            if input.mode_changes {
                rule.change_mode(&mut modes);
            }
            if self.grammar.mode_depth.is_some_and(|limit| modes.len() - 1 > limit) {
                break;
            }
            if end == at {
                tried_empty.push((mode, depth));
                continue;
            }
            if !(rule.more && input.more) {
                output.add(Some(index), end);
            }
            tried_empty.clear();
            at = end;
        }
        output.add(None, input.bytes.len());
        let is_skipped = |token: &TestToken| token.rule.is_some_and(|i| self.grammar.rules[i].skip);
        output.0.retain(|token| input.skipped || !is_skipped(token));
        Some(output.0)
    }

    /// The earliest of the rules that reach furthest. The outer `None` is running out of steps.
    fn longest_match(
        &self,
        search: &mut Search<'_>,
        mode: &str,
        at: usize,
    ) -> Option<Option<(usize, Match)>> {
        let mut best: Option<(usize, Match)> = None;
        for (index, rule) in self.rules.iter().enumerate() {
            if self.grammar.rules[index].is_active_in(mode)
                && let Some(found) = rule.find(search, at)
                && found.context_end > best.map_or(at, |(_, best)| best.context_end)
            {
                best = Some((index, found));
            }
        }
        (!search.is_out_of_steps()).then_some(best)
    }

    fn unmatched_length(&self, rest: &[u8]) -> usize {
        look::first_char(rest).filter(|_| self.grammar.is_unicode()).map_or(1, char::len_utf8)
    }
}

/// Tokens that tile the input. Each starts where the last ended, so it takes in text left by `more`.
#[derive(Default)]
struct Output(Vec<TestToken>);

impl Output {
    fn add(&mut self, rule: Option<usize>, end: usize) {
        let start = self.0.last().map_or(0, |last| last.end);
        match self.0.last_mut() {
            Some(last) if last.rule.is_none() && rule.is_none() => last.end = end,
            _ if start < end => self.0.push(TestToken { rule, start, end }),
            _ => {}
        }
    }
}
