//! The calls to the code generator. `unavailable.rs` replaces this file where there is none.

use crate::engine::config::Options;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::limits::Limit;
pub(crate) use lexlift_jit::{Code, Counts, PaddedCopy};
use lexlift_plan::PlanInput;

/// Why this build has no code generator, if it has none.
pub(crate) const UNAVAILABLE: Option<&str> = None;

pub(super) fn compile(input: &PlanInput<'_>, options: &Options) -> Result<Code, Error> {
    lexlift_jit::compile(input, jit_options(options)).map_err(|error| convert(&error, options))
}

pub(super) fn assembly(input: &PlanInput<'_>, options: &Options) -> Result<String, Error> {
    lexlift_jit::assembly(input, jit_options(options)).map_err(|error| convert(&error, options))
}

fn jit_options(Options { limits, tuning, .. }: &Options) -> lexlift_jit::Options {
    lexlift_jit::Options { max_code_size: limits.code_size, baseline_cpu: tuning.baseline_cpu }
}

fn convert(cause: &lexlift_jit::Error, options: &Options) -> Error {
    match cause {
        lexlift_jit::Error::TooLarge(_) => {
            let limit = options.limits.code_size;
            error::over_limit(
                format!("{cause}, which passes the limit of {limit}"),
                Limit::CodeSize,
            )
        }
        _ => error::new(format!("no native code: {cause}")),
    }
}
