//! Steps over a whole UTF-8 sequence by table lookups.
//!
//! A class such as `\w` takes hundreds of states, nearly all of them in the middle of a character. As
//! code they would be slow to compile, and would mispredict on most characters. So they become the rows
//! of one table. A state looks up the lead byte, and then each continuation byte, and branches only on
//! where the whole character leads.
//!
//! **Invariant:** a state within a sequence accepts nothing and tests no assertion. So the lookups give
//! what the DFA gives, and where they fail, the token ends as if the lead byte had no transition.

use crate::byte_set::ByteSet;
use lexlift_automata::{Dfa, Node, StateId};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// The bytes after the first of a sequence.
pub const CONTINUATION: RangeInclusive<u8> = 0x80..=0xBF;
/// The lowest lead byte of a sequence of two, of three and of four bytes.
pub const LEADS: [u8; 3] = [0xC0, 0xE0, 0xF0];
/// The most bytes of a sequence.
pub const MAX_SEQUENCE: usize = 4;
/// The entries of a row: one for each continuation byte, and one for all other bytes.
pub const ROW: usize = 65;

/// A state with fewer live lead bytes spells out a few characters, which branches do well.
const MIN_LEADS: usize = 8;
/// This bounds the table to about 1 MiB.
const MAX_ROWS: usize = 4096;

/// The rows of all states of a plan.
pub struct SequenceTable {
    /// Each entry is the index at which the next row starts, or, for the last byte of a sequence, the
    /// number of an *end*. Row 0 is all zeros, and so is every row's last entry. End 0 is failure.
    pub entries: Vec<u32>,
    /// By number: the state after a whole sequence.
    ends: Vec<StateId>,
    end_numbers: FxHashMap<StateId, u32>,
    /// By state and the bytes still to read: its row, or `None` if it cannot have one.
    rows: FxHashMap<(StateId, usize), Option<Row>>,
}

/// The index at which a row starts, and the ends that it leads to.
type Row = (u32, Vec<u32>);

/// How one state steps over a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SequenceStep<Target> {
    /// The lead bytes that it takes.
    pub leads: ByteSet,
    /// By lead byte, from the lowest: the index at which the row for the second byte starts.
    pub rows: Box<[u32; 64]>,
    /// Where to go for each end but 0, having consumed the sequence.
    pub targets: Vec<(u32, Target)>,
}

/// Returns the bytes of a sequence that starts with `lead`.
pub(crate) fn length(lead: u8) -> usize {
    1 + LEADS.iter().filter(|&&lowest| lead >= lowest).count()
}

impl Default for SequenceTable {
    fn default() -> Self {
        SequenceTable {
            entries: vec![0; ROW],
            ends: vec![StateId::DEAD],
            end_numbers: [(StateId::DEAD, 0)].into_iter().collect(),
            rows: FxHashMap::default(),
        }
    }
}

impl SequenceTable {
    /// Returns the step for `state`, if enough of its lead bytes can take one.
    pub(crate) fn step(&mut self, dfa: &Dfa, state: StateId) -> Option<SequenceStep<StateId>> {
        let is_live = |&lead: &u8| dfa.next(state, lead) != StateId::DEAD;
        (LEADS[0]..=0xFF).filter(is_live).nth(MIN_LEADS - 1)?;
        let (mut leads, mut rows, mut ends) = (ByteSet::default(), Box::new([0; 64]), Vec::new());
        for (lead, row) in (LEADS[0]..=0xFF).zip(rows.iter_mut()) {
            if let Some(entry) = self.entry(dfa, dfa.next(state, lead), length(lead) - 1, &mut ends)
            {
                leads.insert(lead);
                *row = entry;
            }
        }
        leads.iter().filter(is_live).nth(MIN_LEADS - 1)?;
        let targets =
            distinct(ends).into_iter().map(|end| (end, self.ends[end as usize])).collect();
        Some(SequenceStep { leads, rows, targets })
    }

    /// Returns the end for the sequence at the start of `text`, whose lead byte is one of `step`.
    pub(crate) fn look_up<T>(&self, step: &SequenceStep<T>, text: &[u8]) -> u32 {
        let next = |row: u32, at: usize| {
            let column = text.get(at).map_or(ROW - 1, |byte| usize::from(byte ^ 0x80).min(ROW - 1));
            self.entries[row as usize + column]
        };
        (1..length(text[0])).fold(step.rows[usize::from(text[0] - LEADS[0])], next)
    }

    /// Returns the entry that leads to `state` with `left` bytes to read, and adds its ends to `ends`.
    fn entry(
        &mut self,
        dfa: &Dfa,
        state: StateId,
        left: usize,
        ends: &mut Vec<u32>,
    ) -> Option<u32> {
        if state == StateId::DEAD {
            return Some(0);
        }
        if left == 0 {
            let end = *self.end_numbers.entry(state).or_insert_with(|| {
                self.ends.push(state);
                self.ends.len() as u32 - 1
            });
            ends.push(end);
            return Some(end);
        }
        if !self.rows.contains_key(&(state, left)) {
            let row = self.add_row(dfa, state, left);
            self.rows.insert((state, left), row);
        }
        let (row, row_ends) = self.rows[&(state, left)].as_ref()?;
        ends.extend(row_ends);
        Some(*row)
    }

    fn add_row(&mut self, dfa: &Dfa, state: StateId, left: usize) -> Option<Row> {
        let is_inner = matches!(dfa.node(state), Node::Step { accept: None })
            && (0..=255)
                .all(|byte| CONTINUATION.contains(&byte) || dfa.next(state, byte) == StateId::DEAD);
        if !is_inner || self.entries.len() >= MAX_ROWS * ROW {
            return None;
        }
        let (mut row, mut ends) = ([0; ROW], Vec::new());
        for (byte, entry) in CONTINUATION.zip(&mut row) {
            *entry = self.entry(dfa, dfa.next(state, byte), left - 1, &mut ends)?;
        }
        self.entries.extend(row);
        Some(((self.entries.len() - ROW) as u32, distinct(ends)))
    }
}

fn distinct(mut ends: Vec<u32>) -> Vec<u32> {
    ends.sort_unstable();
    ends.dedup();
    ends
}
