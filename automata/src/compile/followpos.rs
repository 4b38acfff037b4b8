//! Builds the position automaton of a pattern, by nullable, firstpos, lastpos and followpos.
//!
//! A position is a leaf of the syntax tree: a literal, a class or an assertion. Each ends in one
//! fork that lists its followpos, so subset construction only takes unions of those lists.

use super::builder::Builder;
use crate::pattern::tree::is_look_around;
use crate::{Error, StateId};
use regex_syntax::hir::{Hir, HirKind, Repetition};

const STEPS_PER_NODE: usize = 30;

/// The nullable, firstpos and lastpos of a subtree.
struct Summary {
    nullable: bool,
    /// The start states of the positions that can begin a match.
    firstpos: Vec<StateId>,
    /// The positions that can end a match, as indexes into [`Positions::all`].
    lastpos: Vec<usize>,
}

impl Summary {
    fn without_positions(nullable: bool) -> Self {
        Summary { nullable, firstpos: Vec::new(), lastpos: Vec::new() }
    }
}

struct Position {
    /// The fork after the leaf. Its branches are set to `followpos` at the end.
    exit: StateId,
    followpos: Vec<StateId>,
}

struct Positions<'a, 'b> {
    builder: &'a mut Builder<'b>,
    all: Vec<Position>,
}

impl Builder<'_> {
    /// Adds `hir` followed by `next`, and returns its start state. `next` serves as the dragon
    /// book's endmarker `#`.
    pub fn by_followpos(&mut self, hir: &Hir, next: StateId) -> Result<StateId, Error> {
        let external_ids = self.external_ids;
        let mut positions = Positions { builder: self, all: Vec::new() };
        let end = Summary { firstpos: vec![next], ..Summary::without_positions(false) };
        let whole = positions.prepend(hir, end)?;
        for Position { exit, mut followpos } in positions.all {
            followpos.sort_unstable();
            followpos.dedup();
            self.set_branches(exit, &followpos);
        }
        self.external_ids = external_ids;
        self.fork(&whole.firstpos)
    }
}

impl Positions<'_, '_> {
    /// Adds the positions of `hir`, and returns its summary. The recursion is as deep as the
    /// pattern nests, which parsing has limited.
    fn summarize(&mut self, hir: &Hir) -> Result<Summary, Error> {
        self.builder.budget.spend(STEPS_PER_NODE)?;
        match hir.kind() {
            HirKind::Empty => Ok(Summary::without_positions(true)),
            HirKind::Capture(_) if is_look_around(hir) => self.position(hir),
            HirKind::Capture(group) => self.summarize(&group.sub),
            HirKind::Repetition(repeat) => self.repeat(repeat),
            HirKind::Concat(parts) => {
                let mut all = Summary::without_positions(true);
                for part in parts.iter().rev() {
                    all = self.prepend(part, all)?;
                }
                Ok(all)
            }
            HirKind::Alternation(branches) => self.alternation(branches),
            HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => self.position(hir),
        }
    }

    fn position(&mut self, leaf: &Hir) -> Result<Summary, Error> {
        const IDS_PER_POSITION: usize = 16;
        self.builder.external_ids += IDS_PER_POSITION;
        let exit = self.builder.fork(&[])?;
        let entry = self.builder.by_thompson(leaf, exit)?;
        self.all.push(Position { exit, followpos: Vec::new() });
        Ok(Summary { nullable: false, firstpos: vec![entry], lastpos: vec![self.all.len() - 1] })
    }

    fn alternation(&mut self, branches: &[Hir]) -> Result<Summary, Error> {
        let mut any = Summary::without_positions(false);
        for branch in branches {
            let branch = self.summarize(branch)?;
            any.nullable |= branch.nullable;
            any.firstpos = union(any.firstpos, branch.firstpos);
            any.lastpos = union(any.lastpos, branch.lastpos);
        }
        Ok(any)
    }

    /// Returns the summary of `front` concatenated with the subtree that `back` summarizes.
    fn prepend(&mut self, front: &Hir, back: Summary) -> Result<Summary, Error> {
        let mut both = self.summarize(front)?;
        self.link(&both.lastpos, &back.firstpos)?;
        if both.nullable {
            both.firstpos = union(both.firstpos, back.firstpos);
        }
        both.lastpos = if back.nullable { union(both.lastpos, back.lastpos) } else { back.lastpos };
        both.nullable &= back.nullable;
        Ok(both)
    }

    /// Unrolls `x{1,3}` as `x(x(x)?)?`, which keeps followpos small, and `x{2,}` as `xx+`.
    fn repeat(&mut self, repeat: &Repetition) -> Result<Summary, Error> {
        let mut all = Summary::without_positions(true);
        let mut required = repeat.min;
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                all = self.prepend(&repeat.sub, all)?;
                all.nullable = true;
            }
        } else {
            all = self.summarize(&repeat.sub)?;
            self.link(&all.lastpos, &all.firstpos)?;
            all.nullable |= repeat.min == 0;
            required = required.saturating_sub(1);
        }
        for _ in 0..required {
            all = self.prepend(&repeat.sub, all)?;
        }
        Ok(all)
    }

    /// Adds `followers` to the followpos of each of `positions`.
    fn link(&mut self, positions: &[usize], followers: &[StateId]) -> Result<(), Error> {
        for &position in positions {
            self.builder.budget.spend(4 * (1 + followers.len()))?;
            self.builder.external_ids += 2 * followers.len();
            self.builder.check_size()?;
            self.all[position].followpos.extend(followers);
        }
        Ok(())
    }
}

/// Returns the union of two sets. Subtrees share no position, so there are no duplicates.
fn union<T>(a: Vec<T>, b: Vec<T>) -> Vec<T> {
    let (mut larger, smaller) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    larger.extend(smaller);
    larger
}
