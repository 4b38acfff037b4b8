//! What a lexer costs: the time to build it, and the bytes of its table.

use super::variants::rules_with_unicode;
use crate::engines::{DEFAULT, JIT, Setup, TABLE, builder};
use crate::grammar::{self, GRAMMARS};
use crate::peers::{DFA, Dfa};
use crate::workload::{Work, scan};
use crate::{model::Case, texts::Texts};
use anyhow::Result;
use lexlift::TableLayout;

/// Each lexer that is built scans this, which proves it ready.
const FIRST_LINE: &[u8] = b"if (size <= 1.5) { return \"small\", null; }\n";

pub fn times() -> Result<Vec<Case>> {
    let plain = GRAMMARS.map(|(name, _)| (name, grammar::rules(name)));
    let all = plain.into_iter().chain([("rust-unicode", rules_with_unicode())]);
    all.map(|(name, rules)| time(name, rules)).collect()
}

fn time(name: &str, rules: Vec<grammar::Rule>) -> Result<Case> {
    let work = Work::new(builder(&rules), Texts::whole(FIRST_LINE))?;
    let ours = [TABLE, JIT, DEFAULT].map(|setup: Setup| {
        let rules = work.rules.clone();
        work.side(setup.name, move |texts| {
            setup.build(&rules).map_or(0, |lexer| scan(&lexer, texts))
        })
    });
    let theirs = work.side(DFA, move |texts| {
        Dfa::new(&rules).map_or(0, |dfa| texts.digest(|text| dfa.scan(text)))
    });
    Ok(Case::new(name, ours.into_iter().chain([theirs])))
}

pub fn tables() -> Result<Vec<Case>> {
    let plain = |name: &str| Work::of_input(name, Texts::whole);
    let unicode = Work::new(builder(&rules_with_unicode()), plain("rust")?.texts)?;
    Ok(vec![
        layouts("c", &plain("c")?)?,
        layouts("json-twitter", &plain("json-twitter")?)?,
        layouts("rust-unicode", &unicode)?,
    ])
}

fn layouts(name: &str, work: &Work) -> Result<Case> {
    let side = |&layout: &TableLayout| {
        let lexer = TABLE.build(&work.rules.clone().table_layout(layout))?;
        let note = format!("{} bytes", lexer.table_bytes());
        let mut side = work.looping(&layout.to_string(), lexer);
        side.note = Some(note);
        Ok(side)
    };
    Ok(Case::new(name, TableLayout::ALL.iter().map(side).collect::<Result<Vec<_>>>()?))
}
