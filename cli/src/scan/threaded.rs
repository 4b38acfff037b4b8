//! Scans and formats the pieces of a text on several threads, and writes them in order.

use super::context::{Job, stopped};
use super::lines::Lines;
use super::locator::Places;
use super::names::Names;
use super::printer::{Printer, Sheet};
use super::sighting::Sighting;
use super::unmatched::{MOST_SHOWN, Unmatched};
use crate::status::Failure;
use lexlift::{Mode, Piece, Position, Positions, ScanError, Token, Tokens};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, iter};

type ByteToken<'t> = Token<'t, [u8]>;

/// What a thread makes of a piece.
struct Printed<'t> {
    sheet: Sheet,
    unmatched: Unmatched<ByteToken<'t>>,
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

/// What all threads read.
struct Text<'t> {
    name: &'t Path,
    bytes: &'t [u8],
    positions: Mutex<Positions<'t>>,
    names: &'t Names,
    printer: &'t Printer,
    /// Buffers that have been written out. Fresh ones would cost a page fault for every few lines.
    spare: Mutex<Vec<Lines>>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'t> Text<'t> {
    fn position(&self, offset: usize) -> Position {
        lock(&self.positions).at(offset)
    }

    fn print(&self, start: usize, tokens: impl Iterator<Item = ByteToken<'t>>) -> Printed<'t> {
        let (mut sheet, mut unmatched) = (Sheet::new(self.names), Unmatched::new(MOST_SHOWN));
        sheet.lines = lock(&self.spare).pop().unwrap_or_default();
        let places = || Places::new(self.bytes, start, start as u64, self.position(start));
        self.printer.print(self.names, tokens, places, &mut sheet, &mut unmatched);
        Printed { sheet, unmatched, start }
    }

    /// An error token that ends the text is held back. It may stand for all that follows a passed
    /// limit, which a stream does not print.
    fn print_piece(&self, piece: Piece<'_, 't, [u8]>) -> (Printed<'t>, Option<ByteToken<'t>>) {
        let (start, mut held) = (piece.start(), None);
        let tokens = piece.take_while(|token| {
            let is_held = token.is_error() && token.span().end == self.bytes.len();
            if is_held {
                held = Some(*token);
            }
            !is_held
        });
        (self.print(start, tokens), held)
    }
}

pub fn scan(
    job: &mut Job<'_>,
    name: &Path,
    bytes: &[u8],
    printer: &Printer,
    total: &mut Sheet,
) -> Result<(), Failure> {
    let positions = Mutex::new(Positions::new(bytes));
    let text = Text { name, bytes, positions, names: job.names, printer, spare: Mutex::default() };
    let mut follower = job.scan.clone().skipped(true).tokens(bytes);
    let mut last = None;
    let scanned = job.scan.clone().threads(job.args.threads).try_for_each(
        bytes,
        |piece| text.print_piece(piece),
        |(printed, held)| {
            last = held;
            take(job, printed, &text, &mut follower, total).map_err(Stop::Output)
        },
    );
    job.bytes += bytes.len() as u64;
    match (scanned, last) {
        (Ok(()), None) => Ok(()),
        (Ok(()), Some(token)) => {
            let printed = text.print(token.span().start, iter::once(token));
            Ok(take(job, printed, &text, &mut follower, total)?)
        }
        (Err(Stop::Output(error)), _) => Err(error.into()),
        (Err(Stop::Scan(error)), _) => {
            Err(stopped(name, &error, Some(text.position(error.offset() as usize))))
        }
    }
}

fn take(
    job: &mut Job<'_>,
    mut printed: Printed<'_>,
    text: &Text<'_>,
    follower: &mut Tokens<'_, '_, [u8]>,
    total: &mut Sheet,
) -> io::Result<()> {
    job.console.write(&mut printed.sheet.lines)?;
    lock(&text.spare).push(printed.sheet.lines);
    job.console.progress.reach(printed.start as u64);
    iter::zip(&mut total.counts, printed.sheet.counts).for_each(|(sum, count)| *sum += count);
    job.reporter.count(printed.unmatched.rest);
    for token in printed.unmatched.first {
        if job.reporter.room() == 0 {
            job.reporter.counted.add(token);
            continue;
        }
        let (before, after) = (&text.bytes[..token.span().start], &text.bytes[token.span().end..]);
        let mode = mode_at(job, before.len(), follower);
        let sighting = Sighting::new(before, token, after, text.position(before.len()), mode);
        job.console.progress.clear();
        job.reporter.show(text.name, &sighting, true);
    }
    Ok(())
}

/// Pieces do not tell their modes, so one scan follows them as far as the errors that are shown.
fn mode_at(job: &Job<'_>, offset: usize, follower: &mut Tokens<'_, '_, [u8]>) -> Mode {
    while job.lexer.modes().len() > 1 && follower.offset() < offset && follower.next().is_some() {}
    follower.mode()
}
