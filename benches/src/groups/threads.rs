//! The default engine on two threads, against its loop on one.

use super::hostile;
use crate::engines::{DEFAULT, builder};
use crate::grammar::{self, RUST_MODES};
use crate::workload::Workload;
use crate::{digest, model::Case, texts::Texts};
use anyhow::Result;
use std::thread;

const THREADED_INPUT_BYTES: usize = 100_000_000;

pub fn cases() -> Result<Vec<Case>> {
    let mut workloads = Vec::new();
    for name in ["c", "rust", "json-minified", "sql", "csv"] {
        workloads.push((name, Workload::of_input(name, repeat_for_threads)?));
    }
    let modes = builder(&grammar::load(RUST_MODES));
    workloads.push(("rust-modes", Workload::new(modes, workloads[1].1.texts.clone())?));
    let (rules, text) = hostile::fixed_length_tokens(THREADED_INPUT_BYTES / 10);
    workloads.push(("fixed-length tokens", Workload::new(rules, repeat_for_threads(&text))?));
    workloads.iter().map(|(name, workload)| case(name, workload)).collect()
}

fn repeat_for_threads(text: &[u8]) -> Texts {
    let mut large = text.repeat(THREADED_INPUT_BYTES.div_ceil(text.len().max(1)));
    large.truncate(THREADED_INPUT_BYTES);
    Texts::whole(&large)
}

fn case(name: &str, workload: &Workload) -> Result<Case> {
    let lexer = DEFAULT.build(&workload.rules)?;
    let one = workload.token_loop("1 thread", lexer.clone());
    let mut separate = workload.benchmark("2 separate scans", {
        let lexer = lexer.clone();
        move |texts| texts.digest(|text| twice_at_once(|| digest::of_tokens(lexer.tokens(text))))
    });
    separate.bytes *= 2;
    let two = workload.benchmark("2 threads", move |texts| {
        texts.digest(|text| {
            let sums = lexer.threads(2).map(text, |piece| digest::of_tokens(piece));
            sums.into_iter().flatten().fold(0, u64::wrapping_add)
        })
    });
    Ok(Case::new(name, [one, two, separate]))
}

/// Runs `scan` on two threads at once, which bounds the speed-up that this machine can give.
fn twice_at_once(scan: impl Fn() -> u64 + Sync) -> u64 {
    thread::scope(|scope| {
        let (other, sum) = (scope.spawn(&scan), scan());
        other.join().ok().filter(|&same| same == sum).unwrap_or(0)
    })
}
