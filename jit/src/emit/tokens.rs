//! The code that begins and ends tokens.

use super::{ACCESS, Emitter};
use crate::frame::{END, Frame, START, TAG};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::contract::MAX_BACKTRACK;
use lexlift_plan::{Accept, Goal, Step};
use std::mem::offset_of;

const SLOT: i64 = size_of::<usize>() as i64;

impl Emitter<'_> {
    /// Goes on from the prologue.
    pub(super) fn entries(&mut self) {
        self.jump(self.blocks.any_entry);
        self.begin(self.blocks.any_entry, || "choose the mode".to_owned());
        self.begin_token();
        let (mode, entries) =
            (self.field(I32, offset_of!(Frame, mode)), self.blocks.entries.clone());
        match entries[..] {
            [only] => {
                self.leave_if(mode, self.blocks.stuck);
                self.jump(only);
            }
            _ => self.jump_by_index(mode, &entries, self.blocks.stuck),
        }
        for (mode, entry) in self.plan.entries.iter().enumerate() {
            self.begin(entries[mode], || format!("begin a token in mode {mode}"));
            self.begin_token();
            match *entry {
                Goal::Vertex(index) => self.jump(self.blocks.steps[index]),
                Goal::Stop | Goal::GiveUp => self.jump(self.blocks.stuck),
            }
        }
    }

    pub(super) fn end_token(&mut self, step: &Step) {
        let caller = self.plan.caller;
        let is_common = step.run.is_some() || matches!(step.accept, Accept::ByLastByte(_));
        let tag = match &step.accept {
            Accept::Empty => return self.jump(self.blocks.stuck),
            Accept::Earlier => {
                let known = step
                    .mode
                    .map_or(&mut self.blocks.any_backup, |mode| &mut self.blocks.backups[mode]);
                let backup = *known.get_or_insert_with(|| self.b.create_block());
                return self.jump(backup);
            }
            &Accept::Tag(tag) if tag < caller.first_skipped => {
                self.store_constant_match(tag);
                return self.jump(self.blocks.matched);
            }
            &Accept::Tag(tag) if tag < caller.first_plain => {
                let (pos, stored) = (self.pos(), self.b.create_block());
                let is_stored = self.b.ins().icmp(
                    IntCC::UnsignedGreaterThanOrEqual,
                    pos,
                    self.registers.skip_stop,
                );
                self.leave_if(is_stored, stored);
                self.go_on(step.mode, is_common);
                self.b.seal_block(stored);
                self.b.set_cold_block(stored);
                self.b.switch_to_block(stored);
                self.store_constant_match(tag);
                return self.next_token(step.mode, false, |this| {
                    this.field(I64, offset_of!(Frame, skip_step))
                });
            }
            &Accept::Tag(tag) => self.b.ins().iconst(I64, i64::from(tag.0)),
            &Accept::KeywordOr(tag) => self.keyword_or(tag, step.mode),
            Accept::ByLastByte(tags) => {
                let table = self.tables.table(tags.iter().flat_map(|tag| tag.0.to_le_bytes()));
                let byte = self.byte_at(-1);
                let address = self.entry_address(byte, 2);
                self.b.ins().uload32(ACCESS, address, table)
            }
        };
        self.store_match(tag);
        self.next_token(step.mode, is_common, |this| this.b.ins().iconst(I64, SLOT));
    }

    pub(super) fn backups(&mut self) {
        let by_mode = self
            .blocks
            .backups
            .clone()
            .into_iter()
            .enumerate()
            .map(|(mode, block)| (Some(mode), block));
        for (mode, block) in by_mode.chain([(None, self.blocks.any_backup)]) {
            block.into_iter().for_each(|block| self.backup(block, mode));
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

    fn backup(&mut self, block: Block, mode: Option<usize>) {
        self.begin(block, || "back up".to_owned());
        let caller = self.plan.caller;
        let (pos, end, tag) = (self.pos(), self.load(END), self.load(TAG));
        let distance = self.b.ins().isub(pos, end);
        let is_far =
            self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, distance, MAX_BACKTRACK as i64);
        self.leave_if(is_far, self.blocks.stuck);
        let ends_scan =
            self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, tag, caller.first_skipped.0 as i64);
        self.leave_if(ends_scan, self.blocks.matched);
        self.set_pos(end);
        self.next_token(mode, false, |this| {
            let is_skipped =
                this.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, tag, caller.first_plain.0 as i64);
            let (skipped, kept) =
                (this.field(I64, offset_of!(Frame, skip_step)), this.b.ins().iconst(I64, SLOT));
            this.b.ins().select(is_skipped, skipped, kept)
        });
    }

    /// Returns if the text or the columns are used up, and else moves the slot by `step` bytes.
    fn next_token(
        &mut self,
        mode: Option<usize>,
        is_common: bool,
        step: impl FnOnce(&mut Self) -> Value,
    ) {
        let (pos, slot) = (self.pos(), self.b.use_var(self.registers.slot));
        for (value, bound) in [(pos, self.registers.stop), (slot, self.registers.last_slot)] {
            let is_used_up = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, value, bound);
            self.leave_if(is_used_up, self.blocks.matched);
        }
        let step = step(self);
        let next = self.b.ins().iadd(slot, step);
        self.b.def_var(self.registers.slot, next);
        self.go_on(mode, is_common);
    }

    /// Begins the next token. A copy of the dispatch spares a jump, and is predicted by itself.
    fn go_on(&mut self, mode: Option<usize>, is_common: bool) {
        let Some(mode) = mode else { return self.jump(self.blocks.any_entry) };
        if let Goal::Vertex(first) = self.plan.entries[mode]
            && let Some(step) = &self.plan.steps[first]
            && is_common
            && self.copies_left > 0
        {
            self.copies_left -= 1;
            self.begin_token();
            self.step_body(step);
        } else {
            self.jump(self.blocks.entries[mode]);
        }
    }

    fn begin_token(&mut self) {
        let pos = self.pos();
        self.store(START, pos);
    }
}
