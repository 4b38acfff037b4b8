//! Rows merged by graph colouring (Dencker, Dürre and Heuft, 1984).

use super::cells::Cells;
use crate::{ByteClasses, Dfa, StateId};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Bounds the time of colouring. In a huge table, a row tries only the newest colours.
const MAX_COMPARISONS: usize = 1 << 28;
/// The number of colours that a row may try however large the table is.
const MIN_TRIES: usize = 4;

/// A transition table whose compatible rows share memory.
///
/// A bitmap records which transitions lead to the dead state, so two rows can be merged if they
/// agree wherever both are live. Rows that disagree are neighbours in a graph, and each colour of
/// that graph is one stored row.
///
/// It suits sparse automata, such as those of Unicode classes. A lookup has no loop.
#[derive(Clone, Debug)]
pub struct Coloured {
    classes: ByteClasses,
    /// Indexed by state: the offset in `targets` of its colour's row.
    row: Cells,
    /// Indexed by state: the offset in `live` of its bitmap. Equal bitmaps are stored once.
    bitmap: Cells,
    targets: Cells,
    live: Box<[u8]>,
}

impl Coloured {
    /// Packs the transitions of `dfa`.
    pub fn new(dfa: &Dfa) -> Self {
        let (row, targets) = colour(dfa);
        let (bitmap, live) = bitmaps(dfa);
        Coloured {
            classes: dfa.classes().clone(),
            row: Cells::new(row),
            bitmap: Cells::new(bitmap),
            targets: Cells::new(targets),
            live: live.into(),
        }
    }

    /// Returns the same state as [`Dfa::next`].
    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        let column = self.classes.get(byte);
        if self.live[self.bitmap.get(state.index()) + column / 8] >> (column % 8) & 1 == 0 {
            return StateId::DEAD;
        }
        StateId::new(self.targets.get(self.row.get(state.index()) + column))
    }

    /// Returns the size of the rows, the bitmaps, the two indexes and the byte classes.
    pub fn size_in_bytes(&self) -> usize {
        let arrays = [&self.row, &self.bitmap, &self.targets].map(Cells::size_in_bytes);
        size_of_val(self.classes.as_table()) + self.live.len() + arrays.iter().sum::<usize>()
    }
}

fn live_transitions(dfa: &Dfa, state: StateId) -> impl Iterator<Item = (usize, u32)> {
    let targets = dfa.row(state).iter().map(|target| target.index() as u32);
    targets.enumerate().filter(|&(_, target)| target != 0)
}

/// Colours the rows greedily, fullest first. Returns each state's row offset, and the merged rows.
///
/// The graph is never built: a row has a neighbour of some colour exactly if it disagrees with that
/// colour's merged row.
fn colour(dfa: &Dfa) -> (Vec<u32>, Vec<u32>) {
    let width = dfa.classes().count();
    let mut order: Vec<(Reverse<usize>, StateId)> =
        dfa.states().map(|state| (Reverse(live_transitions(dfa, state).count()), state)).collect();
    order.sort_unstable();
    let transition_count: usize = order.iter().map(|&(Reverse(size), _)| size).sum();
    let tries = (MAX_COMPARISONS / (transition_count + dfa.state_count())).max(MIN_TRIES);

    let (mut row_of, mut merged) = (vec![0; dfa.state_count()], vec![0; width]);
    let mut transitions = Vec::new();
    for (_, state) in order {
        transitions.clear();
        transitions.extend(live_transitions(dfa, state));
        let fits = |&start: &usize| {
            transitions
                .iter()
                .all(|&(column, target)| [0, target].contains(&merged[start + column]))
        };
        let oldest = merged.len().saturating_sub(tries.saturating_mul(width));
        let start = (oldest..merged.len()).step_by(width).find(fits).unwrap_or(merged.len());
        merged.resize(merged.len().max(start + width), 0);
        transitions.iter().for_each(|&(column, target)| merged[start + column] = target);
        row_of[state.index()] = start as u32;
    }
    (row_of, merged)
}

/// Returns each state's bitmap offset, and the distinct bitmaps.
fn bitmaps(dfa: &Dfa) -> (Vec<u32>, Vec<u8>) {
    let length = dfa.classes().count().div_ceil(8);
    let (mut known, mut stored) = (FxHashMap::default(), Vec::new());
    let offset = |state: StateId| {
        let mut bits = [0_u8; 32];
        live_transitions(dfa, state).for_each(|(column, _)| bits[column / 8] |= 1 << (column % 8));
        *known.entry(bits).or_insert_with(|| {
            stored.extend(&bits[..length]);
            (stored.len() - length) as u32
        })
    };
    (dfa.states().map(offset).collect(), stored)
}
