//! Parses the patterns of a grammar.

use crate::{Grammar, RuleSpec};
use regex_syntax::ast::{self, Ast, Flag};
use regex_syntax::{ParserBuilder, hir::Hir};

/// Parses the rule's `regex` or `literal`, without its trailing context.
pub(crate) fn head(grammar: &Grammar, rule: &RuleSpec) -> Hir {
    let literal = || regex_syntax::escape(rule.literal.as_deref().unwrap_or_default());
    parse(grammar, rule, &rule.regex.clone().unwrap_or_else(literal))
}

pub(crate) fn parse(grammar: &Grammar, rule: &RuleSpec, pattern: &str) -> Hir {
    let mut parser = ParserBuilder::new();
    parser.utf8(false).multi_line(true).unicode(grammar.is_unicode());
    parser.case_insensitive(rule.ignore_case.unwrap_or(grammar.ignore_case));
    parser.build().parse(&expand(grammar, pattern)).unwrap_or_else(|error| panic!("{error}"))
}

/// Returns whether the rule has a lazy quantifier, even one such as `{1}?` that the HIR drops.
pub(crate) fn is_lazy(grammar: &Grammar, rule: &RuleSpec) -> bool {
    [&rule.regex, &rule.followed_by].into_iter().flatten().any(|pattern| {
        let ast = ast::parse::Parser::new().parse(&expand(grammar, pattern));
        has_lazy_repeat(&ast.unwrap_or_else(|error| panic!("{error}")), &mut false)
    })
}

fn has_lazy_repeat(ast: &Ast, is_swapped: &mut bool) -> bool {
    let swaps = |flags: &ast::Flags| flags.flag_state(Flag::SwapGreed);
    match ast {
        Ast::Flags(set) => {
            *is_swapped = swaps(&set.flags).unwrap_or(*is_swapped);
            false
        }
        Ast::Group(group) => {
            has_lazy_repeat(&group.ast, &mut group.flags().and_then(swaps).unwrap_or(*is_swapped))
        }
        Ast::Repetition(it) => it.greedy == *is_swapped || has_lazy_repeat(&it.ast, is_swapped),
        Ast::Concat(it) => it.asts.iter().any(|part| has_lazy_repeat(part, is_swapped)),
        Ast::Alternation(it) => it.asts.iter().any(|part| has_lazy_repeat(part, is_swapped)),
        _ => false,
    }
}

/// Replaces each `{name}` with its definition. References are found one at a time as parse errors,
/// so that braces in a class or an escape are left alone.
fn expand(grammar: &Grammar, pattern: &str) -> String {
    let mut text = pattern.to_owned();
    while let Err(error) = ast::parse::Parser::new().parse(&text) {
        let at = text.ceil_char_boundary(error.span().start.offset + 1);
        let reference = text[..at].rfind('{').and_then(|open| {
            let name = text[open + 1..].split_once('}')?.0;
            Some((open..open + name.len() + 2, grammar.define.get(name)?))
        });
        let (span, definition) = reference.unwrap_or_else(|| panic!("{error}"));
        let body = expand(grammar, definition);
        let parsed = ast::parse::Parser::new().parse_with_comments(&body);
        let line_break = parsed.is_ok_and(|parsed| {
            parsed.comments.last().is_some_and(|comment| comment.span.end.offset == body.len())
        });
        text.replace_range(span, &format!("(?-x:{body}{})", if line_break { "\n" } else { "" }));
    }
    text
}
