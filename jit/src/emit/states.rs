//! The code of a state: a bounds check, a loop, and a dispatch.

use super::emitter::{ACCESS, Emitter};
use crate::frame::Frame;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::{Accept, ByteTest, Fallback, JumpTarget, Reads, State};
use std::mem::offset_of;

impl Emitter<'_> {
    pub(super) fn state(&mut self, index: usize, state: &State) {
        self.begin_block(self.blocks.states[index], || match state.accept {
            Accept::ByLastByte(_) => {
                format!("after state {}: punctuation", state.dfa_state.index())
            }
            _ => format!("state {}", state.dfa_state.index()),
        });
        self.state_body(index, state);
        state.sequence.iter().for_each(|step| self.sequence(index, state, step));
    }

    pub(super) fn state_body(&mut self, index: usize, state: &State) {
        if state.checks_bounds {
            self.check_bounds();
        }
        if let Some(accel) = &state.accel {
            self.skip_loop(accel);
        }
        for (target, block) in self.dispatch(state) {
            self.b.seal_block(block);
            self.b.switch_to_block(block);
            match target {
                JumpTarget::State(to) => self.transition(state, to),
                JumpTarget::Sequence => {
                    let block = self.sequence_block(index);
                    self.jump(block);
                }
                JumpTarget::EndToken => self.end_token(state),
                JumpTarget::GiveUp => self.jump(self.blocks.give_up),
            }
        }
    }

    pub(super) fn check_bounds(&mut self) {
        let (pos, limit) = (self.pos(), self.field(offset_of!(Frame, limit)));
        let is_past = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, pos, limit);
        self.branch_if(is_past, self.blocks.give_up);
    }

    /// Returns a value that is not zero if `byte` passes.
    pub(super) fn test(&mut self, test: ByteTest, byte: Value) -> Value {
        match test {
            ByteTest::Range(low, high) if low == high => {
                self.b.ins().icmp_imm_u(IntCC::Equal, byte, i64::from(low))
            }
            ByteTest::Range(0, high) => {
                self.b.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, byte, i64::from(high))
            }
            ByteTest::Range(low, high) => {
                let above_low = self.b.ins().iadd_imm_s(byte, -i64::from(low));
                self.b.ins().icmp_imm_u(
                    IntCC::UnsignedLessThanOrEqual,
                    above_low,
                    i64::from(high - low),
                )
            }
            ByteTest::Set(set) => {
                let (table, bit) = self.tables.set(set);
                let address = self.entry_address(byte, 0);
                let bits = self.b.ins().load(I8, ACCESS, address, table);
                self.b.ins().band_imm_u(bits, i64::from(bit))
            }
        }
    }

    /// Emits the state's branches, and returns the empty block to which they lead for each target.
    fn dispatch(&mut self, state: &State) -> Vec<(JumpTarget, Block)> {
        let mut exits: Vec<(JumpTarget, Block)> = Vec::new();
        let mut exit = |this: &mut Self, target: JumpTarget| match exits
            .iter()
            .find(|exit| exit.0 == target)
        {
            Some(&(_, block)) => block,
            None => {
                exits.push((target, this.b.create_block()));
                exits[exits.len() - 1].1
            }
        };
        let mut read = None;
        let offset = if state.reads == Reads::Behind { -1 } else { 0 };
        let mut byte = |this: &mut Self| *read.get_or_insert_with(|| this.byte_at(offset));
        for (index, &(test, target)) in state.dispatch.tests.iter().enumerate() {
            let (byte, block) = (byte(self), exit(self, target));
            let passes = self.test(test, byte);
            if index == 0 && state.dispatch.is_first_likely {
                let others = self.b.create_block();
                self.branch_unless(passes, others);
                self.jump(block);
                self.b.seal_block(others);
                self.b.switch_to_block(others);
            } else {
                self.branch_if(passes, block);
            }
        }
        match &state.dispatch.fallback {
            Fallback::Jump(target) => {
                let block = exit(self, *target);
                self.jump(block);
            }
            Fallback::Table { index_of, targets } => {
                let (byte, table) = (byte(self), self.tables.table(**index_of));
                let address = self.entry_address(byte, 0);
                let index = self.b.ins().uload8(I64, ACCESS, address, table);
                let blocks: Vec<Block> = targets.iter().map(|&target| exit(self, target)).collect();
                self.jump_by_index(index, &blocks, self.blocks.give_up);
            }
        }
        exits
    }

    fn transition(&mut self, from: &State, to: usize) {
        self.keep_last_match(from, to);
        if from.reads == Reads::Consume {
            self.advance(1);
        }
        self.jump(self.blocks.states[to]);
    }

    /// Stores the match so far, if the state `to` may backtrack.
    pub(super) fn keep_last_match(&mut self, from: &State, to: usize) {
        let may_backtrack =
            self.plan.states[to].as_ref().is_some_and(|to| to.accept == Accept::Backtrack);
        match from.accept {
            _ if !may_backtrack => {}
            Accept::Tag(tag) => self.store_constant_match(tag),
            Accept::Empty => self.store_constant_match(Tag::NONE),
            // Backtracking to a possible keyword is rare. At this reserved tag it gives up.
            Accept::KeywordOr(_) => self.store_constant_match(Tag::ERROR),
            Accept::Backtrack | Accept::ByLastByte(_) => {}
        }
    }
}
