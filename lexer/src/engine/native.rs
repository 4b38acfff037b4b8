//! Native code: when it is compiled, and how it is run.

use super::{Batch, Engine, Halt, Job, Program};
use crate::builder::Options;
use crate::grammar::{Grammar, Tag};
use crate::{Error, Limit};
use lexlift_automata::{Dfa, RuleId};
use lexlift_jit::{self as jit, Blueprint, Code};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// More states than this are left to the table, which bounds the time to compile.
const HOT_STATES: usize = 1024;
/// The table loses as much time on this many bytes as it takes to compile one state.
const BYTES_PER_STATE: usize = 16 << 10;
/// A table of more moves than this misses the cache, and loses that time much sooner.
const CACHED_MOVES: usize = 256 << 10;

pub(crate) struct Native {
    /// The code, or why there will be none. Unset while `Engine::Auto` waits.
    code: OnceLock<Result<Code, String>>,
    /// Bytes to go until then. The thread that takes this to zero compiles.
    countdown: AtomicUsize,
}

impl Native {
    pub fn new(grammar: &Grammar, dfa: &Dfa, options: &Options) -> Result<Native, Error> {
        let code = match options.engine {
            Engine::Auto => OnceLock::new(),
            Engine::Jit => {
                Ok(generate(grammar, dfa, options, |blueprint| blueprint.compile())?).into()
            }
            Engine::Table => Err("the table was asked for".to_owned()).into(),
        };
        let slowdown = if dfa.state_count() * dfa.classes().count() > CACHED_MOVES { 8 } else { 1 };
        let break_even = dfa.state_count().min(HOT_STATES) * BYTES_PER_STATE / slowdown;
        Ok(Native {
            code,
            countdown: options.tuning.compile_after.unwrap_or(break_even).max(1).into(),
        })
    }

    #[inline]
    pub fn is_ready(&self) -> bool {
        matches!(self.code.get(), Some(Ok(_)))
    }

    /// The contract of every engine, or `None` where the table must do it.
    #[inline(always)]
    pub fn scan(&self, job: &mut Job<'_>, batch: &mut Batch) -> Option<Halt> {
        let code = self.code.get()?.as_ref().ok()?;
        let Job { text, complete, pos, stop, mode, keep_skipped } = *job;
        let (full, mode) = (Batch::FULL, mode.index() as u32);
        let mut scan = jit::Scan { text, complete, pos, stop, full, mode, keep_skipped };
        let (columns, len) = batch.parts_mut();
        let halt = code.run(&mut scan, columns, len)?;
        job.pos = scan.pos;
        Some(match halt {
            jit::Halt::Paused => Halt::Paused,
            jit::Halt::Special { tag, end } => Halt::Special { tag: Tag(tag), end },
            jit::Halt::Stuck { seen } => Halt::Stuck { seen },
        })
    }

    /// Notes that `bytes` were scanned, and compiles when that pays. Other threads do not wait.
    #[inline]
    pub fn count_input(&self, program: &Program, bytes: usize) {
        if bytes > 0 && self.code.get().is_none() {
            self.count_down(program, bytes);
        }
    }

    pub fn status(&self) -> (Engine, String) {
        match (self.code.get(), self.countdown.load(Relaxed)) {
            (Some(Ok(_)), _) => (Engine::Jit, "native code has been compiled".to_owned()),
            (Some(Err(reason)), _) => (Engine::Table, reason.clone()),
            (None, 0) => (Engine::Table, "native code is being compiled".to_owned()),
            (None, left) => {
                (Engine::Table, format!("native code will pay after {left} more bytes of input"))
            }
        }
    }

    #[cold]
    fn count_down(&self, program: &Program, bytes: usize) {
        let lower = |left: usize| (left > 0).then(|| left.saturating_sub(bytes));
        if self.countdown.fetch_update(Relaxed, Relaxed, lower).is_ok_and(|left| left <= bytes) {
            let Program { grammar, dfa, options, .. } = program;
            let code = generate(grammar, dfa, options, |blueprint| blueprint.compile());
            self.code.get_or_init(|| code.map_err(|error| error.message().to_owned()));
        }
    }
}

pub(super) fn assembly(program: &Program) -> Result<String, Error> {
    generate(&program.grammar, &program.dfa, &program.options, |blueprint| blueprint.assembly())
}

fn generate<T>(
    grammar: &Grammar,
    dfa: &Dfa,
    options: &Options,
    make: impl FnOnce(Blueprint<'_>) -> Result<T, jit::Error>,
) -> Result<T, Error> {
    let code_size = options.limits.code_size;
    let blueprint = Blueprint {
        dfa,
        tag_of: &|rule: RuleId| grammar.tags.of_rule(rule).0,
        first_skipped: grammar.tags.first_skipped.0,
        first_plain: grammar.tags.first_plain.0,
        hot_states: options.tuning.hot_states.unwrap_or(HOT_STATES),
        code_size,
        baseline_cpu: options.tuning.baseline_cpu,
    };
    make(blueprint).map_err(|error| match error {
        jit::Error::TooLarge(_) => {
            Error::new(format!("{error}, which passes the limit of {code_size}"))
                .with_limit(Some(Limit::CodeSize))
        }
        _ => Error::new(format!("no native code: {error}")),
    })
}
