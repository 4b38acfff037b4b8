//! Scans an input as it arrives, in memory that follows its longest token.

use super::context::{Job, stopped};
use super::encoding::Decoded;
use super::input::Input;
use super::locator::Places;
use super::printer::{Printer, Sheet};
use super::sighting::Sighting;
use super::unmatched::Unmatched;
use crate::diagnostic::{Diagnostic, plural};
use crate::status::{Failure, Status};
use lexlift::{Position, Reader, StreamBatch, StreamToken};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Output is written in pieces of about this size, which stay in the cache.
const PIECE: usize = 64 << 10;

/// Hands control back before each read, which may wait for a long time, so that the tokens so far
/// can be written first. A [`Reader`] loses nothing by that.
struct Pausing<'p> {
    decoded: Decoded<Input<'p>>,
    has_paused: bool,
    given: u64,
}

impl Read for Pausing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_paused = !self.has_paused;
        if self.has_paused {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.decoded.read(buffer).inspect(|&length| self.given += length as u64)
    }
}

pub fn scan(
    job: &mut Job<'_>,
    input: Input<'_>,
    printer: &Printer,
    sheet: &mut Sheet,
) -> Result<(), Failure> {
    let name = input.name;
    let decoded = Decoded::new(input, job.args.encoding);
    let source = Pausing { decoded, has_paused: false, given: 0 };
    let mut reader = job.scan.reader(source).with_positions();
    let scanned = print_all(job, name, &mut reader, printer, sheet);
    let source = reader.get_mut();
    job.bytes += source.given;
    if let Some((encoding, count)) = source.decoded.damage() {
        job.console.make_way(&mut sheet.lines)?;
        let message =
            format!("input that is not {encoding} became U+FFFD in {}", plural(count, "place"));
        Diagnostic::warning(message).in_file(name).print();
        job.status = job.status.max(Status::Findings);
    }
    scanned
}

fn print_all(
    job: &mut Job<'_>,
    name: &Path,
    reader: &mut Reader<Pausing<'_>>,
    printer: &Printer,
    sheet: &mut Sheet,
) -> Result<(), Failure> {
    loop {
        let batch = match reader.next_batch() {
            Ok(Some(batch)) => batch,
            Ok(None) => return Ok(()),
            Err(error) => {
                if error.io_error().is_none() || !reader.get_mut().has_paused {
                    return Err(stopped(name, &error, reader.position(error.offset())));
                }
                job.console.write(&mut sheet.lines)?;
                job.console.progress.reach(reader.get_mut().decoded.source().offset);
                continue;
            }
        };
        let mut unmatched = Unmatched::new(job.reporter.room());
        let ahead = batch.clone();
        printer.print(job.names, batch, || places(ahead), sheet, &mut unmatched);
        job.reporter.count(unmatched.rest);
        let sightings: Vec<Sighting> = unmatched.first.into_iter().map(sighting).collect();
        for sighting in &sightings {
            job.console.make_way(&mut sheet.lines)?;
            job.reporter.show(name, sighting, reader.get_mut().decoded.has_ended());
        }
        if sheet.lines.bytes().len() >= PIECE {
            job.console.write(&mut sheet.lines)?;
        }
    }
}

fn position(token: StreamToken<'_>) -> Position {
    token.position().expect("the reader counts lines")
}

fn places(mut batch: StreamBatch<'_>) -> Places<'_> {
    let first = batch.next().expect("a batch is never empty");
    let text = batch.last().unwrap_or(first).text_before();
    Places::new(text, first.text_before().len(), first.span().start, position(first))
}

fn sighting(token: StreamToken<'_>) -> Sighting {
    Sighting::new(token.text_before(), token, token.text_after(), position(token), token.mode())
}
