//! Builds short backtracks into the fused automaton. They are then several times cheaper than a repair.
//!
//! When a scan goes on past a match into a state that may still fail, a second scan is imagined to
//! restart at that match. A *product state* holds the rows of both, and the marks that the second has
//! emitted. If the first reaches a match, the second is dropped. If it fails, the lane goes on in the
//! second's row and emits the number of a *patch*, which writes the missing marks afterwards.
//!
//! **Invariant:** the patched marks, and the row after them, are those of a lane that had restarted at
//! the last match. So the invariant of [`fuse`](super::fuse), which has an example, holds for them too.
//!
//! A patch is made only where all of these hold. Elsewhere the mark stays unresolved.
//!
//! - The grammar has one mode and never looks behind, and every state has a row. The restart is then
//!   certain.
//! - The failure is certain too: it is not that of an assertion which one byte does not decide.
//! - All tags and patch numbers are below 128, so that one byte holds either.
//! - The failure comes within eight bytes.
//! - Each state on the way goes on with at most [`MAX_FAN_OUT`] bytes, or lies within a UTF-8 sequence.
//!
//! The last case is common. `\w+` before `。` reads the first two bytes of that character, which letters
//! have too. But it takes many rows, so it is dropped where they do not fit.

use super::fuse::{Fused, Transition, UNRESOLVED};
use super::geometry::{LANES, ROUND, TURN};
use lexlift_plan::sequences::CONTINUATION;
use rustc_hash::FxHashMap;

/// A mark with this bit holds the number of a patch.
const PATCH: u8 = 0x80;
/// A state that goes on with more bytes than this seldom fails soon, and would make too many products.
const MAX_FAN_OUT: usize = 24;

/// The marks of the last eight bytes, the latest in the highest byte.
type Marks = u64;

/// The marks that each patch puts in.
#[derive(Default)]
pub(super) struct Patches(Vec<Marks>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ProductState {
    /// The row of the scan that tries for a longer match.
    longer: u32,
    /// The row of the scan that restarted at the last match, and the marks that it has emitted.
    restarted: u32,
    marks: Marks,
}

struct Product<'a> {
    fused: &'a Fused,
    /// By row of `fused`: whether it does not accept, and goes on with few bytes.
    is_tracked: Vec<bool>,
    /// Their rows follow those of `fused`.
    states: Vec<ProductState>,
    numbers: FxHashMap<ProductState, usize>,
    patches: Vec<Marks>,
}

/// Returns the transitions of `fused` with product states added, and their patches. Returns `None` if
/// no patch is needed, or if that takes more than `max_rows`.
///
/// `fused` must have one mode, no look-behind, and a row for every state.
pub(super) fn add(fused: &Fused, max_rows: usize) -> Option<(Vec<Transition>, Patches)> {
    if fused.transitions.iter().any(|step| step.tag.max(step.accept) >= PATCH.into()) {
        return None;
    }
    let added =
        [true, false].into_iter().find_map(|in_sequences| add_some(fused, max_rows, in_sequences));
    added.filter(|(_, patches)| !patches.is_empty())
}

/// Returns `None` if the product takes more than `max_rows`.
fn add_some(
    fused: &Fused,
    max_rows: usize,
    in_sequences: bool,
) -> Option<(Vec<Transition>, Patches)> {
    let is_tracked = |(row, &accept): (usize, &u32)| {
        let goes_on = |&byte: &u8| fused.step(row as u32, fused.classes.get(byte)).tag == 0;
        let is_in_sequence = || (0..=255).filter(goes_on).all(|byte| CONTINUATION.contains(&byte));
        accept == 0
            && ((0..=255).filter(goes_on).count() <= MAX_FAN_OUT
                || in_sequences && is_in_sequence())
    };
    let is_tracked = fused.accepts.iter().enumerate().map(is_tracked).collect();
    let mut product = Product {
        fused,
        is_tracked,
        states: Vec::new(),
        numbers: FxHashMap::default(),
        patches: Vec::new(),
    };
    let (width, rows) = (fused.classes.count(), fused.accepts.len());
    let ascii = fused.classes.representatives().partition_point(u8::is_ascii);
    let mut transitions = fused.transitions.clone();
    for (index, step) in transitions.iter_mut().enumerate() {
        let class = index % width;
        if step.accept != 0 && step.tag == 0 && (in_sequences || class < ascii) {
            step.row = product.restart(*step, class);
        }
    }
    while let Some(&state) = product.states.get(transitions.len() / width - rows) {
        if rows + product.states.len() > max_rows {
            return None;
        }
        transitions.extend((0..width).map(|class| product.step(state, class)));
    }
    Some((transitions, Patches(product.patches)))
}

