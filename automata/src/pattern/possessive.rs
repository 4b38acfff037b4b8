//! Possessive repeats, such as `\p{N}{1,3}+`, which backtracking engines have and the `regex` crate reads
//! as a repeat of a repeat.
//!
//! One of a single character stops short of its maximum only where that character does not follow. So
//! `x*+` is `x*(?!x)`, and `x{1,3}+` is `x{3}|x{1,2}(?!x)`.

use super::tree::LOOK_AROUND;
use regex_syntax::ast::{self, Ast, Repetition, RepetitionKind, RepetitionRange};

/// Returns the inner repeat, if `node` is written as a possessive one.
pub(crate) fn inner(node: &Ast) -> Option<&Repetition> {
    let Ast::Repetition(outer) = node else { return None };
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    (outer.op.kind == RepetitionKind::OneOrMore && outer.greedy && inner.greedy).then_some(inner)
}

/// Returns `repeat` as a possessive one, if it is of one character. `look_ahead` is the index of the
/// negative look-ahead for that character.
pub(super) fn rewrite(repeat: &Repetition, look_ahead: usize) -> Option<Ast> {
    let (Ast::Literal(_)
    | Ast::Dot(_)
    | Ast::ClassUnicode(_)
    | Ast::ClassPerl(_)
    | Ast::ClassBracketed(_)) = &*repeat.ast
    else {
        return None;
    };
    let (min, max) = match repeat.op.kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
    };
    let span = repeat.span;
    let repeated = |range: RepetitionRange| {
        let op = ast::RepetitionOp { span, kind: RepetitionKind::Range(range) };
        Ast::repetition(Repetition { op, ..repeat.clone() })
    };
    let stopping = |range: RepetitionRange| {
        let name =
            ast::CaptureName { span, name: LOOK_AROUND.to_owned(), index: look_ahead as u32 };
        let kind = ast::GroupKind::CaptureName { starts_with_p: false, name };
        let look = Ast::group(ast::Group { span, kind, ast: Box::new(Ast::empty(span)) });
        Ast::concat(ast::Concat { span, asts: vec![repeated(range), look] })
    };
    Some(match max {
        None => stopping(RepetitionRange::AtLeast(min)),
        Some(max) if max == min => repeated(RepetitionRange::Exactly(max)),
        Some(max) => {
            let asts = vec![
                repeated(RepetitionRange::Exactly(max)),
                stopping(RepetitionRange::Bounded(min, max - 1)),
            ];
            Ast::alternation(ast::Alternation { span, asts })
        }
    })
}
