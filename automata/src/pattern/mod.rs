//! Patterns: the syntax of the `regex` crate, with named definitions.
//!
//! [`Pattern::parse`] expands the `{name}` references ([`definitions`]), parses the result
//! ([`parser`]), charges for translating it ([`cost`]), and translates it to regex-syntax's `Hir`.

mod cost;
mod definitions;
mod literal;
pub(crate) mod parser;
mod syntax;
pub(crate) mod unexpanded;
pub(crate) mod walk;

use crate::{Budget, Error};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use std::{borrow::Cow, sync::Arc};
use syntax::locate_error;

pub use syntax::Syntax;

/// A parsed pattern. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Pattern {
    hir: Arc<Hir>,
    is_lazy: bool,
}

impl Pattern {
    /// Parses a regular expression. `^` and `$` always refer to lines.
    pub fn parse(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        if !text.contains(regex_syntax::is_meta_character) {
            return Pattern::literal(text, syntax, budget);
        }
        let (expansion, ast) = syntax.expand(text, budget)?;
        let translated = syntax.translate(expansion.text(), &ast, budget);
        let hir = translated.map_err(|error| match error.span() {
            Some(span) => locate_error(error, span, &expansion),
            None => error,
        })?;
        // Translation drops a repeat such as `{1}?`, so look for lazy repeats in the AST.
        let mut is_lazy = false;
        walk::nodes(&ast, syntax.flags(), |node, flags| is_lazy |= flags.is_lazy_repeat(node));
        Ok(Pattern { hir: Arc::new(hir), is_lazy })
    }

    /// Returns a pattern that matches exactly `text`, in any case if `syntax` ignores case.
    pub fn literal(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        Ok(Pattern { hir: Arc::new(literal::hir(text, syntax, budget)?), is_lazy: false })
    }

    /// Returns whether the pattern can match the empty string, assuming that its assertions hold.
    pub fn is_nullable(&self) -> bool {
        is_nullable(self.hir())
    }

    /// Wraps `hir`, which must have no lazy repeat.
    pub(crate) fn from_greedy_hir(hir: Hir) -> Pattern {
        Pattern { hir: Arc::new(hir), is_lazy: false }
    }

    pub(crate) fn hir(&self) -> &Hir {
        &self.hir
    }

    /// Returns the length in bytes of every match, if all have the same length.
    pub(crate) fn fixed_length(&self) -> Option<usize> {
        let properties = self.hir.properties();
        properties.minimum_len().filter(|&length| properties.maximum_len() == Some(length))
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.is_lazy
    }

    /// Returns the pattern with each lazy quantifier matching all the strings that a greedy one
    /// would.
    pub(crate) fn ignoring_laziness(&self) -> Pattern {
        Pattern { is_lazy: false, ..self.clone() }
    }

    /// Returns the pattern as a single class, as `not_followed_by` requires, or fails.
    pub(crate) fn as_class(&self) -> Result<Cow<'_, Class>, Error> {
        let mut hir = self.hir();
        while let HirKind::Capture(group) = hir.kind() {
            hir = &group.sub;
        }
        let class = match hir.kind() {
            HirKind::Class(class) => Some(Cow::Borrowed(class)),
            HirKind::Literal(hir::Literal(bytes)) => singleton_class(bytes).map(Cow::Owned),
            _ => None,
        };
        class.ok_or_else(|| {
            Error::new("`not_followed_by` takes one character or one character class")
        })
    }
}

/// Returns the class of `bytes`, if they are one byte or one character.
fn singleton_class(bytes: &[u8]) -> Option<Class> {
    if let [byte] = *bytes {
        return Some(byte_class(&[(byte, byte)]));
    }
    let only: char = str::from_utf8(bytes).ok()?.parse().ok()?;
    Some(Class::Unicode(hir::ClassUnicode::new([hir::ClassUnicodeRange::new(only, only)])))
}

pub(crate) fn byte_class(ranges: &[(u8, u8)]) -> Class {
    let ranges = ranges.iter().map(|&(low, high)| hir::ClassBytesRange::new(low, high));
    Class::Bytes(hir::ClassBytes::new(ranges))
}

pub(crate) fn is_nullable(hir: &Hir) -> bool {
    // regex-syntax gives no minimum length once any part is an empty class.
    match (hir.properties().minimum_len(), hir.kind()) {
        (Some(length), _) => length == 0,
        (None, HirKind::Repetition(repeat)) => repeat.min == 0 || is_nullable(&repeat.sub),
        (None, HirKind::Capture(group)) => is_nullable(&group.sub),
        (None, HirKind::Concat(parts)) => parts.iter().all(is_nullable),
        (None, HirKind::Alternation(branches)) => branches.iter().any(is_nullable),
        (None, _) => false,
    }
}
