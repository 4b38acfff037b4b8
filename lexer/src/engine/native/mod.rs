//! Native code: how it is compiled and run.

mod auto;

use super::{Engine, Program};
use crate::builder::Options;
use auto::Schedule;
use lexlift_automata::{Dfa, RuleId};
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::grammar::Grammar;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::limits::Limit;
use lexlift_jit::{self as jit, Code};
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::{Batch, Estimate, PlanInput};
use std::ops::Range;
use std::sync::{OnceLock, PoisonError};

/// More states than this are left to the table, which bounds the time to compile.
const HOT_STATES: usize = 1024;

pub(crate) struct Native {
    /// The code, or why there will be none. Unset while `Engine::Auto` waits.
    code: OnceLock<Result<Code, String>>,
    schedule: Schedule,
}

impl Native {
    pub fn new(grammar: &Grammar, dfa: &Dfa, options: &Options) -> Result<Native, Error> {
        let code = match options.engine {
            Engine::Auto => auto::refusal(std::env::consts::OS).map(Err),
            Engine::Jit => Some(Ok(generate(grammar, dfa, options, jit::compile)?)),
            Engine::Table => Some(Err("the table was asked for".to_owned())),
        };
        let schedule = match options.tuning.compile_after {
            Some(bytes) => Schedule::after(bytes),
            None => Schedule::new(dfa.state_count().min(HOT_STATES)),
        };
        Ok(Native { code: code.map_or_else(OnceLock::new, OnceLock::from), schedule })
    }

    #[inline]
    pub fn is_ready(&self) -> bool {
        matches!(self.code.get(), Some(Ok(_)))
    }

    /// The contract of every engine, or `None` where the table must do it.
    #[inline(always)]
    pub fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Option<Halt> {
        self.code.get()?.as_ref().ok()?.scan(request, batch)
    }

    /// Notes that the bytes `scanned` of `text` were scanned, ending in `mode`, and compiles when that
    /// pays. Other threads do not wait.
    #[inline]
    pub fn count_input(&self, program: &Program, text: &[u8], scanned: Range<usize>, mode: Mode) {
        if self.code.get().is_none() && !scanned.is_empty() {
            self.count_down(program, &text[scanned], text.len(), mode);
        }
    }

    /// Compiles now, or waits for the thread that is doing so.
    pub fn compile(&self, program: &Program) {
        let _turn = self.schedule.review.lock().unwrap_or_else(PoisonError::into_inner);
        self.compile_in_turn(program);
    }

    pub fn status(&self) -> (Engine, String) {
        let reason = match self.code.get() {
            Some(Ok(_)) => return (Engine::Jit, "native code has been compiled".to_owned()),
            Some(Err(reason)) => reason,
            None if self.schedule.is_slower() => "native code would be slower on this input",
            None => "native code does not pay yet for this little input",
        };
        (Engine::Table, reason.to_owned())
    }

    #[cold]
    fn count_down(&self, program: &Program, scanned: &[u8], length: usize, mode: Mode) {
        let Program { grammar, dfa, options, .. } = program;
        let is_forced = options.tuning.compile_after.is_some();
        let per_byte = if is_forced { 1 } else { auto::time_per_byte(length, !options.no_lanes) };
        let estimate = |sample: &[u8]| {
            with_blueprint(grammar, dfa, options, |it| Estimate::new(&it, sample, mode.index()))
        };
        if self.schedule.is_due(scanned.len() * per_byte)
            && let Ok(mut review) = self.schedule.review.try_lock()
            && (is_forced || self.schedule.approves(&mut review, scanned, per_byte, estimate))
        {
            self.compile_in_turn(program);
        }
    }

    /// The caller holds the schedule's lock, so that no scan waits here.
    fn compile_in_turn(&self, Program { grammar, dfa, options, .. }: &Program) {
        self.code.get_or_init(|| {
            let code = generate(grammar, dfa, options, jit::compile);
            code.map_err(|error| error.message().to_owned())
        });
    }
}

pub(super) fn assembly(program: &Program) -> Result<String, Error> {
    generate(&program.grammar, &program.dfa, &program.options, jit::assembly)
}

fn with_blueprint<T>(
    grammar: &Grammar,
    dfa: &Dfa,
    options: &Options,
    work: impl FnOnce(PlanInput<'_>) -> T,
) -> T {
    work(PlanInput {
        dfa,
        tag_of: &|rule: RuleId| grammar.tags.of_rule(rule),
        first_skipped: grammar.tags.first_skipped,
        first_plain: grammar.tags.first_plain,
        max_states: options.tuning.hot_states.unwrap_or(HOT_STATES),
    })
}

fn generate<T>(
    grammar: &Grammar,
    dfa: &Dfa,
    options: &Options,
    make: impl FnOnce(&PlanInput<'_>, jit::Options) -> Result<T, jit::Error>,
) -> Result<T, Error> {
    let code_size = options.limits.code_size;
    let jit_options =
        jit::Options { max_code_size: code_size, baseline_cpu: options.tuning.baseline_cpu };
    with_blueprint(grammar, dfa, options, |input| make(&input, jit_options)).map_err(|error| {
        match error {
            jit::Error::TooLarge(_) => error::over_limit(
                format!("{error}, which passes the limit of {code_size}"),
                Limit::CodeSize,
            ),
            _ => error::new(format!("no native code: {error}")),
        }
    })
}
