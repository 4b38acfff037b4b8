//! How a vertex picks its move.

use crate::byte_set::ByteSet;
use crate::graph::{Accept, Goal, goal_at};

/// Tests are predicted better than a jump table, and found out sooner when they are not.
const MOST_TESTS: usize = 6;

/// Tests in order, and what to do if none holds.
pub struct Choice {
    pub tests: Vec<(ByteTest, Goal)>,
    pub otherwise: Otherwise,
    /// Whether the first test mostly holds, so that its goal should follow without a jump.
    pub is_first_likely: bool,
}

#[derive(Clone, Copy)]
pub enum ByteTest {
    Range(u8, u8),
    /// A bit in a table.
    Set(ByteSet),
}

pub enum Otherwise {
    Goal(Goal),
    /// A jump through `goals`, at the byte's index.
    Table {
        index_of: Box<[u8; 256]>,
        goals: Vec<Goal>,
    },
}

impl Choice {
    /// `moves` need not cover bytes that cannot come up.
    pub(crate) fn new(mut moves: Vec<(ByteSet, Goal)>, accept: &Accept) -> Choice {
        let is_entry = *accept == Accept::Empty;
        let is_accepting = matches!(accept, Accept::Tag(_) | Accept::KeywordOr(_));
        let rank = |&(set, goal): &(ByteSet, Goal)| match goal {
            Goal::Vertex(_) => set.weight(),
            Goal::Stop | Goal::GiveUp => 0,
        };
        moves.sort_by_cached_key(|entry| std::cmp::Reverse(rank(entry)));
        let tested = match moves.len().saturating_sub(1) {
            few if few <= MOST_TESTS => few,
            _ if is_entry => MOST_TESTS - 1,
            _ => 0,
        };
        let (tested, rest) = moves.split_at(tested);
        let tests: Vec<(ByteTest, Goal)> =
            tested.iter().map(|&(set, goal)| (ByteTest::new(set), goal)).collect();
        let otherwise = match rest {
            [] => Otherwise::Goal(Goal::Stop),
            &[(_, goal)] => Otherwise::Goal(goal),
            _ => {
                let goals: Vec<Goal> = rest.iter().map(|&(_, goal)| goal).collect();
                let index =
                    |byte: usize| goals.iter().position(|&goal| goal == goal_at(rest, byte as u8));
                let index_of = Box::new(std::array::from_fn(|byte| index(byte).unwrap_or(0) as u8));
                Otherwise::Table { index_of, goals }
            }
        };
        // Where the token most likely stops, one test finds out.
        let stops = moves.iter().find(|(_, goal)| *goal == Goal::Stop);
        let is_long = tests.len() > 2 || matches!(otherwise, Otherwise::Table { .. });
        let mut choice = Choice { tests, otherwise, is_first_likely: *accept == Accept::Earlier };
        if let Some(&(set, goal)) =
            stops.filter(|_| (is_long || choice.tests.len() == 2) && is_accepting)
        {
            choice.is_first_likely = true;
            choice.tests.insert(0, (ByteTest::new(set), goal));
        }
        choice
    }
}

impl ByteTest {
    pub(crate) fn new(set: ByteSet) -> ByteTest {
        match set.ranges()[..] {
            [(low, high)] => ByteTest::Range(low, high),
            _ => ByteTest::Set(set),
        }
    }
}
