//! The rules that matched partly before an error.

use super::cursor::Unclosed;
use super::failure::Failure;
use super::reachability::Reachability;
use super::trace::Trace;
use crate::analysis::quote::quote;
use crate::lexer::Lexer;
use lexlift_automata::RuleId;
use lexlift_automata::picture::text::printable;
use std::fmt;

const MAX_ATTEMPTS: usize = 8;
/// A rule that would accept more ASCII characters than this next is taken to be inside delimiters,
/// as in a string or a comment.
const MAX_EXPECTED_ASCII: u32 = 80;

/// A rule that matched partly, where it failed, and what it expected there.
///
/// It displays as one line, with the input escaped.
#[derive(Clone, Debug)]
pub struct Attempt {
    rule: usize,
    failed_at: usize,
    expected: Option<String>,
    completion: Option<Vec<u8>>,
    /// What is wrong with the token, such as "unclosed".
    adjective: &'static str,
    message: String,
}

/// Returns the rules that matched partly along `trace`, those that got furthest first.
///
/// A rule failed at the last step from which one of its accepting states is reachable. So the steps
/// are walked backwards, and each one adds the rules that no later step could reach.
pub(super) fn from_trace(trace: &Trace<'_>) -> Vec<Attempt> {
    let (lexer, spec) = (trace.cursor.lexer, trace.cursor.lexer.spec());
    let mut reachable = Reachability::new(trace.dfa());
    let mut failed: Vec<(RuleId, usize)> = Vec::new();
    for (index, step) in trace.steps.iter().enumerate().skip(1).rev() {
        failed.extend(reachable.extend(step.state).into_iter().map(|rule| (rule, index)));
    }
    let first = trace.steps[0];
    if trace.has_pending_text() {
        let ends_token = |rule: &RuleId| !spec.rule(lexer.program.grammar.tags.origin(*rule)).more;
        failed.extend(
            reachable.extend(first.state).into_iter().filter(ends_token).map(|rule| (rule, 0)),
        );
    } else if !trace.character(first.at).is_empty() {
        for branch in trace.alternate_branches(first) {
            let rules = reachable.extend(trace.next_state(branch.state, first.at));
            failed.extend(rules.into_iter().map(|rule| (rule, 0)));
        }
    }
    // The automaton's further rules are for empty matches, which no text leads toward.
    failed.retain(|(rule, _)| rule.index() < spec.rules.len());
    let attempt = |(rule, index): (RuleId, usize)| {
        let step = trace.steps[index];
        Attempt::new(&Failure { trace, step, rule, distances: reachable.distances(rule) })
    };
    failed.into_iter().take(MAX_ATTEMPTS).map(attempt).collect()
}

impl Attempt {
    fn new(failure: &Failure<'_>) -> Attempt {
        let (trace, rule, at) = (failure.trace, failure.rule, failure.step.at);
        let name = quote(trace.cursor.lexer.rules()[rule.index()].name());
        let (expected, completion) = (failure.expected(), failure.completion());
        let is_at_end = trace.character(at).is_empty() || trace.ends_line(at);
        let is_inside_delimiters =
            expected.as_ref().is_some_and(|set| set.ascii_count() > MAX_EXPECTED_ASCII)
                || trace.has_pending_text() && at == trace.cursor.at;
        let is_unclosed = is_at_end && is_inside_delimiters || trace.is_truncated_at(at);
        let mut clauses = Vec::new();
        if is_unclosed {
            clauses.push(match trace.is_truncated_at(at) {
                true => format!("is still open after {} bytes", at - trace.error_start),
                false => format!("is still open at {}", trace.describe_at(at)),
            });
            clauses.extend(completion.iter().map(|text| format!("needs {} to close", quote(text))));
        } else {
            clauses.extend(expected.iter().map(|set| {
                let set = set.only().map_or_else(|| set.to_string(), |_| quote(set.sample()));
                let read = quote(&trace.text[trace.error_start..at]);
                format!("expected {set} after {read} but found {}", trace.describe_at(at))
            }));
            clauses.extend(failure.failed_assertion().map(|assertion| {
                match assertion.strip_prefix("not ") {
                    Some(forbidden) => format!("does not match {forbidden}"),
                    None => format!("matches only {assertion}"),
                }
            }));
        }
        if clauses.is_empty() {
            clauses.push(format!("cannot go on at {}", trace.describe_at(at)));
        }
        let adjective = match (is_unclosed, is_at_end) {
            _ if at == trace.error_start => "misplaced",
            (true, _) => "unclosed",
            (false, true) => "unfinished",
            (false, false) => "malformed",
        };
        let message = format!("{name} {}", clauses.join(", and "));
        let expected = expected.map(|set| set.to_string());
        Attempt { rule: rule.index(), failed_at: at, expected, completion, adjective, message }
    }

    /// Returns the attempt of a rule whose opener at `start` has no closer in `text`.
    pub(super) fn unclosed(
        lexer: &Lexer,
        unclosed: Unclosed,
        start: usize,
        text: &[u8],
        complete: bool,
    ) -> Attempt {
        let Unclosed { rule, closer: completion } = unclosed;
        let place = match complete {
            true => "at the end of the input".to_owned(),
            false => format!("after {} bytes", text.len() - start),
        };
        let until = lexer.spec().rule(rule).until.as_ref().map_or("", |until| &until.value);
        let needs = match &completion {
            Some(text) if !text.is_empty() => quote(text),
            _ => "a closer".to_owned(),
        };
        let message = format!(
            "{} is still open {place}, and needs {needs} to close, as `until` says: {}",
            quote(lexer.rules()[rule].name()),
            printable(until)
        );
        Attempt {
            rule,
            failed_at: text.len(),
            expected: None,
            completion,
            adjective: "unclosed",
            message,
        }
    }

    /// Raises the offsets by `bytes`.
    pub(super) fn shift(&mut self, bytes: usize) {
        self.failed_at += bytes;
    }

    pub(super) fn summary(&self, lexer: &Lexer) -> String {
        format!("{} {}", self.adjective, quote(lexer.rules()[self.rule].name()))
    }

    /// Returns the index of the rule in [`Lexer::rules`].
    pub fn rule(&self) -> usize {
        self.rule
    }

    /// Returns the offset of the character that the rule could not match, or of the end of the
    /// text.
    pub fn failed_at(&self) -> usize {
        self.failed_at
    }

    /// Returns the characters that the rule would have accepted there, for display: `e` or
    /// `[0-9a-f]`. `None` if only an assertion failed.
    pub fn expected(&self) -> Option<&str> {
        self.expected.as_deref()
    }

    /// Returns a short text that completes the match from [`failed_at`](Self::failed_at), such as
    /// `*/`.
    pub fn completion(&self) -> Option<&[u8]> {
        self.completion.as_deref()
    }
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
