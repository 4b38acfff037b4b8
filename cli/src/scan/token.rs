//! A common interface for the tokens of streams and of slices.

use lexlift::{Lexer, StreamToken, Token};
use std::ops::Range;

pub trait AnyToken: Copy {
    fn kind_index(&self) -> usize;
    /// Returns `None` for unmatched text.
    fn rule_index(&self) -> Option<usize>;
    fn offsets(&self) -> Range<u64>;
    fn bytes(&self) -> &[u8];
    fn for_each_capture(&self, lexer: &Lexer, visit: impl FnMut(&str, Range<u64>));
}

macro_rules! any_token {
    ($token:ty, $offset:expr, |$this:ident, $lexer:pat_param| $captures:expr) => {
        impl AnyToken for $token {
            #[inline]
            fn kind_index(&self) -> usize {
                self.kind().index()
            }

            #[inline]
            fn rule_index(&self) -> Option<usize> {
                self.rule()
            }

            #[inline]
            fn offsets(&self) -> Range<u64> {
                let span = self.span();
                $offset(span.start)..$offset(span.end)
            }

            #[inline]
            fn bytes(&self) -> &[u8] {
                self.text()
            }

            fn for_each_capture(&self, $lexer: &Lexer, mut visit: impl FnMut(&str, Range<u64>)) {
                let $this = self;
                for (name, span) in $captures.iter() {
                    visit(name, $offset(span.start)..$offset(span.end));
                }
            }
        }
    };
}

any_token!(StreamToken<'_>, |offset: u64| offset, |token, _| token.captures());
any_token!(Token<'_, [u8]>, |offset: usize| offset as u64, |token, lexer| lexer.captures(token));
