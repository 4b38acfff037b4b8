//! The `scan` command.
//!
//! An `input` is `streamed`, or mapped and `threaded`. Either way its tokens come in batches, which
//! the `printer` turns into lines for the `console`, where `unmatched` text is also reported.

mod args;
mod console;
mod context;
mod encoding;
mod input;
mod lines;
mod locator;
mod mapping;
mod names;
mod numbers;
mod printer;
mod progress;
mod row;
mod sighting;
mod streamed;
mod threaded;
mod token;
mod unmatched;

use crate::diagnostic::{Diagnostic, plural};
use crate::status::{Failure, Outcome, Status};
pub use args::Args;
use console::Console;
use context::Job;
use input::Input;
use lexlift::Engine;
use names::Names;
use printer::{Printer, Sheet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use unmatched::Reporter;

pub fn run(args: &Args) -> Outcome {
    let is_coloured = console::choose_colour(args.color);
    let started = Instant::now();
    let lexer = args.lexer()?;
    let build_time = started.elapsed();
    let mut job = Job {
        args,
        lexer: &lexer,
        scan: args.scan(&lexer)?,
        names: &Names::new(&lexer, args.format, is_coloured),
        console: Console::new(args.format, is_coloured),
        reporter: Reporter::new(&lexer),
        status: Status::Fine,
        bytes: 0,
        tokens: 0,
    };
    let standard_input = [PathBuf::from(input::STANDARD)];
    for path in if args.files.is_empty() { &standard_input } else { &args.files[..] } {
        match scan_file(&mut job, path) {
            Ok(()) => {}
            Err(refused @ Failure::Refused(_)) => job.status = refused.report(),
            Err(unwritable) => return Ok(job.status.max(unwritable.report())),
        }
    }
    let status = job.status.max(job.reporter.finish());
    if args.stats {
        stats(&job, build_time, started.elapsed() - build_time).print();
    }
    Ok(status)
}

fn scan_file(job: &mut Job<'_>, path: &Path) -> Result<(), Failure> {
    let input = Input::open(path)?;
    let name = input.name;
    let printer = Printer::new(job.args.format, (job.args.files.len() > 1).then_some(name));
    let mut sheet = Sheet::new(job.names);
    let mapping = (job.args.threads != 1).then(|| input.map()).flatten();
    let text = mapping.as_ref().and_then(|bytes| job.args.encoding.undecoded(bytes));
    let length = text.map(|text| text.len() as u64).or(input.length);
    job.console.progress.begin(name, length, input.is_terminal);
    let scanned = match text {
        Some(text) => threaded::scan(job, name, text, &printer, &mut sheet),
        None => streamed::scan(job, input, &printer, &mut sheet),
    };
    job.console.progress.clear();
    job.tokens += sheet.counts.iter().sum::<u64>();
    printer.print_counts(job.names, &mut sheet);
    job.console.write(&mut sheet.lines)?;
    scanned
}

fn stats(job: &Job<'_>, build_time: Duration, scan_time: Duration) -> Diagnostic {
    let engine = if job.lexer.engine() == Engine::Jit { "jit" } else { "table" };
    let speed = job.bytes as f64 / 1e6 / scan_time.as_secs_f64().max(1e-9);
    let rules = plural(job.lexer.rules().len() as u64, "rule");
    let (bytes, tokens) = (plural(job.bytes, "byte"), plural(job.tokens, "token"));
    Diagnostic::note(format!("engine: {engine} ({})", job.lexer.engine_reason()))
        .with_note(format!("built {rules} in {build_time:.1?}"))
        .with_note(format!("scanned {bytes} into {tokens} in {scan_time:.1?}, {speed:.0} MB/s"))
}
