//! Tokens in a form that tests can compare.

use std::fmt::Debug;

/// A token, reduced to the fields that all scanning APIs have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestToken {
    /// The index of the rule; `None` for unmatched text.
    pub rule: Option<usize>,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl<T: lexlift::Text + ?Sized> From<lexlift::Token<'_, T>> for TestToken {
    fn from(token: lexlift::Token<'_, T>) -> TestToken {
        TestToken { rule: token.rule(), start: token.span().start, end: token.span().end }
    }
}

/// Describes the first difference between `actual` and `expected`, in a message that starts with
/// `label`.
pub fn compare<T: PartialEq + Debug>(
    label: &str,
    expected: &[T],
    actual: &[T],
) -> Result<(), String> {
    match (0..expected.len().max(actual.len())).find(|&i| expected.get(i) != actual.get(i)) {
        Some(i) => {
            Err(format!("{label}: item {i} is {:?}, not {:?}", actual.get(i), expected.get(i)))
        }
        None => Ok(()),
    }
}
