//! Parses the patterns of a grammar.

use crate::{Grammar, RuleSpec};
use regex_syntax::{ParserBuilder, hir::Hir};

/// The rule's own pattern.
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

/// Writes out each `{name}` that stands outside classes and escapes.
fn expand(grammar: &Grammar, mut rest: &str) -> String {
    let (mut expanded, mut class_depth) = (String::new(), 0_usize);
    while let Some(first) = rest.chars().next() {
        let braced = rest.find('}').map_or(1, |close| close + 1);
        let name = rest.get(1..braced - 1).filter(|_| first == '{' && class_depth == 0);
        if let Some(definition) = name.and_then(|name| grammar.define.get(name)) {
            expanded += &format!("(?:{})", expand(grammar, definition));
            rest = &rest[braced..];
            continue;
        }
        let length = match rest.as_bytes() {
            [b'\\', b'p' | b'P' | b'x' | b'u', b'{', ..] => braced,
            [b'\\', 0..0x80, ..] => 2,
            _ => first.len_utf8(),
        };
        class_depth =
            (class_depth + usize::from(first == '[')).saturating_sub(usize::from(first == ']'));
        expanded += &rest[..length];
        rest = &rest[length..];
    }
    expanded
}
