//! Thompson's construction: a fork for each alternation and repeat in a pattern.

use super::builder::Builder;
use crate::pattern::is_nullable;
use crate::{Error, StateId};
use regex_syntax::hir::{Hir, HirKind, Repetition};

impl Builder<'_> {
    /// Adds `hir` followed by `next`, and returns its start state. The recursion is as deep as the
    /// pattern nests, which parsing has limited.
    pub fn by_thompson(&mut self, hir: &Hir, mut next: StateId) -> Result<StateId, Error> {
        self.budget.spend(2)?;
        match hir.kind() {
            HirKind::Repetition(repeat) => self.repeat(repeat, next),
            HirKind::Capture(group) => self.by_thompson(&group.sub, next),
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.by_thompson(part, next)?;
                }
                Ok(next)
            }
            HirKind::Alternation(branches) => {
                let mut starts = Vec::with_capacity(branches.len());
                for branch in branches {
                    starts.push(self.by_thompson(branch, next)?);
                }
                self.fork(&starts)
            }
            _ => self.leaf(hir, next),
        }
    }

    /// Adds a repeat followed by `exit`. The forks are arranged to give the same order of
    /// preference as the `regex` crate, since lazy rules depend on that order.
    fn repeat(&mut self, repeat: &Repetition, exit: StateId) -> Result<StateId, Error> {
        let choice = |again: StateId| if repeat.greedy { [again, exit] } else { [exit, again] };
        let mut required = repeat.min;
        let mut start = exit;
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let copy = self.by_thompson(&repeat.sub, start)?;
                start = self.fork(&choice(copy))?;
            }
        } else {
            let loop_fork = self.fork(&[])?;
            let body = self.by_thompson(&repeat.sub, loop_fork)?;
            self.set_branches(loop_fork, &choice(body));
            start = match repeat.min {
                0 if is_nullable(&repeat.sub) => self.fork(&choice(body))?,
                0 => loop_fork,
                _ => body,
            };
            required = required.saturating_sub(1);
        }
        for _ in 0..required {
            start = self.by_thompson(&repeat.sub, start)?;
        }
        Ok(start)
    }
}
