//! The code that begins and ends tokens.

use super::emitter::{ACCESS, Emitter};
use crate::frame::{END, Frame, START, TAG};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::contract::MAX_BACKTRACK;
use lexlift_plan::{Accept, JumpTarget, State};
use std::mem::offset_of;

const SLOT: i64 = size_of::<usize>() as i64;

impl Emitter<'_> {
    /// Emits the blocks that begin a token. The first of them follows the prologue.
    pub(super) fn token_starts(&mut self) {
        self.jump(self.blocks.any_token_start);
        self.begin_block(self.blocks.any_token_start, || "choose the mode".to_owned());
        self.begin_token();
        let (mode, token_starts) =
            (self.field(I32, offset_of!(Frame, mode)), self.blocks.token_starts.clone());
        match token_starts[..] {
            [only] => {
                self.branch_if(mode, self.blocks.give_up);
                self.jump(only);
            }
            _ => self.jump_by_index(mode, &token_starts, self.blocks.give_up),
        }
        for (mode, start) in self.plan.starts.iter().enumerate() {
            self.begin_block(token_starts[mode], || format!("begin a token in mode {mode}"));
            self.begin_token();
            match *start {
                JumpTarget::State(index) => self.jump(self.blocks.states[index]),
                JumpTarget::EndToken | JumpTarget::GiveUp => self.jump(self.blocks.give_up),
            }
        }
    }

    /// Emits what happens when `state` has no transition on the next byte.
    pub(super) fn end_token(&mut self, state: &State) {
        let caller = self.plan.caller;
        let is_common = state.accel.is_some() || matches!(state.accept, Accept::ByLastByte(_));
        let tag = match &state.accept {
            Accept::Empty => return self.jump(self.blocks.give_up),
            Accept::Backtrack => {
                let known = state.mode.map_or(&mut self.blocks.any_backtrack, |mode| {
                    &mut self.blocks.backtracks[mode]
                });
                let backtrack = *known.get_or_insert_with(|| self.b.create_block());
                return self.jump(backtrack);
            }
            &Accept::Tag(tag) if tag < caller.first_skipped => {
                self.store_constant_match(tag);
                return self.jump(self.blocks.slot_filled);
            }
            &Accept::Tag(tag) if tag < caller.first_plain => {
                let (pos, stored) = (self.pos(), self.b.create_block());
                let is_stored = self.b.ins().icmp(
                    IntCC::UnsignedGreaterThanOrEqual,
                    pos,
                    self.registers.skip_stop,
                );
                self.branch_if(is_stored, stored);
                self.start_next_token(state.mode, is_common);
                self.b.seal_block(stored);
                self.b.set_cold_block(stored);
                self.b.switch_to_block(stored);
                self.store_constant_match(tag);
                return self.finish_token(state.mode, false, |this| {
                    this.field(I64, offset_of!(Frame, skip_step))
                });
            }
            &Accept::Tag(tag) => self.b.ins().iconst(I64, i64::from(tag.0)),
            &Accept::KeywordOr(tag) => self.keyword_or(tag, state.mode),
            Accept::ByLastByte(tags) => {
                let table = self.tables.table(tags.iter().flat_map(|tag| tag.0.to_le_bytes()));
                let byte = self.byte_at(-1);
                let address = self.entry_address(byte, 2);
                self.b.ins().uload32(ACCESS, address, table)
            }
        };
        self.store_match(tag);
        self.finish_token(state.mode, is_common, |this| this.b.ins().iconst(I64, SLOT));
    }

    /// Emits the blocks that `end_token` has asked for.
    pub(super) fn backtracks(&mut self) {
        let by_mode = self
            .blocks
            .backtracks
            .clone()
            .into_iter()
            .enumerate()
            .map(|(mode, block)| (Some(mode), block));
        for (mode, block) in by_mode.chain([(None, self.blocks.any_backtrack)]) {
            block.into_iter().for_each(|block| self.backtrack(block, mode));
        }
    }

    pub(super) fn store_constant_match(&mut self, tag: Tag) {
        let tag = self.b.ins().iconst(I64, i64::from(tag.0));
        self.store_match(tag);
    }

    pub(super) fn load(&mut self, column: i32) -> Value {
        let slot = self.b.use_var(self.registers.slot);
        self.b.ins().load(I64, ACCESS, slot, column)
    }

    fn store(&mut self, column: i32, value: Value) {
        let slot = self.b.use_var(self.registers.slot);
        self.b.ins().store(ACCESS, value, slot, column);
    }

    fn store_match(&mut self, tag: Value) {
        let pos = self.pos();
        self.store(END, pos);
        self.store(TAG, tag);
    }

    /// Ends the token at the match that is stored in its slot.
    fn backtrack(&mut self, block: Block, mode: Option<usize>) {
        self.begin_block(block, || "backtrack".to_owned());
        let caller = self.plan.caller;
        let (pos, end, tag) = (self.pos(), self.load(END), self.load(TAG));
        let distance = self.b.ins().isub(pos, end);
        let is_far =
            self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, distance, MAX_BACKTRACK as i64);
        self.branch_if(is_far, self.blocks.give_up);
        let ends_scan =
            self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, tag, caller.first_skipped.0 as i64);
        self.branch_if(ends_scan, self.blocks.slot_filled);
        self.set_pos(end);
        self.finish_token(mode, false, |this| {
            let is_skipped =
                this.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, tag, caller.first_plain.0 as i64);
            let (skipped, kept) =
                (this.field(I64, offset_of!(Frame, skip_step)), this.b.ins().iconst(I64, SLOT));
            this.b.ins().select(is_skipped, skipped, kept)
        });
    }

    /// Emits a return if the scan has reached `stop` or filled the batch. Otherwise the code moves the
    /// slot on by `step` bytes and starts the next token.
    fn finish_token(
        &mut self,
        mode: Option<usize>,
        is_common: bool,
        step: impl FnOnce(&mut Self) -> Value,
    ) {
        let (pos, slot) = (self.pos(), self.b.use_var(self.registers.slot));
        for (value, bound) in [(pos, self.registers.stop), (slot, self.registers.last_slot)] {
            let is_used_up = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, value, bound);
            self.branch_if(is_used_up, self.blocks.slot_filled);
        }
        let step = step(self);
        let next = self.b.ins().iadd(slot, step);
        self.b.def_var(self.registers.slot, next);
        self.start_next_token(mode, is_common);
    }

    /// Starts the next token. After a common token, a copy of the start state's dispatch is inlined: it
    /// saves a jump, and its branches are predicted separately.
    fn start_next_token(&mut self, mode: Option<usize>, is_common: bool) {
        let Some(mode) = mode else { return self.jump(self.blocks.any_token_start) };
        if let JumpTarget::State(first) = self.plan.starts[mode]
            && let Some(state) = &self.plan.states[first]
            && is_common
            && self.copies_left > 0
        {
            self.copies_left -= 1;
            self.begin_token();
            self.state_body(state);
        } else {
            self.jump(self.blocks.token_starts[mode]);
        }
    }

    fn begin_token(&mut self) {
        let pos = self.pos();
        self.store(START, pos);
    }
}
