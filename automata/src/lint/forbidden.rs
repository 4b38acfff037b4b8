//! The lint for a rule that forbids the empty string, which is everywhere.

use crate::Rule;
use crate::pattern::tree::{Group, Tree};
use regex_syntax::hir::{Hir, HirKind};

/// Returns whether `rule` never matches, because its `not_followed_by` or a negative look-around that
/// it must pass matches the empty string at any place.
pub fn forbids_empty_string(rule: &Rule) -> bool {
    let mut required = [&rule.pattern].into_iter().chain(&rule.followed_by);
    rule.not_followed_by.as_ref().is_some_and(|pattern| matches_anywhere(pattern.hir()))
        || required.any(|pattern| is_blocked(&pattern.tree, pattern.hir()))
}

/// Returns whether `hir` matches the empty string without passing an assertion or a look-around.
fn matches_anywhere(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty => true,
        HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => false,
        HirKind::Repetition(repeat) => repeat.min == 0 || matches_anywhere(&repeat.sub),
        HirKind::Capture(group) => {
            matches!(Group::of(group), Group::Unnamed | Group::Named(_))
                && matches_anywhere(&group.sub)
        }
        HirKind::Concat(parts) => parts.iter().all(matches_anywhere),
        HirKind::Alternation(branches) => branches.iter().any(matches_anywhere),
    }
}

/// Returns whether every way through `hir`, a part of `tree`, meets such a negative look-around.
fn is_blocked(tree: &Tree, hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => false,
        HirKind::Repetition(repeat) => repeat.min > 0 && is_blocked(tree, &repeat.sub),
        HirKind::Capture(group) => match Group::of(group) {
            Group::LookAround(index) => {
                let look = &tree.look_arounds[index];
                look.is_negated && matches_anywhere(&look.tree.hir)
            }
            _ => is_blocked(tree, &group.sub),
        },
        HirKind::Concat(parts) => parts.iter().any(|part| is_blocked(tree, part)),
        HirKind::Alternation(branches) => branches.iter().all(|branch| is_blocked(tree, branch)),
    }
}
