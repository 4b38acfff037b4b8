//! The default engine on streams and on threads, against its loop over a slice.

use super::{hostile, variants::rules_with_modes};
use crate::engines::DEFAULT;
use crate::workload::Work;
use crate::{digest, inputs, model::Case, paths, texts::Texts};
use anyhow::Result;
use std::fs::{self, File};
use std::thread;

const LARGE: usize = 100_000_000;

pub fn streams() -> Result<Vec<Case>> {
    ["c", "rust", "json-canada", "sql"].into_iter().map(stream).collect()
}

fn stream(name: &str) -> Result<Case> {
    let work = Work::of_input(name, Texts::whole)?;
    let path = paths::scratch()?.join(format!("{name}.stream"));
    fs::write(&path, inputs::load(name)?)?;
    let lexer = DEFAULT.build(&work.rules)?;
    let slice = work.looping("slice", lexer.clone());
    let memory = work.side("stream from memory", {
        let lexer = lexer.clone();
        move |texts| texts.digest(|text| digest::of_reader(lexer.reader(text)))
    });
    let file = work.side("stream from file", move |_| {
        File::open(&path).map_or(0, |file| digest::of_reader(lexer.reader(file)))
    });
    Ok(Case::new(name, [slice, memory, file]))
}

pub fn threads() -> Result<Vec<Case>> {
    let mut works = Vec::new();
    for name in ["c", "rust", "json-minified", "sql", "csv"] {
        works.push((name, Work::of_input(name, enlarge)?));
    }
    works.push(("rust-modes", Work::new(rules_with_modes(), works[1].1.texts.clone())?));
    let (rules, text) = hostile::never_in_step(LARGE / 10);
    works.push(("never in step", Work::new(rules, enlarge(&text))?));
    works.iter().map(|(name, work)| on_threads(name, work)).collect()
}

fn enlarge(text: &[u8]) -> Texts {
    let mut large = text.repeat(LARGE.div_ceil(text.len().max(1)));
    large.truncate(LARGE);
    Texts::whole(&large)
}

fn on_threads(name: &str, work: &Work) -> Result<Case> {
    let lexer = DEFAULT.build(&work.rules)?;
    let one = work.looping("1 thread", lexer.clone());
    let mut ceiling = work.side("2 separate scans", {
        let lexer = lexer.clone();
        move |texts| texts.digest(|text| twice_at_once(|| digest::of_tokens(lexer.tokens(text))))
    });
    ceiling.bytes *= 2;
    let two = work.side("2 threads", move |texts| {
        texts.digest(|text| {
            let sums = lexer.threads(2).map(text, |piece| digest::of_tokens(piece));
            sums.into_iter().flatten().fold(0, u64::wrapping_add)
        })
    });
    Ok(Case::new(name, [one, two, ceiling]))
}

/// Shows what the machine's second core is worth.
fn twice_at_once(scan: impl Fn() -> u64 + Sync) -> u64 {
    thread::scope(|scope| {
        let (other, sum) = (scope.spawn(&scan), scan());
        other.join().ok().filter(|&same| same == sum).unwrap_or(0)
    })
}
