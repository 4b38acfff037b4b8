//! Lanes: a bulk pass without branches, which the exact engine repairs.
//!
//! A window of text is cut into lanes, which step through a [fused](fuse) automaton side by side and
//! mark where tokens end. Marks are trusted from a true boundary up to the next doubt. There the
//! exact engine scans until one of its boundaries falls on a marked one. Seams between lanes,
//! backing up, errors and wrongly guessed modes are all this one case.

mod backups;
mod course;
mod duel;
mod fuse;
mod guess;
mod kernel;
mod pacing;
mod pass;
mod shared;
mod simd;
mod table;
mod window;

use super::Program;
use course::Course;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
pub(crate) use shared::SharedLanes;
#[cfg(feature = "threads")]
pub(crate) use simd::Simd;
use table::LanesTable;
use window::Size;

/// The lanes of one scanner.
#[derive(Default)]
pub(crate) struct Lanes {
    /// Allocated by the first long scan, and kept.
    course: Option<Box<Course>>,
    /// Whether the course is that of this scan.
    is_under_way: bool,
    /// A copy of the course's, so that a scan without lanes pays for one comparison.
    asleep_until: u64,
}

/// The text that lanes may read, which can reach further than a request's.
#[derive(Clone, Copy)]
pub(crate) struct Sight<'t> {
    pub text: &'t [u8],
    /// Its offset in the whole input.
    pub origin: u64,
}

impl Sight<'_> {
    fn end(&self) -> u64 {
        self.origin + self.text.len() as u64
    }
}

/// What stays the same throughout a request.
#[derive(Clone, Copy)]
struct Setting<'a> {
    program: &'a Program,
    table: &'a LanesTable,
    sight: Sight<'a>,
}

impl Lanes {
    #[inline]
    pub fn reset(&mut self) {
        (self.is_under_way, self.asleep_until) = (false, 0);
    }

    /// The contract of every engine, but that `request.stop` must be the end of `request.text`.
    #[inline]
    pub fn scan(
        &mut self,
        program: &Program,
        sight: Sight<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let is_short = sight.text.len() < program.lanes.shortest_text;
        match is_short || sight.origin + (request.pos as u64) < self.asleep_until {
            true => program.scan(request, batch),
            false => self.scan_long(program, sight, request, batch),
        }
    }

    #[inline(never)]
    fn scan_long(
        &mut self,
        program: &Program,
        sight: Sight<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let Some(table) = program.lanes.table() else {
            let pos = request.pos;
            request.stop = request.stop.min(pos + Size::Large.bytes());
            let halt = program.scan(request, batch);
            program.lanes.count_input(program, request.pos - pos, sight.text.len() - request.pos);
            return halt;
        };
        let course = self.course.get_or_insert_default();
        if !std::mem::replace(&mut self.is_under_way, true) {
            course.reset();
        }
        let halt = course.scan(Setting { program, table, sight }, request, batch);
        self.asleep_until = course.asleep_until;
        halt
    }
}
