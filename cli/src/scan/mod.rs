//! The `scan` command.
//!
//! Each [`input`] is either read as a stream ([`streamed`]), or mapped into memory and scanned on
//! several threads ([`threaded`]). In both cases [`printer`] formats the tokens into a [`buffer`],
//! [`console`] writes the buffer, and [`unmatched`] reports the error tokens.

mod args;
mod buffer;
mod console;
mod context;
mod encoding;
mod error_context;
mod input;
mod locator;
mod mapping;
mod names;
mod numbers;
mod printer;
mod progress;
mod row;
mod streamed;
mod threaded;
mod token;
mod unmatched;

use crate::diagnostic::{Diagnostic, plural};
use crate::status::{Failure, Outcome, Status};
pub use args::Args;
use console::Console;
use context::ScanContext;
use input::Input;
use lexlift::Engine;
use names::Names;
use printer::{OutputChunk, Printer};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use unmatched::Reporter;

pub fn run(args: &Args) -> Outcome {
    let is_coloured = console::choose_colour(args.color);
    let started = Instant::now();
    let lexer = args.lexer()?;
    let build_time = started.elapsed();
    let mut context = ScanContext {
        args,
        lexer: &lexer,
        scan: args.scan(&lexer)?,
        names: &Names::new(&lexer, args.format, is_coloured),
        console: Console::new(args.format, is_coloured),
        reporter: Reporter::new(&lexer),
        status: Status::Success,
        bytes: 0,
        tokens: 0,
    };
    let standard_input = [PathBuf::from(input::STDIN_ARGUMENT)];
    for path in if args.files.is_empty() { &standard_input } else { &args.files[..] } {
        match scan_file(&mut context, path) {
            Ok(()) => {}
            Err(failure @ Failure::Diagnostic(_)) => context.status = failure.report(),
            Err(failure) => return Ok(context.status.max(failure.report())),
        }
    }
    let status = context.status.max(context.reporter.finish());
    if args.stats {
        stats(&context, build_time, started.elapsed() - build_time).print();
    }
    Ok(status)
}

fn scan_file(context: &mut ScanContext<'_>, path: &Path) -> Result<(), Failure> {
    let input = Input::open(path)?;
    let name = input.name;
    let (args, lexer) = (context.args, context.lexer);
    let file = (args.files.len() > 1).then_some(name);
    let printer = Printer::new(args.format, file, args.captures.then(|| lexer.clone()));
    let mut chunk = OutputChunk::new(context.names);
    let mapping = (context.args.threads != 1).then(|| input.map()).flatten();
    let text = mapping.as_ref().and_then(|bytes| context.args.encoding.as_utf8(bytes));
    let length = text.map(|text| text.len() as u64).or(input.length);
    context.console.progress.begin(name, length, input.is_terminal);
    let scanned = match text {
        Some(text) => threaded::scan(context, name, text, &printer, &mut chunk),
        None => streamed::scan(context, input, &printer, &mut chunk),
    };
    context.console.progress.clear();
    context.tokens += chunk.counts.iter().sum::<u64>();
    printer.print_counts(context.names, &mut chunk);
    context.console.write(&mut chunk.buffer)?;
    scanned
}

/// Returns the note that `--stats` prints.
fn stats(context: &ScanContext<'_>, build_time: Duration, scan_time: Duration) -> Diagnostic {
    let engine = if context.lexer.engine() == Engine::Jit { "jit" } else { "table" };
    let speed = context.bytes as f64 / 1e6 / scan_time.as_secs_f64().max(1e-9);
    let rules = plural(context.lexer.rules().len() as u64, "rule");
    let (bytes, tokens) = (plural(context.bytes, "byte"), plural(context.tokens, "token"));
    Diagnostic::note(format!("engine: {engine} ({})", context.lexer.engine_reason()))
        .with_note(format!("built {rules} in {build_time:.1?}"))
        .with_note(format!("scanned {bytes} into {tokens} in {scan_time:.1?}, {speed:.0} MB/s"))
}
