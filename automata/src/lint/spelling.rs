//! The result of linting the text of one pattern.

use super::kind::{Lint, LintKind};
use crate::pattern::parser::offsets;
use regex_syntax::ast::LiteralKind;
use std::ops::Range;

/// The lints and the literal characters in the text of one pattern, without the definitions that it
/// uses.
pub struct PatternLints {
    /// In order of the text.
    pub lints: Vec<Lint>,
    /// In order of the text.
    pub(super) characters: Vec<Character>,
}

/// A part of a pattern that stands for one character.
pub(super) struct Character {
    pub span: Range<usize>,
    is_escape: bool,
    is_unicode: bool,
}

impl PatternLints {
    /// Returns whether the character at `offset` is syntax or is ignored, rather than a literal.
    pub fn is_syntax(&self, offset: usize) -> bool {
        self.character_at(offset).is_none_or(|each| each.is_escape && each.span.start == offset)
    }

    /// Returns whether the character at `offset` is a literal in a part where Unicode is off.
    pub fn is_on_bytes(&self, offset: usize) -> bool {
        self.character_at(offset).is_some_and(|each| !each.is_unicode)
    }

    fn character_at(&self, offset: usize) -> Option<&Character> {
        let index = self.characters.partition_point(|each| each.span.end <= offset);
        self.characters.get(index).filter(|each| each.span.start <= offset)
    }

    pub(super) fn add(&mut self, kind: LintKind, span: Range<usize>) {
        self.lints.push(Lint { kind, definition: None, span });
    }

    pub(super) fn add_character(&mut self, literal: &regex_syntax::ast::Literal, is_unicode: bool) {
        let (span, is_escape) = (offsets(&literal.span), literal.kind != LiteralKind::Verbatim);
        self.characters.push(Character { span, is_escape, is_unicode });
    }
}
