//! The tables of `docs/limits.md`, for the grammars of the example `limits`.
//!
//! Peak memory is known only for a whole process, so this program runs itself once for each build.

#[path = "../../../../lexer/examples/limits/grammars.rs"]
mod grammars;
#[path = "../../../../lexer/examples/limits/measure.rs"]
mod measure;

use crate::table;
use anyhow::{Context, Result, ensure};
use grammars::{HOSTILE, LARGE, OVERSIZED};
use std::env;
use std::process::{Command, Stdio};

/// Tells a child process what to build: a scale, a space and the name of a grammar.
const CHILD_VARIABLE: &str = "LEXLIFT_REPORT_BUILD";

/// A grammar for each of several limits on building, and the grammar whose refusal takes most memory.
const REFUSALS: [&str; 5] = [
    "An explosion in `except`",
    "`((a{1000}){1000}){1000}`",
    "1,000,000 keywords",
    "100,000 nested parentheses",
    "64 definitions that double",
];

/// What a child process reports, as cells of a table.
struct Build {
    time: String,
    peak: String,
    outcome: String,
}

pub fn large() -> Result<String> {
    let titles = ["Rules", "N = 1,000", "N = 10,000", "N = 100,000", "Peak at 100,000"];
    let mut lines = vec![titles.map(str::to_owned).into()];
    for &(name, _) in LARGE {
        let [small, medium, large] = [1_000, 10_000, 100_000].map(|scale| {
            let build = build_in_child(name, scale)?;
            ensure!(build.is_built(), "{name} is refused at {scale}: {}", build.outcome);
            Ok(build)
        });
        let large = large?;
        lines.push(vec![name.to_owned(), small?.time, medium?.time, large.time, large.peak]);
    }
    Ok(table::align(lines))
}

pub fn oversized() -> Result<String> {
    let mut lines = vec![["Rules", "Time", "Peak"].map(str::to_owned).into()];
    for &(name, _) in OVERSIZED {
        let build = build_in_child(name, 100)?;
        ensure!(build.outcome == measure::LAZY, "{name} gives {}", build.outcome);
        lines.push(vec![name.to_owned(), build.time, build.peak]);
    }
    Ok(table::align(lines))
}

pub fn refusals() -> Result<String> {
    let mut lines = vec![["Rules", "Limit", "Time", "Peak"].map(str::to_owned).into()];
    for name in REFUSALS {
        let build = build_in_child(name, 100)?;
        ensure!(!build.is_built(), "{name} is not refused");
        lines.push(vec![name.to_owned(), format!("`{}`", build.outcome), build.time, build.peak]);
    }
    Ok(table::align(lines))
}

impl Build {
    fn is_built(&self) -> bool {
        self.outcome.starts_with(measure::BUILT)
    }
}

fn build_in_child(name: &str, scale: usize) -> Result<Build> {
    let output = Command::new(env::current_exe()?)
        .env(CHILD_VARIABLE, format!("{scale} {name}"))
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "building {name} ended with {}", output.status);
    let text = String::from_utf8(output.stdout)?;
    let mut lines = text.lines().map(str::to_owned);
    let mut next = || lines.next().context("a child process printed too little");
    Ok(Build { time: next()?, peak: next()?, outcome: next()? })
}

/// If `build_in_child` started this process, does its build, prints the result and returns true.
pub fn run_as_child() -> Result<bool> {
    let Ok(request) = env::var(CHILD_VARIABLE) else { return Ok(false) };
    let (scale, name) = request.split_once(' ').context(CHILD_VARIABLE)?;
    let family = LARGE.iter().chain(OVERSIZED).chain(HOSTILE).find(|family| family.0 == name);
    let (_, rules) = family.with_context(|| format!("there is no grammar {name}"))?;
    let measured = measure::build(rules(scale.parse()?));
    let time = match measured.time.as_secs_f64() * 1e3 {
        ms @ ..10.0 => format!("{ms:.1} ms"),
        ms @ ..1000.0 => format!("{ms:.0} ms"),
        ms => format!("{:.1} s", ms / 1e3),
    };
    let peak = measured.peak_mib.map(|mib| format!("{mib} MiB")).unwrap_or_default();
    println!("{time}\n{peak}\n{}", measured.outcome);
    Ok(true)
}
