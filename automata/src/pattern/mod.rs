//! Patterns: the syntax of the `regex` crate, with named definitions.

mod cost;
mod definitions;
mod references;

use crate::{Budget, Error, Limit};
use definitions::Expansion;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use std::{collections::BTreeMap, sync::Arc};

/// How the text of a pattern is read.
#[derive(Clone, Debug)]
pub struct Syntax {
    unicode: bool,
    ignore_case: bool,
    definitions: Arc<BTreeMap<String, String>>,
}

impl Default for Syntax {
    fn default() -> Self {
        Syntax { unicode: true, ignore_case: false, definitions: Arc::default() }
    }
}

impl Syntax {
    /// Unicode, case-sensitive, with no definitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether classes and case folding work on characters (the default) or on bytes.
    #[must_use]
    pub fn unicode(self, unicode: bool) -> Self {
        Syntax { unicode, ..self }
    }

    /// Whether letters match in either case.
    #[must_use]
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Syntax { ignore_case, ..self }
    }

    /// Lets `{name}` stand for `pattern`, as a group.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.definitions).insert(name.into(), pattern.into());
        self
    }

    /// The names that `pattern` itself refers to as `{name}`, in order.
    pub fn references(pattern: &str) -> Vec<&str> {
        references::find(pattern).names.into_iter().map(|span| &pattern[span]).collect()
    }
}

/// A parsed pattern. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Pattern(Arc<Hir>);

impl Pattern {
    /// Parses a regular expression. `^` and `$` always refer to lines.
    pub fn parse(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        let expansion = Expansion::new(text, &syntax.definitions, budget)?;
        let place = |error: Error, span: &ast::Span| {
            let (definition, span) = expansion.origin(span.start.offset..span.end.offset);
            error.at(definition, span)
        };
        let ast =
            parse_ast(expansion.text(), budget).map_err(|(error, span)| place(error, &span))?;
        budget.spend(cost::of_translating(&ast, syntax))?;
        let hir = hir::translate::TranslatorBuilder::new()
            .utf8(false)
            .multi_line(true)
            .unicode(syntax.unicode)
            .case_insensitive(syntax.ignore_case)
            .build()
            .translate(expansion.text(), &ast)
            .map_err(|error| place(Error::new(error.kind().to_string()), error.span()))?;
        Ok(Pattern(Arc::new(hir)))
    }

    /// A pattern for exactly `text`, but for the case of its letters if `syntax` ignores that.
    pub fn literal(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        if syntax.ignore_case {
            return Pattern::parse(&regex_syntax::escape(text), syntax, budget);
        }
        Ok(Pattern(Arc::new(Hir::literal(text.as_bytes()))))
    }

    /// Whether it can match the empty string, given that its assertions hold.
    pub fn is_nullable(&self) -> bool {
        is_nullable(self.hir())
    }

    pub(crate) fn from_hir(hir: Hir) -> Pattern {
        Pattern(Arc::new(hir))
    }

    pub(crate) fn hir(&self) -> &Hir {
        &self.0
    }

    /// The length in bytes of every match, if all have the same.
    pub(crate) fn fixed_length(&self) -> Option<usize> {
        let properties = self.0.properties();
        properties.minimum_len().filter(|&length| properties.maximum_len() == Some(length))
    }

    pub(crate) fn is_lazy(&self) -> bool {
        let mut pending = vec![self.hir()];
        while let Some(hir) = pending.pop() {
            if matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy) {
                return true;
            }
            pending.extend(hir.kind().subs());
        }
        false
    }

    /// The pattern as one class, if it is one.
    pub(crate) fn as_class(&self) -> Option<Class> {
        let mut hir = self.hir();
        while let HirKind::Capture(group) = hir.kind() {
            hir = &group.sub;
        }
        match hir.kind() {
            HirKind::Class(class) => Some(class.clone()),
            HirKind::Literal(hir::Literal(bytes)) => match **bytes {
                [byte] => Some(byte_class(&[(byte, byte)])),
                _ => {
                    let only: char = str::from_utf8(bytes).ok()?.parse().ok()?;
                    let range = hir::ClassUnicodeRange::new(only, only);
                    Some(Class::Unicode(hir::ClassUnicode::new([range])))
                }
            },
            _ => None,
        }
    }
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

fn parse_ast(text: &str, budget: &Budget) -> Result<Ast, (Error, ast::Span)> {
    let nesting = budget.get(Limit::Nesting) as u32;
    ast::parse::ParserBuilder::new().nest_limit(nesting).build().parse(text).map_err(|error| {
        let cause = match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => budget.passed(Limit::Nesting),
            kind => Error::new(kind.to_string()),
        };
        (cause, *error.span())
    })
}
