//! Every engine beside every peer, on real input.

use crate::engines::SETUPS;
use crate::workload::Work;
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

fn cases(names: &[&str], cut: fn(&[u8]) -> Texts) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for &name in names {
        if inputs::is_available(name)? {
            let work = Work::of_input(name, cut)?;
            let ours = SETUPS.iter().map(|&setup| work.engine(setup.name, setup));
            let mut sides = ours.collect::<Result<Vec<_>>>()?;
            sides.extend(peers::sides(inputs::grammar_of(name), &work)?);
            cases.push(Case::new(name, sides));
        }
    }
    Ok(cases)
}
