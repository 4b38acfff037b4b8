//! A rule that was under way when matching failed.

use super::failure::Failure;
use super::reach::Reach;
use super::trail::Trail;
use crate::analysis::words::quote;
use crate::lexer::Lexer;
use lexlift_automata::RuleId;
use std::fmt;

const MOST_ATTEMPTS: usize = 8;
/// A rule that would go on with more ASCII characters than this is inside delimiters.
const MOST_OF_ASCII: u32 = 80;

/// A rule that was under way, where it failed, and what it expected there.
///
/// It displays as one line, with the input escaped.
#[derive(Clone, Debug)]
pub struct Attempt {
    rule: usize,
    failed_at: usize,
    expected: Option<String>,
    completion: Option<Vec<u8>>,
    /// A word for what is wrong with the token.
    verdict: &'static str,
    message: String,
}

/// The rules under way along a trail, those that came furthest first.
pub(super) fn along(trail: &Trail<'_>) -> Vec<Attempt> {
    let mut reach = Reach::new(trail.dfa());
    let mut failed: Vec<(RuleId, usize)> = Vec::new();
    for (index, footing) in trail.footings.iter().enumerate().skip(1).rev() {
        failed.extend(reach.extend(footing.state).into_iter().map(|rule| (rule, index)));
    }
    let first = trail.footings[0];
    if trail.has_pending_text() {
        let ends_token = |rule: &RuleId| !trail.cursor.lexer.spec().rule(rule.index()).more;
        failed
            .extend(reach.extend(first.state).into_iter().filter(ends_token).map(|rule| (rule, 0)));
    } else if !trail.character(first.at).is_empty() {
        for detour in trail.detours(first) {
            let rules = reach.extend(trail.step(detour.state, first.at));
            failed.extend(rules.into_iter().map(|rule| (rule, 0)));
        }
    }
    let attempt = |(rule, index): (RuleId, usize)| {
        let footing = trail.footings[index];
        Attempt::new(&Failure { trail, footing, rule, distances: reach.distances(rule) })
    };
    failed.into_iter().take(MOST_ATTEMPTS).map(attempt).collect()
}

impl Attempt {
    fn new(failure: &Failure<'_>) -> Attempt {
        let (trail, rule, at) = (failure.trail, failure.rule, failure.footing.at);
        let name = quote(trail.cursor.lexer.rules()[rule.index()].name());
        let (expected, completion) = (failure.expected(), failure.completion());
        let is_at_end = trail.character(at).is_empty() || trail.ends_line(at);
        let is_inside = expected.as_ref().is_some_and(|set| set.ascii_count() > MOST_OF_ASCII)
            || trail.has_pending_text() && at == trail.cursor.at;
        let is_unclosed = is_at_end && is_inside || trail.is_cut_off(at);
        let mut clauses = Vec::new();
        if is_unclosed {
            clauses.push(match trail.is_cut_off(at) {
                true => format!("is still open after {} bytes", at - trail.error_start),
                false => format!("is still open at {}", trail.found(at)),
            });
            clauses.extend(completion.iter().map(|text| format!("needs {} to close", quote(text))));
        } else {
            clauses.extend(expected.iter().map(|set| {
                let set = set.only().map_or_else(|| set.to_string(), |_| quote(set.sample()));
                let read = quote(&trail.text[trail.error_start..at]);
                format!("expected {set} after {read} but found {}", trail.found(at))
            }));
            clauses.extend(failure.unmet_place().map(|place| match place.strip_prefix("not ") {
                Some(forbidden) => format!("does not match {forbidden}"),
                None => format!("matches only {place}"),
            }));
        }
        if clauses.is_empty() {
            clauses.push(format!("cannot go on at {}", trail.found(at)));
        }
        let verdict = match (is_unclosed, is_at_end) {
            _ if at == trail.error_start => "misplaced",
            (true, _) => "unclosed",
            (false, true) => "unfinished",
            (false, false) => "malformed",
        };
        let message = format!("{name} {}", clauses.join(", and "));
        let expected = expected.map(|set| set.to_string());
        Attempt { rule: rule.index(), failed_at: at, expected, completion, verdict, message }
    }

    pub(super) fn summary(&self, lexer: &Lexer) -> String {
        format!("{} {}", self.verdict, quote(lexer.rules()[self.rule].name()))
    }

    /// The index of the rule in [`Lexer::rules`].
    pub fn rule(&self) -> usize {
        self.rule
    }

    /// The offset of the character that the rule could not take, or of the end of the text.
    pub fn failed_at(&self) -> usize {
        self.failed_at
    }

    /// The characters with which the rule could have gone on, for a person: `e` or `[0-9a-f]`.
    /// There are none if only an assertion stood in its way.
    pub fn expected(&self) -> Option<&str> {
        self.expected.as_deref()
    }

    /// A short text that finishes the match from [`failed_at`](Self::failed_at), such as `*/`.
    pub fn completion(&self) -> Option<&[u8]> {
        self.completion.as_deref()
    }
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
