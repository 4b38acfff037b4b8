//! What a lexer costs: the time to build it, and the bytes of its table.

use super::unicode::rust_with_unicode;
use crate::engines::{DEFAULT, JIT, Setup, TABLE, builder};
use crate::grammar::{self, EXAMPLES, Grammar};
use crate::peers::{DFA, Dfa};
use crate::workload::{Workload, scan};
use crate::{model::Case, texts::Texts};
use anyhow::Result;
use lexlift::TableLayout;

/// Every lexer scans this once it is built, so work that is put off until the first scan is timed.
const FIRST_LINE: &[u8] = b"if (size <= 1.5) { return \"small\", null; }\n";

pub fn times() -> Result<Vec<Case>> {
    let plain = EXAMPLES.map(|(name, _)| (name, grammar::load(name)));
    let all = plain.into_iter().chain([("rust-unicode", rust_with_unicode())]);
    all.map(|(name, grammar)| time(name, grammar)).collect()
}

fn time(name: &str, grammar: Grammar) -> Result<Case> {
    let workload = Workload::new(builder(&grammar), Texts::whole(FIRST_LINE))?;
    let lexlift = [TABLE, JIT, DEFAULT].map(|setup: Setup| {
        let rules = workload.rules.clone();
        workload.benchmark(setup.name, move |texts| {
            setup.build(&rules).map_or(0, |lexer| scan(&lexer, texts))
        })
    });
    let peer = workload.benchmark(DFA, move |texts| {
        Dfa::new(&grammar).map_or(0, |dfa| texts.digest(|text| dfa.scan(text)))
    });
    Ok(Case::new(name, lexlift.into_iter().chain([peer])))
}

pub fn tables() -> Result<Vec<Case>> {
    let plain = |name: &str| Workload::of_input(name, Texts::whole);
    let unicode = Workload::new(builder(&rust_with_unicode()), plain("rust")?.texts)?;
    Ok(vec![
        layouts("c", &plain("c")?)?,
        layouts("json-twitter", &plain("json-twitter")?)?,
        layouts("rust-unicode", &unicode)?,
    ])
}

fn layouts(name: &str, workload: &Workload) -> Result<Case> {
    let benchmark = |&layout: &TableLayout| {
        let lexer = TABLE.build(&workload.rules.clone().table_layout(layout))?;
        let note = format!("{} bytes", lexer.table_bytes());
        let mut benchmark = workload.token_loop(&layout.to_string(), lexer);
        benchmark.note = Some(note);
        Ok(benchmark)
    };
    Ok(Case::new(name, TableLayout::ALL.iter().map(benchmark).collect::<Result<Vec<_>>>()?))
}
