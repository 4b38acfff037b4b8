//! Finds patterns that build but are unlikely to mean what was meant. `lexlift` words the warnings.

mod classes;
mod lazy;
mod literal;
mod ranges;

use crate::pattern::{parser::offsets, unexpanded::Unexpanded, walk};
use crate::{Budget, Error, Syntax};
pub use lazy::laziness;
pub use literal::reads_as_regex;
use regex_syntax::ast::{AssertionKind, Ast, Flag, LiteralKind, RepetitionKind};
use std::ops::Range;

/// A likely mistake, and the bytes of the pattern or definition that hold it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Lint {
    pub mistake: Mistake,
    pub definition: Option<String>,
    pub span: Range<usize>,
}

/// What a [`Lint`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// `[{name}]`
    DefinitionInClass,
    /// `[*+-=]` or `[A-z]`, with the ends of the range.
    AccidentalRange(char, char),
    /// `(?x)[ \t]`, with the blank or `#` that is dropped.
    DroppedFromClass(char),
    /// `[.--"]`: the two sides of `--` have nothing in common.
    IdleDifference,
    /// `[&&|]`: a side of the operator is missing, or the intersection is empty.
    DoubledPunctuation,
    /// `[:alpha:]` without outer brackets, or with a name that POSIX lacks.
    NoPosixClass,
    /// `a{1,3}+`
    Possessive,
    /// `\<` or `\>`
    AngleBoundary,
    /// A lazy repeat makes an earlier choice win, so that this string is not matched whole.
    OrderedChoice(Vec<u8>),
    /// A lazy repeat runs past its closer to match this string.
    Overrun(Vec<u8>),
}

/// What the text of one pattern shows, without the definitions that it uses.
pub struct Spelling {
    /// In order of the text.
    pub lints: Vec<Lint>,
    /// In order.
    characters: Vec<Character>,
}

/// A part of a pattern that stands for one character.
struct Character {
    span: Range<usize>,
    is_escape: bool,
    is_unicode: bool,
}

impl Spelling {
    /// Fails if `text` does not parse, or at a limit.
    pub fn new(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Spelling, Error> {
        let parsed = Unexpanded::parse(text, budget)?;
        let mut spelling = Spelling { lints: Vec::new(), characters: Vec::new() };
        let mut bracketed = Vec::new();
        walk::nodes(&parsed.ast, syntax.flags(), |node, flags| match node {
            Ast::Literal(literal) => spelling.add_character(literal, flags.has(Flag::Unicode)),
            Ast::ClassBracketed(class) => bracketed.push((&**class, flags)),
            Ast::Assertion(assertion) => {
                use AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
                if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
                    spelling.add(Mistake::AngleBoundary, offsets(&assertion.span));
                }
            }
            Ast::Repetition(outer) if outer.op.kind == RepetitionKind::OneOrMore => {
                if let Ast::Repetition(inner) = &*outer.ast {
                    let operators = inner.op.span.start.offset..outer.op.span.end.offset;
                    spelling.add(Mistake::Possessive, operators);
                }
            }
            _ => {}
        });
        let source = classes::Source { text, parsed: &parsed, syntax };
        for (class, flags) in bracketed {
            classes::check(&source, class, flags, &mut spelling, budget)?;
        }
        spelling.lints.sort_by_key(|lint| lint.span.start);
        spelling.characters.sort_by_key(|character| character.span.start);
        Ok(spelling)
    }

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

    fn add(&mut self, mistake: Mistake, span: Range<usize>) {
        self.lints.push(Lint { mistake, definition: None, span });
    }

    fn add_character(&mut self, literal: &regex_syntax::ast::Literal, is_unicode: bool) {
        let (span, is_escape) = (offsets(&literal.span), literal.kind != LiteralKind::Verbatim);
        self.characters.push(Character { span, is_escape, is_unicode });
    }
}
