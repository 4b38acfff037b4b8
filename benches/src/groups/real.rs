//! Every engine against every peer, on real input.

use crate::engines::SETUPS;
use crate::workload::Workload;
use crate::{inputs, model::Case, peers, texts::Texts};
use anyhow::Result;

pub fn files() -> Result<Vec<Case>> {
    let json = ["json-twitter", "json-citm", "json-canada", "json-minified"];
    cases(&[&["c", "rust"][..], &json, &["log", "sql", "csv"]].concat(), Texts::whole)
}

/// Each line is an input of its own, which shows what starting a scan costs.
pub fn lines() -> Result<Vec<Case>> {
    cases(&["rust", "log", "csv"], Texts::lines)
}

fn cases(names: &[&str], split: fn(&[u8]) -> Texts) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for &name in names {
        if inputs::is_available(name)? {
            let workload = Workload::of_input(name, split)?;
            let lexlift = SETUPS.iter().map(|&setup| workload.engine(setup.name, setup));
            let mut benchmarks = lexlift.collect::<Result<Vec<_>>>()?;
            benchmarks.extend(peers::benchmarks(inputs::grammar_of(name), &workload)?);
            cases.push(Case::new(name, benchmarks));
        }
    }
    Ok(cases)
}
