//! Scans an input as it arrives, in memory proportional to its longest token.

use super::context::{ScanContext, scan_failure};
use super::encoding::Decoded;
use super::error_context::{ErrorContext, copy_input};
use super::input::Input;
use super::locator::Locator;
use super::printer::{OutputChunk, Printer};
use super::unmatched::ErrorTokens;
use crate::diagnostic::{Diagnostic, plural};
use crate::status::{Failure, Status};
use lexlift::{Position, Reader, StreamBatch, StreamToken};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// The buffer is written once it holds this many bytes, so that it stays in the CPU cache.
const FLUSH_THRESHOLD: usize = 64 << 10;

/// A source that returns `WouldBlock` once before each real read. That read may block, so
/// `print_all` first writes the tokens so far. A [`Reader`] loses no input on an I/O error.
struct YieldingSource<'p> {
    decoded: Decoded<Input<'p>>,
    has_yielded: bool,
    bytes_read: u64,
}

impl Read for YieldingSource<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_yielded = !self.has_yielded;
        if self.has_yielded {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.decoded.read(buffer).inspect(|&length| self.bytes_read += length as u64)
    }
}

pub fn scan(
    context: &mut ScanContext<'_>,
    input: Input<'_>,
    printer: &Printer,
    chunk: &mut OutputChunk,
) -> Result<(), Failure> {
    let name = input.name;
    let decoded = Decoded::new(input, context.args.encoding);
    let source = YieldingSource { decoded, has_yielded: false, bytes_read: 0 };
    let mut reader = context.scan.reader(source).with_positions();
    let scanned = print_all(context, name, &mut reader, printer, chunk);
    let source = reader.get_mut();
    context.bytes += source.bytes_read;
    if let Some((encoding, count)) = source.decoded.malformed_sequences() {
        context.console.prepare_for_diagnostic(&mut chunk.buffer)?;
        let message =
            format!("input that is not {encoding} became U+FFFD in {}", plural(count, "place"));
        Diagnostic::warning(message).in_file(name).print();
        context.status = context.status.max(Status::Findings);
    }
    scanned
}

fn print_all(
    context: &mut ScanContext<'_>,
    name: &Path,
    reader: &mut Reader<YieldingSource<'_>>,
    printer: &Printer,
    chunk: &mut OutputChunk,
) -> Result<(), Failure> {
    loop {
        let batch = match reader.next_batch() {
            Ok(Some(batch)) => batch,
            Ok(None) => return Ok(()),
            Err(error) => {
                if error.io_error().is_none() || !reader.get_mut().has_yielded {
                    return Err(scan_failure(name, &error, reader.position(error.offset())));
                }
                context.console.write(&mut chunk.buffer)?;
                context.console.progress.set_offset(reader.get_mut().decoded.source().offset);
                continue;
            }
        };
        let mut errors = ErrorTokens::new(context.reporter.remaining());
        let batch_copy = batch.clone();
        printer.print(context.names, batch, || locator(batch_copy), chunk, &mut errors);
        context.reporter.add_hidden(errors.hidden);
        let input = errors.to_show.last().copied().map(copy_input).unwrap_or_default();
        let to_show =
            Vec::from_iter(errors.to_show.into_iter().map(|it| error_context(&input, it)));
        for error in &to_show {
            context.console.prepare_for_diagnostic(&mut chunk.buffer)?;
            context.reporter.show(name, error, reader.get_mut().decoded.has_ended());
        }
        if chunk.buffer.bytes().len() >= FLUSH_THRESHOLD {
            context.console.write(&mut chunk.buffer)?;
        }
    }
}

fn position(token: StreamToken<'_>) -> Position {
    token.position().expect("the reader counts lines")
}

fn locator(mut batch: StreamBatch<'_>) -> Locator<'_> {
    let first = batch.next().expect("a batch is never empty");
    let text = batch.last().unwrap_or(first).text_before();
    Locator::new(text, first.text_before().len(), first.span().start, position(first))
}

fn error_context<'t>(input: &'t [u8], token: StreamToken<'_>) -> ErrorContext<'t> {
    ErrorContext::new(input, token.text_before().len(), token, position(token), token.mode())
}
