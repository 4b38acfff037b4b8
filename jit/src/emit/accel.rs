//! The vector loops of states that loop on themselves.

use super::emitter::{ACCESS, Emitter};
use crate::target::Shuffle;
use cranelift_codegen::ir::types::{I8X16, I16X8, I64, I64X2};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Value, condcodes::IntCC};
use lexlift_plan::{LoopAccel, VECTOR, VectorTest};

/// The vector registers that may hold constants. x86-64 has 16, and a test needs some for itself.
const MAX_HOISTED: usize = 13;

const BYTE_ORDER: MemFlagsData = MemFlagsData::new().with_endianness(Endianness::Little);

impl Emitter<'_> {
    /// Emits code that advances to the first exit byte. It checks the bounds between vector steps.
    pub(super) fn skip_loop(&mut self, accel: &LoopAccel) {
        let [later_steps, done] = [(); 2].map(|()| self.b.create_block());
        // The position moves only on leaving the first step, which keeps additions out of the chain of
        // dependent instructions from one token to the next.
        for offset in 0..accel.scalar_bytes {
            let [leave, stay] = [(); 2].map(|()| self.b.create_block());
            let byte = self.byte_at(offset as i32);
            let is_loop_byte = self.test(accel.scalar, byte);
            self.b.ins().brif(is_loop_byte, stay, &[], leave, &[]);
            self.b.switch_to_block(leave);
            self.advance(offset);
            self.jump(done);
            self.b.switch_to_block(stay);
        }
        for (offset, vectors, next) in
            [(accel.scalar_bytes, accel.first_vectors, later_steps), (0, 2, done)]
        {
            let (exits, none) = (self.exit_bytes(accel, offset, vectors), self.b.create_block());
            self.branch_unless(exits, none);
            self.advance(offset);
            let (pos, length) = (self.pos(), self.b.ins().ctz(exits));
            let end = self.b.ins().iadd(pos, length);
            self.set_pos(end);
            self.jump(done);
            self.b.switch_to_block(none);
            self.advance(offset + vectors * VECTOR);
            self.check_bounds();
            self.jump(later_steps);
            self.b.switch_to_block(next);
        }
    }

    /// Returns a mask of the exit bytes in one or two vectors, from `first` bytes ahead.
    fn exit_bytes(&mut self, accel: &LoopAccel, first: usize, vectors: usize) -> Value {
        let address = self.text_address();
        let mut bits = None;
        for offset in (0..vectors).map(|index| index * VECTOR) {
            let bytes = self.b.ins().load(I8X16, ACCESS, address, (first + offset) as i32);
            let found = self.vector_test(&accel.test, bytes);
            let found = self.b.ins().vhigh_bits(I64, found);
            bits = Some(bits.map_or(found, |earlier| {
                let placed = self.b.ins().ishl_imm_u(found, offset as i64);
                self.b.ins().bor(earlier, placed)
            }));
        }
        let bits = bits.expect("a step has a vector");
        let all = (1 << (vectors * VECTOR)) - 1;
        if accel.matches_loop_bytes { self.b.ins().bxor_imm_u(bits, all) } else { bits }
    }

    /// Loads the constants of the likeliest loops once, ahead of all states.
    pub(super) fn hoist_vectors(&mut self) {
        // Masks need the registers, and leave few tokens to the states.
        if self.plan.caller.has_masks {
            return;
        }
        let loops = self.plan.states.iter().flatten().filter_map(|state| state.accel.as_ref());
        for accel in loops.take(MAX_HOISTED) {
            self.is_hoisting = self.hoisted.len() + 4 <= MAX_HOISTED;
            // Only the constants are used, so the rest is never lowered.
            let unused = self.b.func.dfg.constants.insert([0; 16][..].into());
            let unused = self.b.ins().vconst(I8X16, unused);
            self.vector_test(&accel.test, unused);
        }
        self.is_hoisting = false;
    }

    /// Returns the 16 bytes at `address` in ASCII lower case, as two words.
    pub(super) fn lower_case(&mut self, address: Value) -> Value {
        let bytes = self.b.ins().load(I8X16, ACCESS, address, 0);
        let (is_upper, case_bit) = (self.in_range(bytes, (b'A', b'Z')), self.splat(0x20));
        let change = self.b.ins().band(is_upper, case_bit);
        let lower = self.b.ins().bor(bytes, change);
        self.b.ins().bitcast(I64X2, BYTE_ORDER, lower)
    }

    fn vector_test(&mut self, test: &VectorTest, bytes: Value) -> Value {
        match test {
            VectorTest::Ranges(ranges) => {
                let each: Vec<Value> =
                    ranges.iter().map(|&range| self.in_range(bytes, range)).collect();
                each.into_iter()
                    .reduce(|any, one| self.b.ins().bor(any, one))
                    .unwrap_or_else(|| self.splat(0))
            }
            VectorTest::ByLowNibble(entries) => {
                let entries = self.by_low_nibble(entries, bytes, true);
                self.b.ins().icmp(IntCC::Equal, entries, bytes)
            }
            VectorTest::Nibbles { low, high } => {
                let low = self.by_low_nibble(low, bytes, high[8..] == [0; 8]);
                let high = self.by_high_nibble(high, bytes);
                let (shared, zero) = (self.b.ins().band(low, high), self.splat(0));
                self.b.ins().icmp(IntCC::Equal, shared, zero)
            }
        }
    }

    /// Tests each byte for an inclusive range, which may wrap from 255 to 0.
    pub(super) fn in_range(&mut self, bytes: Value, (low, high): (u8, u8)) -> Value {
        if low == high {
            let only = self.splat(low);
            return self.b.ins().icmp(IntCC::Equal, bytes, only);
        }
        if high.wrapping_sub(low) == u8::MAX {
            return self.splat(u8::MAX);
        }
        // Moves the range to the top of the signed bytes, where one comparison finds it.
        let (shift, below) = (
            self.splat(0x7F_u8.wrapping_sub(high)),
            self.splat(0x7E_u8.wrapping_sub(high.wrapping_sub(low))),
        );
        let shifted = self.b.ins().iadd(bytes, shift);
        self.b.ins().icmp(IntCC::SignedGreaterThan, shifted, below)
    }

    /// Returns the entry at each byte's high nibble.
    pub(super) fn by_high_nibble(&mut self, entries: &[u8; 16], bytes: Value) -> Value {
        // A shift of 16-bit elements is one instruction, and the lookup drops the stray bits.
        let pairs = self.b.ins().bitcast(I16X8, BYTE_ORDER, bytes);
        let shifted = self.b.ins().ushr_imm_u(pairs, 4);
        let shifted = self.b.ins().bitcast(I8X16, BYTE_ORDER, shifted);
        self.by_low_nibble(entries, shifted, false)
    }

    /// Returns the entry at each byte's low nibble. With `only_ascii`, other bytes may give zero.
    pub(super) fn by_low_nibble(
        &mut self,
        entries: &[u8; 16],
        bytes: Value,
        only_ascii: bool,
    ) -> Value {
        let entries = self.vector(entries);
        if let (Some(Shuffle::Pshufb), true) = (self.shuffle, only_ascii) {
            return self.b.ins().x86_pshufb(entries, bytes);
        }
        let mask = self.splat(0x0F);
        let nibbles = self.b.ins().band(bytes, mask);
        match self.shuffle {
            Some(Shuffle::Pshufb) => self.b.ins().x86_pshufb(entries, nibbles),
            Some(Shuffle::Swizzle) | None => self.b.ins().swizzle(entries, nibbles),
        }
    }

    pub(super) fn splat(&mut self, byte: u8) -> Value {
        self.vector(&[byte; 16])
    }

    fn vector(&mut self, bytes: &[u8; 16]) -> Value {
        if let Some(&hoisted) = self.hoisted.get(bytes) {
            return hoisted;
        }
        let constant = self.b.func.dfg.constants.insert(bytes[..].into());
        let vector = self.b.ins().vconst(I8X16, constant);
        if self.is_hoisting {
            self.hoisted.insert(*bytes, vector);
        }
        vector
    }
}
