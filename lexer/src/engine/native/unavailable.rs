//! Replaces `backend.rs` without the feature `jit`, and on a target that the code generator lacks.

use crate::engine::config::Options;
use lexlift_grammar::error::{self, Error};
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::modes::Modes;
use lexlift_plan::{Batch, PlanInput};

const REASON: &str = match cfg!(feature = "jit") {
    true => "there is no code generator for this processor and system",
    false => "lexlift was built without its feature `jit`",
};

/// Why this build has no code generator.
pub(crate) const UNAVAILABLE: Option<&str> = Some(REASON);

/// There is no value of this type, so the compiler removes every call of native code.
pub(crate) enum Code {}

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub interruptions: usize,
    pub hard_atoms: usize,
}

#[derive(Default)]
pub(crate) struct PaddedCopy;

impl Code {
    pub fn scan(
        &self,
        _: &mut ScanRequest<'_>,
        _: &mut Batch,
        _: &mut PaddedCopy,
        _: bool,
    ) -> Option<(Halt, Counts)> {
        match *self {}
    }

    pub fn scan_short(
        &self,
        _: &[u8],
        _: bool,
        _: (&mut Modes, usize),
        _: &mut Batch,
        _: &mut PaddedCopy,
        _: bool,
    ) -> Option<Counts> {
        match *self {}
    }
}

pub(super) fn compile(_: &PlanInput<'_>, _: &Options) -> Result<Code, Error> {
    Err(refusal())
}

pub(super) fn assembly(_: &PlanInput<'_>, _: &Options) -> Result<String, Error> {
    Err(refusal())
}

fn refusal() -> Error {
    error::new(format!("no native code: {REASON}"))
}
