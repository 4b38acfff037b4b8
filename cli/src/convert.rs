//! The `convert` command.

use crate::spec::SpecArgs;
use crate::status::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
}

pub fn run(args: &Args) -> Outcome {
    args.spec.load()?.build()?;
    Err(Failure::message("`convert` is not available yet"))
}
