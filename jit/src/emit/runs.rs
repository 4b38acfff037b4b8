//! The vector loops of states that loop on themselves.

use super::{ACCESS, Emitter};
use crate::target::Shuffle;
use cranelift_codegen::ir::types::{I8X16, I16X8, I64, I64X2};
use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Value, condcodes::IntCC};
use lexlift_plan::{Run, VECTOR, VectorTest};

/// Vector registers to spend on constants.
const HOISTED: usize = 13;

const LANE_ORDER: MemFlagsData = MemFlagsData::new().with_endianness(Endianness::Little);

impl Emitter<'_> {
    /// Moves to the first byte that leaves the loop.
    pub(super) fn run(&mut self, run: &Run) {
        let [long, done] = [(); 2].map(|()| self.b.create_block());
        for _ in 0..run.lead_in {
            let byte = self.byte_at(0);
            let stays = self.test(run.scalar, byte);
            self.leave_unless(stays, done);
            self.advance(1);
        }
        for (vectors, is_first) in [(run.first_vectors, true), (2, false)] {
            let (leaving, none) = (self.leaving_bytes(run, vectors), self.b.create_block());
            self.leave_unless(leaving, none);
            let (pos, length) = (self.pos(), self.b.ins().ctz(leaving));
            let end = self.b.ins().iadd(pos, length);
            self.set_pos(end);
            self.jump(done);
            self.b.switch_to_block(none);
            self.advance(vectors * VECTOR);
            self.check_bounds();
            self.jump(long);
            self.b.switch_to_block(if is_first { long } else { done });
        }
    }

    /// A bit for each byte of one or two vectors.
    fn leaving_bytes(&mut self, run: &Run, vectors: usize) -> Value {
        let cursor = self.cursor();
        let mut bits = None;
        for offset in (0..vectors).map(|index| index * VECTOR) {
            let bytes = self.b.ins().load(I8X16, ACCESS, cursor, offset as i32);
            let found = self.vector_test(&run.test, bytes);
            let found = self.b.ins().vhigh_bits(I64, found);
            bits = Some(bits.map_or(found, |earlier| {
                let placed = self.b.ins().ishl_imm_u(found, offset as i64);
                self.b.ins().bor(earlier, placed)
            }));
        }
        let bits = bits.expect("a step has a vector");
        let all = (1 << (vectors * VECTOR)) - 1;
        if run.finds_stays { self.b.ins().bxor_imm_u(bits, all) } else { bits }
    }

    /// Loads the constants of the likeliest runs once, ahead of all states.
    pub(super) fn hoist_vectors(&mut self) {
        let runs = self.plan.steps.iter().flatten().filter_map(|step| step.run.as_ref());
        for run in runs.take(HOISTED) {
            self.is_hoisting = self.hoisted.len() + 4 <= HOISTED;
            // Only the constants are used, so the rest is never lowered.
            let unused = self.b.func.dfg.constants.insert([0; 16][..].into());
            let unused = self.b.ins().vconst(I8X16, unused);
            self.vector_test(&run.test, unused);
        }
        self.is_hoisting = false;
    }

    /// The sixteen bytes at `address` in ASCII lower case, as two words.
    pub(super) fn lower_case(&mut self, address: Value) -> Value {
        let bytes = self.b.ins().load(I8X16, ACCESS, address, 0);
        let (is_upper, case_bit) = (self.in_range(bytes, (b'A', b'Z')), self.splat(0x20));
        let change = self.b.ins().band(is_upper, case_bit);
        let lower = self.b.ins().bor(bytes, change);
        self.b.ins().bitcast(I64X2, LANE_ORDER, lower)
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
                // A shift of wider lanes is one instruction, and the lookup drops the stray bits.
                let pairs = self.b.ins().bitcast(I16X8, LANE_ORDER, bytes);
                let shifted = self.b.ins().ushr_imm_u(pairs, 4);
                let shifted = self.b.ins().bitcast(I8X16, LANE_ORDER, shifted);
                let high = self.by_low_nibble(high, shifted, false);
                let (shared, zero) = (self.b.ins().band(low, high), self.splat(0));
                self.b.ins().icmp(IntCC::Equal, shared, zero)
            }
        }
    }

    fn in_range(&mut self, bytes: Value, (low, high): (u8, u8)) -> Value {
        if low == high {
            let only = self.splat(low);
            return self.b.ins().icmp(IntCC::Equal, bytes, only);
        }
        if high - low == u8::MAX {
            return self.splat(u8::MAX);
        }
        // Moves the range to the top of the signed bytes, where one comparison finds it.
        let (shift, below) =
            (self.splat(0x7F_u8.wrapping_sub(high)), self.splat(0x7E_u8.wrapping_sub(high - low)));
        let shifted = self.b.ins().iadd(bytes, shift);
        self.b.ins().icmp(IntCC::SignedGreaterThan, shifted, below)
    }

    /// The entry at each byte's low nibble. If `only_ascii` matters, others may give zero.
    fn by_low_nibble(&mut self, entries: &[u8; 16], bytes: Value, only_ascii: bool) -> Value {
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

    fn splat(&mut self, byte: u8) -> Value {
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
