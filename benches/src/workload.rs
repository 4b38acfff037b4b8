//! Rules with an input, from which the benchmarks of one row are made.

use crate::engines::{Setup, TABLE, builder};
use crate::{digest, grammar, inputs, model::Side, texts::Texts};
use anyhow::Result;
use lexlift::{Builder, Lexer};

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
        let rules = builder(&grammar::rules(inputs::grammar_of(name)));
        Work::new(rules, cut(&inputs::load(name)?))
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
