//! Computes the byte classes of an NFA.
//!
//! Their number is the width of every DFA row. So a class may span several ranges, which gives
//! fewer classes than splitting at every range boundary.

use crate::{ByteClasses, Edge, Nfa, NfaState, StateId};
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct ByteSet([u64; 4]);

impl ByteSet {
    fn add(&mut self, edge: &Edge) {
        let (low, high) = (usize::from(edge.low), usize::from(edge.high));
        for word in low / 64..=high / 64 {
            let from_low = if word == low / 64 { !0 << (low % 64) } else { !0 };
            let to_high = if word == high / 64 { !0 >> (63 - high % 64) } else { !0 };
            self.0[word] |= from_low & to_high;
        }
    }

    /// Returns the bytes that are also in `other`, and those that are not.
    fn split(self, other: ByteSet) -> [ByteSet; 2] {
        [0, !0].map(|flip| ByteSet(std::array::from_fn(|i| self.0[i] & (other.0[i] ^ flip))))
    }

    fn is_empty(self) -> bool {
        self.0.into_iter().fold(0, |all, word| all | word) == 0
    }

    fn for_each(self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(64 * index + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

impl Nfa {
    /// Returns classes in which two bytes are together if every state has the same transition on
    /// both.
    pub(crate) fn byte_classes(&self) -> ByteClasses {
        let mut singletons = ByteSet::default();
        let mut sets = FxHashSet::with_capacity_and_hasher(24, FxBuildHasher);
        let mut by_target: Vec<(StateId, ByteSet)> = Vec::new();
        for state in self.states() {
            match self.state(state) {
                NfaState::Bytes([edge]) if edge.low == edge.high => singletons.add(edge),
                NfaState::Bytes(edges) => {
                    group_by_target(edges, &mut by_target);
                    sets.extend(by_target.drain(..).map(|(_, set)| set));
                }
                _ => {}
            }
        }
        let mut blocks = vec![ByteSet([!0; 4]).split(singletons)[1]];
        for set in sets {
            for index in 0..blocks.len() {
                let [inside, outside] = blocks[index].split(set);
                if !inside.is_empty() && !outside.is_empty() {
                    blocks[index] = inside;
                    blocks.push(outside);
                }
            }
        }
        let mut lowest_in_class: [u8; 256] = std::array::from_fn(|byte| byte as u8);
        for block in blocks {
            let mut first = None;
            block.for_each(|byte| lowest_in_class[byte] = *first.get_or_insert(byte as u8));
        }
        ByteClasses::by_small_key(|byte| lowest_in_class[usize::from(byte)])
    }
}

fn group_by_target(edges: &[Edge], groups: &mut Vec<(StateId, ByteSet)>) {
    for edge in edges {
        let known = groups.iter().rposition(|&(target, _)| target == edge.target);
        let index = known.unwrap_or_else(|| {
            groups.push((edge.target, ByteSet::default()));
            groups.len() - 1
        });
        groups[index].1.add(edge);
    }
}
