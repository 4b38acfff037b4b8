//! Functions that turn tokens into the caller's values, by kind.

use super::lookup::kind_named;
use crate::input::Text;
use crate::lexer::Lexer;
use crate::token::Token;
use lexlift_grammar::error::Error;
use std::fmt;

/// A lexer with a *conversion* for each kind: a function from a token to a value of the caller's,
/// which may borrow the input.
///
/// `F` is the type of the conversions. Name it, as `Convert` below: its signature is what lets one
/// `Values` serve inputs of any lifetime. No value borrows the `Values`.
///
/// ```
/// use lexlift::{Lexer, Token};
///
/// #[derive(Debug, PartialEq)]
/// enum Tok<'i> {
///     Name(&'i str),
///     Number(u8),
///     Plus,
/// }
/// type Convert = fn(Token<'_>) -> Result<Tok<'_>, String>;
///
/// let rules = Lexer::builder().regex("NAME", "[a-z]+").regex("NUMBER", "[0-9]+").literal("PLUS", "+");
/// let values = rules
///     .build()?
///     .values::<Convert>(|token| Err(format!("unexpected {}", token.text())))
///     .on("NAME", |token| Ok(Tok::Name(token.text())))?
///     .on("NUMBER", |token| token.text().parse().map(Tok::Number).map_err(|it| it.to_string()))?
///     .on("PLUS", |_| Ok(Tok::Plus))?;
/// let triples: Result<Vec<_>, _> = values.triples("ab+7").collect();
/// assert_eq!(triples, Ok(vec![(0, Tok::Name("ab"), 2), (2, Tok::Plus, 3), (3, Tok::Number(7), 4)]));
/// assert_eq!(values.spanned("?").next(), Some((Err("unexpected ?".into()), 0..1)));
/// # Ok::<(), lexlift::Error>(())
/// ```
///
/// For `[u8]` input a conversion takes a `Token<'_, [u8]>`. Closures that capture need a box:
///
/// ```
/// use lexlift::{Lexer, Token};
///
/// type Convert = Box<dyn Fn(Token<'_, [u8]>) -> Option<&[u8]> + Send + Sync>;
///
/// let lexer = Lexer::builder().regex("TAG", "<(?<name>[a-z]+)>").build()?;
/// let clone = lexer.clone();
/// let values = lexer
///     .values::<Convert>(Box::new(|_| None))
///     .on("TAG", Box::new(move |token| clone.captures(&token).get("name")))?;
/// assert_eq!(values.spanned(b"<em>").next(), Some((Some(&b"em"[..]), 0..4)));
/// # Ok::<(), lexlift::Error>(())
/// ```
///
/// A conversion cannot drop a token or steer the scan. [`Actions`](crate::Actions) can.
#[derive(Clone)]
#[must_use]
pub struct Values<F> {
    lexer: Lexer,
    default: F,
    by_kind: Box<[Option<F>]>,
}

impl Lexer {
    /// Returns a set of conversions of the type `F`, which the call must name: see [`Values`].
    /// `default` converts each token that gets no conversion of its own, unmatched text included.
    pub fn values<F>(&self, default: F) -> Values<F> {
        Values { lexer: self.clone(), default, by_kind: self.kinds().map(|_| None).collect() }
    }
}

impl<F> Values<F> {
    /// Sets the conversion for the rules with this name, or with `"error"` for unmatched text. It
    /// replaces an earlier one. Skipped rules stay skipped.
    pub fn on(mut self, name: &str, conversion: F) -> Result<Self, Error> {
        self.by_kind[kind_named(&self.lexer, name)?.index()] = Some(conversion);
        Ok(self)
    }

    /// Returns the value of one token of this lexer, such as one from [`Lexer::scan`].
    #[inline(always)]
    pub fn convert<'i, T: Text + ?Sized, V>(&self, token: Token<'i, T>) -> V
    where
        F: Fn(Token<'i, T>) -> V,
    {
        let own = self.by_kind.get(token.kind().index()).and_then(Option::as_ref);
        own.unwrap_or(&self.default)(token)
    }

    /// Returns the underlying lexer, for modes and the options of a scan.
    pub fn lexer(&self) -> &Lexer {
        &self.lexer
    }
}

impl<F> fmt::Debug for Values<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("lexer", &self.lexer).finish_non_exhaustive()
    }
}
