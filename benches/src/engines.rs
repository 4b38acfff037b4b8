//! The configurations of lexlift that are measured.

use crate::grammar::{self, Effect, Grammar};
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

pub fn builder(grammar: &Grammar) -> Builder {
    let translate = |rule: &grammar::Rule| {
        let modes = rule.modes.iter().map(|&mode| &grammar.modes[mode]);
        let plain = Rule::regex(&rule.name, &rule.pattern).modes(modes);
        let kept = if rule.skip { plain.skip() } else { plain };
        match rule.effect {
            Some(Effect::Push(mode)) => kept.push(&grammar.modes[mode]),
            Some(Effect::Pop) => kept.pop(),
            None => kept,
        }
    };
    grammar.rules.iter().map(translate).fold(Builder::new().unicode(grammar.unicode), Builder::rule)
}
