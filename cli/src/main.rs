//! The `lexlift` command.

mod check;
mod convert;
mod diagnostic;
mod equiv;
mod escape;
mod limits;
mod scan;
mod show;
mod spec;
mod status;

use clap::{CommandFactory, Parser};
use status::{Outcome, Status};
use std::io::{self, Write};
use std::process::ExitCode;

/// Tokenize files, and check, draw and compare grammars.
///
/// A spec is a .toml or .json file of rules, or a flex file (.l, .ll, .lex, .flex).
#[derive(Parser)]
#[command(name = "lexlift", version, after_long_help = status::HELP)]
enum Command {
    /// Tokenize files, or standard input
    Scan(scan::Args),
    /// Build a spec and warn of likely mistakes
    Check(check::Args),
    /// Print a spec's automaton, or its native code
    Show(show::Args),
    /// Say whether two patterns match the same strings
    Equiv(equiv::Args),
    /// Print a flex file as a TOML spec
    Convert(convert::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match parse_arguments() {
        Command::Scan(args) => scan::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Equiv(args) => equiv::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(status::Failure::report).into()
}

/// Parses the command line, or exits with a usage error. Such an error quotes an argument, which
/// may be any file's name, so it comes from a second parse of the escaped arguments.
fn parse_arguments() -> Command {
    Command::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|word| escape::message(word.as_encoded_bytes()));
        Command::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // `generate` panics if a write fails, so it writes to a buffer and not to standard output.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "lexlift", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
