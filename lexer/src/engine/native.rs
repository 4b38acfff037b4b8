//! Native code: when it is compiled, and how it is run.

use super::{Engine, Program};
use crate::Error;
use crate::builder::Options;
use crate::grammar::Grammar;
use lexlift_automata::Dfa;

pub(crate) struct Native;

impl Native {
    pub fn new(_: &Grammar, _: &Dfa, _: &Options) -> Result<Native, Error> {
        Ok(Native)
    }

    pub fn count_input(&self, _: &Program, _: usize) {}

    pub fn status(&self) -> (Engine, String) {
        (Engine::Table, "there is no code generator".to_owned())
    }
}

pub(super) fn assembly(_: &Program) -> Result<String, Error> {
    Err(Error::new("there is no code generator"))
}
