//! The `show` command.

use crate::spec::SpecArgs;
use crate::status::{Failure, Outcome, Status};
use lexlift::analysis;
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// What to print
    #[arg(long, value_enum, default_value_t = Stage::Minimal)]
    stage: Stage,
    /// How to print an automaton
    #[arg(short, long, value_enum, default_value_t = Format::Dot)]
    format: Format,
    /// Only this mode of an automaton, not all
    #[arg(short, long, value_name = "NAME")]
    mode: Option<String>,
    /// A move for each byte of a UTF-8 character, and the states between them
    #[arg(long)]
    bytes: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    /// Thompson's NFA
    Nfa,
    /// The DFA from subset construction
    Dfa,
    /// The minimal DFA, which the engines run
    Minimal,
    /// The native code, labelled by state of the minimal DFA
    Asm,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For Graphviz: pipe it into `dot -Tsvg`
    Dot,
    /// A transition table
    Table,
}

pub fn run(args: &Args) -> Outcome {
    let text = match args.stage {
        Stage::Nfa => picture(args, analysis::Stage::Nfa)?,
        Stage::Dfa => picture(args, analysis::Stage::Dfa)?,
        Stage::Minimal => picture(args, analysis::Stage::Minimal)?,
        Stage::Asm if args.mode.is_some() => {
            return Err(Failure::message(
                "all modes share the native code, so `--stage asm` takes no `--mode`",
            ));
        }
        Stage::Asm => args.spec.load()?.build()?.assembly()?,
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(Status::Success)
}

fn picture(args: &Args, stage: analysis::Stage) -> Result<String, Failure> {
    let builder = args.spec.load()?;
    let picture = builder.picture(stage).bytes(args.bytes);
    let picture = args.mode.iter().fold(picture, |picture, mode| picture.mode(mode));
    Ok(match args.format {
        Format::Dot => picture.to_dot()?,
        Format::Table => picture.to_table()?,
    })
}
