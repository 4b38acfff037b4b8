//! Turns a plan into one Cranelift function, with a block for each state.
//!
//! Each file adds the methods for one part of the plan to [`Emitter`]. The memory safety of the result
//! rests on the rules in [`lexlift_plan::bounds`].

mod accel;
mod atom_table;
mod atoms;
mod boundaries;
mod branches;
mod data;
mod effects;
mod emitter;
mod keywords;
mod routine;
mod routines;
mod sequences;
mod states;
mod tokens;

use crate::target::Target;
use cranelift_codegen::ir::{Function, UserFuncName};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use emitter::Emitter;
use lexlift_plan::Plan;

pub(crate) struct Output {
    pub function: Function,
    /// The tables that the function must be given.
    pub data: Vec<u8>,
    /// The names of blocks, by the debug tag of their sequence points.
    pub labels: Vec<String>,
}

pub(crate) fn emit(plan: &Plan, target: &Target, with_labels: bool) -> Output {
    let mut function = Function::with_name_signature(UserFuncName::default(), target.signature());
    let mut context = FunctionBuilderContext::new();
    let builder = FunctionBuilder::new(&mut function, &mut context);
    let mut emitter = Emitter::new(builder, plan, target.shuffle(), with_labels);
    emitter.hoist_vectors();
    emitter.enter();
    plan.reachable_states().for_each(|(index, state)| emitter.state(index, state));
    emitter.routines();
    let Emitter { mut b, tables, labels, .. } = emitter;
    b.seal_all_blocks();
    b.finalize(target.frontend_config());
    Output { function, data: tables.bytes, labels: labels.unwrap_or_default() }
}
