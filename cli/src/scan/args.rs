//! The options of `scan`.

use super::encoding::Encoding;
use crate::spec::SpecArgs;
use crate::status::Failure;
use clap::{ColorChoice, ValueEnum, ValueHint};
use lexlift::{Lexer, Scan};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The files to tokenize; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) files: Vec<PathBuf>,
    /// What each line of output holds
    #[arg(short, long, value_enum, default_value_t)]
    pub(super) format: Format,
    /// Add each token's named groups to the jsonl format
    #[arg(long)]
    pub(super) captures: bool,
    /// Give skipped tokens too
    #[arg(short, long)]
    all: bool,
    /// Begin in this mode
    #[arg(short, long, value_name = "NAME")]
    mode: Option<String>,
    /// Ignore the rules' begin, push, pop and more
    #[arg(long)]
    no_actions: bool,
    /// Decode input from this encoding, such as latin1 or utf-16le
    ///
    /// With auto, a byte-order mark decides, and other input is taken as it is. With none, even a
    /// mark is scanned. Offsets count bytes of the decoded UTF-8, without the mark.
    #[arg(short = 'E', long, value_name = "NAME", default_value = "auto")]
    pub(super) encoding: Encoding,
    /// What runs the automaton; the tokens are the same
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// Do not use lanes, the engine for long input; the tokens are the same
    #[arg(long)]
    no_lanes: bool,
    /// Scan each file on this many threads; 0 is one for each core
    ///
    /// The file is mapped into memory, and must not change during the scan. Pipes, and input that
    /// must be decoded, are scanned on one thread.
    #[arg(short = 'j', long, value_name = "N", default_value_t = 1)]
    pub(super) threads: usize,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value_t)]
    pub(super) color: ColorChoice,
    /// At the end, say which engine ran and why, with sizes and times
    #[arg(long)]
    pub(super) stats: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Position, name and text, aligned
    #[default]
    Text,
    /// Name, start, end, line, column and text, with tabs between
    Tsv,
    /// An object with kind, start, end, line, column and text
    Jsonl,
    /// A name, and how many tokens have it
    Count,
    /// For every match: the rule's line in the spec, start and end
    Trace,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Engine {
    /// The table, then native code once that pays
    #[default]
    Auto,
    /// Native code, or an error where that cannot run
    Jit,
    /// A transition table
    Table,
}

impl Args {
    pub(super) fn lexer(&self) -> Result<Lexer, Failure> {
        if self.captures && self.format != Format::Jsonl {
            return Err(Failure::message("`--captures` needs `--format jsonl`"));
        }
        // All warnings of loading are about actions, which `--no-actions` ignores.
        let builder =
            if self.no_actions { self.spec.load_without_warnings() } else { self.spec.load() }?;
        let engine = match self.engine {
            Engine::Auto => lexlift::Engine::Auto,
            Engine::Jit => lexlift::Engine::Jit,
            Engine::Table => lexlift::Engine::Table,
        };
        Ok(builder.engine(engine).lanes(!self.no_lanes).build()?)
    }

    pub(super) fn scan<'l>(&self, lexer: &'l Lexer) -> Result<Scan<'l>, Failure> {
        let is_trace = self.format == Format::Trace;
        let scan = lexer
            .scan()
            .skipped(self.all || is_trace)
            .mode_changes(!self.no_actions)
            .more(!self.no_actions && !is_trace);
        let Some(name) = &self.mode else { return Ok(scan) };
        Ok(scan.mode(lexer.mode(name).ok_or_else(|| unknown_mode(lexer, name))?))
    }
}

fn unknown_mode(lexer: &Lexer, name: &str) -> Failure {
    const MAX_LISTED: usize = 40;
    let mut names: Vec<_> =
        lexer.modes().take(MAX_LISTED).map(|mode| lexer.mode_name(mode)).collect();
    names.extend((lexer.modes().len() > MAX_LISTED).then_some("..."));
    Failure::message(format!("the spec has no mode `{name}`; it has {}", names.join(", ")))
}
