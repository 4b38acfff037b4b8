//! The lint for a literal that looks like a regular expression.

use crate::pattern::walk;
use regex_syntax::ast::{Ast, LiteralKind, parse::Parser};

/// A longer literal is never reported.
const MAX_LENGTH: usize = 200;

/// Returns whether the text of a literal was probably meant as a regular expression.
///
/// A lone `\n` or `\s` is a valid token in a language that has such escapes. So it counts only if
/// the rule `is_skipped`, and then only without letters, which TeX's `\small` has.
pub fn looks_like_regex(text: &str, is_skipped: bool) -> bool {
    let parsed = (text.len() <= MAX_LENGTH).then(|| Parser::new().parse(text).ok());
    let Some(ast) = parsed.flatten() else { return false };
    let (mut has_repeated_class, mut has_hint, mut has_letters) = (false, false, false);
    walk::nodes(&ast, Default::default(), |node, _| match node {
        Ast::Repetition(repeat) => match &*repeat.ast {
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
                has_repeated_class = true;
            }
            Ast::Dot(_) => has_hint = true,
            Ast::Literal(literal) => has_hint |= literal.c.is_whitespace(),
            _ => {}
        },
        Ast::ClassPerl(_) | Ast::ClassUnicode(_) => has_hint = true,
        Ast::ClassBracketed(_) => has_hint |= text.contains('\\'),
        Ast::Literal(literal) => match literal.kind {
            LiteralKind::Verbatim => has_letters |= literal.c.is_alphabetic(),
            LiteralKind::Meta | LiteralKind::Superfluous => {}
            _ => has_hint = true,
        },
        _ => {}
    });
    has_repeated_class || is_skipped && has_hint && !has_letters
}
