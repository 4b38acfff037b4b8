//! The time and memory of one build. The `report` command of the benchmarks shares this file.

use lexlift::{Builder, Engine};
use std::fs;
use std::time::{Duration, Instant};

/// How the outcome begins if the DFA was built whole.
pub const BUILT: &str = "a table of";
/// The outcome if it is built lazily.
pub const LAZY: &str = "a lazy DFA";

pub struct Measurement {
    pub time: Duration,
    /// The peak resident memory of the whole process so far. Known only on Linux.
    pub peak_mib: Option<usize>,
    /// The size of the table, or the limit or error that refused the rules.
    pub outcome: String,
}

/// Builds `rules` for the table engine. The peak is theirs only in a process that builds no others.
pub fn build(rules: Builder) -> Measurement {
    let rules = rules.engine(Engine::Table);
    let start = Instant::now();
    let built = rules.build();
    let time = start.elapsed();
    let outcome = match built {
        Ok(lexer) if lexer.oversized_rule().is_some() => LAZY.to_owned(),
        Ok(lexer) => format!("{BUILT} {} KiB", lexer.table_bytes() >> 10),
        Err(error) => error.limit().map_or(error.to_string(), |limit| format!("{limit:?}")),
    };
    Measurement { time, peak_mib: peak_kib().map(|kib| kib >> 10), outcome }
}

fn peak_kib() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}
