//! Lanes: an engine that finds token ends without a branch for each token.
//!
//! On source code, code that branches mispredicts about once a token. A table walk avoids that
//! only if it never stops, and is then slow because each load waits for the one before. So several
//! walks run side by side:
//!
//! 1. [`fuse`] turns the DFA into the *fused automaton*, which never stops. Where a token ends, it
//!    emits a *mark* and starts the next token. [`backtrack`] teaches it short backtracks, and [`table`]
//!    lays it out.
//! 2. A *window* of input is cut into eight *lanes* ([`geometry`]). Only the first is known to start
//!    at a token; [`predictor`] guesses a state for the others.
//! 3. [`kernel`] steps all lanes in one loop, and [`window`] lists their marks, with the help of
//!    [`compact`].
//! 4. [`reader`] turns marks into tokens. Wherever they cannot be trusted, it calls an exact engine for
//!    a *repair*. Its notes say why a wrong guess cannot change a token.

mod backtrack;
mod compact;
mod context;
mod fuse;
mod geometry;
mod kernel;
mod predictor;
mod reader;
mod table;
#[cfg(test)]
mod tests;
mod window;

pub(super) use context::Context;
pub(super) use geometry::WindowSize;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use predictor::StartPredictor;
use reader::WindowReader;
pub(super) use reader::WindowStats;
use std::ops::Range;
pub(super) use table::LanesTable;
use window::Window;

/// The lanes of one scan.
#[derive(Default)]
pub(super) struct Lanes {
    /// Allocated when the first window is opened, and then kept.
    window: Option<Window>,
    /// Present while the window is open.
    reader: Option<WindowReader>,
    predictor: StartPredictor,
}

impl Lanes {
    /// Resets for a new scan, and keeps the window's allocation.
    pub fn recycle(self) -> Lanes {
        Lanes { window: self.window, ..Lanes::default() }
    }

    /// Returns the range of the open window in the whole input.
    #[inline]
    pub fn open_window(&self) -> Option<Range<u64>> {
        self.reader.as_ref().map(WindowReader::range)
    }

    /// Marks a window that starts at `request.pos`. The input must hold all of it, and one byte before.
    pub fn open(&mut self, context: Context<'_>, size: WindowSize, request: &ScanRequest<'_>) {
        let rows = self.predictor.start_rows(context, size, request);
        let text = &context.input.text[request.pos..][..size.bytes()];
        self.window.get_or_insert_with(Window::new).fill(
            context.table,
            size,
            text,
            request.modes.current(),
            rows,
        );
        self.reader = Some(WindowReader::new(context.input.absolute(request.pos), size.bytes()));
    }

    /// Scans under the engine contract, with its exceptions for lanes. Returns `None` if no window is open.
    /// `request.pos` must lie in the window. `exact` is an exact engine.
    #[inline]
    pub fn scan(
        &mut self,
        context: Context<'_>,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
        exact: impl FnMut(&mut ScanRequest<'_>, &mut Batch) -> Halt,
    ) -> Option<Halt> {
        let (reader, window) = (self.reader.as_mut()?, self.window.as_mut()?);
        Some(reader.scan(context, window, request, batch, exact))
    }

    /// Closes the open window, if any, and returns its range and what it gave. The scan is at `pos`, and
    /// `batch` holds its latest tokens.
    pub fn close(
        &mut self,
        context: Context<'_>,
        pos: usize,
        batch: &Batch,
    ) -> Option<(Range<u64>, WindowStats)> {
        let reader = self.reader.take()?;
        if reader.lost_sync {
            self.predictor.learn(context, pos, batch);
        }
        Some((reader.range(), reader.stats))
    }

    /// Records that `bytes` were scanned in `mode`, by any engine.
    #[inline]
    pub fn record_mode(&mut self, mode: usize, bytes: usize) {
        self.predictor.record_mode(mode, bytes);
    }
}
