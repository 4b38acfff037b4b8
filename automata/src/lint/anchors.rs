//! The lint for a `$` or `^` that was meant as a character, as in `until = '$$'`.

use super::{LintKind, PatternLints};
use crate::pattern::{parser::offsets, unexpanded::Unexpanded};
use regex_syntax::ast::{AssertionKind, Ast, Concat};

/// Reports an anchor that is doubled, or that has text where its line would have to end or begin.
pub(super) fn check(concat: &Concat, parsed: &Unexpanded, spelling: &mut PatternLints) {
    let is =
        |node: &Ast, kind: &AssertionKind| matches!(node, Ast::Assertion(it) if it.kind == *kind);
    let is_text = |node: &Ast| {
        let candidate = parsed.confirmed_at(node.span().start.offset);
        match node {
            // A reference is parsed as literals, and may stand for anything.
            Ast::Literal(literal) => candidate.is_none() && !matches!(literal.c, '\n' | '\r'),
            // Only the mask of `\k<name>` covers the parenthesis of its group.
            Ast::Group(_) => candidate.is_some(),
            _ => false,
        }
    };
    for (left, right) in concat.asts.iter().zip(concat.asts.iter().skip(1)) {
        let (end, start) = (&AssertionKind::EndLine, &AssertionKind::StartLine);
        if is(left, end) && (is(right, end) || is_text(right)) {
            spelling.add(LintKind::AnchorAsText, offsets(left.span()));
        } else if is(right, start)
            && (is(left, start) || matches!(left, Ast::Literal(_)) && is_text(left))
        {
            spelling.add(LintKind::AnchorAsText, offsets(right.span()));
        }
    }
}
