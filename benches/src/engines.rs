//! The sides that are lexlift.

use crate::{Side, digest, grammar, texts::Texts};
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

/// Rules with an input, and the digest that every side must give.
pub struct Work {
    pub rules: Builder,
    pub texts: Texts,
    pub expected: u64,
}

impl Work {
    pub fn new(rules: Builder, texts: Texts) -> Result<Work> {
        let expected = scan(&TABLE.build(&rules)?, &texts);
        Ok(Work { rules, texts, expected })
    }

    /// An input with its own grammar.
    pub fn of_input(name: &str, cut: impl Fn(&[u8]) -> Texts) -> Result<Work> {
        let rules = builder(&grammar::rules(crate::inputs::grammar_of(name)));
        Work::new(rules, cut(&crate::inputs::load(name)?))
    }

    /// A side that does this work with `run`.
    pub fn side(&self, name: &str, run: impl Fn(&Texts) -> u64 + 'static) -> Side {
        let texts = self.texts.clone();
        Side::new(name, texts.bytes(), self.expected, move || run(&texts))
    }

    /// A side that loops over the tokens of `lexer`, which has done all its compiling.
    pub fn looping(&self, name: &str, lexer: Lexer) -> Side {
        lexer.compile();
        self.side(name, move |texts| scan(&lexer, texts))
    }

    pub fn engine(&self, name: &str, setup: Setup) -> Result<Side> {
        Ok(self.looping(name, setup.build(&self.rules)?))
    }
}

#[inline(never)]
pub fn scan(lexer: &Lexer, texts: &Texts) -> u64 {
    texts.digest(|text| digest::of_tokens(lexer.tokens(text)))
}

pub fn builder(rules: &[grammar::Rule]) -> Builder {
    let add = |builder: Builder, rule: &grammar::Rule| {
        let plain = Rule::regex(&rule.name, &rule.pattern);
        builder.rule(if rule.skip { plain.skip() } else { plain })
    };
    rules.iter().fold(Builder::new().unicode(false), add)
}
