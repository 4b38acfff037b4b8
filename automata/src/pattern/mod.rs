//! Patterns: the syntax of the `regex` crate, with named definitions.

mod cost;
pub(crate) mod definitions;
mod literal;
pub(crate) mod parser;
pub(crate) mod unexpanded;
pub(crate) mod walk;

use crate::{Budget, Error};
use definitions::Expansion;
use regex_syntax::ast::{Ast, Flag};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use std::{borrow::Cow, collections::BTreeMap, ops::Range, sync::Arc};
use unexpanded::Unexpanded;
use walk::Flags;

/// How the text of a pattern is read.
///
/// ```
/// use lexlift_automata::{Budget, Language, Pattern, Syntax};
///
/// let budget = &mut Budget::default();
/// let syntax = Syntax::new().ignore_case(true).define("hex", "[0-9a-f]");
/// let number = Language::new(&Pattern::parse("0x{hex}+", &syntax, budget)?, budget)?;
/// assert!(number.contains(b"0XFF"));
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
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

    /// The names that `pattern` itself refers to as `{name}`, in order. None if it does not parse.
    #[doc(hidden)]
    pub fn references(pattern: &str) -> Vec<&str> {
        let parse = || Unexpanded::parse(pattern, &mut Budget::default()).ok();
        let parsed = Unexpanded::has_candidates(pattern).then(parse).flatten();
        let confirmed = parsed.iter().flat_map(Unexpanded::confirmed);
        confirmed.filter(|each| each.is_braced).map(|each| each.name(pattern)).collect()
    }

    pub(crate) fn definitions(&self) -> &BTreeMap<String, String> {
        &self.definitions
    }

    /// The flags that hold at the start of a pattern.
    pub(crate) fn flags(&self) -> Flags {
        let flags = Flags::default().with(Flag::MultiLine, true).with(Flag::Unicode, self.unicode);
        flags.with(Flag::CaseInsensitive, self.ignore_case)
    }

    /// The syntax tree of a pattern with its definitions written out.
    pub(crate) fn expand<'a>(
        &'a self,
        text: &'a str,
        budget: &mut Budget,
    ) -> Result<(Expansion<'a>, Ast), Error> {
        let expansion = Expansion::new(text, &self.definitions, budget)?;
        parser::check_room(expansion.text(), budget)?;
        match parser::parse(expansion.text(), budget) {
            Ok(ast) => Ok((expansion, ast)),
            Err((error, span)) => Err(place(error, span, &expansion)),
        }
    }

    /// Gives `ast` its meaning. An error of that has its span in `text`, which `ast` was parsed from.
    pub(crate) fn translate(
        &self,
        text: &str,
        ast: &Ast,
        budget: &mut Budget,
    ) -> Result<Hir, Error> {
        cost::pay_for(ast, self, budget)?;
        hir::translate::TranslatorBuilder::new()
            .utf8(false)
            .multi_line(true)
            .unicode(self.unicode)
            .case_insensitive(self.ignore_case)
            .build()
            .translate(text, ast)
            .map_err(|error| untranslatable(&error, text))
    }
}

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
        let hir = syntax.translate(expansion.text(), &ast, budget).map_err(|error| match error
            .span()
        {
            Some(span) => place(error, span, &expansion),
            None => error,
        })?;
        // Translation drops a repeat such as `{1}?`, so laziness is read from the syntax.
        let mut is_lazy = false;
        walk::nodes(&ast, syntax.flags(), |node, flags| is_lazy |= flags.make_lazy(node));
        Ok(Pattern { hir: Arc::new(hir), is_lazy })
    }

    /// A pattern for exactly `text`, but for the case of its letters if `syntax` ignores that.
    pub fn literal(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Pattern, Error> {
        Ok(Pattern { hir: Arc::new(literal::hir(text, syntax, budget)?), is_lazy: false })
    }

    /// Whether it can match the empty string, given that its assertions hold.
    pub fn is_nullable(&self) -> bool {
        is_nullable(self.hir())
    }

    pub(crate) fn from_hir(hir: Hir) -> Pattern {
        Pattern { is_lazy: has_lazy_repeat(&hir), hir: Arc::new(hir) }
    }

    pub(crate) fn hir(&self) -> &Hir {
        &self.hir
    }

    /// The length in bytes of every match, if all have the same.
    pub(crate) fn fixed_length(&self) -> Option<usize> {
        let properties = self.hir.properties();
        properties.minimum_len().filter(|&length| properties.maximum_len() == Some(length))
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.is_lazy
    }

    /// The same, with lazy quantifiers standing for all the strings that they could match.
    pub(crate) fn ignoring_laziness(&self) -> Pattern {
        Pattern { is_lazy: false, ..self.clone() }
    }

    /// The pattern as the one class that `not_followed_by` needs.
    pub(crate) fn as_class(&self) -> Result<Cow<'_, Class>, Error> {
        let mut hir = self.hir();
        while let HirKind::Capture(group) = hir.kind() {
            hir = &group.sub;
        }
        let class = match hir.kind() {
            HirKind::Class(class) => Some(Cow::Borrowed(class)),
            HirKind::Literal(hir::Literal(bytes)) => class_of_one(bytes).map(Cow::Owned),
            _ => None,
        };
        class.ok_or_else(|| {
            Error::new("`not_followed_by` takes one character or one character class")
        })
    }
}

fn class_of_one(bytes: &[u8]) -> Option<Class> {
    if let [byte] = *bytes {
        return Some(byte_class(&[(byte, byte)]));
    }
    let only: char = str::from_utf8(bytes).ok()?.parse().ok()?;
    Some(Class::Unicode(hir::ClassUnicode::new([hir::ClassUnicodeRange::new(only, only)])))
}

fn has_lazy_repeat(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(has_lazy_repeat)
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

fn untranslatable(error: &hir::Error, text: &str) -> Error {
    let span = parser::offsets(error.span());
    let needs_unicode = "this needs Unicode, but the pattern is on bytes; put it in `(?u:...)`";
    let message = match (error.kind(), text[span.clone()].parse()) {
        // TOML makes this character of `\xHH` in double quotes.
        (hir::ErrorKind::UnicodeNotAllowed, Ok(c @ '\u{80}'..='\u{FF}')) => format!(
            "this is a character of two bytes, in a class of single bytes; for the byte write \
             `\\x{:02X}`, with its backslash doubled in double quotes, and for the character put the \
             class in `(?u:...)`",
            u32::from(c)
        ),
        (hir::ErrorKind::UnicodeNotAllowed, _) => needs_unicode.to_owned(),
        (kind, _) => kind.to_string(),
    };
    Error::new(message).at(None, span)
}

/// Points `error` at the pattern or definition that `span` of the expanded text came from.
fn place(error: Error, span: Range<usize>, expansion: &Expansion<'_>) -> Error {
    let (definition, span) = expansion.origin(span);
    error.at(definition, span)
}
