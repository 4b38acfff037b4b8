//! Lets lanes back up a few bytes by themselves, as on `12:30` where a time has seconds.
//!
//! After a match, a state that may still fail is paired with the one that a scan from that match
//! would be in, and with the marks it would have left. On failure the lane goes on in the other state
//! and marks the number of a *patch*, which puts those marks in afterwards. That is several times
//! cheaper than a repair.

use super::fuse::{DOUBT, Fused, Move};
use super::kernel::{LANES, TURN};
use super::simd::BLOCK;
use rustc_hash::FxHashMap;

/// Marks with this bit number a patch.
const PATCH: u8 = 0x80;
/// A state with moves on more bytes than this seldom fails soon, and would pair with too many.
const WIDEST: usize = 24;

/// The marks of the last eight bytes, the latest in the highest byte.
type Marks = u64;

#[derive(Default)]
pub(super) struct Patches(Vec<Marks>);

/// Rows of the plain automaton: the scan that goes on, and the one that has backed up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    ahead: u32,
    behind: u32,
    marks: Marks,
}

struct Pairing<'a> {
    plain: &'a Fused,
    /// By plain row: whether it has no match and few moves.
    may_soon_fail: Vec<bool>,
    /// Their rows follow the plain ones.
    pairs: Vec<Pair>,
    numbers: FxHashMap<Pair, usize>,
    patches: Vec<Marks>,
}

/// The moves with pairs added. `None` if none backs up, or that takes more than `most_rows`.
///
/// The automaton must be exact: in one mode, without tests, and with a row for every place.
pub(super) fn add(plain: &Fused, most_rows: usize) -> Option<(Vec<Move>, Patches)> {
    if plain.moves.iter().any(|step| step.tag >= PATCH.into()) {
        return None;
    }
    let may_soon_fail = |(row, &accept): (usize, &u32)| {
        let goes_on = |&byte: &u8| plain.step(row as u32, plain.classes.get(byte)).tag == 0;
        accept == 0 && (0..=255).filter(goes_on).count() <= WIDEST
    };
    let may_soon_fail = plain.accepts.iter().enumerate().map(may_soon_fail).collect();
    let mut pairing = Pairing {
        plain,
        may_soon_fail,
        pairs: Vec::new(),
        numbers: FxHashMap::default(),
        patches: Vec::new(),
    };
    let (width, rows) = (plain.classes.count(), plain.accepts.len());
    let ascii = plain.classes.representatives().partition_point(u8::is_ascii);
    let mut moves = plain.moves.clone();
    for (index, step) in moves.iter_mut().enumerate() {
        let (accept, class) = (plain.accepts[index / width], index % width);
        if accept != 0 && step.tag == 0 && class < ascii {
            let behind = plain.step(plain.starts[0], class).row;
            step.row = pairing.row(Pair { ahead: step.row, behind, marks: then(0, accept) });
        }
    }
    while let Some(&pair) = pairing.pairs.get(moves.len() / width - rows) {
        if rows + pairing.pairs.len() > most_rows {
            return None;
        }
        moves.extend((0..width).map(|class| pairing.step(pair, class)));
    }
    (!pairing.patches.is_empty()).then_some((moves, Patches(pairing.patches)))
}

fn then(marks: Marks, tag: u32) -> Marks {
    marks >> 8 | Marks::from(tag) << 56
}

impl Pairing<'_> {
    fn step(&mut self, pair: Pair, class: usize) -> Move {
        let [ahead, behind] = [pair.ahead, pair.behind].map(|row| self.plain.step(row, class));
        let marks = then(pair.marks, behind.tag);
        if ahead.tag != DOUBT.0 {
            return Move {
                row: self.row(Pair { ahead: ahead.row, behind: behind.row, marks }),
                ..ahead
            };
        }
        let known = self.patches.iter().position(|&patch| patch == marks);
        match known.unwrap_or(self.patches.len()) {
            number if number >= PATCH.into() => ahead,
            number => {
                self.patches.extend(known.is_none().then_some(marks));
                Move { tag: u32::from(PATCH) | number as u32, ..behind }
            }
        }
    }

    /// The row of the pair, or the plain one if there is no more to remember or no room for it.
    fn row(&mut self, pair: Pair) -> u32 {
        if !self.may_soon_fail[pair.ahead as usize] || pair.marks as u8 != 0 {
            return pair.ahead;
        }
        let number = *self.numbers.entry(pair).or_insert_with(|| {
            self.pairs.push(pair);
            self.pairs.len() - 1
        });
        (self.plain.accepts.len() + number) as u32
    }
}

impl Patches {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Replaces each mark that numbers a patch.
    #[inline(always)]
    pub fn apply(&self, rounds: &mut [[u8; BLOCK]]) {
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

    #[inline(always)]
    fn apply_one(&self, rounds: &mut [[u8; BLOCK]], round: usize, lane: usize, along: usize) {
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
