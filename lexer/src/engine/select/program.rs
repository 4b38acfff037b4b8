//! A lexer's engines. The table is built at once, and the others when their schedules say so.

use super::calibrator::TimingStats;
use super::compile_schedule::{self, CompileSchedule, TIME_PER_HALT};
use super::lanes_schedule::LanesSchedule;
use crate::engine::caches::{CachePool, Caches};
use crate::engine::config::{Engine, Options};
use crate::engine::lanes::LanesTable;
use crate::engine::native::{self, Code, Counts, PaddedCopy};
use crate::engine::table::{self, StoredDfa, TableEngine};
use lexlift_automata::{Condition, Dfa, Split};
use lexlift_grammar::error::Error;
use lexlift_grammar::grammar::Grammar;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, PoisonError};

static PROGRAMS: AtomicUsize = AtomicUsize::new(0);

/// Everything that the clones of a lexer share.
pub(crate) struct Program {
    pub grammar: Grammar,
    pub options: Options,
    pub dfa: StoredDfa,
    pub table: Box<dyn TableEngine>,
    /// Whether the rules have `skip_bom` or `at_end`, which no engine applies.
    pub has_edge_rules: bool,
    /// Whether the DFA has a look-around of several characters, or is partial.
    pub has_long_look_around: bool,
    /// `None` if the rules need no lazy DFA.
    cache_pool: Option<Arc<CachePool>>,
    /// The code, or why there will be none. It is unset while `Engine::Auto` waits.
    native: OnceLock<Result<Code, String>>,
    compile_schedule: CompileSchedule,
    /// Holds `None` for a grammar that cannot have lanes.
    lanes: OnceLock<Option<LanesTable>>,
    pub(super) lanes_schedule: LanesSchedule,
    pub(super) timing: TimingStats,
    /// Counts the lexers of this process, so that a thread can keep what it learns of each apart.
    pub(super) number: usize,
}

impl Program {
    pub fn new(grammar: Grammar, dfa: Dfa, options: Options) -> Result<Program, Error> {
        let table = table::build(&dfa, &grammar.tags, options.table_layout);
        let refusal = |reason: &str| Err(reason.to_owned());
        let native = match (options.engine, native::UNAVAILABLE) {
            (Engine::Jit, _) => Some(Ok(native::compile(&dfa, &grammar, &options)?)),
            (_, Some(reason)) => Some(refusal(reason)),
            (Engine::Table, None) => Some(refusal("the table was asked for")),
            (Engine::Auto, None) => compile_schedule::refusal(std::env::consts::OS).map(refusal),
        };
        let compile_schedule = match options.tuning.compile_after {
            Some(bytes) => CompileSchedule::after(bytes),
            None => CompileSchedule::new(dfa.state_count().min(native::MAX_STATES)),
        };
        let has_long_look_around = dfa.conditions().iter().any(Condition::has_pattern);
        let needs_caches = has_long_look_around
            || grammar.oversized.is_some()
            || grammar.tags.effects.iter().any(|effects| {
                effects.closer.is_some() || matches!(effects.split, Some(Split::Search { .. }))
            });
        Ok(Program {
            has_edge_rules: grammar.spec.skip_bom || !grammar.tags.at_end.is_empty(),
            has_long_look_around,
            cache_pool: needs_caches.then(Arc::default),
            native: native.map_or_else(OnceLock::new, OnceLock::from),
            compile_schedule,
            lanes: OnceLock::new(),
            lanes_schedule: LanesSchedule::new(&dfa, &options),
            timing: TimingStats::default(),
            number: PROGRAMS.fetch_add(1, Relaxed),
            dfa: table.store_dfa(dfa),
            table,
            grammar,
            options,
        })
    }

    /// Makes `caches` a set of this lexer's lazy DFAs, if it has any.
    #[inline]
    pub fn lend(&self, caches: &mut Caches) {
        if let Some(pool) = &self.cache_pool {
            caches.borrow(pool, &self.grammar, self.options.tuning.cache_size);
        }
    }

