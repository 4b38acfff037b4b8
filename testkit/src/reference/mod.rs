//! A brute-force scanner that defines the expected tokens. It shares only the regex parser with the
//! library.

mod look;
mod matcher;
mod rule;
pub(crate) mod syntax;

use crate::{Grammar, TestInput, TestToken};
use matcher::Search;
use rule::{Match, RuleMatcher};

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

    /// Returns the longest match at `at`, counting trailing context, with the index of its rule.
    /// The earliest rule wins a tie. The outer `None` means that `search` ran out of steps.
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

/// Contiguous tokens. Each starts where the previous one ended, so it includes text kept by `more`.
/// Adjacent error tokens are merged.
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
