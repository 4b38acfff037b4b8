//! `lexlift scan` as a process, in each output format.

use crate::model::{Benchmark, Case};
use crate::{cargo, inputs, paths};
use anyhow::Result;
use lexlift::Builder;
use std::fs;
use std::process::{Command, Stdio};

/// The `c` input is repeated this often, so that starting the process is a small part of the time.
const COPIES: usize = 4;

pub fn formats() -> Result<Vec<Case>> {
    let program = cargo::build(paths::root(), &["--package", "lexlift-cli"])?;
    let spec = paths::root().join("examples/grammars/c.toml");
    let (file, text) = (paths::scratch()?.join("c.command"), inputs::load("c")?.repeat(COPIES));
    fs::write(&file, &text)?;
    let lexer = Builder::from_path(&spec)?.build()?;
    let case = |format: &'static str| {
        let expected = lexer.scan().skipped(format == "trace").tokens(&text[..]).count() as u64;
        let benchmark = |(name, threads): (&str, &'static str)| {
            let (program, paths) = (program.clone(), [spec.clone(), file.clone()]);
            Benchmark::new(name, text.len(), expected, move || {
                let options = ["--engine=jit", "--stats", "--format", format, "--threads", threads];
                count_tokens(Command::new(&program).arg("scan").args(&paths).args(options))
                    .unwrap_or(0)
            })
        };
        Case::new(format, [("1 thread", "1"), ("2 threads", "2")].map(benchmark))
    };
    Ok(["count", "trace", "text", "jsonl", "tsv"].map(case).into())
}

/// Runs the scan, and reads the count from the `--stats` note "scanned … into N tokens". The output
/// is discarded, so this count stands in for the digest.
fn count_tokens(scan: &mut Command) -> Option<u64> {
    let output = scan.stdout(Stdio::null()).output().ok()?;
    let notes = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        eprint!("{notes}");
        return None;
    }
    notes.split_once(" into ")?.1.split_once(' ')?.0.replace(',', "").parse().ok()
}
