//! The lint for a `[` within a class that was meant as a bracket, as Python and PCRE read it.
//!
//! In `[^[/]|\[x]`, they end the class at the first `]`, and take the last one as text. Here the
//! first ends a nested class, and the outer one swallows what lies between the two.

use regex_syntax::ast::{ClassBracketed, ClassSet, ClassSetItem, LiteralKind};
use std::slice;

/// Returns whether `text` has more `\[` than `\]`, which suggests that a bare `]` is meant as text.
pub(super) fn lacks_closing_bracket(text: &str) -> bool {
    text.matches(r"\[").count() > text.matches(r"\]").count()
}

/// Returns the offset of the first nested class of `class`, if that is probably a slip.
/// `lacks_closing_bracket` is that of the whole pattern, `text`.
pub(super) fn slip(
    text: &str,
    class: &ClassBracketed,
    lacks_closing_bracket: bool,
) -> Option<usize> {
    let items = match &class.kind {
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items,
        ClassSet::Item(item) => slice::from_ref(item),
        ClassSet::BinaryOp(_) => return None,
    };
    let index = items.iter().position(|item| matches!(item, ClassSetItem::Bracketed(_)))?;
    let start = items[index].span().start.offset;
    // `[]` would end the class elsewhere, and here makes `]` a member.
    let seems_empty = text[start..].starts_with("[]");
    let swallows_syntax = items[index + 1..].iter().any(|item| {
        matches!(item, ClassSetItem::Literal(literal)
            if literal.kind == LiteralKind::Verbatim && "|*+?(){".contains(literal.c))
    });
    (seems_empty || swallows_syntax || lacks_closing_bracket).then_some(start)
}
