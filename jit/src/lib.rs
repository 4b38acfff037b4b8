//! Compiles a DFA to native code with Cranelift. This crate is internal, and any of it may change in
//! any release. Programs use `lexlift`.
//!
//! [`compile`] makes a [`Plan`] for this processor, and emits it as one function. [`Code`] owns that
//! function's memory, and runs it as an engine under the [contract](lexlift_plan::contract).

mod code;
mod emit;
mod error;
mod frame;
mod padded;
mod target;

pub use code::{Code, Counts};
pub use error::Error;
use lexlift_plan::{Plan, PlanInput};
pub use padded::PaddedCopy;
use target::Target;

/// The settings of the code generator.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Larger code is refused with [`Error::TooLarge`].
    pub max_code_size: usize,
    /// Whether to generate code for the oldest processor of this architecture.
    pub baseline_cpu: bool,
}

/// Returns native code for this processor.
///
/// It takes the plan's input, not a plan: memory safety rests on the plan, whose fields anyone can set.
pub fn compile(input: &PlanInput<'_>, options: Options) -> Result<Code, Error> {
    // Cranelift panics on some failures of the system, and the caller has a table to go on with.
    let compile = std::panic::AssertUnwindSafe(|| {
        let target = Target::host(options.baseline_cpu)?;
        let plan = Plan::new(input, target.shuffle().is_some());
        let output = emit::emit(&plan, &target, false);
        let machine_code = target.assemble(output.function)?;
        match machine_code.len() {
            size if size > options.max_code_size => Err(Error::TooLarge(size)),
            _ => Code::load(&target, &machine_code, output.data, plan.caller),
        }
    });
    std::panic::catch_unwind(compile)
        .unwrap_or_else(|_| Err(Error::Cranelift("it panicked".to_owned())))
}

/// Returns the code that [`compile`] would make as assembly, labelled by state.
pub fn assembly(input: &PlanInput<'_>, options: Options) -> Result<String, Error> {
    let target = Target::host(options.baseline_cpu)?;
    let plan = Plan::new(input, target.shuffle().is_some());
    let output = emit::emit(&plan, &target, true);
    target.listing(output.function, &output.labels)
}
