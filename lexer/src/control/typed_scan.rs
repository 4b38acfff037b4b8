//! The options of one scan with the caller's own kinds.

use super::typed::{TypedLexer, TypedTokens};
use crate::document::Document;
use crate::input::Input;
use crate::lexer::Scan;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::ids::Mode;

/// The options of a scan, from [`TypedLexer::scan`]. They are those of [`Scan`].
///
/// A rule that is skipped or has `more` can be built without a kind. An option that would make
/// tokens of such a rule returns an error that names it.
///
/// ```
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Tok {
///     Word,
///     Space,
///     Error,
/// }
///
/// let rules = lexlift::Lexer::builder().typed(Tok::Error).regex(Tok::Word, r"\w+");
/// let lexer = rules.skip_as(Tok::Space, " +").build()?;
/// let all: Vec<_> = lexer.scan().skipped(true)?.tokens("a b").map(|token| token.kind()).collect();
/// assert_eq!(all, [Tok::Word, Tok::Space, Tok::Word]);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TypedScan<'l, K> {
    typed: &'l TypedLexer<K>,
    scan: Scan<'l>,
}

impl<K: Copy> TypedLexer<K> {
    /// Begins a scan with options.
    #[inline]
    pub fn scan(&self) -> TypedScan<'_, K> {
        TypedScan { typed: self, scan: self.lexer.scan() }
    }
}

impl<'l, K: Copy> TypedScan<'l, K> {
    /// Begins in `mode`.
    pub fn mode(self, mode: Mode) -> Self {
        TypedScan { scan: self.scan.mode(mode), ..self }
    }

    /// Whether skipped tokens are given too, so that the spans tile the input. Off by default.
    ///
    /// Turning it on fails if a skipped rule has no kind. Give it one with
    /// [`skip_as`](crate::TypedBuilder::skip_as), [`name`](crate::TypedBuilder::name) or
    /// [`otherwise`](crate::TypedBuilder::otherwise).
    pub fn skipped(self, skipped: bool) -> Result<Self, Error> {
        if let Some(rule) = self.typed.skipped_without_kind.filter(|_| skipped) {
            return Err(self.lacks_kind(rule, "`skip_as`, `name` or `otherwise`"));
        }
        Ok(TypedScan { scan: self.scan.skipped(skipped), ..self })
    }

    /// Whether the rules' `begin`, `push` and `pop` take effect. On by default.
    pub fn mode_changes(self, mode_changes: bool) -> Self {
        TypedScan { scan: self.scan.mode_changes(mode_changes), ..self }
    }

    /// Whether the rules' `more` takes effect. On by default; without, each match is a token.
    ///
    /// Turning it off fails if a rule with `more` has no kind.
    pub fn more(self, more: bool) -> Result<Self, Error> {
        if let Some(rule) = self.typed.more_without_kind.filter(|_| !more) {
            return Err(self.lacks_kind(rule, "`name` or `otherwise`"));
        }
        Ok(TypedScan { scan: self.scan.more(more), ..self })
    }

    /// Returns the tokens of a `str` or a `[u8]`.
    #[inline]
    pub fn tokens<'i, I: Input + ?Sized>(&self, input: &'i I) -> TypedTokens<'l, 'i, K, I::Text> {
        TypedTokens { tokens: self.scan.tokens(input), kinds: &self.typed.kinds }
    }

    /// Scans a text that will be edited, and keeps it with its tokens. [`TypedLexer::kind`] translates
    /// their kinds.
    pub fn document(&self, text: impl Into<String>) -> Document {
        self.scan.document(text)
    }

    fn lacks_kind(&self, rule: usize, remedies: &str) -> Error {
        let message = format!("this scan needs it to have a kind; give it one with {remedies}");
        self.typed.lexer.spec().in_rule(rule, error::new(message))
    }
}
