//! Translates a syntax tree to a [`Tree`], and restores the groups that expansion made plain: named
//! ones, look-around and `\k<name>`.

use super::definitions::Expansion;
use super::parser::{NO_BACKREFERENCES, offsets};
use super::possessive;
use super::syntax::{locate_error, translate};
use super::tree::{self, BACKREFERENCE, LOOK_AROUND, LookAround, Tree};
use super::unexpanded::{BACKREFERENCE_OPENER, LOOK_AROUND_OPERATORS};
use super::walk::{self, Flags};
use crate::{Budget, Error};
use regex_syntax::ast::{Ast, CaptureName, Group, GroupKind, Repetition};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Each level of look-around is a level of recursion while scanning, and multiplies a constant of its
/// time.
const MAX_LOOK_AROUND_DEPTH: usize = 8;

pub(super) struct Translator<'a> {
    pub expansion: &'a Expansion<'a>,
    /// The opener to whose groups `\k<name>` refers, or `None` if the pattern cannot have one.
    pub referable: Option<&'a Tree>,
    /// Whether `x*+` is a possessive repeat.
    pub has_possessive_repeats: bool,
    /// The number of look-arounds that enclose the tree.
    pub depth: usize,
}

impl Translator<'_> {
    /// Translates `ast`, at whose start `flags` are in effect, and which was written as `text`.
    pub fn tree(
        &self,
        mut ast: Ast,
        flags: Flags,
        text: &str,
        budget: &mut Budget,
    ) -> Result<Tree, Error> {
        let (mut names, mut look_arounds) = (Vec::new(), Vec::new());
        let (mut pending, mut flags_at) = (Vec::new(), FxHashMap::default());
        if self.expansion.has_openers() || self.has_possessive_repeats {
            walk::nodes(&ast, flags, |node, flags| {
                if let Ast::Group(_) | Ast::Repetition(_) = node {
                    flags_at.insert(node.span().start.offset, flags);
                }
            });
            pending.push(&mut ast);
        }
        while let Some(node) = pending.pop() {
            if let Some(repeat) = possessive::inner(node).filter(|_| self.has_possessive_repeats) {
                let flags = flags_at[&node.span().start.offset];
                *node = self.possessive(repeat, flags, &mut look_arounds, budget)?;
                continue;
            }
            match node {
                Ast::Group(group) => {
                    let flags = flags_at[&group.span.start.offset];
                    self.restore(group, flags, &mut names, &mut look_arounds, budget)?;
                    pending.push(&mut group.ast);
                }
                Ast::Repetition(repeat) => pending.push(&mut repeat.ast),
                Ast::Concat(concat) => pending.extend(concat.asts.iter_mut().rev()),
                Ast::Alternation(choice) => pending.extend(choice.asts.iter_mut().rev()),
                _ => {}
            }
        }
        let translated = translate(self.expansion.text(), &ast, flags, budget);
        let hir = translated.map_err(|error| match error.span() {
            Some(span) => locate_error(error, span, self.expansion),
            None => error,
        })?;
        Ok(Tree { hir, text: text.into(), names: names.into(), look_arounds: look_arounds.into() })
    }

    /// Makes `group` a capture, if it was not written as a plain group.
    fn restore(
        &self,
        group: &mut Group,
        flags: Flags,
        names: &mut Vec<Box<str>>,
        look_arounds: &mut Vec<LookAround>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let Some(opener) = opener(group, self.expansion) else { return Ok(()) };
        let written = opener.split_once('<').map_or("", |(_, rest)| rest.trim_end_matches('>'));
        let (name, index) = if LOOK_AROUND_OPERATORS.contains(&opener) {
            look_arounds.push(self.look_around(group, opener, flags, budget)?);
            (LOOK_AROUND.to_owned(), look_arounds.len() - 1)
        } else if opener.starts_with(BACKREFERENCE_OPENER) {
            self.check_backreference(written).map_err(|message| self.error(message, group))?;
            ([BACKREFERENCE, written].concat(), 0)
        } else if self.depth > 0 {
            // It captures nothing, so it stays plain. The name is kept for `check_backreference`.
            names.push(written.into());
            return Ok(());
        } else {
            names.push(written.into());
            (written.to_owned(), names.len() - 1)
        };
        let name = CaptureName { span: group.span, name, index: index as u32 };
        group.kind = GroupKind::CaptureName { starts_with_p: false, name };
        Ok(())
    }

    /// Returns `repeat` as a possessive one, and adds the look-ahead that this needs.
    fn possessive(
        &self,
        repeat: &Repetition,
        flags: Flags,
        look_arounds: &mut Vec<LookAround>,
        budget: &mut Budget,
    ) -> Result<Ast, Error> {
        let rewritten = possessive::rewrite(repeat, look_arounds.len()).ok_or_else(|| {
            let message = "only one character or class can have a possessive repeat; drop the `+` after \
                           this, and end it with look-ahead if it must not give text back";
            locate_error(Error::new(message), offsets(&repeat.op.span), self.expansion)
        })?;
        let text = &self.expansion.text()[offsets(repeat.ast.span())];
        let tree = Arc::new(self.tree((*repeat.ast).clone(), flags, text, budget)?);
        look_arounds.push(LookAround { is_behind: false, is_negated: true, tree });
        Ok(rewritten)
    }

    fn check_backreference(&self, name: &str) -> Result<(), String> {
        match self.referable {
            None => Err(NO_BACKREFERENCES.to_owned()),
            Some(_) if self.depth > 0 => {
                Err("`\\k` cannot stand within look-around; move it out".to_owned())
            }
            Some(opener) if opener.has_group(name) => Ok(()),
            Some(opener) if opener.has_group_in_look_around(name) => Err(format!(
                "the group `(?<{name}>...)` is within look-around, where it captures nothing; move \
                 it into the text that the rule matches"
            )),
            Some(_) => Err(format!("the rule's pattern has no group `(?<{name}>...)`")),
        }
    }

    /// Takes the contents out of `group`, and translates them apart.
    fn look_around(
        &self,
        group: &mut Group,
        operator: &str,
        flags: Flags,
        budget: &mut Budget,
    ) -> Result<LookAround, Error> {
        if self.depth == MAX_LOOK_AROUND_DEPTH {
            let message = format!("look-around nests deeper than {MAX_LOOK_AROUND_DEPTH} levels");
            return Err(self.error(message, group));
        }
        let (definition, span) = self.expansion.origin_of_group(offsets(&group.span));
        let written = &self.expansion.source(definition)[span.start..span.end - 1];
        let text = written.split_once(operator).map_or(written, |(_, inner)| inner);
        let inner = std::mem::replace(&mut *group.ast, Ast::empty(group.span));
        let tree =
            Translator { depth: self.depth + 1, ..*self }.tree(inner, flags, text, budget)?;
        let (is_behind, is_negated) = (operator.contains('<'), operator.ends_with('!'));
        if is_behind && tree::max_length(&tree.hir).is_none() {
            let message = "look-behind needs a pattern of bounded length; give each repeat a \
                           maximum, as in `{0,20}`, or use a mode";
            return Err(self.error(message, group));
        }
        Ok(LookAround { is_behind, is_negated, tree: Arc::new(tree) })
    }

    fn error(&self, message: impl Into<String>, group: &Group) -> Error {
        let (definition, span) = self.expansion.origin_of_group(offsets(&group.span));
        Error::new(message).at(definition, span)
    }
}

/// Returns what `group` began with, unless it was written as a plain group.
fn opener<'a>(group: &Group, expansion: &Expansion<'a>) -> Option<&'a str> {
    expansion.opener(group.flags()?.span.start.offset - "?".len())
}

pub(super) fn is_look_around(group: &Group, expansion: &Expansion<'_>) -> bool {
    opener(group, expansion).is_some_and(|opener| LOOK_AROUND_OPERATORS.contains(&opener))
}
