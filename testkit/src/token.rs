//! Tokens in a form that tests can compare.

use std::fmt::Debug;

/// A token, reduced to what all ways of scanning have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The index of the rule; `None` for unmatched text.
    pub rule: Option<usize>,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl<T: lexlift::Text + ?Sized> From<lexlift::Token<'_, T>> for Found {
    fn from(token: lexlift::Token<'_, T>) -> Found {
        Found { rule: token.rule(), start: token.span().start, end: token.span().end }
    }
}

/// Describes the first difference between the tokens that `way` gave and those `expected`.
pub fn compare<T: PartialEq + Debug>(way: &str, expected: &[T], got: &[T]) -> Result<(), String> {
    match (0..expected.len().max(got.len())).find(|&i| expected.get(i) != got.get(i)) {
        Some(i) => Err(format!("{way}: item {i} is {:?}, not {:?}", got.get(i), expected.get(i))),
        None => Ok(()),
    }
}
