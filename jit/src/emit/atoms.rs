//! The loop that takes the atoms of a block as tokens. [`lexlift_plan::masks`] explains the method.

use super::boundaries::Boundaries;
use super::emitter::Emitter;
use super::routine::Routine;
use crate::frame::{END, Frame, SLOT, START, TAG};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_plan::masks::{BLOCK, Masks, RunClasses};
use lexlift_plan::{Batch, ByteTest};
use std::mem::offset_of;

// A block that begins in the last slot leaves room for the scanner's error tokens.
const _: () = assert!(Batch::FULL + BLOCK + 4 <= Batch::COLUMN);

/// With more of its bytes used up, a block is not worth going back to.
const MAX_USED: i64 = 48;

impl Emitter<'_> {
    /// Emits the scan of one block after another. `stop` lies ahead, and the batch has room.
    pub(super) fn masks(&mut self, mode: usize) {
        let Some(Masks { classes, table }) = &self.plan.masks[mode] else {
            unreachable!("only a mode with masks goes here")
        };
        let [new_block, has_masks, next_atom, block_done, hard] =
            [(); 5].map(|()| self.b.create_block());
        let hard_start = self.b.append_block_param(hard, I64);
        let [firsts, spaces] = [(); 2].map(|()| self.b.append_block_param(has_masks, I64));
        self.reuse_block(mode, has_masks, new_block);
        self.begin_block(new_block, || format!("a block of bit masks in mode {mode}"));
        self.new_block(mode, classes, has_masks);
        self.b.switch_to_block(has_masks);
        let base = self.pos();
        let (unused, top) = (self.b.ins().clz(firsts), self.constant(BLOCK as i64 - 1));
        let last = self.b.ins().bxor(unused, top);
        let is_one_run = self.b.ins().icmp_imm_u(IntCC::Equal, last, 0);
        self.leave_if(is_one_run, hard, base);
        let next_base = self.b.ins().iadd(base, last);
        // Invariant: the lowest bit of `starts` and that of `ends` are those of one atom. The last atom
        // of the block has no end, so `ends` runs out first.
        let (mut starts, mut ends) = (firsts, self.b.ins().band_imm_s(firsts, !1));
        if classes.skipping.is_some() {
            let skip_mask = self.field(offset_of!(Frame, skip_mask));
            let skipped = self.b.ins().band(spaces, skip_mask);
            let after_skipped = self.b.ins().iadd(skipped, skipped);
            (starts, ends) = (
                self.b.ins().band_not(starts, skipped),
                self.b.ins().band_not(ends, after_skipped),
            );
        }
        self.go_on_while_ends([starts, ends], next_atom, block_done);

        let bits = [(); 2].map(|()| self.b.append_block_param(next_atom, I64));
        self.begin_block(next_atom, || format!("the next atom in mode {mode}"));
        let [start, end] = bits.map(|bits| {
            let offset = self.b.ins().ctz(bits);
            self.b.ins().iadd(offset, base)
        });
        self.store(START, start);
        self.store(END, end);
        let entry = self.look_up_atom(table, start, end, hard);
        // The upper half of a tag in the batch is always zero.
        let (tag, step) = (self.b.ins().ireduce(I32, entry), self.constant(SLOT));
        self.store(TAG, tag);
        self.advance_slot(step);
        let bits = bits.map(|bits| {
            let lower = self.b.ins().iadd_imm_s(bits, -1);
            self.b.ins().band(bits, lower)
        });
        self.go_on_while_ends(bits, next_atom, block_done);

        self.b.switch_to_block(block_done);
        self.set_pos(next_base);
        if let Some(extends) = extends_spaces(classes) {
            let byte = self.byte_at(0);
            let extends = self.test(extends, byte);
            self.leave_if(extends, hard, next_base);
        }
        self.pause_if_due();
        self.jump(new_block);

        self.begin_block(hard, || format!("a hard atom in mode {mode}"));
        self.set_pos(hard_start);
        self.back_over_spaces(classes, base);
        self.count(offset_of!(Frame, hard_atoms));
        // Comments come in rows, so the states go on over skipped tokens.
        let (at_once, stop) = (self.constant(0), self.field(offset_of!(Frame, stop)));
        self.set_detours(at_once, stop);
        self.jump_to(Routine::StartToken(Some(mode)));
    }

    /// Makes the masks of the block at the position, and keeps them in the frame.
    fn new_block(&mut self, mode: usize, classes: &RunClasses, has_masks: Block) {
        let Boundaries { firsts, spaces } = self.boundaries(classes);
        let key = self.block_key(mode);
        self.set_field(offset_of!(Frame, block_key), key);
        self.set_field(offset_of!(Frame, block_firsts), firsts);
        self.set_field(offset_of!(Frame, block_spaces), spaces);
        self.b.ins().jump(has_masks, &[firsts.into(), spaces.into()]);
    }

    /// Takes the rest of the last block, if a short hard token has ended at one of its atoms. From there
    /// on, a new block would have the same atoms.
    fn reuse_block(&mut self, mode: usize, has_masks: Block, new_block: Block) {
        let (key, last_key) = (self.block_key(mode), self.field(offset_of!(Frame, block_key)));
        let (used, max) = (self.b.ins().isub(key, last_key), self.constant(MAX_USED));
        self.branch_on(IntCC::UnsignedGreaterThan, used, max, new_block);
        let [firsts, spaces] = [offset_of!(Frame, block_firsts), offset_of!(Frame, block_spaces)]
            .map(|field| {
                let mask = self.field(field);
                self.b.ins().ushr(mask, used)
            });
        let (is_at_atom, only_one) = (self.b.ins().band_imm_u(firsts, 1), self.constant(1));
        self.branch_unless(is_at_atom, new_block);
        self.branch_on(IntCC::Equal, firsts, only_one, new_block);
        self.b.ins().jump(has_masks, &[firsts.into(), spaces.into()]);
    }

    /// Returns the position, with the mode in bits that no offset has.
    fn block_key(&mut self, mode: usize) -> Value {
        let (pos, earlier_modes) = (self.pos(), self.plan.masks[..mode].iter().flatten().count());
        if earlier_modes == 0 {
            pos
        } else {
            self.b.ins().iadd_imm_u(pos, (earlier_modes as i64) << 58)
        }
    }

    fn go_on_while_ends(&mut self, [starts, ends]: [Value; 2], next_atom: Block, done: Block) {
        // A test for zero would make Cranelift compute `ends` twice. Its lowest bit is never set.
        let goes_on = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, ends, 1);
        self.b.ins().brif(goes_on, next_atom, &[starts.into(), ends.into()], done, &[]);
    }

    /// If white space that was passed over may go on with the byte here, goes back to its start.
    fn back_over_spaces(&mut self, classes: &RunClasses, base: Value) {
        let Some(extends) = extends_spaces(classes) else { return };
        let [step, done] = [(); 2].map(|()| self.b.create_block());
        let byte = self.byte_at(0);
        let extends = self.test(extends, byte);
        self.branch_unless(extends, done);
        let skip_mask = self.field(offset_of!(Frame, skip_mask));
        self.b.ins().brif(skip_mask, step, &[], done, &[]);
        self.begin_cold_block(step);
        let pos = self.pos();
        self.branch_on(IntCC::Equal, pos, base, done);
        let byte = self.byte_at(-1);
        let is_space = self.test(ByteTest::new(classes.spaces), byte);
        self.branch_unless(is_space, done);
        let before = self.b.ins().iadd_imm_s(pos, -1);
        self.set_pos(before);
        self.jump(step);
        self.b.switch_to_block(done);
        // The byte here may be that at `stop`, such as the padding, where no token may begin.
        self.pause_if_due();
    }
}

fn extends_spaces(classes: &RunClasses) -> Option<ByteTest> {
    let bytes = classes.skipping?.unless_before;
    (!bytes.is_empty()).then(|| ByteTest::new(bytes))
}
