//! The sides that are other lexers.

mod dfa;
mod generated;

use crate::{grammar, model::Side, workload::Work};
use anyhow::Result;
pub use dfa::Dfa;

pub const DFA: &str = "regex-automata";

/// Every peer that can do `work`, whose rules are those of `grammar`.
pub fn sides(grammar: &str, work: &Work) -> Result<Vec<Side>> {
    let dfa = Dfa::new(&grammar::rules(grammar))?;
    let mut sides = generated::sides(grammar, work);
    sides.push(work.side(DFA, move |texts| texts.digest(|text| dfa.scan(text))));
    Ok(sides)
}
