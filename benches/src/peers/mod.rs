//! The other lexers that lexlift is compared with.

mod dfa;
mod generated;
mod modes;
pub mod rustc;

use crate::{grammar, model::Benchmark, workload::Workload};
use anyhow::Result;
pub use dfa::Dfa;

pub const DFA: &str = "regex-automata";
pub const FANCY: &str = "fancy-regex";
pub const RUSTC: &str = "rustc_lexer";

/// A benchmark for every peer that can scan `workload`, whose rules are those of `grammar`.
pub fn benchmarks(grammar: &str, workload: &Workload) -> Result<Vec<Benchmark>> {
    let dfa = Dfa::new(&grammar::load(grammar))?;
    let mut benchmarks = generated::benchmarks(grammar, workload);
    benchmarks.push(workload.benchmark(DFA, move |texts| texts.digest(|text| dfa.scan(text))));
    Ok(benchmarks)
}
