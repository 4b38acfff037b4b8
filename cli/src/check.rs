//! The `check` command.

mod json;
mod text;

use crate::escape;
use crate::spec::SpecArgs;
use crate::status::{Outcome, Status};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// How to print the report
    #[arg(short, long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print every warning and note, not only the first few
    #[arg(short, long)]
    all: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Notes and sizes on standard output, warnings on standard error
    Text,
    /// One object with everything
    Json,
}

pub fn run(args: &Args) -> Outcome {
    let report = args.spec.load()?.check()?;
    match args.format {
        Format::Text => text::print(&report, &args.spec.path, args.all)?,
        Format::Json => {
            let document = format!("{:#}", json::report(&report));
            writeln!(io::stdout(), "{}", escape::json_document(&document))?;
        }
    }
    Ok(if report.warnings().is_empty() { Status::Success } else { Status::Findings })
}
