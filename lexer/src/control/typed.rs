//! Tokens whose kind is the caller's own type.

use crate::input::{Input, Text};
use crate::lexer::Lexer;
use crate::token::Token;
use crate::tokens::Tokens;
use lexlift_grammar::ids::Kind;
use std::ops::{Deref, DerefMut};
use std::{fmt, iter::FusedIterator, sync::Arc};

/// A [`Lexer`] whose tokens have kinds of the caller's type `K`, so that `match` works on them.
///
/// ```
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Tok {
///     Word,
///     Comma,
///     Error,
/// }
///
/// let lexer = lexlift::Lexer::builder()
///     .typed(Tok::Error)
///     .regex(Tok::Word, r"\w+")
///     .literal(Tok::Comma, ",")
///     .skip("space", " +")
///     .build()?;
/// let shout = lexer.tokens("a, b?").map(|token| match token.kind() {
///     Tok::Word => token.text().to_uppercase(),
///     Tok::Comma | Tok::Error => "!".to_owned(),
/// });
/// assert_eq!(shout.collect::<String>(), "A!B!");
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TypedLexer<K> {
    pub(super) lexer: Lexer,
    /// The caller's kind for each [`Kind`], by index.
    pub(super) kinds: Arc<[K]>,
    pub(super) error: K,
    /// The first skipped rule that got no kind. In `kinds` such a rule has `error`.
    pub(super) skipped_without_kind: Option<usize>,
    /// The same for rules with `more`.
    pub(super) more_without_kind: Option<usize>,
}

impl<K: Copy> TypedLexer<K> {
    /// Returns the tokens of a `str` or a `[u8]`.
    #[inline]
    pub fn tokens<'i, I: Input + ?Sized>(&self, input: &'i I) -> TypedTokens<'_, 'i, K, I::Text> {
        TypedTokens { tokens: self.lexer.tokens(input), kinds: &self.kinds }
    }

    /// Returns the caller's kind for a [`Kind`] from a stream, a batch or an action.
    ///
    /// A skipped rule that was given none has the kind of unmatched text. [`scan`](Self::scan) refuses
    /// to yield its tokens.
    #[inline]
    pub fn kind(&self, kind: Kind) -> K {
        self.kinds.get(kind.index()).copied().unwrap_or(self.error)
    }

    /// Returns the underlying lexer, for modes, streams and actions.
    pub fn lexer(&self) -> &Lexer {
        &self.lexer
    }
}

/// The tokens of a [`TypedLexer`]. It dereferences to [`Tokens`] for modes and checkpoints.
#[must_use]
pub struct TypedTokens<'l, 'i, K, T: ?Sized = str> {
    pub(super) tokens: Tokens<'l, 'i, T>,
    pub(super) kinds: &'l [K],
}

impl<'i, K: Copy, T: Text + ?Sized> TypedTokens<'_, 'i, K, T> {
    /// Returns the next token without consuming it. Changing the mode afterwards scans it again.
    #[inline]
    pub fn peek(&mut self) -> Option<TypedToken<'i, K, T>> {
        self.tokens.peek().map(|token| self.typed(token))
    }

    /// Returns the token that `n` others come before, without consuming any, as [`Tokens::peek_nth`].
    #[inline(always)]
    pub fn peek_nth(&mut self, n: usize) -> Option<TypedToken<'i, K, T>> {
        self.tokens.peek_nth(n).map(|token| self.typed(token))
    }

    #[inline]
    fn typed(&self, token: Token<'i, T>) -> TypedToken<'i, K, T> {
        TypedToken { kind: self.kinds[token.kind().index()], token }
    }
}

impl<'i, K: Copy, T: Text + ?Sized> Iterator for TypedTokens<'_, 'i, K, T> {
    type Item = TypedToken<'i, K, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<TypedToken<'i, K, T>> {
        self.tokens.next().map(|token| self.typed(token))
    }
}

impl<K: Copy, T: Text + ?Sized> FusedIterator for TypedTokens<'_, '_, K, T> {}

impl<'l, 'i, K, T: ?Sized> Deref for TypedTokens<'l, 'i, K, T> {
    type Target = Tokens<'l, 'i, T>;

    fn deref(&self) -> &Tokens<'l, 'i, T> {
        &self.tokens
    }
}

impl<'l, 'i, K, T: ?Sized> DerefMut for TypedTokens<'l, 'i, K, T> {
    fn deref_mut(&mut self) -> &mut Tokens<'l, 'i, T> {
        &mut self.tokens
    }
}

impl<K, T: Text + ?Sized> Clone for TypedTokens<'_, '_, K, T> {
    fn clone(&self) -> Self {
        TypedTokens { tokens: self.tokens.clone(), kinds: self.kinds }
    }
}

impl<K, T: Text + ?Sized> fmt::Debug for TypedTokens<'_, '_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens.fmt(f)
    }
}

/// A token of a [`TypedLexer`]. It dereferences to [`Token`] for its span and text.
pub struct TypedToken<'i, K, T: ?Sized = str> {
    kind: K,
    token: Token<'i, T>,
}

impl<K: Copy, T: ?Sized> TypedToken<'_, K, T> {
    /// Returns the kind.
    #[inline]
    pub fn kind(&self) -> K {
        self.kind
    }
}

impl<'i, K, T: ?Sized> Deref for TypedToken<'i, K, T> {
    type Target = Token<'i, T>;

    #[inline]
    fn deref(&self) -> &Token<'i, T> {
        &self.token
    }
}

impl<K: Copy, T: ?Sized> Clone for TypedToken<'_, K, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Copy, T: ?Sized> Copy for TypedToken<'_, K, T> {}

impl<K: PartialEq, T: Text + ?Sized> PartialEq for TypedToken<'_, K, T> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.token == other.token
    }
}

impl<K: Eq, T: Text + ?Sized> Eq for TypedToken<'_, K, T> {}

/// A token equals its kind, which is how parser libraries ask for one.
impl<K: PartialEq, T: ?Sized> PartialEq<K> for TypedToken<'_, K, T> {
    fn eq(&self, kind: &K) -> bool {
        self.kind == *kind
    }
}

impl<K: fmt::Debug, T: Text + ?Sized> fmt::Debug for TypedToken<'_, K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TypedToken")
            .field("kind", &self.kind)
            .field("span", &self.span())
            .field("text", &String::from_utf8_lossy(self.text().bytes()))
            .finish()
    }
}
