//! Tokens with their captures, in a form that tests can compare.

use crate::token::{TestToken, compare};
use lexlift::{Lexer, StreamToken, Token};
use std::ops::Range;

/// A named group that took part in a token's match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestCapture {
    /// The token.
    pub token: TestToken,
    /// The name of the group.
    pub name: String,
    /// Its offsets in the input.
    pub span: Range<usize>,
}

/// All that a scan gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scanned {
    /// The tokens.
    pub tokens: Vec<TestToken>,
    /// The captures of all tokens, in order.
    pub captures: Vec<TestCapture>,
}

impl Scanned {
    /// Describes the first difference of `actual` from `self`, in a message that starts with `label`.
    pub fn compare(&self, label: &str, actual: &Scanned) -> Result<(), String> {
        compare(label, &self.tokens, &actual.tokens)?;
        compare(&format!("captures, {label}"), &self.captures, &actual.captures)
    }

    /// Appends `tokens`, which `lexer` found in `input`.
    pub(crate) fn extend<'i>(
        &mut self,
        lexer: &Lexer,
        input: &[u8],
        tokens: impl Iterator<Item = Token<'i, [u8]>>,
    ) {
        for found in tokens {
            let (captures, token) = (lexer.captures(&found), TestToken::from(found));
            for (name, span) in captures.iter() {
                assert_eq!(captures.span(name), Some(span.clone()), "`{name}` of {token:?}");
                assert_eq!(captures.get(name), input.get(span.clone()), "`{name}` of {token:?}");
                self.captures.push(TestCapture { token, name: name.to_owned(), span });
            }
            self.tokens.push(token);
        }
    }

    /// Appends a token that a stream found in `input`.
    pub(crate) fn push_streamed(&mut self, input: &[u8], found: &StreamToken<'_>) {
        let (start, end) = (found.span().start as usize, found.span().end as usize);
        assert_eq!(input.get(start..end), Some(found.text()), "the text of {found:?}");
        let (captures, token) = (found.captures(), TestToken { rule: found.rule(), start, end });
        for (name, span) in captures.iter() {
            assert_eq!(captures.span(name), Some(span.clone()), "`{name}` of {token:?}");
            let span = span.start as usize..span.end as usize;
            assert_eq!(captures.get(name), input.get(span.clone()), "`{name}` of {token:?}");
            self.captures.push(TestCapture { token, name: name.to_owned(), span });
        }
        self.tokens.push(token);
    }
}
