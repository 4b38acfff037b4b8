//! The routines between tokens, which all states share. Each is emitted on first use.
//!
//! A state finishes a common token by itself. It goes to [`Routine::Finish`] only if the token ends at or
//! past [`Frame::detour`], or fills the batch. Setting `detour` to 0 thus gets control back after one
//! token, at no cost to the others. Masks do that for a hard atom, and `more` for the match that it joins.

use super::emitter::Emitter;
use super::routine::Routine;
use crate::frame::{self, END, Frame, SLOT, START, TAG};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::JumpTarget;
use lexlift_plan::contract::MAX_BACKTRACK;
use std::mem::offset_of;

/// With up to this many modes, tests choose the mode. They are predicted better than a jump table.
const MAX_MODE_TESTS: usize = 3;
/// After a backtrack to a higher tag, its effect is left to the caller. This bounds a jump table.
const MAX_EFFECT_TAGS: usize = 256;

impl Emitter<'_> {
    /// Ends the prologue.
    pub(super) fn enter(&mut self) {
        self.jump_to(Routine::ChooseMethod(None));
    }

    /// Emits the routines that have been asked for, and those that they ask for.
    pub(super) fn routines(&mut self) {
        while let Some((routine, block)) = self.blocks.pending.pop() {
            self.begin_block(block, || routine.label());
            match routine {
                Routine::StartToken(mode) => self.start_token(mode),
                Routine::Resume(mode) => self.resume(mode),
                Routine::ChooseMethod(mode) => self.choose_method(mode),
                Routine::Finish(mode) => self.finish(mode),
                Routine::Backtrack(mode) => self.backtrack(mode),
                Routine::ChooseEffect => self.choose_effect(),
                Routine::Effect(effect, mode) => self.effect(effect, mode),
                Routine::Unmatched(mode) => self.unmatched(mode),
                Routine::Masks(mode) => self.masks(mode),
                Routine::Return(result) => self.exit(block, result),
            }
        }
    }

    /// Emits a return if the scan has reached `stop` or filled the batch.
    pub(super) fn pause_if_due(&mut self) {
        let pause = self.routine(Routine::Return(frame::PAUSED));
        let (pos, stop) = (self.pos(), self.field(offset_of!(Frame, stop)));
        self.branch_on(IntCC::UnsignedGreaterThanOrEqual, pos, stop, pause);
        let (slot, last_slot) = (self.slot(), self.field(offset_of!(Frame, last_slot)));
        self.branch_on(IntCC::UnsignedGreaterThan, slot, last_slot, pause);
    }

    /// Sets the offsets from which a token, and a skipped one, end in [`Routine::Finish`].
    pub(super) fn set_detours(&mut self, detour: Value, skip_detour: Value) {
        let skip_mask = self.field(offset_of!(Frame, skip_mask));
        let skip_detour = self.b.ins().band(skip_detour, skip_mask);
        self.set_field(offset_of!(Frame, detour), detour);
        self.set_field(offset_of!(Frame, skip_detour), skip_detour);
    }

    /// Gives up on a match that ends in the padding.
    pub(super) fn check_end(&mut self) {
        let (pos, length) = (self.pos(), self.field(offset_of!(Frame, length)));
        self.branch_on(IntCC::UnsignedGreaterThan, pos, length, self.blocks.give_up);
    }

    /// Moves the start in the slot back over any text that `more` left pending.
    pub(super) fn join_pending(&mut self) {
        if self.has_more {
            let (start, pending) = (self.load(START), self.field(offset_of!(Frame, more_from)));
            let (start, nowhere) =
                (self.b.ins().umin(start, pending), self.constant(frame::NOWHERE as i64));
            self.store(START, start);
            self.set_field(offset_of!(Frame, more_from), nowhere);
        }
    }

    fn start_token(&mut self, mode: Option<usize>) {
        let Some(mode) = mode else { return self.choose_mode(Routine::StartToken) };
        self.begin_token();
        match self.plan.starts[mode] {
            JumpTarget::State(index) => self.jump(self.blocks.states[index]),
            _ => self.jump(self.blocks.give_up),
        }
    }

    fn resume(&mut self, mode: Option<usize>) {
        self.pause_if_due();
        self.jump_to(Routine::ChooseMethod(mode));
    }

    fn choose_method(&mut self, mode: Option<usize>) {
        if self.plan.caller.has_masks {
            let Some(mode) = mode else { return self.choose_mode(Routine::ChooseMethod) };
            if self.plan.masks[mode].is_some() {
                let (masks, states) = (self.routine(Routine::Masks(mode)), self.b.create_block());
                let is_on = self.field(offset_of!(Frame, uses_masks));
                self.branch_unless(is_on, states);
                self.jump(masks);
                self.b.switch_to_block(states);
            }
        }
        if self.has_detours() {
            let stop = self.field(offset_of!(Frame, stop));
            self.set_detours(stop, stop);
        }
        self.jump_to(Routine::StartToken(mode));
    }

    fn finish(&mut self, mode: Option<usize>) {
        self.check_end();
        self.join_pending();
        let (tag, first_plain) = (self.load(TAG), i64::from(self.plan.caller.first_plain.0));
        let is_skipped = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, tag, first_plain);
        let (skipped, kept) = (self.skip_step(), self.constant(SLOT));
        let step = self.b.ins().select(is_skipped, skipped, kept);
        self.advance_slot(step);
        self.jump_to(Routine::Resume(mode));
    }

    fn backtrack(&mut self, mode: Option<usize>) {
        let (pos, end, tag) = (self.pos(), self.load(END), self.load(TAG));
        let (distance, max) = (self.b.ins().isub(pos, end), self.constant(MAX_BACKTRACK as i64));
        self.branch_on(IntCC::UnsignedGreaterThan, distance, max, self.blocks.give_up);
        self.set_pos(end);
        let (finish, first_skipped) =
            (self.routine(Routine::Finish(mode)), self.tag(self.plan.caller.first_skipped));
        self.branch_on(IntCC::UnsignedGreaterThanOrEqual, tag, first_skipped, finish);
        let (unmatched, none) = (self.routine(Routine::Unmatched(mode)), self.tag(Tag::NONE));
        self.branch_on(IntCC::Equal, tag, none, unmatched);
        self.jump_to(Routine::ChooseEffect);
    }

    fn choose_effect(&mut self) {
        let target = |tag: usize| match tag < Tag::FIRST_RULE.index() {
            true => Routine::Return(frame::GAVE_UP),
            false => Routine::of_special(self.plan, Tag(tag as u32), None),
        };
        let tags = self.plan.caller.first_skipped.index().min(MAX_EFFECT_TAGS);
        let targets: Vec<Routine> = (0..tags).map(target).collect();
        let blocks: Vec<Block> = targets.into_iter().map(|target| self.routine(target)).collect();
        let (tag, special) = (self.load(TAG), self.routine(Routine::Return(frame::SPECIAL)));
        self.jump_by_index(tag, &blocks, special);
    }

    /// Jumps to the routine for the frame's mode. In a mode without code it gives up.
    fn choose_mode(&mut self, routine: fn(Option<usize>) -> Routine) {
        let modes = 0..self.plan.starts.len();
        let blocks: Vec<Block> = modes.map(|mode| self.routine(routine(Some(mode)))).collect();
        let mode = self.field(offset_of!(Frame, mode));
        let no_code = self.b.create_block();
        if blocks.len() > MAX_MODE_TESTS {
            self.jump_by_index(mode, &blocks, no_code);
        } else {
            for (index, block) in blocks.into_iter().enumerate() {
                let (index, other) = (self.constant(index as i64), self.b.create_block());
                self.branch_on(IntCC::NotEqual, mode, index, other);
                self.jump(block);
                self.b.switch_to_block(other);
            }
            self.jump(no_code);
        }
        self.begin_cold_block(no_code);
        self.begin_token();
        self.jump(self.blocks.give_up);
    }
}
