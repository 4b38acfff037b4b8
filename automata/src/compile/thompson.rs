//! Thompson's construction: a fork for each alternation and repeat in a pattern.

use super::builder::Builder;
use crate::pattern::tree::{Group, is_nullable};
use crate::{Error, StateId};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

impl Builder<'_> {
    /// Adds `hir` followed by `next`, and returns its start state. The recursion is as deep as the
    /// pattern nests, which parsing has limited.
    pub fn by_thompson(&mut self, hir: &Hir, mut next: StateId) -> Result<StateId, Error> {
        self.budget.spend(2)?;
        match hir.kind() {
            HirKind::Repetition(repeat) => self.repeat(repeat, next),
            HirKind::Capture(group) => self.group(group, next),
            HirKind::Concat(parts) => {
                for index in 0..parts.len() {
                    let index = if self.is_reversed { index } else { parts.len() - 1 - index };
                    next = self.by_thompson(&parts[index], next)?;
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

    fn group(&mut self, group: &Capture, next: StateId) -> Result<StateId, Error> {
        match Group::of(group) {
            Group::LookAround(index) => self.look_around(index, next),
            Group::Named(index) if self.slots.is_some() => {
                let close = self.fork(&[next])?;
                let body = self.by_thompson(&group.sub, close)?;
                let open = self.fork(&[body])?;
                let slots = [(open, 2 * index), (close, 2 * index + 1)];
                self.slots.iter_mut().for_each(|all| all.extend(slots));
                Ok(open)
            }
            _ => self.by_thompson(&group.sub, next),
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
