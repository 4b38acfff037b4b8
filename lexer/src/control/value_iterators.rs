//! The values of one input, in the two shapes that parsers take.

use super::values::Values;
use crate::input::{Input, Text};
use crate::token::Token;
use crate::tokens::Tokens;
use std::ops::{Deref, DerefMut, Range};
use std::{fmt, iter::FusedIterator};

/// An iterator over values with their spans, from [`Values::spanned`].
///
/// It dereferences to [`Tokens`] for modes, checkpoints and [`error`](Tokens::error).
///
/// ```
/// use lexlift::{Lexer, Rule, Token};
///
/// let rest = Rule::regex("REST", ".+").modes(["raw"]);
/// let lexer = Lexer::builder().regex("LETTER", "[a-z]").rule(rest).build()?;
/// let values = lexer.values::<fn(Token<'_>) -> &str>(|token| token.text());
/// let mut spanned = values.spanned("abc");
/// assert_eq!((spanned.next(), spanned.peek()), (Some(("a", 0..1)), Some(("b", 1..2))));
/// spanned.set_mode(lexer.mode("raw").unwrap());
/// assert_eq!(spanned.next(), Some(("bc", 1..3)));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[must_use]
pub struct Spanned<'v, 'i, F, T: ?Sized = str> {
    values: &'v Values<F>,
    tokens: Tokens<'v, 'i, T>,
}

/// An iterator over values between their start and end, or errors, from [`Values::triples`].
///
/// It goes on after an error. It dereferences to [`Tokens`] for modes, checkpoints and
/// [`error`](Tokens::error).
#[must_use]
pub struct Triples<'v, 'i, F, T: ?Sized = str> {
    values: &'v Values<F>,
    tokens: Tokens<'v, 'i, T>,
}

impl<F> Values<F> {
    /// Returns `(value, span)` for each token of `input`, as chumsky takes them. The value is whatever
    /// the conversions return.
    #[inline]
    pub fn spanned<'i, I: Input + ?Sized, V>(&self, input: &'i I) -> Spanned<'_, 'i, F, I::Text>
    where
        F: Fn(Token<'i, I::Text>) -> V,
    {
        Spanned { values: self, tokens: self.lexer().tokens(input) }
    }

    /// Returns `Ok((start, value, end))` or the conversion's error for each token of `input`, as
    /// LALRPOP takes them.
    #[inline]
    pub fn triples<'i, I: Input + ?Sized, V, E>(&self, input: &'i I) -> Triples<'_, 'i, F, I::Text>
    where
        F: Fn(Token<'i, I::Text>) -> Result<V, E>,
    {
        Triples { values: self, tokens: self.lexer().tokens(input) }
    }
}

impl<'i, F: Fn(Token<'i, T>) -> V, T: Text + ?Sized, V> Spanned<'_, 'i, F, T> {
    #[inline(always)]
    fn item(&self, token: Token<'i, T>) -> (V, Range<usize>) {
        (self.values.convert(token), token.span())
    }
}

impl<'i, F: Fn(Token<'i, T>) -> Result<V, E>, T: Text + ?Sized, V, E> Triples<'_, 'i, F, T> {
    #[inline(always)]
    fn item(&self, token: Token<'i, T>) -> Result<(usize, V, usize), E> {
        self.values.convert(token).map(|value| (token.start, value, token.end))
    }
}

/// Implements all that the two iterators have in common. Each method of [`Tokens`] that returns a
/// token is shadowed here, so that none is reached by dereferencing.
macro_rules! value_iterator {
    ($name:ident<$($parameter:ident),+>: $converted:ty => $item:ty) => {
        impl<'i, F, T: Text + ?Sized, $($parameter),+> $name<'_, 'i, F, T>
        where
            F: Fn(Token<'i, T>) -> $converted,
        {
            /// Returns the next item without taking it. Each call runs the conversion anew.
            #[inline]
            pub fn peek(&mut self) -> Option<$item> {
                self.tokens.peek().map(|token| self.item(token))
            }

            /// Returns the item that `n` others come before, without taking any, as
            /// [`Tokens::peek_nth`]. Each call runs the conversion anew, on that token alone.
            #[inline(always)]
            pub fn peek_nth(&mut self, n: usize) -> Option<$item> {
                self.tokens.peek_nth(n).map(|token| self.item(token))
            }
        }

        impl<'i, F, T: Text + ?Sized, $($parameter),+> Iterator for $name<'_, 'i, F, T>
        where
            F: Fn(Token<'i, T>) -> $converted,
        {
            type Item = $item;

            #[inline(always)]
            fn next(&mut self) -> Option<$item> {
                let token = self.tokens.next()?;
                Some(self.item(token))
            }
        }

        impl<F, T: ?Sized> FusedIterator for $name<'_, '_, F, T> where Self: Iterator {}

        impl<'v, 'i, F, T: ?Sized> Deref for $name<'v, 'i, F, T> {
            type Target = Tokens<'v, 'i, T>;

            fn deref(&self) -> &Tokens<'v, 'i, T> {
                &self.tokens
            }
        }

        impl<'v, 'i, F, T: ?Sized> DerefMut for $name<'v, 'i, F, T> {
            fn deref_mut(&mut self) -> &mut Tokens<'v, 'i, T> {
                &mut self.tokens
            }
        }

        impl<F, T: Text + ?Sized> Clone for $name<'_, '_, F, T> {
            fn clone(&self) -> Self {
                $name { values: self.values, tokens: self.tokens.clone() }
            }
        }

        impl<F, T: Text + ?Sized> fmt::Debug for $name<'_, '_, F, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.tokens.fmt(f)
            }
        }
    };
}

value_iterator!(Spanned<V>: V => (V, Range<usize>));
value_iterator!(Triples<V, E>: Result<V, E> => Result<(usize, V, usize), E>);
