//! The pattern of `until`, cut into the parts that its search treats differently.

use crate::pattern::tree::{Group, max_length};
use crate::{Budget, Error, Nfa, Pattern, Rule, Syntax};
use regex_syntax::hir::{Hir, HirKind};
use std::sync::Arc;

/// The text that ends a token. It has no choices or repeats, so it matches in one way at most.
#[derive(Clone, Debug)]
pub struct Closer {
    /// The parts, in order.
    pub parts: Vec<CloserPart>,
    /// It has a mode for each [`CloserPart::Pattern`].
    pub nfa: Arc<Nfa>,
    /// The most bytes before the closer that its look-behind can take.
    pub look_behind_length: usize,
}

/// A part of a [`Closer`].
#[derive(Clone, Debug)]
pub enum CloserPart {
    /// Exactly these bytes.
    Literal(Box<[u8]>),
    /// The text of the opener's capture with this name.
    Capture(Box<str>),
    /// Assertions, and letters that match in either case.
    Pattern {
        /// Its mode in the NFA.
        mode: usize,
        /// The most bytes of a match.
        max_length: usize,
    },
}

impl Closer {
    /// Parses `text` as the `until` of `rule`.
    pub fn parse(
        text: &str,
        rule: &Rule,
        syntax: &Syntax,
        budget: &mut Budget,
    ) -> Result<Closer, Error> {
        let tree = Pattern::parse_closer(text, &rule.pattern, syntax, budget)?.tree;
        let (mut leaves, mut pending) = (Vec::new(), vec![&tree.hir]);
        while let Some(hir) = pending.pop() {
            match hir.kind() {
                HirKind::Empty => {}
                HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
                HirKind::Capture(group)
                    if matches!(Group::of(group), Group::Unnamed | Group::Named(_)) =>
                {
                    pending.push(&group.sub);
                }
                _ => leaves.push(hir),
            }
        }
        let (mut parts, mut trees) = (Vec::new(), Vec::new());
        for run in leaves.chunk_by(|a, b| exact_part(a).is_none() && exact_part(b).is_none()) {
            if let Some(part) = exact_part(run[0]) {
                parts.push(part);
                continue;
            }
            let hir = Hir::concat(run.iter().copied().cloned().collect());
            parts.push(CloserPart::Pattern {
                mode: trees.len(),
                max_length: max_length(&hir).unwrap_or(0),
            });
            budget.spend(text.len())?;
            trees.push(Arc::new(tree.with_hir(hir)));
        }
        let nfa = Arc::new(Nfa::of_trees(&trees, false, budget)?);
        Ok(Closer { parts, nfa, look_behind_length: tree.look_behind_length() })
    }
}

fn exact_part(leaf: &Hir) -> Option<CloserPart> {
    match leaf.kind() {
        HirKind::Literal(literal) => Some(CloserPart::Literal(literal.0.clone())),
        HirKind::Capture(group) => match Group::of(group) {
            Group::Backreference(name) => Some(CloserPart::Capture(name.into())),
            _ => None,
        },
        _ => None,
    }
}
