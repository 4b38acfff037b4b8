//! A parsed pattern: regex-syntax's `Hir`, with what that has no node for.
//!
//! A look-around and a `\k<name>` are each an empty capture with a reserved name. So the lengths that
//! regex-syntax computes stay right, and its rewriting leaves them in place.

use regex_syntax::hir::{Capture, Hir, HirKind};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The name of a look-around's capture, whose index is into [`Tree::look_arounds`].
pub(super) const LOOK_AROUND: &str = "?";
/// What comes before the name in the name of a `\k<name>`'s capture.
pub(super) const BACKREFERENCE: &str = "\\";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    pub hir: Hir,
    /// The pattern as it was written, for messages. It is empty if it was not parsed.
    pub text: Box<str>,
    /// The name of each named group, by the index of its capture. Names may repeat. Those of a
    /// look-around's tree capture nothing.
    pub names: Box<[Box<str>]>,
    pub look_arounds: Box<[LookAround]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LookAround {
    pub is_behind: bool,
    pub is_negated: bool,
    pub tree: Arc<Tree>,
}

/// What a capture of the `Hir` stands for.
pub(crate) enum Group<'a> {
    Unnamed,
    /// The named group with this index.
    Named(usize),
    /// The look-around with this index.
    LookAround(usize),
    Backreference(&'a str),
}

impl<'a> Group<'a> {
    pub fn of(capture: &'a Capture) -> Self {
        let index = capture.index as usize;
        match capture.name.as_deref() {
            None => Group::Unnamed,
            Some(LOOK_AROUND) => Group::LookAround(index),
            Some(name) => {
                name.strip_prefix(BACKREFERENCE).map_or(Group::Named(index), Group::Backreference)
            }
        }
    }
}

impl Tree {
    pub fn plain(hir: Hir) -> Tree {
        Tree { hir, text: Box::default(), names: Box::default(), look_arounds: Box::default() }
    }

    /// Returns a tree for `hir`, which is made of parts of this one.
    pub fn with_hir(&self, hir: Hir) -> Tree {
        let Tree { text, names, look_arounds, .. } = self;
        Tree { hir, text: text.clone(), names: names.clone(), look_arounds: look_arounds.clone() }
    }

    /// Returns this tree with a look-ahead for `tree` after it.
    pub fn before(&self, tree: Arc<Tree>) -> Tree {
        let (index, sub) = (self.look_arounds.len() as u32, Box::new(Hir::empty()));
        let node = Hir::capture(Capture { index, name: Some(LOOK_AROUND.into()), sub });
        let added = LookAround { is_behind: false, is_negated: false, tree };
        Tree {
            look_arounds: self.look_arounds.iter().cloned().chain([added]).collect(),
            ..self.with_hir(Hir::concat(vec![self.hir.clone(), node]))
        }
    }

    /// Returns whether a group outside look-around has this name.
    pub fn has_group(&self, name: &str) -> bool {
        self.names.iter().any(|known| **known == *name)
    }

    pub fn has_group_in_look_around(&self, name: &str) -> bool {
        let mut trees = self.look_arounds.iter().map(|look| &look.tree);
        trees.any(|tree| tree.has_group(name) || tree.has_group_in_look_around(name))
    }

    /// Returns the most bytes before a match that its look-behind can take.
    pub fn look_behind_length(&self) -> usize {
        let length = |look: &LookAround| {
            let own = if look.is_behind { max_length(&look.tree.hir).unwrap_or(0) } else { 0 };
            own.saturating_add(look.tree.look_behind_length())
        };
        self.look_arounds.iter().map(length).max().unwrap_or(0)
    }
}

/// `Hir` has no hash, and the text tells nearly all trees apart.
impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

pub(crate) fn is_look_around(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Capture(group) if matches!(Group::of(group), Group::LookAround(_)))
}

pub(crate) fn is_nullable(hir: &Hir) -> bool {
    // regex-syntax gives no minimum length once any part is an empty class.
    match (hir.properties().minimum_len(), hir.kind()) {
        (Some(length), _) => length == 0,
        (None, HirKind::Repetition(repeat)) => repeat.min == 0 || is_nullable(&repeat.sub),
        (None, HirKind::Capture(group)) => is_nullable(&group.sub),
        (None, HirKind::Concat(parts)) => parts.iter().all(is_nullable),
        (None, HirKind::Alternation(branches)) => branches.iter().any(is_nullable),
        (None, _) => false,
    }
}

/// Returns a bound on the bytes of a match, if there is one.
pub(crate) fn max_length(hir: &Hir) -> Option<usize> {
    // regex-syntax gives no maximum length either, once any part is an empty class.
    match (hir.properties().maximum_len(), hir.kind()) {
        (Some(length), _) => Some(length),
        (None, HirKind::Repetition(repeat)) => {
            max_length(&repeat.sub)?.checked_mul(repeat.max? as usize)
        }
        (None, kind) => {
            kind.subs().iter().try_fold(0_usize, |sum, part| sum.checked_add(max_length(part)?))
        }
    }
}

/// Returns a pattern that matches the empty string wherever `hir` does, and nothing else.
pub(super) fn empty_matches(hir: &Hir) -> Hir {
    let each = |parts: &[Hir]| parts.iter().map(empty_matches).collect();
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => Hir::fail(),
        HirKind::Repetition(repeat) if repeat.min == 0 => Hir::empty(),
        HirKind::Repetition(repeat) => empty_matches(&repeat.sub),
        HirKind::Capture(group) if !is_look_around(hir) => empty_matches(&group.sub),
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(branches) => Hir::alternation(each(branches)),
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) => hir.clone(),
    }
}
