//! The tables that generated code looks things up in, as one block of bytes.

use lexlift_plan::ByteSet;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Data {
    pub bytes: Vec<u8>,
    tables: FxHashMap<Vec<u8>, i32>,
    sets: FxHashMap<ByteSet, (i32, u8)>,
    /// The table that the latest set went into. Eight share one, a bit each.
    set_table: i32,
}

impl Data {
    /// Returns the offset of a table with these contents. Equal tables are stored once.
    pub fn table(&mut self, contents: impl IntoIterator<Item = u8>) -> i32 {
        let bytes = &mut self.bytes;
        *self
            .tables
            .entry(contents.into_iter().collect())
            .or_insert_with_key(|table| append(bytes, table))
    }

    /// Returns the offset of a table indexed by byte, and the bit that is set in it for members of `set`.
    pub fn set(&mut self, set: ByteSet) -> (i32, u8) {
        let bit = 1 << (self.sets.len() % 8);
        *self.sets.entry(set).or_insert_with(|| {
            if bit == 1 {
                self.set_table = append(&mut self.bytes, &[0; 256]);
            }
            set.iter()
                .for_each(|byte| self.bytes[self.set_table as usize + usize::from(byte)] |= bit);
            (self.set_table, bit)
        })
    }
}

fn append(bytes: &mut Vec<u8>, table: &[u8]) -> i32 {
    let offset = bytes.len().next_multiple_of(16);
    bytes.resize(offset, 0);
    bytes.extend(table);
    i32::try_from(offset).expect("the tables of a bounded number of states are small")
}
