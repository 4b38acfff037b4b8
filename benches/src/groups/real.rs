//! Every engine against every peer, on real input.

use crate::engines::builder;
use crate::grammar::{self, RUST_MODES, TEXT};
use crate::inputs::{self, grammar_of};
use crate::workload::Workload;
use crate::{model::Case, peers, texts::Texts};
use anyhow::Result;

pub fn files() -> Result<Vec<Case>> {
    let json = ["json-twitter", "json-citm", "json-canada", "json-minified"];
    cases(&[&["c", "rust"][..], &json, &["log", "sql", "csv"]].concat(), Texts::whole)
}

/// Each file is an input of its own, as a compiler has them.
pub fn small_files() -> Result<Vec<Case>> {
    let by_file = |name| case(name, grammar_of(name), Texts::files(&inputs::load_files(name)?));
    ["c-libgit2", "rust-cranelift", "rust-rayon"].into_iter().map(by_file).collect()
}

/// Each line is an input of its own, which shows what starting a scan costs.
pub fn lines() -> Result<Vec<Case>> {
    cases(&["rust", "log", "csv"], Texts::lines)
}

pub fn modes() -> Result<Vec<Case>> {
    let (whole, files) = (inputs::load("rust")?, inputs::load_files("rust-cranelift")?);
    Ok(vec![
        case("rust", RUST_MODES, Texts::whole(&whole))?,
        case("rust-cranelift by file", RUST_MODES, Texts::files(&files))?,
    ])
}

/// Text that is mostly not ASCII.
pub fn scripts() -> Result<Vec<Case>> {
    let mut cases = cases(&["text-russian", "text-hindi", "text-japanese"], Texts::whole)?;
    cases.push(case("text-japanese by line", TEXT, Texts::lines(&inputs::load("text-japanese")?))?);
    Ok(cases)
}

fn cases(names: &[&str], split: fn(&[u8]) -> Texts) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for &name in names {
        if inputs::is_available(name)? {
            cases.push(case(name, grammar_of(name), split(&inputs::load(name)?))?);
        }
    }
    Ok(cases)
}

fn case(name: &str, grammar: &str, texts: Texts) -> Result<Case> {
    let workload = Workload::new(builder(&grammar::load(grammar)), texts)?;
    let mut benchmarks = workload.engines()?;
    benchmarks.extend(peers::benchmarks(grammar, &workload)?);
    Ok(Case::new(name, benchmarks))
}
