//! Rules with an input, from which the benchmarks of one row are made.

use crate::engines::{SETUPS, Setup, TABLE, builder};
use crate::{digest, grammar, inputs, model::Benchmark, texts::Texts};
use anyhow::Result;
use lexlift::{Builder, Lexer};

/// Rules with an input, and the digest that every benchmark must give.
pub struct Workload {
    pub rules: Builder,
    pub texts: Texts,
    pub expected: u64,
}

impl Workload {
    pub fn new(rules: Builder, texts: Texts) -> Result<Workload> {
        let expected = scan(&TABLE.build(&rules)?, &texts);
        Ok(Workload { rules, texts, expected })
    }

    /// The input `name` with its grammar. `split` turns the file into the texts to scan.
    pub fn of_input(name: &str, split: impl Fn(&[u8]) -> Texts) -> Result<Workload> {
        let rules = builder(&grammar::load(inputs::grammar_of(name)));
        Workload::new(rules, split(&inputs::load(name)?))
    }

    /// A benchmark that times `run`, which returns the digest of the texts.
    pub fn benchmark(&self, name: &str, run: impl Fn(&Texts) -> u64 + 'static) -> Benchmark {
        let texts = self.texts.clone();
        Benchmark::new(name, texts.bytes(), self.expected, move || run(&texts))
    }

    /// A benchmark of a peer that takes a `&str`. Checking the UTF-8 is not timed.
    pub fn on_strings(
        &self,
        name: &str,
        scan: impl Fn(&str) -> u64 + 'static,
    ) -> Result<Benchmark> {
        let strings = self.texts.to_strings()?;
        let run = move |_: &Texts| strings.iter().map(|text| scan(text)).fold(0, u64::wrapping_add);
        Ok(self.benchmark(name, run))
    }

    /// A benchmark that loops over the tokens of `lexer`. Compiling is done first, and is not timed.
    pub fn token_loop(&self, name: &str, lexer: Lexer) -> Benchmark {
        lexer.compile();
        self.benchmark(name, move |texts| scan(&lexer, texts))
    }

    pub fn engine(&self, name: &str, setup: Setup) -> Result<Benchmark> {
        Ok(self.token_loop(name, setup.build(&self.rules)?))
    }

    /// A benchmark for each of the [`SETUPS`].
    pub fn engines(&self) -> Result<Vec<Benchmark>> {
        SETUPS.iter().map(|&setup| self.engine(setup.name, setup)).collect()
    }
}

#[inline(never)]
pub fn scan(lexer: &Lexer, texts: &Texts) -> u64 {
    texts.digest(|text| digest::of_tokens(lexer.tokens(text)))
}
