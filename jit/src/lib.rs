//! Compiles a DFA to native code. This is a part of `lexlift`, which is what programs should use:
//! anything here may change in any release.
//!
//! A [`Blueprint`] becomes a plan, which is plain data that says how each state is tested. The plan
//! is emitted as one Cranelift function, and [`Code`] runs it.

mod code;
mod emit;
mod frame;
mod plan;
mod target;

pub use code::{Code, Halt, Scan};
pub use frame::{COLUMN, Columns};
use lexlift_automata::{Dfa, RuleId};
pub use plan::Estimate;
use std::fmt;
use target::Target;

/// What to compile.
///
/// Matches are reported by tag. Tag 0 is no match, and tags below `first_skipped` end a scan. Tags
/// from there to `first_plain` are left out unless the scan keeps them.
#[derive(Clone, Copy)]
pub struct Blueprint<'a> {
    /// The automaton.
    pub dfa: &'a Dfa,
    /// The tag of each rule.
    pub tag_of: &'a dyn Fn(RuleId) -> u32,
    /// The lowest tag that does not end a scan.
    pub first_skipped: u32,
    /// The lowest tag that is always kept.
    pub first_plain: u32,
    /// Only about this many states get code. A token that needs another is [`Halt::Stuck`].
    pub hot_states: usize,
    /// The most bytes of code.
    pub code_size: usize,
    /// Whether to generate code for the oldest processor of this architecture.
    pub baseline_cpu: bool,
}

impl Blueprint<'_> {
    /// Native code for this processor.
    pub fn compile(&self) -> Result<Code, Error> {
        // Cranelift panics on some failures of the system, and the caller has a table to go on with.
        let compile = std::panic::AssertUnwindSafe(|| {
            let target = Target::host(self.baseline_cpu)?;
            let plan = plan::Plan::new(self, target.shuffle().is_some());
            let program = emit::emit(&plan, &target, false);
            let machine_code = target.assemble(program.function)?;
            match machine_code.len() {
                size if size > self.code_size => Err(Error::TooLarge(size)),
                _ => Code::load(&target, &machine_code, program.data, plan.contract),
            }
        });
        std::panic::catch_unwind(compile)
            .unwrap_or_else(|_| Err(Error::Cranelift("it panicked".to_owned())))
    }

    /// What that code would cost, to compile and on input like `sample` in `mode`.
    pub fn estimate(&self, sample: &[u8], mode: usize) -> Estimate {
        Estimate::new(self, sample, mode)
    }

    /// That code as assembly, labelled by state.
    pub fn assembly(&self) -> Result<String, Error> {
        let target = Target::host(self.baseline_cpu)?;
        let plan = plan::Plan::new(self, target.shuffle().is_some());
        let program = emit::emit(&plan, &target, true);
        target.listing(program.function, &program.labels)
    }
}

/// Why there is no native code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// There is no lowering for the named processor.
    UnknownTarget(String),
    /// The code would have this many bytes, which passes [`Blueprint::code_size`].
    TooLarge(usize),
    /// The system refused executable memory.
    Memory(String),
    /// Code generation failed.
    Cranelift(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::UnknownTarget(name) => write!(f, "there is no code generator for {name}"),
            Error::TooLarge(size) => write!(f, "the native code would take {size} bytes"),
            Error::Memory(cause) => write!(f, "the system denies executable memory ({cause})"),
            Error::Cranelift(cause) => write!(f, "Cranelift failed: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
