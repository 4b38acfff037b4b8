//! Patterns: the syntax of the `regex` crate, with named definitions.
//!
//! [`Pattern::parse`] expands the `{name}` references ([`definitions`]), parses the result
//! ([`parser`]), charges for translating it ([`cost`]), and translates it ([`groups`]) to a [`Tree`].

mod brackets;
mod cost;
mod definitions;
mod groups;
mod literal;
pub(crate) mod parser;
pub(crate) mod possessive;
mod syntax;
pub(crate) mod tree;
pub(crate) mod unexpanded;
mod until;
pub(crate) mod walk;

use crate::{Budget, Error};
use groups::Translator;
use regex_syntax::hir::{self, Class, Hir, HirKind};
use std::{borrow::Cow, sync::Arc};
use tree::{Tree, is_nullable};

pub use syntax::Syntax;

/// A parsed pattern. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(crate) tree: Arc<Tree>,
    is_lazy: bool,
}

impl Pattern {
    /// Parses a regular expression. `^` and `$` always refer to lines.
    pub fn parse(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        if !text.contains(regex_syntax::is_meta_character) {
            let tree = Tree::plain(literal::hir(text, syntax, budget)?);
            return Ok(Pattern::from_tree(Tree { text: text.into(), ..tree }));
        }
        let (expansion, ast) = syntax.expand(text, budget)?;
        // Translation drops a repeat such as `{1}?`, so look for lazy repeats in the AST.
        let mut is_lazy = false;
        walk::nodes(&ast, syntax.flags(), |node, flags| is_lazy |= flags.is_lazy_repeat(node));
        let translator = Translator {
            expansion: &expansion,
            referable: None,
            has_possessive_repeats: syntax.possessive,
            depth: 0,
        };
        Ok(Pattern { tree: Arc::new(translator.tree(ast, syntax.flags(), text, budget)?), is_lazy })
    }

    /// Parses an `until`: literal text, assertions, and `\k<name>` for the groups of `opener`.
    pub(crate) fn parse_closer(
        text: &str,
        opener: &Pattern,
        syntax: &Syntax,
        budget: &mut Budget,
    ) -> Result<Pattern, Error> {
        let expanded = syntax.expand(text, budget);
        let (expansion, ast) = expanded.map_err(|error| until::reword(error, text, syntax))?;
        until::check_is_fixed(&ast, &expansion)?;
        let referable = Some(&*opener.tree);
        let translator = Translator {
            expansion: &expansion,
            referable,
            has_possessive_repeats: syntax.possessive,
            depth: 0,
        };
        Ok(Pattern::from_tree(translator.tree(ast, syntax.flags(), text, budget)?))
    }

    /// Returns a pattern that matches exactly `text`, in any case if `syntax` ignores case.
    pub fn literal(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        Ok(Pattern::from_greedy_hir(literal::hir(text, syntax, budget)?))
    }

    /// Returns a pattern that matches nothing.
    #[doc(hidden)]
    pub fn fail() -> Pattern {
        Pattern::from_greedy_hir(Hir::fail())
    }

    /// Returns whether the pattern can match the empty string, assuming that its assertions hold.
    pub fn is_nullable(&self) -> bool {
        is_nullable(self.hir())
    }

    /// Wraps `hir`, which must have no lazy repeat.
    pub(crate) fn from_greedy_hir(hir: Hir) -> Pattern {
        Pattern::from_tree(Tree::plain(hir))
    }

    /// Wraps `tree`, whose repeats all count as greedy.
    pub(crate) fn from_tree(tree: impl Into<Arc<Tree>>) -> Pattern {
        Pattern { tree: tree.into(), is_lazy: false }
    }

    pub(crate) fn hir(&self) -> &Hir {
        &self.tree.hir
    }

    /// Returns the length in bytes of every match, if all have the same length.
    pub(crate) fn fixed_length(&self) -> Option<usize> {
        let properties = self.hir().properties();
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

    /// Returns this pattern with `(?=context)` after it.
    pub(crate) fn before(self, context: &Pattern) -> Pattern {
        Pattern { tree: Arc::new(self.tree.before(context.tree.clone())), ..self }
    }

    /// Returns a pattern that matches the empty string wherever this one can, and nothing else.
    pub(crate) fn empty_matches(&self) -> Pattern {
        let tree = self.tree.with_hir(tree::empty_matches(self.hir()));
        Pattern::from_tree(Tree { names: Box::default(), ..tree })
    }
}

/// Returns the class of `hir`, if it is one character or one class.
pub(crate) fn as_class(mut hir: &Hir) -> Option<Cow<'_, Class>> {
    while let HirKind::Capture(group) = hir.kind() {
        hir = &group.sub;
    }
    match hir.kind() {
        HirKind::Class(class) => Some(Cow::Borrowed(class)),
        HirKind::Literal(hir::Literal(bytes)) => singleton_class(bytes).map(Cow::Owned),
        _ => None,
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
