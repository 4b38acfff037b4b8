//! The configurations of lexlift that are measured.

use crate::grammar;
use anyhow::Result;
use lexlift::{Builder, Engine, Lexer, Rule};

/// An engine, with or without lanes.
#[derive(Clone, Copy)]
pub struct Setup {
    pub name: &'static str,
    engine: Engine,
    lanes: bool,
}

pub const TABLE: Setup = Setup { name: "table", engine: Engine::Table, lanes: false };
pub const JIT: Setup = Setup { name: "jit", engine: Engine::Jit, lanes: false };
pub const TABLE_LANES: Setup = Setup { name: "table+lanes", engine: Engine::Table, lanes: true };
pub const DEFAULT: Setup = Setup { name: "default", engine: Engine::Auto, lanes: true };
pub const SETUPS: [Setup; 4] = [TABLE, JIT, TABLE_LANES, DEFAULT];

impl Setup {
    pub fn build(self, rules: &Builder) -> Result<Lexer> {
        Ok(rules.clone().engine(self.engine).lanes(self.lanes).build()?)
    }
}

pub fn builder(rules: &[grammar::Rule]) -> Builder {
    let add = |builder: Builder, rule: &grammar::Rule| {
        let plain = Rule::regex(&rule.name, &rule.pattern);
        builder.rule(if rule.skip { plain.skip() } else { plain })
    };
    rules.iter().fold(Builder::new().unicode(false), add)
}
