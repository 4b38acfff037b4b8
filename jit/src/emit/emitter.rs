//! The function under construction, and the instructions that all its parts share.

use super::data::Data;
use crate::frame::Frame;
use crate::target::Shuffle;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, DebugTag, InstBuilder, InstructionData, JumpTableData, MemFlagsData, Type, Value,
    condcodes::{CondCode, IntCC},
};
use cranelift_frontend::{FunctionBuilder, Variable};
use lexlift_plan::Plan;
use rustc_hash::FxHashMap;
use std::mem::offset_of;

/// No access traps, and none is known to be aligned.
pub(super) const ACCESS: MemFlagsData = MemFlagsData::new().with_notrap();

/// Bounds the code that inlined copies of a start state add.
const MAX_DISPATCH_COPIES: usize = 12;

pub(super) struct Emitter<'a> {
    pub b: FunctionBuilder<'a>,
    pub plan: &'a Plan,
    pub shuffle: Option<Shuffle>,
    pub tables: Data,
    /// Vector constants that stay in registers.
    pub hoisted: FxHashMap<[u8; 16], Value>,
    pub is_hoisting: bool,
    /// How many more copies of a start state's dispatch may be inlined.
    pub copies_left: usize,
    /// The name of each labelled block, if an assembly listing was asked for.
    pub labels: Option<Vec<String>>,
    pub registers: Registers,
    pub blocks: Blocks,
}

/// The fields of the frame that stay in registers.
pub(super) struct Registers {
    pub frame: Value,
    pub text: Value,
    pub data: Value,
    pub stop: Value,
    pub last_slot: Value,
    pub skip_stop: Value,
    pub pos: Variable,
    pub slot: Variable,
}

pub(super) struct Blocks {
    /// By the plan's index.
    pub states: Vec<Block>,
    /// The blocks that begin a token: one for each mode, and one that reads the mode from the frame.
    pub token_starts: Vec<Block>,
    pub any_token_start: Block,
    /// The blocks that end a token at its last match, likewise. They are created on first use.
    pub backtracks: Vec<Option<Block>>,
    pub any_backtrack: Option<Block>,
    pub slot_filled: Block,
    pub give_up: Block,
}

impl Registers {
    fn load(b: &mut FunctionBuilder<'_>) -> Registers {
        let prologue = b.create_block();
        b.append_block_params_for_function_params(prologue);
        b.switch_to_block(prologue);
        let frame = b.block_params(prologue)[0];
        let (pos, slot) = (b.declare_var(I64), b.declare_var(I64));
        for (variable, offset) in [(pos, offset_of!(Frame, pos)), (slot, offset_of!(Frame, slot))] {
            let value = b.ins().load(I64, ACCESS, frame, offset as i32);
            b.def_var(variable, value);
        }
        let mut field = |ty: Type, offset: usize| b.ins().load(ty, ACCESS, frame, offset as i32);
        Registers {
            text: field(I64, offset_of!(Frame, text)),
            data: field(I64, offset_of!(Frame, data)),
            stop: field(I64, offset_of!(Frame, stop)),
            last_slot: field(I64, offset_of!(Frame, last_slot)),
            skip_stop: field(I64, offset_of!(Frame, skip_stop)),
            frame,
            pos,
            slot,
        }
    }
}

impl Blocks {
    fn new(b: &mut FunctionBuilder<'_>, plan: &Plan) -> Blocks {
        Blocks {
            states: plan.states.iter().map(|_| b.create_block()).collect(),
            token_starts: plan.starts.iter().map(|_| b.create_block()).collect(),
            any_token_start: b.create_block(),
            backtracks: vec![None; plan.starts.len()],
            any_backtrack: None,
            slot_filled: b.create_block(),
            give_up: b.create_block(),
        }
    }
}

impl<'a> Emitter<'a> {
    /// Emits the prologue, and creates the blocks of `plan`.
    pub fn new(
        mut b: FunctionBuilder<'a>,
        plan: &'a Plan,
        shuffle: Option<Shuffle>,
        with_labels: bool,
    ) -> Self {
        let registers = Registers::load(&mut b);
        let blocks = Blocks::new(&mut b, plan);
        Emitter {
            b,
            plan,
            shuffle,
            tables: Data::default(),
            hoisted: FxHashMap::default(),
            is_hoisting: false,
            copies_left: MAX_DISPATCH_COPIES,
            labels: with_labels.then(Vec::new),
            registers,
            blocks,
        }
    }

    pub fn begin_block(&mut self, block: Block, label: impl FnOnce() -> String) {
        self.b.switch_to_block(block);
        if let Some(labels) = &mut self.labels {
            let point = self.b.ins().sequence_point();
            self.b.func.debug_tags.set(point, [DebugTag::User(labels.len() as u32)]);
            labels.push(label());
        }
    }

    /// Emits a block that saves the position and the slot in the frame, and returns `result`.
    pub fn exit(&mut self, block: Block, result: u32, label: &str) {
        self.b.set_cold_block(block);
        self.begin_block(block, || label.to_owned());
        let Registers { frame, pos, slot, .. } = self.registers;
        for (variable, offset) in [(pos, offset_of!(Frame, pos)), (slot, offset_of!(Frame, slot))] {
            let value = self.b.use_var(variable);
            self.b.ins().store(ACCESS, value, frame, offset as i32);
        }
        let result = self.b.ins().iconst(I32, i64::from(result));
        self.b.ins().return_(&[result]);
    }

    /// Loads a field of the frame.
    pub fn field(&mut self, ty: Type, offset: usize) -> Value {
        self.b.ins().load(ty, ACCESS, self.registers.frame, offset as i32)
    }

    pub fn pos(&mut self) -> Value {
        self.b.use_var(self.registers.pos)
    }

    pub fn set_pos(&mut self, pos: Value) {
        self.b.def_var(self.registers.pos, pos);
    }

    pub fn advance(&mut self, bytes: usize) {
        let pos = self.pos();
        let next = self.b.ins().iadd_imm_u(pos, bytes as i64);
        self.set_pos(next);
    }

    /// Returns the address of the current position.
    pub fn text_address(&mut self) -> Value {
        let pos = self.pos();
        self.b.ins().iadd(self.registers.text, pos)
    }

    pub fn byte_at(&mut self, offset: i32) -> Value {
        let address = self.text_address();
        self.b.ins().uload8(I64, ACCESS, address, offset)
    }

    /// Returns the address of entry `index` of a table at offset 0, whose entries have `1 << shift` bytes.
    pub fn entry_address(&mut self, index: Value, shift: u32) -> Value {
        let offset =
            if shift == 0 { index } else { self.b.ins().ishl_imm_u(index, i64::from(shift)) };
        self.b.ins().iadd(self.registers.data, offset)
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

    pub fn jump(&mut self, block: Block) {
        self.b.ins().jump(block, &[]);
    }

    pub fn jump_by_index(&mut self, index: Value, blocks: &[Block], otherwise: Block) {
        let mut call = |block: Block| self.b.func.dfg.block_call(block, &[]);
        let (otherwise, calls) =
            (call(otherwise), blocks.iter().copied().map(call).collect::<Vec<_>>());
        let table = self.b.create_jump_table(JumpTableData::new(otherwise, &calls));
        self.b.ins().br_table(index, table);
    }
}
