//! Branches and jumps, in the forms that make Cranelift lay blocks out well.

use super::emitter::Emitter;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, InstructionData, JumpTableData, Value};

impl Emitter<'_> {
    /// Branches to `block` if the comparison holds.
    pub fn branch_on(&mut self, comparison: IntCC, left: Value, right: Value, block: Block) {
        let holds = self.b.ins().icmp(comparison, left, right);
        self.branch_if(holds, block);
    }

    /// Branches to `block` if `condition` is not zero. Emitting goes on in a new block.
    pub fn branch_if(&mut self, condition: Value, block: Block) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, block, &[], rest, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    /// Branches to `block` if `condition` is zero. The condition is inverted, and the targets are not
    /// swapped, so that the new block stays the fall-through path.
    pub fn branch_unless(&mut self, condition: Value, block: Block) {
        let dfg = &self.b.func.dfg;
        let opposite = match dfg.value_def(condition).inst().map(|inst| dfg.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.b.ins().icmp(cond.complement(), a, b)
            }
            _ => self.b.ins().icmp_imm_u(IntCC::Equal, condition, 0),
        };
        self.branch_if(opposite, block);
    }

    /// Goes on in a block that is laid out after all that are not cold.
    pub fn begin_cold_block(&mut self, block: Block) {
        self.b.set_cold_block(block);
        self.b.switch_to_block(block);
    }

    pub fn jump(&mut self, block: Block) {
        self.b.ins().jump(block, &[]);
    }

    pub fn jump_by_index(&mut self, index: Value, blocks: &[Block], otherwise: Block) {
        let index = self.b.ins().ireduce(I32, index);
        let mut call = |block: Block| self.b.func.dfg.block_call(block, &[]);
        let (otherwise, calls) =
            (call(otherwise), blocks.iter().copied().map(call).collect::<Vec<_>>());
        let table = self.b.create_jump_table(JumpTableData::new(otherwise, &calls));
        self.b.ins().br_table(index, table);
    }
}