fn shift_in(marks: Marks, tag: u32) -> Marks {
    marks >> 8 | Marks::from(tag) << 56
}

impl Product<'_> {
    /// Returns the row after `longer`, which goes on past a match on this `class`.
    fn restart(&mut self, longer: Transition, class: usize) -> u32 {
        let restarted = self.fused.step(self.fused.starts[0], class).row;
        self.row(ProductState { longer: longer.row, restarted, marks: shift_in(0, longer.accept) })
    }

    fn step(&mut self, state: ProductState, class: usize) -> Transition {
        let [longer, restarted] =
            [state.longer, state.restarted].map(|row| self.fused.step(row, class));
        // An assertion can give a tracked row a match, or leave it undecided.
        if longer.accept != 0 {
            let row = if longer.tag == 0 { self.restart(longer, class) } else { longer.row };
            return Transition { row, ..longer };
        }
        let marks = shift_in(state.marks, restarted.tag);
        if longer.tag != UNRESOLVED.0 {
            return Transition {
                row: self.row(ProductState { longer: longer.row, restarted: restarted.row, marks }),
                ..longer
            };
        }
        let known = self.patches.iter().position(|&patch| patch == marks);
        match known.unwrap_or(self.patches.len()) {
            number if number >= PATCH.into() => longer,
            number => {
                self.patches.extend(known.is_none().then_some(marks));
                Transition { tag: u32::from(PATCH) | number as u32, ..restarted }
            }
        }
    }

    /// Returns the row of `state`. That is just its `longer` row if that is not tracked, or if one more
    /// byte would push a mark out of `marks`.
    fn row(&mut self, state: ProductState) -> u32 {
        if !self.is_tracked[state.longer as usize] || state.marks as u8 != 0 {
            return state.longer;
        }
        let number = *self.numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() - 1
        });
        (self.fused.accepts.len() + number) as u32
    }
}

impl Patches {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Replaces each mark that holds the number of a patch by the marks of that patch.
    #[inline(always)]
    pub fn apply(&self, rounds: &mut [[u8; ROUND]]) {
        for round in 0..rounds.len() {
            let turns = rounds[round].as_chunks::<TURN>().0.iter();
            let flags =
                turns.map(|&turn| u64::from_le_bytes(turn) & u64::from_le_bytes([PATCH; TURN]));
            if flags.clone().fold(0, |any, flags| any | flags) != 0 {
                let mut found =
                    flags.enumerate().fold(0, |all, (lane, flags)| all | flags >> 7 << lane);
                while found != 0 {
                    let bit = found.trailing_zeros() as usize;
                    self.apply_one(rounds, round, bit % LANES, bit / LANES);
                    found &= found - 1;
                }
            }
        }
    }

    /// The patch's last mark goes to `along`, so its first ones may fall in the lane's previous turn.
    #[inline(always)]
    fn apply_one(&self, rounds: &mut [[u8; ROUND]], round: usize, lane: usize, along: usize) {
        let number = std::mem::take(&mut rounds[round][lane * TURN + along]) & !PATCH;
        let marks = self.0[usize::from(number)];
        let mut put = |round: usize, marks: Marks| {
            let turn = &mut rounds[round].as_chunks_mut::<TURN>().0[lane];
            *turn = (u64::from_le_bytes(*turn) | marks).to_le_bytes();
        };
        put(round, marks >> (56 - 8 * along));
        if let Some(before) = round.checked_sub(1) {
            put(before, marks << 8 << (8 * along));
        }
    }
}
