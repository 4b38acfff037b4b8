//! The code of a state: a bounds check, a run, and a choice of moves.

use super::{ACCESS, Emitter};
use crate::frame::Frame;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_automata::Tag;
use lexlift_plan::{Accept, ByteTest, Goal, Otherwise, Reads, Step};
use std::mem::offset_of;

impl Emitter<'_> {
    pub(super) fn step(&mut self, index: usize, step: &Step) {
        self.begin(self.blocks.steps[index], || match step.accept {
            Accept::ByLastByte(_) => {
                format!("after state {}: punctuation", step.state.index())
            }
            _ => format!("state {}", step.state.index()),
        });
        self.step_body(step);
    }

    pub(super) fn step_body(&mut self, step: &Step) {
        if step.checks_bounds {
            self.check_bounds();
        }
        if let Some(run) = &step.run {
            self.run(run);
        }
        for (goal, block) in self.choose(step) {
            self.b.seal_block(block);
            self.b.switch_to_block(block);
            match goal {
                Goal::Vertex(to) => self.take_move(step, to),
                Goal::Stop => self.end_token(step),
                Goal::GiveUp => self.jump(self.blocks.stuck),
            }
        }
    }

    pub(super) fn check_bounds(&mut self) {
        let (pos, limit) = (self.pos(), self.field(I64, offset_of!(Frame, limit)));
        let is_past = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, pos, limit);
        self.leave_if(is_past, self.blocks.stuck);
    }

    /// Not zero if `byte` passes.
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

    /// Branches to an empty block for each goal.
    fn choose(&mut self, step: &Step) -> Vec<(Goal, Block)> {
        let mut exits: Vec<(Goal, Block)> = Vec::new();
        let mut exit = |this: &mut Self, goal: Goal| match exits.iter().find(|exit| exit.0 == goal)
        {
            Some(&(_, block)) => block,
            None => {
                exits.push((goal, this.b.create_block()));
                exits[exits.len() - 1].1
            }
        };
        let mut read = None;
        let offset = if step.reads == Reads::Behind { -1 } else { 0 };
        let mut byte = |this: &mut Self| *read.get_or_insert_with(|| this.byte_at(offset));
        for (index, &(test, goal)) in step.choice.tests.iter().enumerate() {
            let (byte, block) = (byte(self), exit(self, goal));
            let passes = self.test(test, byte);
            if index == 0 && step.choice.is_first_likely {
                let others = self.b.create_block();
                self.leave_unless(passes, others);
                self.jump(block);
                self.b.seal_block(others);
                self.b.switch_to_block(others);
            } else {
                self.leave_if(passes, block);
            }
        }
        match &step.choice.otherwise {
            Otherwise::Goal(goal) => {
                let block = exit(self, *goal);
                self.jump(block);
            }
            Otherwise::Table { index_of, goals } => {
                let (byte, table) = (byte(self), self.tables.table(**index_of));
                let address = self.entry_address(byte, 0);
                let index = self.b.ins().uload8(I32, ACCESS, address, table);
                let blocks: Vec<Block> = goals.iter().map(|&goal| exit(self, goal)).collect();
                self.jump_by_index(index, &blocks, self.blocks.stuck);
            }
        }
        exits
    }

    fn take_move(&mut self, from: &Step, to: usize) {
        let may_back_up =
            self.plan.steps[to].as_ref().is_some_and(|to| to.accept == Accept::Earlier);
        match from.accept {
            _ if !may_back_up => {}
            Accept::Tag(tag) => self.store_constant_match(tag),
            // Backing up to a possible keyword is rare enough to leave to the caller.
            Accept::Empty | Accept::KeywordOr(_) => self.store_constant_match(Tag::NONE),
            Accept::Earlier | Accept::ByLastByte(_) => {}
        }
        if from.reads == Reads::Step {
            self.advance(1);
        }
        self.jump(self.blocks.steps[to]);
    }
}
