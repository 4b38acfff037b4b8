//! A grammar with a rule whose DFA is too large to build whole, against the same without it.

use crate::engines::{DEFAULT, TABLE, builder};
use crate::grammar::{self, TEXT};
use crate::{inputs, model::Case, texts::Texts, workload::Workload};
use anyhow::{Result, ensure};

/// Every word could be the start of an address, so the rule is live in most tokens.
const EMAIL: &str = r"[\w.+-]{1,64}@[\w.-]{1,255}\.\w{2,24}";

pub fn cases() -> Result<Vec<Case>> {
    let plain = builder(&grammar::load(TEXT));
    let oversized = plain.clone().regex("EMAIL", EMAIL);
    ensure!(TABLE.build(&oversized)?.oversized_rule().is_some(), "{EMAIL} is not oversized");
    let case = |input| {
        let texts = Texts::whole(&inputs::load(input)?);
        let without = Workload::new(plain.clone(), texts.clone())?.engine("without", DEFAULT)?;
        let with = Workload::new(oversized.clone(), texts)?.engine("with", DEFAULT)?;
        Ok(Case::new(input, [without, with]))
    };
    ["rust", "json-twitter", "text-russian"].into_iter().map(case).collect()
}
