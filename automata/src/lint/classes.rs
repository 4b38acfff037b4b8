//! Lints for bracketed character classes.

use super::{LintKind, PatternLints, nesting, ranges};
use crate::pattern::{parser::offsets, unexpanded::Unexpanded, walk::Flags};
use crate::{Budget, Error, Pattern, Syntax};
use regex_syntax::ast::{
    ClassBracketed, ClassSet, ClassSetBinaryOp, ClassSetBinaryOpKind, ClassSetItem, Flag,
};
use std::ops::Range;

/// The pattern that contains a class.
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub parsed: &'a Unexpanded,
    pub syntax: &'a Syntax,
    /// See [`nesting::lacks_closing_bracket`].
    pub lacks_closing_bracket: bool,
}

/// The contents of a class, at any depth of nesting.
#[derive(Default)]
struct ClassParts<'a> {
    /// Characters, ranges and named classes.
    members: Vec<&'a ClassSetItem>,
    operations: Vec<&'a ClassSetBinaryOp>,
    brackets: Vec<&'a ClassBracketed>,
}

pub(super) fn check(
    source: &Source<'_>,
    class: &ClassBracketed,
    flags: Flags,
    spelling: &mut PatternLints,
    budget: &mut Budget,
) -> Result<(), Error> {
    let ClassParts { members, operations, brackets } = parts(class);
    for member in &members {
        let ends = match member {
            ClassSetItem::Literal(only) => vec![only],
            ClassSetItem::Range(range) => vec![&range.start, &range.end],
            _ => Vec::new(),
        };
        ends.into_iter().for_each(|end| spelling.add_character(end, flags.has(Flag::Unicode)));
    }
    check_definitions(source, &members, spelling);
    ranges::check(source.text, &members, spelling);
    for span in brackets.iter().map(|bracket| offsets(&bracket.span)) {
        if looks_like_posix_class(&source.text[span.clone()]) {
            spelling.add(LintKind::NoPosixClass, span);
        }
    }
    if operations.is_empty()
        && let Some(start) = nesting::slip(source.text, class, source.lacks_closing_bracket)
    {
        spelling.add(LintKind::NestedClass, start..class.span.end.offset);
    }
    if flags.has(Flag::IgnoreWhitespace) {
        check_dropped_whitespace(source.text, offsets(&class.span), &members, spelling);
    }
    operations
        .into_iter()
        .try_for_each(|each| check_operation(source, each, flags, spelling, budget))
}

fn parts(class: &ClassBracketed) -> ClassParts<'_> {
    let mut parts = ClassParts { brackets: vec![class], ..ClassParts::default() };
    let (mut sets, mut items) = (vec![&class.kind], Vec::new());
    while let Some(set) = sets.pop() {
        match set {
            ClassSet::Item(item) => items.push(item),
            ClassSet::BinaryOp(operation) => {
                parts.operations.push(operation);
                sets.extend([&*operation.lhs, &*operation.rhs]);
            }
        }
        while let Some(item) = items.pop() {
            match item {
                ClassSetItem::Empty(_) => {}
                ClassSetItem::Union(union) => items.extend(&union.items),
                ClassSetItem::Bracketed(inner) => {
                    parts.brackets.push(inner);
                    sets.push(&inner.kind);
                }
                _ => parts.members.push(item),
            }
        }
    }
    parts.members.sort_by_key(|member| member.span().start.offset);
    parts
}

/// Reports a `{name}` inside a class, where it is literal text and not a reference.
fn check_definitions(source: &Source<'_>, members: &[&ClassSetItem], spelling: &mut PatternLints) {
    let candidates = &source.parsed.candidates;
    for start in members.iter().map(|member| member.span().start.offset) {
        if let Ok(index) = candidates.binary_search_by_key(&start, |each| each.span.start)
            && let braced = &candidates[index]
            && braced.is_braced
            && source.syntax.definitions().contains_key(braced.name(source.text))
        {
            spelling.add(LintKind::DefinitionInClass, braced.span.clone());
        }
    }
}

