//! Pairs rules with the caller's own kinds.

use super::lookup::kind_named;
use super::typed::TypedLexer;
use crate::builder::Builder;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::spec::{Rule, RuleFields};
use std::fmt::Debug;

/// The rules of a [`TypedLexer`], from [`Builder::typed`].
///
/// Rules from a file get their kinds by name:
///
/// ```
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Tok {
///     Number,
///     Other,
///     Error,
/// }
///
/// let loaded = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").literal("PLUS", "+");
/// let lexer = loaded.typed(Tok::Error).name(Tok::Number, "NUMBER").otherwise(Tok::Other).build()?;
/// let kinds: Vec<_> = lexer.tokens("1+?").map(|token| token.kind()).collect();
/// assert_eq!(kinds, [Tok::Number, Tok::Other, Tok::Error]);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TypedBuilder<K> {
    builder: Builder,
    names: Vec<(K, String)>,
    error: K,
    otherwise: Option<K>,
}

impl Builder {
    /// Switches to the caller's own type `K` for the kinds of tokens. Unmatched text gets the kind
    /// `error`. Set options and definitions before this call.
    pub fn typed<K: Copy + Debug + PartialEq>(self, error: K) -> TypedBuilder<K> {
        TypedBuilder { builder: self, names: Vec::new(), error, otherwise: None }
    }
}

impl<K: Copy + Debug + PartialEq> TypedBuilder<K> {
    /// Adds a rule for a regular expression, named as `Debug` prints `kind`.
    pub fn regex(self, kind: K, pattern: impl Into<String>) -> Self {
        self.rule(kind, Rule::regex(format!("{kind:?}"), pattern))
    }

    /// Adds a rule for exactly `text`, named as `Debug` prints `kind`.
    pub fn literal(self, kind: K, text: impl Into<String>) -> Self {
        self.rule(kind, Rule::literal(format!("{kind:?}"), text))
    }

    /// Adds a rule whose matches are skipped. It needs a name but no kind, unless a scan is to yield
    /// [skipped tokens](crate::TypedScan::skipped).
    pub fn skip(self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.rule(None, Rule::regex(name, pattern).skip())
    }

    /// Adds a rule whose matches are skipped, named as `Debug` prints `kind`. They have that kind in a
    /// scan that yields [skipped tokens](crate::TypedScan::skipped).
    pub fn skip_as(self, kind: K, pattern: impl Into<String>) -> Self {
        self.rule(kind, Rule::regex(format!("{kind:?}"), pattern).skip())
    }

    /// Adds a rule with options. One that is skipped or has `more` may take `None` as its kind.
    pub fn rule(mut self, kind: impl Into<Option<K>>, rule: Rule) -> Self {
        self.names.extend(kind.into().map(|kind| (kind, rule.name().to_owned())));
        TypedBuilder { builder: self.builder.rule(rule), ..self }
    }

    /// Gives `kind` to the rules with this name.
    pub fn name(mut self, kind: K, name: impl Into<String>) -> Self {
        self.names.push((kind, name.into()));
        self
    }

    /// Gives `kind` to all rules that get no other. Without it, such a rule is an error unless it
    /// never yields a token.
    pub fn otherwise(self, kind: K) -> Self {
        TypedBuilder { otherwise: Some(kind), ..self }
    }

    /// Builds the lexer.
    pub fn build(self) -> Result<TypedLexer<K>, Error> {
        let lexer = self.builder.build()?;
        let mut kinds: Vec<Option<K>> = vec![None; lexer.kinds().len()];
        kinds[lexer.kinds().len() - 1] = Some(self.error);
        for (kind, name) in &self.names {
            let earlier = kinds[kind_named(&lexer, name)?.index()].replace(*kind);
            if let Some(earlier) = earlier.filter(|earlier| earlier != kind) {
                let message = format!("one name has two kinds, `{earlier:?}` and `{kind:?}`");
                let first = lexer.rules().iter().position(|rule| rule.name() == name);
                return Err(error::in_rule(message, first, name));
            }
        }
        let first_without_kind = |is_chosen: fn(&RuleFields) -> bool| {
            lexer.spec().rule_fields().position(|rule| {
                let kind = lexer.kind(rule.name()).and_then(|kind| kinds[kind.index()]);
                is_chosen(rule) && kind.or(self.otherwise).is_none()
            })
        };
        if let Some(index) = first_without_kind(|rule| !rule.skip && !rule.more) {
            let error = error::new("it has no kind; give it one with `name` or `otherwise`");
            return Err(lexer.spec().in_rule(index, error));
        }
        let complete = kinds.iter().map(|kind| kind.or(self.otherwise).unwrap_or(self.error));
        Ok(TypedLexer {
            kinds: complete.collect(),
            error: self.error,
            skipped_without_kind: first_without_kind(|rule| rule.skip && !rule.more),
            more_without_kind: first_without_kind(|rule| rule.more),
            lexer,
        })
    }
}
