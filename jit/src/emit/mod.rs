//! Turns a plan into one Cranelift function, with a block for each state.

mod data;
mod keywords;
mod runs;
mod steps;
mod tokens;

use crate::frame::{self, Frame};
use crate::target::{Shuffle, Target};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, DebugTag, Function, InstBuilder, InstructionData, JumpTableData, MemFlagsData, Type,
    UserFuncName, Value,
    condcodes::{CondCode, IntCC},
};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use data::Data;
use lexlift_plan::Plan;
use rustc_hash::FxHashMap;
use std::mem::offset_of;

/// No access traps, and none is known to be aligned.
const ACCESS: MemFlagsData = MemFlagsData::new().with_notrap();

const DISPATCH_COPIES: usize = 12;

pub(crate) struct Output {
    pub function: Function,
    pub data: Vec<u8>,
    /// By the tag of a sequence point.
    pub labels: Vec<String>,
}

struct Emitter<'a> {
    b: FunctionBuilder<'a>,
    plan: &'a Plan,
    shuffle: Option<Shuffle>,
    tables: Data,
    /// Vector constants that stay in registers.
    hoisted: FxHashMap<[u8; 16], Value>,
    is_hoisting: bool,
    /// Further copies of a dispatch that may be made.
    copies_left: usize,
    /// Kept only for a listing.
    labels: Option<Vec<String>>,
    registers: Registers,
    blocks: Blocks,
}

/// The fields of the frame that stay in registers.
struct Registers {
    frame: Value,
    text: Value,
    data: Value,
    stop: Value,
    last_slot: Value,
    skip_stop: Value,
    pos: Variable,
    slot: Variable,
}

struct Blocks {
    /// By vertex.
    steps: Vec<Block>,
    /// Begins a token: by mode, and in whichever mode the frame names.
    entries: Vec<Block>,
    any_entry: Block,
    /// Ends a token at its last match: likewise.
    backups: Vec<Option<Block>>,
    any_backup: Option<Block>,
    matched: Block,
    stuck: Block,
}

pub(crate) fn emit(plan: &Plan, target: &Target, with_labels: bool) -> Output {
    let mut function = Function::with_name_signature(UserFuncName::default(), target.signature());
    let mut context = FunctionBuilderContext::new();
    let mut b = FunctionBuilder::new(&mut function, &mut context);
    let registers = Registers::load(&mut b);
    let blocks = Blocks::new(&mut b, plan);
    let (shuffle, labels) = (target.shuffle(), with_labels.then(Vec::new));
    let mut emitter = Emitter {
        b,
        plan,
        shuffle,
        tables: Data::default(),
        hoisted: FxHashMap::default(),
        is_hoisting: false,
        copies_left: DISPATCH_COPIES,
        labels,
        registers,
        blocks,
    };
    emitter.hoist_vectors();
    emitter.entries();
    for (index, step) in plan.steps.iter().enumerate() {
        step.iter().for_each(|step| emitter.step(index, step));
    }
    emitter.backups();
    emitter.exit(emitter.blocks.matched, frame::MATCHED, "return a match");
    emitter.exit(emitter.blocks.stuck, frame::STUCK, "leave this token to the table");
    let Emitter { mut b, tables, labels, .. } = emitter;
    b.seal_all_blocks();
    b.finalize(target.frontend_config());
    Output { function, data: tables.bytes, labels: labels.unwrap_or_default() }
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
            steps: plan.steps.iter().map(|_| b.create_block()).collect(),
            entries: plan.entries.iter().map(|_| b.create_block()).collect(),
            any_entry: b.create_block(),
            backups: vec![None; plan.entries.len()],
            any_backup: None,
            matched: b.create_block(),
            stuck: b.create_block(),
        }
    }
}

impl Emitter<'_> {
    fn begin(&mut self, block: Block, label: impl FnOnce() -> String) {
        self.b.switch_to_block(block);
        if let Some(labels) = &mut self.labels {
            let point = self.b.ins().sequence_point();
            self.b.func.debug_tags.set(point, [DebugTag::User(labels.len() as u32)]);
            labels.push(label());
        }
    }

    fn exit(&mut self, block: Block, result: u32, label: &str) {
        self.b.set_cold_block(block);
        self.begin(block, || label.to_owned());
        let Registers { frame, pos, slot, .. } = self.registers;
        for (variable, offset) in [(pos, offset_of!(Frame, pos)), (slot, offset_of!(Frame, slot))] {
            let value = self.b.use_var(variable);
            self.b.ins().store(ACCESS, value, frame, offset as i32);
        }
        let result = self.b.ins().iconst(I32, i64::from(result));
        self.b.ins().return_(&[result]);
    }

    fn field(&mut self, ty: Type, offset: usize) -> Value {
        self.b.ins().load(ty, ACCESS, self.registers.frame, offset as i32)
    }

    fn pos(&mut self) -> Value {
        self.b.use_var(self.registers.pos)
    }

    fn set_pos(&mut self, pos: Value) {
        self.b.def_var(self.registers.pos, pos);
    }

    fn advance(&mut self, bytes: usize) {
        let pos = self.pos();
        let next = self.b.ins().iadd_imm_u(pos, bytes as i64);
        self.set_pos(next);
    }

    /// The address of the current position.
    fn cursor(&mut self) -> Value {
        let pos = self.pos();
        self.b.ins().iadd(self.registers.text, pos)
    }

    fn byte_at(&mut self, offset: i32) -> Value {
        let cursor = self.cursor();
        self.b.ins().uload8(I64, ACCESS, cursor, offset)
    }

    /// The address of entry `index` of a table at offset 0, whose entries have `1 << shift` bytes.
    fn entry_address(&mut self, index: Value, shift: u32) -> Value {
        let offset =
            if shift == 0 { index } else { self.b.ins().ishl_imm_u(index, i64::from(shift)) };
        self.b.ins().iadd(self.registers.data, offset)
    }

    /// Goes to `block` if `condition` is not zero, and else on in a new block.
    fn leave_if(&mut self, condition: Value, block: Block) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, block, &[], rest, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    /// The same if it is zero. Either way, the new block comes next in memory.
    fn leave_unless(&mut self, condition: Value, block: Block) {
        let dfg = &self.b.func.dfg;
        let opposite = match dfg.value_def(condition).inst().map(|inst| dfg.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.b.ins().icmp(cond.complement(), a, b)
            }
            _ => self.b.ins().icmp_imm_u(IntCC::Equal, condition, 0),
        };
        self.leave_if(opposite, block);
    }

    fn jump(&mut self, block: Block) {
        self.b.ins().jump(block, &[]);
    }

    fn jump_by_index(&mut self, index: Value, blocks: &[Block], otherwise: Block) {
        let mut call = |block: Block| self.b.func.dfg.block_call(block, &[]);
        let (otherwise, calls) =
            (call(otherwise), blocks.iter().copied().map(call).collect::<Vec<_>>());
        let table = self.b.create_jump_table(JumpTableData::new(otherwise, &calls));
        self.b.ins().br_table(index, table);
    }
}
