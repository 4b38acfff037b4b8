//! Lanes: a bulk pass without branches, which the exact engine repairs.
//!
//! A window of text is cut into lanes, which step through a [fused](fuse) automaton side by side and
//! mark where tokens end. Marks are trusted from a true boundary up to the next doubt. There the
//! exact engine scans until one of its boundaries falls on a marked one. Seams between lanes,
//! backing up, errors and wrongly guessed modes are all this one case.

mod fuse;
mod guess;
mod kernel;
mod pacing;
mod shared;
mod simd;
mod table;
mod window;

use super::{Batch, Halt, Job, Program};
use crate::Mode;
use crate::grammar::Tag;
use guess::Hints;
use pacing::{Pacing, Tally};
pub(crate) use shared::SharedLanes;
use simd::Selection;
use table::LanesTable;
use window::{Size, Window};

/// The lanes of one scanner.
#[derive(Default)]
pub(crate) struct Lanes {
    /// Allocated by the first long scan, and kept.
    window: Option<Box<Window>>,
    /// `None` until a scan has text enough.
    course: Option<Course>,
}

/// The text that lanes may read, which can reach further than a job's.
#[derive(Clone, Copy)]
pub(crate) struct Sight<'t> {
    pub text: &'t [u8],
    /// Its offset in the whole input.
    pub origin: u64,
}

#[derive(Default)]
struct Course {
    pass: Option<Pass>,
    pacing: Pacing,
    /// Whether the text last seen had tokens enough for lanes to pay.
    is_promising: bool,
    hints: Option<Hints>,
    /// The mode in which lanes begin, and that at the start of the last window.
    usual_mode: Mode,
    last_mode: Mode,
}

/// How far the window has been used.
struct Pass {
    /// In the whole input.
    start: u64,
    length: usize,
    /// The first boundary that the scan has not gone past.
    cursor: usize,
    /// Repairs since the lanes were last right. Each goes further than the last.
    misses: usize,
    tally: Tally,
}

impl Lanes {
    #[inline]
    pub fn reset(&mut self) {
        self.course = None;
    }

    /// The contract of every engine, but that `job.stop` must be the end of `job.text`.
    #[inline]
    pub fn scan(
        &mut self,
        program: &Program,
        sight: Sight<'_>,
        job: &mut Job<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let is_short =
            sight.text.len() < Size::Small.bytes() && !program.options.tuning.tiny_windows;
        if is_short || program.lanes.is_off() {
            return program.scan(job, batch);
        }
        self.scan_long(program, sight, job, batch)
    }

    #[inline(never)]
    fn scan_long(
        &mut self,
        program: &Program,
        sight: Sight<'_>,
        job: &mut Job<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let course = self.course.get_or_insert_default();
        let Some(table) = program.lanes.get() else {
            return course.scan_without(program, sight, job, batch);
        };
        course.close_if_left(program, table, sight, job.pos, batch);
        if course.pass.is_none()
            && let Some(size) = course.next_size(program, sight, job.pos)
        {
            let window = self.window.get_or_insert_with(|| Box::new(Window::new()));
            course.open(table, window, size, sight, job);
        }
        match (&mut course.pass, &mut self.window) {
            (Some(pass), Some(window)) => {
                pass.scan(program, table, window, sight.origin, job, batch)
            }
            _ => course.scan_without(program, sight, job, batch),
        }
    }
}

impl Course {
    /// Runs the exact engine, and sees from its tokens whether lanes are worth trying.
    fn scan_without(
        &mut self,
        program: &Program,
        sight: Sight<'_>,
        job: &mut Job<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let (pos, len) = (job.pos, batch.len());
        job.stop = job.stop.min(pos + Size::Large.bytes());
        let halt = program.scan(job, batch);
        let bytes = job.pos - pos;
        program.lanes.count_input(program, bytes, sight.text.len() - job.pos);
        if let Some(table) = program.lanes.get() {
            // Skipped tokens are not in the batch, and are seldom more than the others.
            let tally = Tally { bytes, tokens: 2 * (batch.len() - len), repairs: 0 };
            self.is_promising = pacing::pays(table, program.native.is_ready(), bytes, tally);
        }
        halt
    }

