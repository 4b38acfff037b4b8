//! Answers to conditions that follow from the answers to others.
//!
//! After `(?<=a)` has held, `(?<=b)` cannot. Without knowing that, n rules that each begin with such a
//! look-behind would need a tree of 2^n tests at the start.

use crate::{Condition, ConditionId};

/// A bit for each byte, and in the last word one for having no neighbour.
type Set = [u64; 5];

/// The neighbours of a position that are possible under the answers assumed so far.
pub(super) struct Neighbours {
    /// By condition: its side, and the neighbours with which it can fail, and hold.
    conditions: Vec<(usize, [Set; 2])>,
    /// After each assumption: the possible neighbours ahead, and behind.
    possible: Vec<[Set; 2]>,
}

impl Neighbours {
    pub fn new(conditions: &[Condition]) -> Self {
        let allowing = |condition: &Condition, holds: bool| {
            let mut set = Set::default();
            for (index, answer) in condition.by_byte.iter().chain([&condition.at_edge]).enumerate()
            {
                set[index / 64] |= u64::from(*answer != Some(!holds)) << (index % 64);
            }
            set
        };
        let sets = |it: &Condition| {
            (it.looks_behind().into(), [false, true].map(|holds| allowing(it, holds)))
        };
        Neighbours { conditions: conditions.iter().map(sets).collect(), possible: Vec::new() }
    }

    pub fn assume(&mut self, condition: ConditionId, holds: bool) {
        let (side, sets) = &self.conditions[condition.index()];
        let mut possible = self.possible.last().copied().unwrap_or([[u64::MAX; 5]; 2]);
        possible[*side] =
            std::array::from_fn(|word| possible[*side][word] & sets[usize::from(holds)][word]);
        self.possible.push(possible);
    }

    /// Takes back the last assumption.
    pub fn retract(&mut self) {
        self.possible.pop();
    }

    pub fn implied(&self, condition: ConditionId) -> Option<bool> {
        let (side, sets) = &self.conditions[condition.index()];
        let possible = &self.possible.last()?[*side];
        let [can_fail, can_hold] =
            sets.map(|set| set.iter().zip(possible).any(|(a, b)| a & b != 0));
        (can_fail != can_hold).then_some(can_hold)
    }
}