    /// Runs the best exact engine: native code if it is there and can scan here, and else the table.
    #[inline]
    pub(super) fn scan_exact(
        &self,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
        copy: &mut PaddedCopy,
        wants_masks: bool,
    ) -> (Halt, Counts) {
        if let Some(code) = self.native_code() {
            if let Some(scanned) = code.scan(request, batch, copy, self.uses_masks(wants_masks)) {
                return scanned;
            }
            // Code that looks behind can take over after the first token.
            if request.pos == 0 {
                request.stop = 1;
            }
        }
        (self.table.scan(request, batch), Counts::default())
    }

    #[inline]
    pub(super) fn uses_masks(&self, wants_masks: bool) -> bool {
        self.options.tuning.masks.unwrap_or(wants_masks)
    }

    #[inline]
    pub(super) fn native_code(&self) -> Option<&Code> {
        self.native.get()?.as_ref().ok()
    }

    #[inline]
    pub(super) fn is_too_short_for_lanes(&self, text: &[u8]) -> bool {
        text.len() < self.lanes_schedule.min_text_length
    }

    #[inline]
    pub(super) fn lanes_table(&self) -> Option<&LanesTable> {
        self.lanes.get()?.as_ref()
    }

    /// Builds every engine that the options allow, without waiting for the schedules. If another thread
    /// is compiling, this waits for it.
    pub fn compile(&self) {
        let lock = self.compile_schedule.samples.lock().unwrap_or_else(PoisonError::into_inner);
        self.compile_native();
        drop(lock);
        self.build_lanes();
    }

    /// Returns the exact engine that runs now, and the reason.
    pub fn status(&self) -> (Engine, String) {
        let reason = match self.native.get() {
            Some(Ok(_)) => return (Engine::Jit, "native code has been compiled".to_owned()),
            Some(Err(reason)) => reason,
            None if self.compile_schedule.is_slower() => {
                "native code would be slower on this input"
            }
            None => "native code does not pay yet for this little input",
        };
        (Engine::Table, reason.to_owned())
    }

    /// Returns the native code as assembly, labelled by state.
    pub fn assembly(&self) -> Result<String, Error> {
        native::assembly(&self.dfa, &self.grammar, &self.options)
    }

    /// Records that `text[scanned]` was scanned, with `halts` left to the scanner and ending in `mode`.
    /// Compiles native code if its schedule says so. Other threads go on with the table meanwhile.
    #[inline]
    pub fn record_input(&self, text: &[u8], scanned: Range<usize>, halts: usize, mode: usize) {
        if native::UNAVAILABLE.is_none() && self.native.get().is_none() && !scanned.is_empty() {
            self.compile_if_due(&text[scanned], text.len(), halts, mode);
        }
    }

    /// Records that `done` bytes of a long text were scanned without lanes, with `ahead` more to come,
    /// and builds the table of lanes if its schedule says so.
    pub(super) fn record_long_input(&self, done: usize, ahead: usize) {
        if self.lanes.get().is_none() && self.lanes_schedule.is_due(done, ahead) {
            self.build_lanes();
        }
    }

    #[cold]
    fn compile_if_due(&self, scanned: &[u8], text_length: usize, halts: usize, mode: usize) {
        let Program { grammar, dfa, options, compile_schedule: schedule, .. } = self;
        let is_forced = options.tuning.compile_after.is_some();
        let per_byte = match is_forced {
            true => 1,
            false => {
                compile_schedule::time_per_byte(text_length, !options.no_lanes)
                    + halts * TIME_PER_HALT / scanned.len()
            }
        };
        let estimate = |sample: &[u8]| native::estimate(dfa, grammar, options, sample, mode);
        if schedule.is_due(scanned.len() * per_byte)
            && let Ok(mut samples) = schedule.samples.try_lock()
            && (is_forced || schedule.should_compile(&mut samples, scanned, per_byte, estimate))
        {
            self.compile_native();
        }
    }

    /// The caller holds the schedule's lock. A scan only tries that lock, so it never blocks here.
    fn compile_native(&self) {
        self.native.get_or_init(|| {
            let code = native::compile(&self.dfa, &self.grammar, &self.options);
            code.map_err(|error| error.message().to_owned())
        });
    }

    fn build_lanes(&self) {
        let Program { grammar, dfa, options, .. } = self;
        if !options.no_lanes {
            self.lanes.get_or_init(|| LanesTable::new(dfa, &grammar.tags, &options.tuning));
        }
    }
}
