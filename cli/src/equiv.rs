//! The `equiv` command.

use crate::escape;
use crate::limits::LimitArgs;
use crate::status::{Outcome, Status};
use lexlift::Builder;
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    /// The first pattern
    #[arg(value_name = "REGEX", allow_hyphen_values = true)]
    first: String,
    /// The second pattern
    #[arg(value_name = "REGEX", allow_hyphen_values = true)]
    second: String,
    /// Letters match in either case
    #[arg(short, long)]
    ignore_case: bool,
    /// The patterns work on bytes, as in a spec with `unicode = false`
    #[arg(long)]
    bytes: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args) -> Outcome {
    let builder = Builder::new().unicode(!args.bytes).ignore_case(args.ignore_case);
    let limits = args.limits.limits.iter();
    let builder = limits.fold(builder, |builder, &(limit, value)| builder.limit(limit, value));
    let Some(difference) = builder.compare(&args.first, &args.second)? else {
        writeln!(io::stdout(), "equivalent: the patterns match the same strings")?;
        return Ok(Status::Success);
    };
    let which = if difference.is_in_first() { "first" } else { "second" };
    let text = escape::field(difference.text()).replace('"', "\\\"");
    let remark = if text.is_empty() { ", the empty string" } else { "" };
    writeln!(io::stdout(), "different: only the {which} pattern matches \"{text}\"{remark}")?;
    Ok(Status::Findings)
}
