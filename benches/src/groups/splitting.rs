//! The patterns with which language models split text, against fancy-regex.

use crate::peers::FANCY;
use crate::{digest, inputs, model::Case, texts::Texts, workload::Workload};
use anyhow::Result;
use fancy_regex::Regex;
use lexlift::Builder;

const R50K: &str = r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+";
const CL100K: &str = concat!(
    r"(?i:'s|'t|'re|'ve|'m|'ll|'d)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}",
    r"| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+",
);

pub fn cases() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (name, pattern) in [("r50k", R50K), ("cl100k", CL100K)] {
        for input in ["c", "rust", "text-japanese"] {
            let texts = Texts::whole(&inputs::load(input)?);
            cases.push(case(&format!("{name}, {input}"), pattern, texts)?);
        }
    }
    Ok(cases)
}

fn case(name: &str, pattern: &str, texts: Texts) -> Result<Case> {
    let workload = Workload::new(Builder::new().first_match(true).regex("PIECE", pattern), texts)?;
    let regex = Regex::new(pattern)?;
    let mut benchmarks = workload.engines()?;
    benchmarks.push(workload.on_strings(FANCY, move |text| {
        // An error ends the sum early, so the benchmark fails its check.
        let pieces = regex.find_iter(text).map_while(Result::ok);
        pieces.fold(0, |sum, piece| digest::add_span(sum, 0, piece.range()))
    })?);
    Ok(Case::new(name, benchmarks))
}
