//! Chooses, stretch by stretch of one scan, between lanes and the exact engine alone.
//!
//! A stretch is one window of lanes, or a sample of the exact engine's work. After each, the
//! [cost model](super::cost) says whether lanes are promising on such text. If they are, and there is
//! native code, the [calibrator](super::calibrator) says which of the two is faster.

use super::backoff::Backoff;
use super::calibrator::{Calibrator, Strategy};
use super::cost::is_profitable;
use super::mask_schedule::MaskSchedule;
use super::program::Program;
use crate::engine::input_view::InputView;
use crate::engine::lanes::{Context, Lanes, WindowSize, WindowStats};
use crate::engine::native::{Counts, PaddedCopy};
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::modes::Modes;

/// The least bytes of a sample.
const MIN_SAMPLE: usize = 1024;
/// The bytes between two samples while lanes are off.
const SAMPLE_INTERVAL: u64 = 16 << 10;
/// The exact engine pauses after this many bytes, so that long skipped text cannot put off a choice.
const MAX_STRETCH: usize = WindowSize::Large.bytes();

#[derive(Default)]
pub(crate) struct EngineSelector {
    /// Before this offset in the whole input, the exact engine runs and nothing is counted.
    disabled_until: u64,
    /// Whether the fields below are those of an earlier scan. A short scan never resets them.
    is_stale: bool,
    lanes: Lanes,
    /// The exact engine's work since the last choice, counted as if lanes had done it.
    sample: WindowStats,
    /// The offset of that choice in the whole input.
    last_choice: u64,
    backoff: Backoff,
    calibrator: Calibrator,
    /// By the lexer's number, modulo the length. They are kept from one scan to the next.
    masks: [MaskSchedule; 8],
    copy: PaddedCopy,
}

impl EngineSelector {
    #[inline]
    pub fn reset(&mut self) {
        (self.disabled_until, self.is_stale) = (0, true);
    }

    /// Scans under the engine contract, with its exceptions for lanes. `request.text` is a prefix of
    /// `input`, and `request.stop` is its end.
    #[inline]
    pub fn scan(
        &mut self,
        program: &Program,
        input: InputView<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let is_short = program.is_too_short_for_lanes(input.text);
        match is_short || input.absolute(request.pos) < self.disabled_until {
            true => self.scan_exact(program, request, batch).0,
            false => self.scan_long(program, input, request, batch),
        }
    }

    /// Scans the whole of a short input in native code. Returns false if that cannot be done, and the
    /// caller must then restore `modes` and `batch`.
    #[inline(always)]
    pub fn scan_short(
        &mut self,
        program: &Program,
        text: &[u8],
        keep_skipped: bool,
        modes: &mut Modes,
        batch: &mut Batch,
    ) -> bool {
        let Some(code) = program.native_code().filter(|_| program.is_too_short_for_lanes(text))
        else {
            return false;
        };
        let schedule = &mut self.masks[program.number % self.masks.len()];
        let (uses_masks, max_depth) =
            (program.uses_masks(schedule.is_on()), program.options.limits.mode_depth);
        let counts = code.scan_short(
            text,
            keep_skipped,
            (modes, max_depth),
            batch,
            &mut self.copy,
            uses_masks,
        );
        counts.inspect(|counts| schedule.record(batch.len(), counts.hard_atoms)).is_some()
    }

