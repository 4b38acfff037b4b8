//! The code that looks an atom up in its [`AtomTable`].
//!
//! An entry is stored as 64 bits: the tag, and in the upper half one bit for its set of `hard_before`.
//! A second table has, for each byte, the bits of the sets that hold it. So one AND tells a hard atom.

use super::emitter::{ACCESS, Emitter};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_plan::masks::{AtomTable, BLOCK, Bucket, CASE_MASK, Entry, key_mask};

/// An atom's offsets, and its first byte.
#[derive(Clone, Copy)]
struct Atom {
    start: Value,
    end: Value,
    first: Value,
}

impl Emitter<'_> {
    /// Returns the entry of an atom, or goes to `hard` with its start.
    pub(super) fn look_up_atom(
        &mut self,
        table: &AtomTable,
        start: Value,
        end: Value,
        hard: Block,
    ) -> Value {
        let [first, next] = [start, end].map(|offset| {
            let address = self.b.ins().iadd(self.registers.text, offset);
            self.b.ins().uload8(I64, ACCESS, address, 0)
        });
        let sets_of = |byte: u8| {
            let holding =
                table.hard_before.iter().enumerate().filter(|(_, set)| set.contains(byte));
            holding.map(|(index, _)| set_bit(index)).sum::<u64>()
        };
        let sets = self.tables.table((0..=255).map(sets_of).flat_map(u64::to_le_bytes));
        let (atom, sets) = (Atom { start, end, first }, self.table_u64(sets, next));
        if table.has_common_keys {
            let entry = self.entry_by_key(table, atom);
            let is_hard = self.b.ins().band(sets, entry);
            self.leave_if(is_hard, hard, start);
            return entry;
        }
        // A bucket with keys counts as hard at first. The hash then runs outside the loop.
        let entry = self.bucket_field(table, first, |it| {
            encode(if it.has_keys() { Entry::default() } else { it.usual })
        });
        let is_hard = self.b.ins().band(sets, entry);
        if table.slots.is_empty() {
            self.leave_if(is_hard, hard, start);
            return entry;
        }
        let [check_bucket, hash, leave, found, easy] = [(); 5].map(|()| self.b.create_block());
        self.b.ins().brif(is_hard, check_bucket, &[], easy, &[entry.into()]);
        // No branch here passes a value. Cranelift would put a block for that edge inside the loop.
        self.begin_cold_block(check_bucket);
        let factor = self.bucket_field(table, first, |bucket| bucket.factor);
        self.b.ins().brif(factor, hash, &[], leave, &[]);
        self.begin_cold_block(hash);
        let entry = self.entry_by_key(table, atom);
        let is_hard = self.b.ins().band(sets, entry);
        self.b.ins().brif(is_hard, leave, &[], found, &[]);
        self.begin_cold_block(found);
        self.b.ins().jump(easy, &[entry.into()]);
        self.begin_cold_block(leave);
        self.b.ins().jump(hard, &[start.into()]);
        self.b.switch_to_block(easy);
        self.b.append_block_param(easy, I64)
    }

    /// Goes to `hard` with `start` if `condition` is not zero. That path is cold, which keeps it out of
    /// the loop.
    pub(super) fn leave_if(&mut self, condition: Value, hard: Block, start: Value) {
        let [leave, rest] = [(); 2].map(|()| self.b.create_block());
        self.b.ins().brif(condition, leave, &[], rest, &[]);
        self.begin_cold_block(leave);
        self.b.ins().jump(hard, &[start.into()]);
        self.b.switch_to_block(rest);
    }

    fn entry_by_key(&mut self, table: &AtomTable, Atom { start, end, first }: Atom) -> Value {
        let masks = self.tables.table((0..BLOCK).map(key_mask).flat_map(u64::to_le_bytes));
        let (address, length) =
            (self.b.ins().iadd(self.registers.text, start), self.b.ins().isub(end, start));
        let (text, mask) =
            (self.b.ins().load(I64, ACCESS, address, 0), self.table_u64(masks, length));
        let mut key = self.b.ins().band(text, mask);
        key = self.opaque(key);
        if table.buckets.iter().any(|bucket| bucket.folds_case) {
            let mask = self
                .bucket_field(table, first, |it| if it.folds_case { CASE_MASK } else { u64::MAX });
            key = self.b.ins().band(key, mask);
        }
        let factor = self.bucket_field(table, first, |bucket| bucket.factor);
        let hash = self.b.ins().imul(factor, key);
        let slot = self.b.ins().ushr_imm_u(hash, i64::from(table.shift()));
        let slot = self.opaque(slot);
        let usual = self.bucket_field(table, first, |bucket| encode(bucket.usual));
        let keys = self.tables.table(table.slots.iter().flat_map(|(key, _)| key.to_le_bytes()));
        let entries = self
            .tables
            .table(table.slots.iter().flat_map(|&(_, entry)| encode(entry).to_le_bytes()));
        let (entry, stored) = (self.table_u64(entries, slot), self.table_u64(keys, slot));
        let is_hit = self.b.ins().icmp(IntCC::Equal, key, stored);
        let entry = self.b.ins().select(is_hit, entry, usual);
        self.opaque(entry)
    }

    /// Returns `value`, in no instructions, but hides where it came from. Cranelift folds no load into
    /// an instruction whose result is used twice, however indirectly.
    fn opaque(&mut self, value: Value) -> Value {
        let pair = self.b.ins().iconcat(value, self.registers.frame);
        self.b.ins().isplit(pair).0
    }

    fn bucket_field(
        &mut self,
        table: &AtomTable,
        first: Value,
        field: impl Fn(&Bucket) -> u64,
    ) -> Value {
        let column = self.tables.table(table.buckets.iter().map(field).flat_map(u64::to_le_bytes));
        self.table_u64(column, first)
    }
}

fn encode(entry: Entry) -> u64 {
    u64::from(entry.tag.0) | set_bit(entry.hard_before)
}

fn set_bit(index: usize) -> u64 {
    1 << (32 + index)
}
