//! The routines for changes of mode, `more` and unmatched text.

use super::emitter::{ACCESS, Emitter};
use super::routine::Routine;
use crate::frame::{self, END, Frame, SLOT, START, Stacks, TAG};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::{ModeChange, Tag};
use lexlift_plan::modes::JournalEntry;
use lexlift_plan::{ByteTest, Effect};
use std::mem::offset_of;

const STACKS: usize = offset_of!(Frame, stacks);
const SAVED_MODE: i64 = size_of::<u16>() as i64;

impl Emitter<'_> {
    /// Applies an effect to the match in the slot, which was found in `mode`.
    pub(super) fn effect(&mut self, effect: Effect, mode: Option<usize>) {
        self.check_end();
        let special = self.routine(Routine::Return(frame::SPECIAL));
        let entry = self.field(STACKS + offset_of!(Stacks, journal_top));
        let end = self.field(STACKS + offset_of!(Stacks, journal_end));
        self.branch_on(IntCC::UnsignedGreaterThanOrEqual, entry, end, special);
        let next_mode = match effect.change {
            None => mode,
            Some(change) => self.change_mode(change, entry, special),
        };
        self.count(offset_of!(Frame, interruptions));
        self.join_pending();
        if effect.more {
            let start = self.load(START);
            self.set_field(offset_of!(Frame, more_from), start);
            self.pause_if_due();
            let at_once = self.constant(0);
            self.set_detours(at_once, at_once);
            self.jump_to(Routine::StartToken(next_mode));
        } else {
            let step = if effect.skip { self.skip_step() } else { self.constant(SLOT) };
            self.advance_slot(step);
            self.jump_to(Routine::Resume(next_mode));
        }
    }

    /// Makes the byte at the token's start an error token, with any after it that can start no token.
    /// It extends the last error token if only pending text lies between them.
    pub(super) fn unmatched(&mut self, mode: Option<usize>) {
        let start = self.load(START);
        self.set_pos(start);
        if self.plan.unmatched.only_ascii {
            let (byte, max) = (self.byte_at(0), self.constant(0x7F));
            self.branch_on(IntCC::UnsignedGreaterThan, byte, max, self.blocks.give_up);
        }
        let [next_byte, done] = [(); 2].map(|()| self.b.create_block());
        self.jump(next_byte);
        self.b.switch_to_block(next_byte);
        self.advance(1);
        if let Some(mode) = mode {
            let (pos, stop) = (self.pos(), self.field(offset_of!(Frame, stop)));
            self.branch_on(IntCC::UnsignedGreaterThanOrEqual, pos, stop, done);
            let byte = self.byte_at(0);
            let goes_on = self.test(ByteTest::new(self.plan.unmatched.runs[mode]), byte);
            self.branch_if(goes_on, next_byte);
        }
        self.jump(done);
        self.b.switch_to_block(done);
        self.count(offset_of!(Frame, interruptions));
        self.join_pending();
        let (start, last_end) = (self.load(START), self.field(offset_of!(Frame, error_end)));
        let extends = self.b.ins().icmp(IntCC::Equal, start, last_end);
        let (back, stay) = (self.constant(-SLOT), self.constant(0));
        let step = self.b.ins().select(extends, back, stay);
        self.advance_slot(step);
        let (pos, tag, step) = (self.pos(), self.tag(Tag::ERROR), self.constant(SLOT));
        self.store(END, pos);
        self.store(TAG, tag);
        self.set_field(offset_of!(Frame, error_end), pos);
        self.advance_slot(step);
        self.jump_to(Routine::Resume(mode));
    }

    /// Does what `Modes::change` does, or goes to `no_room` having done nothing. Returns the new mode, if
    /// that is a known one with code.
    fn change_mode(
        &mut self,
        change: ModeChange<u16>,
        entry: Value,
        no_room: Block,
    ) -> Option<usize> {
        let (top_field, done) = (STACKS + offset_of!(Stacks, saved_top), self.b.create_block());
        let before = self.field(offset_of!(Frame, mode));
        let (mode, growth) = match change {
            ModeChange::Begin(mode) => (self.constant(mode.into()), 0),
            ModeChange::Push(mode) => {
                let (top, end) =
                    (self.field(top_field), self.field(STACKS + offset_of!(Stacks, saved_end)));
                self.branch_on(IntCC::UnsignedGreaterThanOrEqual, top, end, no_room);
                self.b.ins().istore16(ACCESS, before, top, 0);
                let top = self.b.ins().iadd_imm_s(top, SAVED_MODE);
                self.set_field(top_field, top);
                (self.constant(mode.into()), 1)
            }
            ModeChange::Pop => {
                let (top, start) =
                    (self.field(top_field), self.field(STACKS + offset_of!(Stacks, saved_start)));
                self.branch_on(IntCC::Equal, top, start, done);
                let top = self.b.ins().iadd_imm_s(top, -SAVED_MODE);
                self.set_field(top_field, top);
                (self.b.ins().uload16(I64, ACCESS, top, 0), -1)
            }
        };
        self.set_field(offset_of!(Frame, mode), mode);
        let (at, growth) = (self.load(START), self.constant(growth));
        self.b.ins().store(ACCESS, at, entry, offset_of!(JournalEntry, at) as i32);
        self.b.ins().istore16(ACCESS, before, entry, offset_of!(JournalEntry, before) as i32);
        self.b.ins().istore16(ACCESS, growth, entry, offset_of!(JournalEntry, growth) as i32);
        let next_entry = self.b.ins().iadd_imm_u(entry, size_of::<JournalEntry>() as i64);
        self.set_field(STACKS + offset_of!(Stacks, journal_top), next_entry);
        self.jump(done);
        self.b.switch_to_block(done);
        match change {
            ModeChange::Begin(mode) | ModeChange::Push(mode) => {
                Some(usize::from(mode)).filter(|&mode| mode < self.plan.starts.len())
            }
            ModeChange::Pop => None,
        }
    }
}
