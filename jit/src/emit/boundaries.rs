//! The code that cuts a block of text into atoms. [`lexlift_plan::masks`] explains the method.

use super::emitter::{ACCESS, Emitter};
use crate::frame::Frame;
use cranelift_codegen::ir::types::{I8X16, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value, condcodes::IntCC};
use lexlift_plan::masks::{BLOCK, Digits, RunClasses};
use lexlift_plan::{ByteSet, VECTOR};
use std::mem::offset_of;

/// Masks with a bit for each byte of a block, the first byte's being the lowest.
pub(super) struct Boundaries {
    /// The first bytes of the atoms, up to `stop`. The lowest bit is always set.
    pub firsts: Value,
    /// The white space.
    pub spaces: Value,
}

impl Emitter<'_> {
    /// Two masks tell four classes apart. Operators are in both, names only in the first, white space
    /// only in the second, and other bytes in neither. Digits take a third mask, or the place of the
    /// operators if there are none.
    pub(super) fn boundaries(&mut self, classes: &RunClasses) -> Boundaries {
        let digit_set =
            ByteSet::of(|byte| byte.is_ascii_digit() && classes.digits != Digits::Unclassed);
        let has_operators = !classes.operators.is_empty();
        let in_both = if has_operators { classes.operators } else { digit_set };
        let sets = [classes.names.union(digit_set), classes.spaces].map(|set| set.union(in_both));
        let masks = self.class_masks(sets, has_operators && !digit_set.is_empty());
        let (not_first, not_second, digits) = (masks[0], masks[1], masks.get(2).copied());
        let spaces = self.b.ins().band_not(not_first, not_second);
        let others = self.b.ins().band(not_first, not_second);
        let mut firsts = self.b.ins().bor_imm_u(others, 1);
        for mask in [not_first, if has_operators { not_second } else { spaces }] {
            firsts = self.add_edges(firsts, mask);
        }
        let digits = digits.unwrap_or_else(|| {
            let not_both = self.b.ins().bor(not_first, not_second);
            self.b.ins().bnot(not_both)
        });
        let firsts = match classes.digits {
            Digits::Unclassed => firsts,
            Digits::Apart => self.add_edges(firsts, digits),
            // Adding the first bit of a run of digits carries to the byte after that run.
            Digits::WithinNames => {
                let leading = self.b.ins().band(firsts, digits);
                let carried = self.b.ins().iadd(digits, leading);
                let after = self.b.ins().band_not(carried, digits);
                self.b.ins().bor(firsts, after)
            }
        };
        Boundaries { firsts: self.up_to_stop(firsts), spaces }
    }

    /// Sets the bits at which `mask` differs from its bit before.
    fn add_edges(&mut self, bits: Value, mask: Value) -> Value {
        let before = self.b.ins().iadd(mask, mask);
        let edges = self.b.ins().bxor(mask, before);
        self.b.ins().bor(bits, edges)
    }

    /// Returns the masks of the bytes outside each of two sets of ASCII bytes, and then perhaps that of
    /// the digits. The second half of the block is left out if `stop` lies before it, as in a short line.
    fn class_masks(&mut self, sets: [ByteSet; 2], with_digits: bool) -> Vec<Value> {
        let outer = (self.hoisted.clone(), std::mem::replace(&mut self.is_hoisting, true));
        let [second_half, done] = [(); 2].map(|()| self.b.create_block());
        let arguments =
            |masks: &[Value]| masks.iter().map(|&mask| mask.into()).collect::<Vec<BlockArg>>();
        let mut masks = self.vector_masks(0, sets, with_digits);
        for offset in (VECTOR..BLOCK).step_by(VECTOR) {
            if offset == BLOCK / 2 {
                let room = self.room();
                let is_short =
                    self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, room, offset as i64);
                self.b.ins().brif(is_short, done, &arguments(&masks), second_half, &[]);
                self.b.switch_to_block(second_half);
            }
            for (mask, bits) in masks.iter_mut().zip(self.vector_masks(offset, sets, with_digits)) {
                let placed = self.b.ins().ishl_imm_u(bits, offset as i64);
                *mask = self.b.ins().bor(*mask, placed);
            }
        }
        self.b.ins().jump(done, &arguments(&masks));
        self.b.switch_to_block(done);
        (self.hoisted, self.is_hoisting) = outer;
        masks.iter().map(|_| self.b.append_block_param(done, I64)).collect()
    }

    /// Returns those masks for one vector. A set is a table with a byte for each low nibble, which has a
    /// bit for each high nibble.
    fn vector_masks(&mut self, offset: usize, sets: [ByteSet; 2], with_digits: bool) -> Vec<Value> {
        let bit_of_nibble =
            std::array::from_fn(|nibble| 1_u8.checked_shl(nibble as u32).unwrap_or(0));
        let address = self.text_address();
        let bytes = self.b.ins().load(I8X16, ACCESS, address, offset as i32);
        let (bit, zero) = (self.by_high_nibble(&bit_of_nibble, bytes), self.splat(0));
        let outside = sets.map(|set| {
            let mut table = [0; VECTOR];
            set.iter().for_each(|byte| table[usize::from(byte % 16)] |= 1 << (byte / 16));
            let bits = self.by_low_nibble(&table, bytes, true);
            let member = self.b.ins().band(bits, bit);
            self.b.ins().icmp(IntCC::Equal, member, zero)
        });
        let digits = with_digits.then(|| self.in_range(bytes, (b'0', b'9')));
        outside.into_iter().chain(digits).map(|found| self.b.ins().vhigh_bits(I64, found)).collect()
    }

    /// Clears the bits past `stop`, so that no atom that ends later is taken.
    fn up_to_stop(&mut self, bits: Value) -> Value {
        let (room, top) = (self.room(), self.constant(BLOCK as i64 - 1));
        let (last, two) = (self.b.ins().umin(room, top), self.constant(2));
        let above = self.b.ins().ishl(two, last);
        let kept = self.b.ins().iadd_imm_s(above, -1);
        self.b.ins().band(bits, kept)
    }

    /// Returns the bytes up to `stop`.
    fn room(&mut self) -> Value {
        let (pos, stop) = (self.pos(), self.field(offset_of!(Frame, stop)));
        self.b.ins().isub(stop, pos)
    }
}