fn looks_like_posix_class(class: &str) -> bool {
    let name = class.strip_prefix("[:").and_then(|rest| rest.strip_suffix(":]"));
    name.map(|name| name.trim_start_matches('^'))
        .is_some_and(|name| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

/// Reports white space or a `#` that `(?x)` drops from a class, unless it looks like layout. White
/// space is layout if it has the same character twice, three or more characters, or a line break. A
/// comment is layout if white space precedes it.
fn check_dropped_whitespace(
    text: &str,
    class: Range<usize>,
    members: &[&ClassSetItem],
    spelling: &mut PatternLints,
) {
    let mut gaps: Vec<(usize, char)> = Vec::new();
    let mut from = class.start;
    let spans = members.iter().map(|member| offsets(member.span()));
    for span in spans.chain(std::iter::once(class.end..class.end)) {
        gaps.extend(text[from..span.start].char_indices().map(|(at, c)| (from + at, c)));
        // The span of an escape includes the white space after it. Trim that, unless it is the
        // escaped character.
        let written = &text[span.clone()];
        let kept = written.trim_end();
        from = span.start + if kept.ends_with('\\') { written.len() } else { kept.len() };
    }
    let blanks: Vec<_> = gaps.iter().filter(|(_, c)| c.is_whitespace()).collect();
    let is_layout = match blanks[..] {
        [(_, only)] => *only == '\n',
        [(_, first), (_, second)] => first == second || [first, second].contains(&&'\n'),
        _ => true,
    };
    let is_member =
        |&(_, blank): &&(usize, char)| members.iter().any(|m| ranges::member_contains(m, *blank));
    let blank = blanks.iter().copied().filter(|_| !is_layout).find(|blank| !is_member(blank));
    let comment = gaps.iter().find(|(_, c)| *c == '#');
    let comment = comment.filter(|(at, _)| !text[..*at].ends_with(char::is_whitespace));
    if let Some(&(at, c)) = comment.or(blank) {
        spelling.add(LintKind::DroppedFromClass(c), at..at + c.len_utf8());
    }
}

/// Reports a set operator that was probably meant as two literal characters.
fn check_operation(
    source: &Source<'_>,
    operation: &ClassSetBinaryOp,
    flags: Flags,
    spelling: &mut PatternLints,
    budget: &mut Budget,
) -> Result<(), Error> {
    let ClassSetBinaryOp { lhs, rhs, kind, .. } = operation;
    let operator = rhs.span().start.offset - "--".len()..rhs.span().start.offset;
    let is_missing = |side: &ClassSet| matches!(side, ClassSet::Item(ClassSetItem::Empty(_)));
    let mistake = match kind {
        _ if is_missing(lhs) || is_missing(rhs) => LintKind::DoubledPunctuation,
        ClassSetBinaryOpKind::SymmetricDifference => return Ok(()),
        _ if sides_overlap(source, operation, flags, budget)? => return Ok(()),
        ClassSetBinaryOpKind::Difference => LintKind::DisjointDifference,
        // As a whole pattern, `[a&&b]` is the idiom for matching nothing.
        ClassSetBinaryOpKind::Intersection
            if offsets(&operation.span).len() + 2 == source.text.len() =>
        {
            return Ok(());
        }
        ClassSetBinaryOpKind::Intersection => LintKind::DoubledPunctuation,
    };
    spelling.add(mistake, operator);
    Ok(())
}

/// Returns whether the operands share a character, or true if that cannot be determined.
fn sides_overlap(
    source: &Source<'_>,
    operation: &ClassSetBinaryOp,
    flags: Flags,
    budget: &mut Budget,
) -> Result<bool, Error> {
    let [left, right] = [&operation.lhs, &operation.rhs].map(|side| offsets(side.span()));
    // Each side keeps its meaning between brackets, unless it begins with `^`.
    let side = |span: Range<usize>| {
        let text = &source.text[span];
        format!("[{}{text}]", if text.starts_with('^') { r"\" } else { "" })
    };
    let both = format!("(?{flags}:[{}&&{}])", side(left), side(right));
    match Pattern::parse(&both, source.syntax, budget) {
        Ok(common) => Ok(common.hir().properties().minimum_len().is_some()),
        Err(error) if error.limit().is_some() => Err(error),
        Err(_) => Ok(true),
    }
}
