//! Scans and formats the pieces of a text on several threads, and writes them in order.

use super::buffer::OutputBuffer;
use super::context::{ScanContext, scan_failure};
use super::error_context::ErrorContext;
use super::locator::Locator;
use super::names::Names;
use super::printer::{OutputChunk, Printer};
use super::unmatched::{ErrorTokens, MAX_SHOWN};
use crate::status::Failure;
use lexlift::{Mode, Piece, Position, Positions, ScanError, Token, Tokens};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, iter};

type ByteToken<'t> = Token<'t, [u8]>;

/// The output of one piece, which starts at the offset `start`.
struct FormattedPiece<'t> {
    chunk: OutputChunk,
    errors: ErrorTokens<ByteToken<'t>>,
    start: usize,
}

enum Stop {
    Scan(ScanError),
    Output(io::Error),
}

impl From<ScanError> for Stop {
    fn from(error: ScanError) -> Self {
        Stop::Scan(error)
    }
}

/// The data that all threads share.
struct Shared<'t> {
    name: &'t Path,
    bytes: &'t [u8],
    positions: Mutex<Positions<'t>>,
    names: &'t Names,
    printer: &'t Printer,
    /// Written buffers, kept for reuse. A new one would cost a page fault every few lines.
    free_buffers: Mutex<Vec<OutputBuffer>>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'t> Shared<'t> {
    fn position(&self, offset: usize) -> Position {
        lock(&self.positions).at(offset)
    }

    fn print(
        &self,
        start: usize,
        tokens: impl Iterator<Item = ByteToken<'t>>,
    ) -> FormattedPiece<'t> {
        let (mut chunk, mut errors) = (OutputChunk::new(self.names), ErrorTokens::new(MAX_SHOWN));
        chunk.buffer = lock(&self.free_buffers).pop().unwrap_or_default();
        let locator = || Locator::new(self.bytes, start, start as u64, self.position(start));
        self.printer.print(self.names, tokens, locator, &mut chunk, &mut errors);
        FormattedPiece { chunk, errors, start }
    }

    /// Formats `piece`. An error token that ends the input is returned unformatted, with any token for
    /// the end: after an exceeded limit it covers the rest of the input, and the streamed scan prints no
    /// such token.
    fn print_piece(
        &self,
        mut piece: Piece<'_, 't, [u8]>,
    ) -> (FormattedPiece<'t>, Vec<ByteToken<'t>>) {
        let (start, mut held) = (piece.start(), Vec::new());
        let tokens = piece.by_ref().take_while(|token| {
            let is_held = token.span().end == self.bytes.len()
                && (token.is_error() || token.span().is_empty());
            held.extend(is_held.then_some(*token));
            !is_held
        });
        let formatted = self.print(start, tokens);
        held.extend(piece);
        (formatted, held)
    }
}

pub fn scan(
    context: &mut ScanContext<'_>,
    name: &Path,
    bytes: &[u8],
    printer: &Printer,
    total: &mut OutputChunk,
) -> Result<(), Failure> {
    let positions = Mutex::new(Positions::new(bytes));
    let shared = Shared {
        name,
        bytes,
        positions,
        names: context.names,
        printer,
        free_buffers: Mutex::default(),
    };
    let mut mode_scan = context.scan.clone().skipped(true).tokens(bytes);
    let mut last = Vec::new();
    let scanned = context.scan.clone().threads(context.args.threads).try_for_each(
        bytes,
        |piece| shared.print_piece(piece),
        |(formatted, held)| {
            last.extend(held);
            write_piece(context, formatted, &shared, &mut mode_scan, total).map_err(Stop::Output)
        },
    );
    context.bytes += bytes.len() as u64;
    match (scanned, last.first().copied()) {
        (Ok(()), None) => Ok(()),
        (Ok(()), Some(token)) => {
            let formatted = shared.print(token.span().start, last.into_iter());
            Ok(write_piece(context, formatted, &shared, &mut mode_scan, total)?)
        }
        (Err(Stop::Output(error)), _) => Err(error.into()),
        (Err(Stop::Scan(error)), _) => {
            Err(scan_failure(name, &error, Some(shared.position(error.offset() as usize))))
        }
    }
}

/// Writes the output of a piece, adds its counts to `total`, and reports its error tokens.
fn write_piece(
    context: &mut ScanContext<'_>,
    mut formatted: FormattedPiece<'_>,
    shared: &Shared<'_>,
    mode_scan: &mut Tokens<'_, '_, [u8]>,
    total: &mut OutputChunk,
) -> io::Result<()> {
    context.console.write(&mut formatted.chunk.buffer)?;
    lock(&shared.free_buffers).push(formatted.chunk.buffer);
    context.console.progress.set_offset(formatted.start as u64);
    iter::zip(&mut total.counts, formatted.chunk.counts).for_each(|(sum, count)| *sum += count);
    context.reporter.add_hidden(formatted.errors.hidden);
    for token in formatted.errors.to_show {
        if context.reporter.remaining() == 0 {
            context.reporter.hidden.add(token);
            continue;
        }
        let start = token.span().start;
        let mode = mode_at(context, start, mode_scan);
        let error = ErrorContext::new(shared.bytes, start, token, shared.position(start), mode);
        context.console.progress.clear();
        context.reporter.show(shared.name, &error, true);
    }
    Ok(())
}

/// Returns the mode at `offset`. A `Piece` does not expose its modes, so `mode_scan` scans the
/// input again, but only as far as the last error that is shown.
fn mode_at(context: &ScanContext<'_>, offset: usize, mode_scan: &mut Tokens<'_, '_, [u8]>) -> Mode {
    while context.lexer.modes().len() > 1
        && mode_scan.offset() < offset
        && mode_scan.next().is_some()
    {}
    mode_scan.mode()
}
