//! What stands in for native code without the feature `jit`, or on a target that it lacks.

use super::{Engine, Program};
use crate::builder::Options;
use lexlift_automata::Dfa;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::grammar::Grammar;
use lexlift_grammar::ids::Mode;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use std::ops::Range;

const REASON: &str = match cfg!(feature = "jit") {
    true => "there is no code generator for this processor and system",
    false => "lexlift was built without its feature `jit`",
};

pub(crate) struct Native;

impl Native {
    pub fn new(_: &Grammar, _: &Dfa, options: &Options) -> Result<Native, Error> {
        if options.engine == Engine::Jit { Err(refusal()) } else { Ok(Native) }
    }

    #[inline]
    pub fn is_ready(&self) -> bool {
        false
    }

    #[inline]
    pub fn scan(&self, _: &mut ScanRequest<'_>, _: &mut Batch) -> Option<Halt> {
        None
    }

    #[inline]
    pub fn count_input(&self, _: &Program, _: &[u8], _: Range<usize>, _: Mode) {}

    pub fn compile(&self, _: &Program) {}

    pub fn status(&self) -> (Engine, String) {
        (Engine::Table, REASON.to_owned())
    }
}

pub(super) fn assembly(_: &Program) -> Result<String, Error> {
    Err(refusal())
}

fn refusal() -> Error {
    error::new(format!("no native code: {REASON}"))
}
