//! The error type that all stages share.

use crate::{Limit, RuleId};
use std::{fmt, ops::Range};

/// An invalid pattern, an invalid rule, or an exceeded limit.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default)]
struct Details {
    message: String,
    span: Option<Range<usize>>,
    definition: Option<String>,
    rule: Option<RuleId>,
    limit: Option<Limit>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Error(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub(crate) fn limit_exceeded(limit: Limit, value: usize) -> Self {
        let mut error = Error::new(limit.describe(value));
        error.0.limit = Some(limit);
        error
    }

    pub(crate) fn at(mut self, definition: Option<&str>, span: Range<usize>) -> Self {
        self.0.definition = definition.map(str::to_owned);
        self.0.span = Some(span);
        self
    }

    pub(crate) fn in_rule(mut self, rule: Option<RuleId>) -> Self {
        self.0.rule = rule;
        self
    }

    /// Returns the offending byte range: in the text of [`definition`](Self::definition) if there
    /// is one, else in the pattern.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// Returns the name of the definition that contains the error.
    pub fn definition(&self) -> Option<&str> {
        self.0.definition.as_deref()
    }

    /// Returns the invalid rule, or the rule that contributed most to exceeding a limit.
    pub fn rule(&self) -> Option<RuleId> {
        self.0.rule
    }

    /// Returns the limit that was exceeded.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
