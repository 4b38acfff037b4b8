//! The function under construction, and the instructions that all its parts share.

use super::data::Data;
use super::routine::Routine;
use crate::frame::{self, Frame};
use crate::target::Shuffle;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, DebugTag, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::{FunctionBuilder, Variable};
use lexlift_automata::Tag;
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
    /// The offset of the plan's table of UTF-8 sequences, once it is in `tables`.
    pub sequence_table: Option<i32>,
    /// Whether any effect is `more`.
    pub has_more: bool,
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
    /// By offset in the frame: the bounds for the end of a token, if they never change.
    bounds: Vec<(usize, Value)>,
    pub pos: Variable,
    pub slot: Variable,
}

pub(super) struct Blocks {
    /// By the plan's index.
    pub states: Vec<Block>,
    /// The steps over a UTF-8 sequence, by the index of their state.
    pub sequences: FxHashMap<usize, Block>,
    routines: FxHashMap<Routine, Block>,
    /// The routines that have not been emitted yet.
    pub pending: Vec<(Routine, Block)>,
    pub give_up: Block,
}

impl Registers {
    fn load(b: &mut FunctionBuilder<'_>, has_detours: bool) -> Registers {
        let prologue = b.create_block();
        b.append_block_params_for_function_params(prologue);
        b.switch_to_block(prologue);
        let [frame, text, data, first] =
            std::array::from_fn(|index| b.block_params(prologue)[index]);
        let field = |b: &mut FunctionBuilder<'_>, offset: usize| {
            b.ins().load(I64, ACCESS, frame, offset as i32)
        };
        let [pos, slot] = [first, field(b, offset_of!(Frame, slot))].map(|value| {
            let variable = b.declare_var(I64);
            b.def_var(variable, value);
            variable
        });
        let mut bounds = Vec::new();
        if !has_detours {
            let (stop, skip_mask) =
                (field(b, offset_of!(Frame, stop)), field(b, offset_of!(Frame, skip_mask)));
            bounds.push((offset_of!(Frame, detour), stop));
            bounds.push((offset_of!(Frame, skip_detour), b.ins().band(stop, skip_mask)));
            bounds.push((offset_of!(Frame, last_slot), field(b, offset_of!(Frame, last_slot))));
        }
        Registers { frame, text, data, bounds, pos, slot }
    }
}

impl Blocks {
    fn new(b: &mut FunctionBuilder<'_>, plan: &Plan) -> Blocks {
        let give_up = (Routine::Return(frame::GAVE_UP), b.create_block());
        Blocks {
            states: plan.states.iter().map(|_| b.create_block()).collect(),
            sequences: FxHashMap::default(),
            routines: [give_up].into_iter().collect(),
            pending: vec![give_up],
            give_up: give_up.1,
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
        let has_more = plan.effects.iter().flatten().any(|effect| effect.more);
        let registers = Registers::load(&mut b, has_more || plan.caller.has_masks);
        let blocks = Blocks::new(&mut b, plan);
        Emitter {
            b,
            plan,
            shuffle,
            tables: Data::default(),
            sequence_table: None,
            has_more,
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

    /// Returns whether [`Frame::detour`] can differ from `stop`.
    pub fn has_detours(&self) -> bool {
        self.registers.bounds.is_empty()
    }

    /// Returns the block of a routine.
    pub fn routine(&mut self, routine: Routine) -> Block {
        *self.blocks.routines.entry(routine).or_insert_with(|| {
            let block = self.b.create_block();
            self.blocks.pending.push((routine, block));
            block
        })
    }

    pub fn jump_to(&mut self, routine: Routine) {
        let block = self.routine(routine);
        self.jump(block);
    }

    /// Fills `block` with code that saves the position and the slot in the frame, and returns `result`.
    pub fn exit(&mut self, block: Block, result: u32) {
        self.b.set_cold_block(block);
        let Registers { frame, pos, slot, .. } = self.registers;
        for (variable, offset) in [(pos, offset_of!(Frame, pos)), (slot, offset_of!(Frame, slot))] {
            let value = self.b.use_var(variable);
            self.b.ins().store(ACCESS, value, frame, offset as i32);
        }
        let result = self.b.ins().iconst(I32, i64::from(result));
        self.b.ins().return_(&[result]);
    }

    /// Loads a field of the frame.
    pub fn field(&mut self, offset: usize) -> Value {
        self.b.ins().load(I64, ACCESS, self.registers.frame, offset as i32)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        self.b.ins().store(ACCESS, value, self.registers.frame, offset as i32);
    }

    /// Adds one to a field of the frame.
    pub fn count(&mut self, offset: usize) {
        let count = self.field(offset);
        let count = self.b.ins().iadd_imm_u(count, 1);
        self.set_field(offset, count);
    }

    /// Returns a field of the frame that may be held in a register.
    pub fn bound(&mut self, offset: usize) -> Value {
        let held = self.registers.bounds.iter().find(|&&(field, _)| field == offset);
        held.map(|&(_, value)| value).unwrap_or_else(|| self.field(offset))
    }

    pub fn constant(&mut self, value: i64) -> Value {
        self.b.ins().iconst(I64, value)
    }

    pub fn tag(&mut self, tag: Tag) -> Value {
        self.constant(tag.0.into())
    }

    pub fn slot(&mut self) -> Value {
        self.b.use_var(self.registers.slot)
    }

    pub fn advance_slot(&mut self, bytes: Value) {
        let slot = self.slot();
        let next = self.b.ins().iadd(slot, bytes);
        self.b.def_var(self.registers.slot, next);
    }

    /// Loads a field of the token in the current slot.
    pub fn load(&mut self, column: i32) -> Value {
        let slot = self.slot();
        self.b.ins().load(I64, ACCESS, slot, column)
    }

    pub fn store(&mut self, column: i32, value: Value) {
        let slot = self.slot();
        self.b.ins().store(ACCESS, value, slot, column);
    }

    pub fn pos(&mut self) -> Value {
        self.b.use_var(self.registers.pos)
    }

    pub fn set_pos(&mut self, pos: Value) {
        self.b.def_var(self.registers.pos, pos);
    }

    pub fn advance(&mut self, bytes: usize) {
        let pos = self.pos();
        let next = if bytes == 0 { pos } else { self.b.ins().iadd_imm_u(pos, bytes as i64) };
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

    /// Returns entry `index` of the table at `offset`.
    pub fn table_u32(&mut self, offset: i32, index: Value) -> Value {
        let address = self.entry_address(index, 2);
        self.b.ins().uload32(ACCESS, address, offset)
    }

    pub fn table_u64(&mut self, offset: i32, index: Value) -> Value {
        let address = self.entry_address(index, 3);
        self.b.ins().load(I64, ACCESS, address, offset)
    }
}
