//! How a state chooses its transition: by a few tests in a row, by a jump table, or by both.

use crate::byte_set::ByteSet;
use crate::graph::{Accept, JumpTarget, Transitions, target_at};

/// With more targets, a jump table is used. Up to here tests win: they are predicted better than an
/// indirect jump, and a misprediction is detected sooner.
const MAX_TESTS: usize = 6;

/// The branches of a state.
pub struct Dispatch {
    /// Tried in order. The first that holds gives the target.
    pub tests: Vec<(ByteTest, JumpTarget)>,
    /// Where to go if no test holds.
    pub fallback: Fallback,
    /// Whether the first test usually holds, so that its target should be the fall-through path.
    pub is_first_likely: bool,
}

/// A test of one byte.
#[derive(Clone, Copy)]
pub enum ByteTest {
    /// The byte lies between these two, inclusive.
    Range(u8, u8),
    /// The byte is in this set, which takes a table lookup.
    Set(ByteSet),
}

/// The end of a [`Dispatch`].
pub enum Fallback {
    /// An unconditional jump.
    Jump(JumpTarget),
    /// A jump to `targets[index_of[byte]]`.
    Table {
        /// By byte. The entry of a byte that a test or the state's loop takes is meaningless.
        index_of: Box<[u8; 256]>,
        /// The targets, all different.
        targets: Vec<JumpTarget>,
    },
}

impl Dispatch {
    /// Orders the tests by how often text is likely to pass them. `transitions` may leave out bytes
    /// that cannot come up.
    pub(crate) fn new(mut transitions: Transitions, accept: &Accept) -> Dispatch {
        let is_start = *accept == Accept::Empty;
        let is_accepting = matches!(accept, Accept::Tag(_) | Accept::KeywordOr(_));
        let weight = |&(set, target): &(ByteSet, JumpTarget)| match target {
            JumpTarget::State(_) | JumpTarget::Sequence => set.weight(),
            JumpTarget::EndToken | JumpTarget::GiveUp => 0,
        };
        transitions.sort_by_cached_key(|transition| std::cmp::Reverse(weight(transition)));
        let test_count = match transitions.len().saturating_sub(1) {
            few if few <= MAX_TESTS => few,
            _ if is_start => MAX_TESTS - 1,
            _ => 0,
        };
        let (tested, rest) = transitions.split_at(test_count);
        let mut tests: Vec<(ByteTest, JumpTarget)> =
            tested.iter().map(|&(set, target)| (ByteTest::new(set), target)).collect();
        let fallback = Fallback::new(rest);
        let mut is_first_likely = *accept == Accept::Backtrack;
        // In an accepting state the token most likely ends, so one test for that goes before the others.
        let is_long = tests.len() >= 2 || matches!(fallback, Fallback::Table { .. });
        let ending = transitions.iter().find(|(_, target)| *target == JumpTarget::EndToken);
        if let Some(&(set, target)) = ending.filter(|_| is_long && is_accepting) {
            is_first_likely = true;
            tests.insert(0, (ByteTest::new(set), target));
        }
        Dispatch { tests, fallback, is_first_likely }
    }
}

impl Fallback {
    fn new(transitions: &[(ByteSet, JumpTarget)]) -> Fallback {
        match transitions {
            [] => Fallback::Jump(JumpTarget::EndToken),
            &[(_, target)] => Fallback::Jump(target),
            _ => {
                let targets: Vec<JumpTarget> =
                    transitions.iter().map(|&(_, target)| target).collect();
                let index = |byte: usize| {
                    let target = target_at(transitions, byte as u8);
                    targets.iter().position(|&known| known == target).unwrap_or(0) as u8
                };
                Fallback::Table { index_of: Box::new(std::array::from_fn(index)), targets }
            }
        }
    }
}

impl ByteTest {
    /// Returns the cheapest test for the members of `set`.
    pub fn new(set: ByteSet) -> ByteTest {
        match set.ranges()[..] {
            [(low, high)] => ByteTest::Range(low, high),
            _ => ByteTest::Set(set),
        }
    }

    /// Returns whether `byte` passes.
    pub fn holds(self, byte: u8) -> bool {
        match self {
            ByteTest::Range(low, high) => (low..=high).contains(&byte),
            ByteTest::Set(set) => set.contains(byte),
        }
    }
}