    fn next_size(&self, program: &Program, sight: Sight<'_>, pos: usize) -> Option<Size> {
        let is_due = self.is_promising && sight.origin + pos as u64 >= self.pacing.resume_at;
        let sizes: &[Size] = match program.options.tuning.tiny_windows {
            true => &[Size::Tiny],
            false if is_due => &[Size::Large, Size::Small],
            false => &[],
        };
        // The first lane needs the byte behind it.
        sizes.iter().copied().find(|size| pos > 0 && size.bytes() <= sight.text.len() - pos)
    }

    fn open(
        &mut self,
        table: &LanesTable,
        window: &mut Window,
        size: Size,
        sight: Sight<'_>,
        job: &Job<'_>,
    ) {
        if std::mem::replace(&mut self.last_mode, job.mode) == job.mode {
            self.usual_mode = job.mode;
        }
        let text = &sight.text[job.pos..][..size.bytes()];
        let mut rows = std::array::from_fn(|lane| {
            let mode = if lane == 0 { job.mode } else { self.usual_mode };
            table.start(mode, sight.text[job.pos + lane * size.stride() - 1])
        });
        if let Some(hints) = &self.hints {
            hints.improve(table, self.usual_mode, text, &mut rows);
        }
        window.fill(table, size, text, job.mode, rows);
        let start = sight.origin + job.pos as u64;
        self.pass = Some(Pass {
            start,
            length: size.bytes(),
            cursor: 0,
            misses: 0,
            tally: Tally::default(),
        });
    }

    /// Ends the pass if the scan has left its window, and learns from it.
    fn close_if_left(
        &mut self,
        program: &Program,
        table: &LanesTable,
        sight: Sight<'_>,
        pos: usize,
        batch: &Batch,
    ) {
        let (at, sight_end) = (sight.origin + pos as u64, sight.origin + sight.text.len() as u64);
        let has_left =
            |pass: &mut Pass| !(pass.start..pass.end()).contains(&at) || pass.end() > sight_end;
        let Some(pass) = self.pass.take_if(has_left) else { return };
        let paid = pacing::pays(table, program.native.is_ready(), pass.length, pass.tally);
        self.pacing.judge(paid, pass.end());
        self.is_promising = paid;
        if pass.tally.bytes < pass.length - pass.length / 8 {
            match &mut self.hints {
                Some(hints) => hints.learn(batch),
                None => {
                    self.hints = Some(Hints::new(&program.grammar.tags, batch, &sight.text[pos..]))
                }
            }
        }
    }
}

impl Pass {
    fn end(&self) -> u64 {
        self.start + self.length as u64
    }

    /// Takes tokens from the window and repairs it, by turns, until the scan leaves it.
    fn scan(
        &mut self,
        program: &Program,
        table: &LanesTable,
        window: &mut Window,
        origin: u64,
        job: &mut Job<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let tags = &program.grammar.tags;
        // A stream may have dropped the start of the window.
        let base = self.start.wrapping_sub(origin) as usize;
        loop {
            let offset = job.pos.wrapping_sub(base);
            self.cursor = window.find(self.cursor, offset);
            if window.offset(self.cursor) == offset
                && window.begins_token(table, self.cursor, job.mode)
            {
                let selection = Selection {
                    from: self.cursor,
                    first_skipped: tags.first_skipped.0 as u16,
                    first_kept: tags.first_kept(job.keep_skipped).0 as u16,
                    room: Batch::FULL - batch.len(),
                };
                let reached = window.drain(table, selection, base, batch);
                self.tally.tokens += reached - self.cursor;
                self.tally.bytes += window.offset(reached) - offset;
                (self.cursor, self.misses) = (reached + 1, 0);
                job.pos = base.wrapping_add(window.offset(reached));
                let (tag, end) =
                    (window.tag(self.cursor), base.wrapping_add(window.offset(self.cursor)));
                if batch.is_full() || job.pos >= job.text.len() {
                    self.cursor = reached;
                    return Halt::Paused;
                } else if tag >= Tag::FIRST_RULE {
                    self.tally.tokens += 1;
                    self.tally.bytes += end - job.pos;
                    return Halt::Special { tag, end };
                }
            }
            let next_boundary = base.wrapping_add(window.offset(self.cursor));
            job.stop =
                next_boundary.max(job.pos + 1 + self.misses * self.misses).min(job.text.len());
            self.misses = (self.misses + 1).min(16);
            self.tally.repairs += 1;
            let halt = program.scan(job, batch);
            let is_done = batch.is_full()
                || job.pos.wrapping_sub(base) >= self.length
                || job.pos >= job.text.len();
            if is_done || !matches!(halt, Halt::Paused) {
                return halt;
            }
        }
    }
}