    /// Runs the best exact engine: native code if it is there and can scan here, and else the table.
    fn scan_exact(
        &mut self,
        program: &Program,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> (Halt, Counts) {
        let (schedule, before) = (&mut self.masks[program.number % self.masks.len()], batch.len());
        let (halt, counts) = program.scan_exact(request, batch, &mut self.copy, schedule.is_on());
        schedule.record(batch.len() - before, counts.hard_atoms);
        (halt, counts)
    }

    #[inline(never)]
    fn scan_long(
        &mut self,
        program: &Program,
        input: InputView<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let pos = request.pos;
        let Some(table) = program.lanes_table() else {
            request.stop = request.stop.min(pos + MAX_STRETCH);
            let (halt, _) = self.scan_exact(program, request, batch);
            program.record_long_input(request.pos - pos, input.text.len() - request.pos);
            return halt;
        };
        if self.is_stale {
            self.forget_earlier_scan(program);
        }
        let context = Context { table, tags: &program.grammar.tags, input };
        let has_stretch_ended = match self.lanes.open_window() {
            Some(window) => !window.contains(&input.absolute(pos)) || window.end > input.end(),
            None => self.sample.bytes >= MIN_SAMPLE || program.options.tuning.tiny_windows,
        };
        let next_window =
            if has_stretch_ended { self.choose(program, context, pos, batch) } else { None };
        let stopwatch = self.calibrator.start_stopwatch();
        if let Some(size) = next_window {
            self.lanes.open(context, size, request);
        }
        // A repair is a token or two, which are too few for masks.
        let exact = |request: &mut ScanRequest<'_>, batch: &mut Batch| {
            program.scan_exact(request, batch, &mut self.copy, false).0
        };
        let halt = match self.lanes.scan(context, request, batch, exact) {
            Some(halt) => halt,
            None => self.scan_sample(program, request, batch),
        };
        self.calibrator.stop_stopwatch(stopwatch);
        self.lanes.record_mode(request.modes.current(), request.pos - pos);
        halt
    }

    #[cold]
    fn forget_earlier_scan(&mut self, program: &Program) {
        let lanes = std::mem::take(&mut self.lanes).recycle();
        let calibrator = std::mem::take(&mut self.calibrator).for_next_scan(program.number);
        *self =
            EngineSelector { lanes, calibrator, masks: self.masks, ..EngineSelector::default() };
    }

    #[inline]
    fn scan_sample(
        &mut self,
        program: &Program,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let (pos, len) = (request.pos, batch.len());
        request.stop = request.stop.min(pos + MAX_STRETCH);
        let (halt, counts) = self.scan_exact(program, request, batch);
        // Skipped tokens are not in the batch. They are seldom more than the others, so count double.
        // Lanes gain nothing on a token that interrupts them.
        self.sample.tokens += 2 * (batch.len() - len).saturating_sub(counts.interruptions);
        self.sample.bytes += request.pos - pos + 1;
        self.sample.repairs += counts.interruptions + usize::from(halt != Halt::Paused);
        halt
    }

    /// Ends the current stretch. Returns how it was scanned, and whether lanes suit such text.
    fn end_stretch(
        &mut self,
        program: &Program,
        context: Context<'_>,
        pos: usize,
        batch: &Batch,
    ) -> (Strategy, bool) {
        let has_native_code = program.native_code().is_some();
        match self.lanes.close(context, pos, batch) {
            Some((window, stats)) => {
                let length = (window.end - window.start) as usize;
                let was_profitable = is_profitable(context.table, has_native_code, length, stats);
                self.backoff.record(was_profitable, window.end);
                (Strategy::Lanes, was_profitable)
            }
            None => {
                let sample = std::mem::take(&mut self.sample);
                (
                    Strategy::Exact,
                    is_profitable(context.table, has_native_code, sample.bytes, sample),
                )
            }
        }
    }

    /// Returns the size of the window that is to start at `pos`, or `None` for the exact engine.
    fn choose(
        &mut self,
        program: &Program,
        context: Context<'_>,
        pos: usize,
        batch: &Batch,
    ) -> Option<WindowSize> {
        let (last, is_promising) = self.end_stretch(program, context, pos, batch);
        let at = context.input.absolute(pos);
        let bytes = at.saturating_sub(std::mem::replace(&mut self.last_choice, at));
        let bytes = bytes.min(2 * MAX_STRETCH as u64) as usize;
        let may_run = is_promising && at >= self.backoff.resume_at;
        let is_preferred = program.native_code().is_none()
            || self.calibrator.next(&program.timing, last, bytes, may_run) == Strategy::Lanes;
        let sizes: &[WindowSize] = match program.options.tuning.tiny_windows {
            true => &[WindowSize::Tiny],
            false if may_run && is_preferred => &[WindowSize::Large, WindowSize::Small],
            false if self.calibrator.is_in_trial() || last == Strategy::Lanes => &[],
            false => {
                self.disabled_until = self.backoff.resume_at.max(at + SAMPLE_INTERVAL);
                &[]
            }
        };
        // The first lane reads the byte before it, so no window starts at offset 0.
        sizes.iter().copied().find(|size| pos > 0 && size.bytes() <= context.input.text.len() - pos)
    }
}
