//! The code with which a state begins and ends a token.

use super::emitter::Emitter;
use super::routine::Routine;
use crate::frame::{END, Frame, SLOT, START, TAG};
use cranelift_codegen::ir::{InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::{Accept, JumpTarget, State};
use std::mem::offset_of;

impl Emitter<'_> {
    /// Emits what happens when `state` has no transition on the next byte.
    pub(super) fn end_token(&mut self, state: &State) {
        let caller = self.plan.caller;
        let is_common = state.accel.is_some() || matches!(state.accept, Accept::ByLastByte(_));
        let tag = match &state.accept {
            Accept::Empty => return self.jump_to(Routine::Unmatched(state.mode)),
            Accept::Backtrack => return self.jump_to(Routine::Backtrack(state.mode)),
            &Accept::Tag(tag) if tag < caller.first_skipped => {
                self.store_constant_match(tag);
                return self.jump_to(Routine::of_special(self.plan, tag, state.mode));
            }
            &Accept::Tag(tag) if tag < caller.first_plain => {
                let (pos, detour, stored) =
                    (self.pos(), self.bound(offset_of!(Frame, skip_detour)), self.b.create_block());
                self.branch_on(IntCC::UnsignedGreaterThanOrEqual, pos, detour, stored);
                self.start_next_token(state.mode, is_common);
                self.b.seal_block(stored);
                self.begin_cold_block(stored);
                self.store_constant_match(tag);
                return self.finish_token(state.mode, false, Self::skip_step);
            }
            &Accept::Tag(tag) => self.tag(tag),
            &Accept::KeywordOr(tag) => self.keyword_or(tag, state.mode),
            Accept::ByLastByte(tags) => {
                let table = self.tables.table(tags.iter().flat_map(|tag| tag.0.to_le_bytes()));
                let byte = self.byte_at(-1);
                self.table_u32(table, byte)
            }
        };
        self.store_match(tag);
        self.finish_token(state.mode, is_common, |this| this.constant(SLOT));
    }

    pub(super) fn begin_token(&mut self) {
        let pos = self.pos();
        self.store(START, pos);
    }

    pub(super) fn store_constant_match(&mut self, tag: Tag) {
        let tag = self.tag(tag);
        self.store_match(tag);
    }

    /// Returns the bytes by which a skipped token moves the slot on.
    pub(super) fn skip_step(&mut self) -> Value {
        let (step, skip_mask) = (self.constant(SLOT), self.field(offset_of!(Frame, skip_mask)));
        self.b.ins().band_not(step, skip_mask)
    }

    fn store_match(&mut self, tag: Value) {
        let pos = self.pos();
        self.store(END, pos);
        self.store(TAG, tag);
    }

    /// Moves the slot on by `step` bytes and starts the next token, unless the shared routine must.
    fn finish_token(
        &mut self,
        mode: Option<usize>,
        is_common: bool,
        step: impl FnOnce(&mut Self) -> Value,
    ) {
        let finish = self.routine(Routine::Finish(mode));
        for (value, field) in
            [(self.pos(), offset_of!(Frame, detour)), (self.slot(), offset_of!(Frame, last_slot))]
        {
            let bound = self.bound(field);
            self.branch_on(IntCC::UnsignedGreaterThanOrEqual, value, bound, finish);
        }
        let step = step(self);
        self.advance_slot(step);
        self.start_next_token(mode, is_common);
    }

    /// Starts the next token. After a common token, a copy of the start state's dispatch is inlined: it
    /// saves a jump, and its branches are predicted separately.
    fn start_next_token(&mut self, mode: Option<usize>, is_common: bool) {
        if let Some(JumpTarget::State(first)) = mode.map(|mode| self.plan.starts[mode])
            && let Some(state) = &self.plan.states[first]
            && is_common
            && self.copies_left > 0
        {
            self.copies_left -= 1;
            self.begin_token();
            self.state_body(first, state);
        } else {
            self.jump_to(Routine::StartToken(mode));
        }
    }
}
