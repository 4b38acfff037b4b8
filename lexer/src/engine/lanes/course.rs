//! The course of one scan: stretch by stretch, with lanes or without.

use super::Setting;
use super::duel::{Duel, Side};
use super::guess::Guesses;
use super::pacing::{Pacing, Tally, pays};
use super::pass::Pass;
use super::window::{Size, Window};
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};

/// A stretch without lanes says enough about the text once it has this many bytes.
const SAMPLE: usize = 1024;
/// The bytes between samples, where lanes do not run.
const NAP: u64 = 16 << 10;

#[derive(Default)]
pub(super) struct Course {
    window: Option<Window>,
    /// Of that window, while the scan is in it.
    pass: Option<Pass>,
    /// What the exact engine has done since the last choice.
    sample: Tally,
    /// In the whole input: where that choice was made, and how far the scan is left alone.
    last_choice: u64,
    pub asleep_until: u64,
    pacing: Pacing,
    duel: Duel,
    guesses: Guesses,
}

impl Course {
    pub fn reset(&mut self) {
        *self = Course { window: self.window.take(), ..Course::default() };
    }

    #[inline]
    pub fn scan(
        &mut self,
        setting: Setting<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let Setting { program, sight, .. } = setting;
        let (pos, len, at) = (request.pos, batch.len(), sight.origin + request.pos as u64);
        let is_done = match &self.pass {
            Some(pass) => !(pass.start..pass.end()).contains(&at) || pass.end() > sight.end(),
            None => self.sample.bytes >= SAMPLE || program.options.tuning.tiny_windows,
        };
        let next = if is_done { self.choose(setting, pos, batch) } else { None };
        let stopwatch = self.duel.stopwatch();
        if let Some(size) = next {
            self.open(setting, size, request);
        }
        let halt = match (&mut self.pass, &mut self.window) {
            (Some(pass), Some(window)) => pass.scan(setting, window, request, batch),
            _ => {
                request.stop = request.stop.min(pos + Size::Large.bytes());
                let halt = program.scan(request, batch);
                // Skipped tokens are not in the batch, and are seldom more than the others.
                self.sample.tokens += 2 * (batch.len() - len);
                self.sample.bytes += request.pos - pos + 1;
                self.sample.repairs += usize::from(!matches!(halt, Halt::Paused));
                halt
            }
        };
        self.duel.add(stopwatch);
        self.guesses.count(request.mode, request.pos - pos);
        halt
    }

    /// Learns from the stretch that has ended. Gives the size of the next, if it is to have lanes.
    fn choose(&mut self, setting: Setting<'_>, pos: usize, batch: &Batch) -> Option<Size> {
        let Setting { program, table, sight } = setting;
        let (is_native, at) = (program.native.is_ready(), sight.origin + pos as u64);
        let (side, is_promising) = match self.pass.take() {
            Some(pass) => {
                let paid = pays(table, is_native, pass.length, pass.tally);
                self.pacing.judge(paid, pass.end());
                self.guesses.learn(setting, pass.went_astray, pos, batch);
                (Side::Lanes, paid)
            }
            None => {
                let sample = std::mem::take(&mut self.sample);
                (Side::Native, pays(table, is_native, sample.bytes, sample))
            }
        };
        let bytes = at.saturating_sub(std::mem::replace(&mut self.last_choice, at));
        let bytes = bytes.min(2 * Size::Large.bytes() as u64) as usize;
        let may_run = is_promising && at >= self.pacing.resume_at;
        let is_preferred = !is_native
            || self.duel.next(&program.lanes.standing, side, bytes, may_run) == Side::Lanes;
        let sizes: &[Size] = match program.options.tuning.tiny_windows {
            true => &[Size::Tiny],
            false if may_run && is_preferred => &[Size::Large, Size::Small],
            false if self.duel.is_on() || side == Side::Lanes => &[],
            false => {
                self.asleep_until = self.pacing.resume_at.max(at + NAP);
                &[]
            }
        };
        // The first lane needs the byte behind it.
        sizes.iter().copied().find(|size| pos > 0 && size.bytes() <= sight.text.len() - pos)
    }

    fn open(&mut self, setting: Setting<'_>, size: Size, request: &ScanRequest<'_>) {
        let rows = self.guesses.rows(setting, size, request);
        let text = &setting.sight.text[request.pos..][..size.bytes()];
        self.window.get_or_insert_with(Window::new).fill(
            setting.table,
            size,
            text,
            request.mode,
            rows,
        );
        self.pass = Some(Pass::new(setting.sight.origin + request.pos as u64, size.bytes()));
    }
}
