//! The `convert` command: prints a spec as TOML, with notes on what TOML cannot express.

use crate::diagnostic::Diagnostic;
use crate::spec::SpecArgs;
use crate::status::{Outcome, Status};
use lexlift::{Builder, Engine};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
}

pub fn run(args: &Args) -> Outcome {
    let builder = args.spec.load()?;
    // Build before printing, so that an error points into the user's file and not into the output.
    let lexer = builder.clone().engine(Engine::Table).build()?;
    for note in notes(&builder, lexer.rules()) {
        note.in_file(&args.spec.path).print();
    }
    let mut output = io::stdout().lock();
    output.write_all(builder.to_toml().as_bytes())?;
    output.flush()?;
    Ok(Status::Success)
}

/// Returns notes on what the conversion of a flex file drops. Unsupported effects of actions are
/// not among them, since loading has already warned of those.
fn notes(builder: &Builder, rules: &[lexlift::Rule]) -> Vec<Diagnostic> {
    let Some(report) = builder.flex_report() else { return Vec::new() };
    let end_rules = report.end_rules().iter().map(|rule| {
        Diagnostic::note("this `<<EOF>>` rule is not carried over").on_line(rule.line())
    });
    let code = (!rules.is_empty()).then(|| {
        Diagnostic::note(
            "C code is not carried over, only the kinds, skips, mode changes and `yymore` that \
             could be read from it",
        )
    });
    end_rules.chain(code).collect()
}
