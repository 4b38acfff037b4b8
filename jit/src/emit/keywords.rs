//! The code that looks a token up in the table of keywords.

use super::emitter::{ACCESS, Emitter};
use crate::frame::{Frame, START};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::keyword_table::{KeywordTable, MAX_KEYWORD_LENGTH, MODE_SHIFT};
use std::mem::offset_of;

/// A slot holds the two halves of the text, the length and mode, and the tag, in eight bytes each.
const SLOT_SHIFT: u32 = 5;
const LENGTH_AND_MODE: i32 = 16;
const TAG: i32 = 24;

impl Emitter<'_> {
    /// Returns the tag of the keyword that the token spells, or else `tag`.
    pub(super) fn keyword_or(&mut self, tag: Tag, mode: Option<usize>) -> Value {
        let otherwise = self.b.ins().iconst(I64, i64::from(tag.0));
        let Some(table) = &self.plan.keywords else { return otherwise };
        let (halves, length_and_mode) = self.key(table, mode);
        let slot = self.slot_of(table, &halves, length_and_mode);
        let contents = table.slots.iter().flat_map(|(key, tag)| {
            [key.text as u64, (key.text >> 64) as u64, key.length_and_mode.into(), tag.0.into()]
        });
        let slots = self.tables.table(contents.flat_map(u64::to_le_bytes));
        let address = self.entry_address(slot, SLOT_SHIFT);
        let stored = self.b.ins().load(I64, ACCESS, address, slots + LENGTH_AND_MODE);
        let mut difference = self.b.ins().bxor(length_and_mode, stored);
        for (half, offset) in halves.into_iter().zip([0, 8]) {
            let stored = self.b.ins().load(I64, ACCESS, address, slots + offset);
            let differing = self.b.ins().bxor(half, stored);
            difference = self.b.ins().bor(difference, differing);
        }
        let keyword = self.b.ins().load(I64, ACCESS, address, slots + TAG);
        let is_keyword = self.b.ins().icmp_imm_u(IntCC::Equal, difference, 0);
        self.b.ins().select(is_keyword, keyword, otherwise)
    }

    /// Returns the token's key: as many halves of its text as any keyword has, and its length and mode.
    fn key(&mut self, table: &KeywordTable, mode: Option<usize>) -> (Vec<Value>, Value) {
        let (start, end) = (self.load(START), self.pos());
        let length = self.b.ins().isub(end, start);
        let too_long = self.b.ins().iconst(I64, MAX_KEYWORD_LENGTH as i64 + 1);
        let length = self.b.ins().umin(length, too_long);
        let text = self.b.ins().iadd(self.registers.text, start);
        let folded = table.folds_case.then(|| self.lower_case(text));
        let half = |first: usize| {
            let mask = |length: usize| {
                (0..8).map(move |byte| if first + byte < length { 0xFF } else { 0 })
            };
            let masks = self.tables.table((0..=MAX_KEYWORD_LENGTH + 1).flat_map(mask));
            let address = self.entry_address(length, 3);
            let bytes = match folded {
                Some(halves) => self.b.ins().extractlane(halves, first as u8 / 8),
                None => self.b.ins().load(I64, ACCESS, text, first as i32),
            };
            let mask = self.b.ins().load(I64, ACCESS, address, masks);
            self.b.ins().band(bytes, mask)
        };
        let firsts: &[usize] = if table.has_long_keys() { &[0, 8] } else { &[0] };
        let halves = firsts.iter().copied().map(half).collect();
        let length_and_mode = match mode {
            Some(0) => length,
            Some(mode) => self.b.ins().iadd_imm_u(length, (mode as i64) << MODE_SHIFT),
            None => {
                let mode = self.field(offset_of!(Frame, mode));
                let shifted = self.b.ins().ishl_imm_u(mode, i64::from(MODE_SHIFT));
                self.b.ins().iadd(length, shifted)
            }
        };
        (halves, length_and_mode)
    }

    fn slot_of(&mut self, table: &KeywordTable, halves: &[Value], length_and_mode: Value) -> Value {
        let [first, second] = table.factors.map(|factor| self.b.ins().iconst(I64, factor as i64));
        let product = self.b.ins().imul(halves[0], first);
        let rest =
            halves[1..].iter().fold(length_and_mode, |sum, &half| self.b.ins().iadd(sum, half));
        let sum = self.b.ins().iadd(product, rest);
        let hash = self.b.ins().imul(sum, second);
        let slot = self.b.ins().ushr_imm_u(hash, i64::from(64 - table.bits));
        if table.displacements.is_empty() {
            return slot;
        }
        let displacements =
            self.tables.table(table.displacements.iter().flat_map(|by| by.to_le_bytes()));
        let bucket = self.b.ins().ushr_imm_u(hash, i64::from(64 - 2 * table.bits));
        let bucket = self.b.ins().band_imm_u(bucket, (1 << table.bits) - 1);
        let displacement = self.table_u32(displacements, bucket);
        self.b.ins().bxor(slot, displacement)
    }
}
