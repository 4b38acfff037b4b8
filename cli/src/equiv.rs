//! The `equiv` command.

use crate::limits::LimitArgs;
use crate::status::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(_args: &Args) -> Outcome {
    Err(Failure::message("`equiv` is not available yet"))
}
