//! Collects the tokens of the reference.

use super::search::NamedSpan;
use crate::{Scanned, TestCapture, TestToken};

/// Contiguous tokens. Each starts where the previous one ended, so it includes text kept by `more`.
/// Adjacent error tokens are merged.
pub(super) struct Output {
    scanned: Scanned,
    /// The offset in the input of the scanned text, which lacks a skipped byte-order mark.
    origin: usize,
}

impl Output {
    pub fn new(origin: usize) -> Output {
        Output { scanned: Scanned::default(), origin }
    }

    pub fn add(&mut self, rule: Option<usize>, end: usize, captures: &[NamedSpan<'_>]) {
        let (tokens, origin) = (&mut self.scanned.tokens, self.origin);
        let start = tokens.last().map_or(origin, |last| last.end);
        let token = TestToken { rule, start, end: origin + end };
        match tokens.last_mut() {
            Some(last) if last.rule.is_none() && rule.is_none() => last.end = token.end,
            _ if start < token.end || rule.is_some() => tokens.push(token),
            _ => {}
        }
        self.scanned.captures.extend(captures.iter().map(|(name, span)| TestCapture {
            token,
            name: (*name).to_owned(),
            span: origin + span.start..origin + span.end,
        }));
    }

    /// Returns all but the tokens of the rules for which `is_skipped` holds.
    pub fn without(mut self, is_skipped: impl Fn(usize) -> bool) -> Scanned {
        self.scanned.tokens.retain(|token| !token.rule.is_some_and(&is_skipped));
        self.scanned.captures.retain(|capture| !capture.token.rule.is_some_and(&is_skipped));
        self.scanned
    }
}
