//! What the text of one pattern shows.

use super::mistake::{Lint, Mistake};
use crate::pattern::parser::offsets;
use regex_syntax::ast::LiteralKind;
use std::ops::Range;

/// What the text of one pattern shows, without the definitions that it uses.
pub struct Spelling {
    /// In order of the text.
    pub lints: Vec<Lint>,
    /// In order.
    pub(super) characters: Vec<Character>,
}

/// A part of a pattern that stands for one character.
pub(super) struct Character {
    pub span: Range<usize>,
    is_escape: bool,
    is_unicode: bool,
}

impl Spelling {
    /// Whether the character at `offset` is syntax, or ignored, and does not stand for itself.
    pub fn is_syntax(&self, offset: usize) -> bool {
        self.character_at(offset).is_none_or(|each| each.is_escape && each.span.start == offset)
    }

    /// Whether the character at `offset` stands for itself in a part that is on bytes.
    pub fn is_on_bytes(&self, offset: usize) -> bool {
        self.character_at(offset).is_some_and(|each| !each.is_unicode)
    }

    fn character_at(&self, offset: usize) -> Option<&Character> {
        let index = self.characters.partition_point(|each| each.span.end <= offset);
        self.characters.get(index).filter(|each| each.span.start <= offset)
    }

    pub(super) fn add(&mut self, mistake: Mistake, span: Range<usize>) {
        self.lints.push(Lint { mistake, definition: None, span });
    }

    pub(super) fn add_character(&mut self, literal: &regex_syntax::ast::Literal, is_unicode: bool) {
        let (span, is_escape) = (offsets(&literal.span), literal.kind != LiteralKind::Verbatim);
        self.characters.push(Character { span, is_escape, is_unicode });
    }
}
