//! The options and definitions with which a pattern is parsed.

use super::definitions::Expansion;
use super::unexpanded::Unexpanded;
use super::walk::Flags;
use super::{cost, parser};
use crate::{Budget, Error};
use regex_syntax::ast::{Ast, Flag};
use regex_syntax::hir::{self, Hir};
use std::{collections::BTreeMap, ops::Range, sync::Arc};

/// The options and named definitions with which a pattern is parsed.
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
    pub(super) unicode: bool,
    pub(super) ignore_case: bool,
    pub(crate) possessive: bool,
    definitions: Arc<BTreeMap<String, String>>,
}

impl Default for Syntax {
    fn default() -> Self {
        Syntax { unicode: true, ignore_case: false, possessive: false, definitions: Arc::default() }
    }
}

impl Syntax {
    /// Returns the default syntax: Unicode, case-sensitive, with no definitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether classes and case folding work on characters (the default) or on bytes.
    #[must_use]
    pub fn unicode(self, unicode: bool) -> Self {
        Syntax { unicode, ..self }
    }

    /// Sets whether letters match in either case.
    #[must_use]
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Syntax { ignore_case, ..self }
    }

    /// Sets whether a `+` after a repeat makes it possessive, as in backtracking engines.
    #[doc(hidden)]
    #[must_use]
    pub fn possessive(self, possessive: bool) -> Self {
        Syntax { possessive, ..self }
    }

    /// Defines `{name}` to stand for `pattern`, as a group.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.definitions).insert(name.into(), pattern.into());
        self
    }

    /// Returns the names that `pattern` directly refers to as `{name}`, in order. The list is empty
    /// if `pattern` does not parse.
    #[doc(hidden)]
    pub fn references(pattern: &str) -> Vec<&str> {
        let parse = || Unexpanded::parse(pattern, &mut Budget::default()).ok();
        let parsed = Unexpanded::has_candidates(pattern).then(parse).flatten();
        let confirmed = parsed.iter().flat_map(Unexpanded::confirmed);
        confirmed
            .filter(|candidate| candidate.is_braced)
            .map(|candidate| candidate.name(pattern))
            .collect()
    }

    pub(crate) fn definitions(&self) -> &BTreeMap<String, String> {
        &self.definitions
    }

    /// Returns the flags in effect at the start of a pattern.
    pub(crate) fn flags(&self) -> Flags {
        let flags = Flags::default().with(Flag::MultiLine, true).with(Flag::Unicode, self.unicode);
        flags.with(Flag::CaseInsensitive, self.ignore_case)
    }

    /// Expands the definitions in `text`, and parses the result.
    pub(crate) fn expand<'a>(
        &'a self,
        text: &'a str,
        budget: &mut Budget,
    ) -> Result<(Expansion<'a>, Ast), Error> {
        let expansion = Expansion::new(text, &self.definitions, budget)?;
        parser::check_bracket_memory(expansion.text(), budget)?;
        match parser::parse(expansion.text(), budget) {
            Ok(ast) => Ok((expansion, ast)),
            Err((error, span)) => Err(locate_error(error, span, &expansion)),
        }
    }
}

/// Translates `ast`, a part of `text` at whose start `flags` are in effect.
pub(super) fn translate(
    text: &str,
    ast: &Ast,
    flags: Flags,
    budget: &mut Budget,
) -> Result<Hir, Error> {
    cost::charge(ast, flags.has(Flag::Unicode), flags.has(Flag::CaseInsensitive), budget)?;
    hir::translate::TranslatorBuilder::new()
        .utf8(false)
        .multi_line(flags.has(Flag::MultiLine))
        .dot_matches_new_line(flags.has(Flag::DotMatchesNewLine))
        .swap_greed(flags.has(Flag::SwapGreed))
        .crlf(flags.has(Flag::CRLF))
        .unicode(flags.has(Flag::Unicode))
        .case_insensitive(flags.has(Flag::CaseInsensitive))
        .build()
        .translate(text, ast)
        .map_err(|error| translation_error(&error, text))
}

fn translation_error(error: &hir::Error, text: &str) -> Error {
    let span = parser::offsets(error.span());
    let needs_unicode = "this needs Unicode, but the pattern is on bytes; put it in `(?u:...)`";
    let message = match (error.kind(), text[span.clone()].parse()) {
        // In a double-quoted TOML string, `\xHH` has already become such a character.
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

/// Sets the location of `error` to the pattern or definition that `span` of the expanded text came
/// from.
pub(super) fn locate_error(error: Error, span: Range<usize>, expansion: &Expansion<'_>) -> Error {
    let (definition, span) = expansion.origin(span);
    error.at(definition, span)
}
