//! Parses the patterns of a grammar. `regex-syntax` refuses look-around, `\k` and a name used twice,
//! so each becomes a plain group, and a table says what the group stands for.

use crate::{Grammar, RuleSpec};
use regex_syntax::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, Flag, GroupKind};
use regex_syntax::hir::{Hir, HirKind};
use std::collections::BTreeMap;

/// What a group of the HIR stands for.
#[derive(Clone)]
pub(crate) enum Group {
    Named(String),
    LookAround { behind: bool, negated: bool },
    Backreference(String),
}

pub(crate) struct Pattern {
    pub hir: Hir,
    /// By capture index, and so in the order of the text. Groups that only group are left out.
    pub groups: BTreeMap<u32, Group>,
    /// Whether it has a lazy quantifier, even one such as `{1}?` that the HIR drops.
    pub is_lazy: bool,
}

impl Pattern {
    /// Parses the rule's `regex` or `literal`, without its trailing context.
    pub fn head(grammar: &Grammar, rule: &RuleSpec) -> Pattern {
        let literal = || regex_syntax::escape(rule.literal.as_deref().unwrap_or_default());
        Pattern::new(grammar, rule, &rule.regex.clone().unwrap_or_else(literal))
    }

    pub fn new(grammar: &Grammar, rule: &RuleSpec, pattern: &str) -> Pattern {
        let Rewritten { text, parsed, by_offset } = rewrite(grammar, pattern);
        let mut parser = ParserBuilder::new();
        parser.utf8(false).multi_line(true).unicode(grammar.is_unicode());
        parser.case_insensitive(rule.ignore_case.unwrap_or(grammar.ignore_case));
        let hir = parser.build().parse(&text).unwrap_or_else(|error| panic!("{error}"));
        let mut groups = BTreeMap::new();
        number_groups(&parsed.ast, &by_offset, &mut groups);
        Pattern { hir, groups, is_lazy: has_lazy_repeat(&parsed.ast, &mut false) }
    }

    /// Returns whether it is one class, character or byte.
    pub fn is_class(&self) -> bool {
        let mut hir = &self.hir;
        while let HirKind::Capture(group) = hir.kind()
            && matches!(self.groups.get(&group.index), None | Some(Group::Named(_)))
        {
            hir = &group.sub;
        }
        match hir.kind() {
            HirKind::Class(_) => true,
            HirKind::Literal(literal) => {
                literal.0.len() == 1
                    || str::from_utf8(&literal.0).is_ok_and(|it| it.chars().count() == 1)
            }
            _ => false,
        }
    }
}

fn number_groups(ast: &Ast, by_offset: &BTreeMap<usize, Group>, all: &mut BTreeMap<u32, Group>) {
    match ast {
        Ast::Group(group) => {
            let meaning = match &group.kind {
                GroupKind::CaptureName { name, .. } => Some(Group::Named(name.name.clone())),
                _ => by_offset.get(&group.span.start.offset).cloned(),
            };
            let is_look_around = matches!(meaning, Some(Group::LookAround { .. }));
            all.extend(group.capture_index().zip(meaning));
            let mut inner = BTreeMap::new();
            number_groups(&group.ast, by_offset, &mut inner);
            // Within look-around, a named group only groups.
            inner.retain(|_, group| !(is_look_around && matches!(group, Group::Named(_))));
            all.extend(inner);
        }
        Ast::Repetition(it) => number_groups(&it.ast, by_offset, all),
        Ast::Concat(it) => it.asts.iter().for_each(|part| number_groups(part, by_offset, all)),
        Ast::Alternation(it) => it.asts.iter().for_each(|part| number_groups(part, by_offset, all)),
        _ => {}
    }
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

/// A pattern in the syntax of the `regex` crate.
struct Rewritten {
    text: String,
    parsed: ast::WithComments,
    /// What the groups that replaced other syntax stand for, by the offset of their `(`.
    by_offset: BTreeMap<usize, Group>,
}

/// Replaces what `regex-syntax` does not know. Each place is found as a parse error, so that the
/// same characters in a class or an escape are left alone. Errors come from left to right, so
/// recorded offsets stay valid.
fn rewrite(grammar: &Grammar, pattern: &str) -> Rewritten {
    let (mut text, mut by_offset) = (pattern.to_owned(), BTreeMap::new());
    loop {
        let error = match ast::parse::Parser::new().parse_with_comments(&text) {
            Ok(parsed) => return Rewritten { text, parsed, by_offset },
            Err(error) => error,
        };
        let (start, end) = (error.span().start.offset, error.span().end.offset);
        let blamed = &text[start..end];
        let (span, replacement, group) = match error.kind() {
            ErrorKind::UnsupportedLookAround => {
                let behind = blamed[..blamed.len() - 1].ends_with('<');
                (start..end, "(", Group::LookAround { behind, negated: blamed.ends_with('!') })
            }
            ErrorKind::GroupNameDuplicate { .. } => {
                let open = text[..start].rfind('(').expect("a name is in a group");
                (open..end + 1, "(", Group::Named(blamed.to_owned()))
            }
            _ if let Some(rest) = text[start..].strip_prefix(r"\k<")
                && let Some((name, after)) = rest.split_once('>') =>
            {
                (start..text.len() - after.len(), "()", Group::Backreference(name.to_owned()))
            }
            _ => {
                expand_definition(grammar, &mut text, start).unwrap_or_else(|| panic!("{error}"));
                continue;
            }
        };
        by_offset.insert(span.start, group);
        text.replace_range(span, replacement);
    }
}

/// Replaces the `{name}` around the offset `at` with its definition.
fn expand_definition(grammar: &Grammar, text: &mut String, at: usize) -> Option<()> {
    let open = text[..text.ceil_char_boundary(at + 1)].rfind('{')?;
    let name = text[open + 1..].split_once('}')?.0;
    let body = grammar.define.get(name)?;
    let alone = rewrite(grammar, body);
    let last_comment = alone.parsed.comments.last();
    let ends_in_comment = last_comment.is_some_and(|it| it.span.end.offset == alone.text.len());
    let group = format!("(?-x:{body}{})", if ends_in_comment { "\n" } else { "" });
    text.replace_range(open..open + name.len() + 2, &group);
    Some(())
}
