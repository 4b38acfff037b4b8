//! Rules, inputs and setups, and the check that all of them agree.

use crate::{Found, Grammar, Reference, Setup, Trial};
use lexlift::{Builder, Engine, Limit};
use std::fmt;

/// Brute force is quadratic at best. Past this, the plain table stands in for the reference.
const REFERENCE_STEPS: usize = 400_000;

/// One test of agreement. [`Arbitrary`](arbitrary::Arbitrary) draws it from bytes.
#[derive(Clone)]
pub struct Case {
    /// The rules.
    pub grammar: Grammar,
    /// The inputs.
    pub trials: Vec<Trial>,
    /// The setups to compare with the reference.
    pub setups: Vec<Setup>,
}

impl Case {
    /// Describes the first disagreement. Rules that pass a limit on size are let off.
    pub fn check(&self) -> Result<(), String> {
        let rules = self.small_rules();
        let table = match Setup::plain(Engine::Table).apply(rules.clone()).build() {
            Ok(lexer) => lexer,
            Err(error) if error.limit().is_some() => return Ok(()),
            Err(error) => return Err(format!("refused: {error}")),
        };
        let reference = Reference::new(&self.grammar);
        let answer = |trial: &Trial| {
            reference.tokens(trial, REFERENCE_STEPS).unwrap_or_else(|| trial.tokens(&table))
        };
        let answers: Vec<Vec<Found>> = self.trials.iter().map(answer).collect();
        for setup in &self.setups {
            let lexer = setup.apply(rules.clone()).build().map_err(|e| format!("{setup}: {e}"))?;
            for (trial, expected) in self.trials.iter().zip(&answers) {
                trial.check(&lexer, expected).map_err(|why| format!("{setup}: {why}"))?;
            }
        }
        Ok(())
    }

    /// The rules, with limits that turn away an exploding automaton early.
    pub fn small_rules(&self) -> Builder {
        self.grammar.builder().limit(Limit::DfaSize, 1 << 20).limit(Limit::Work, 3_000_000)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "spec: {}", self.grammar)?;
        self.grammar.mode_depth.iter().try_for_each(|limit| writeln!(f, "mode depth: {limit}"))?;
        self.trials.iter().try_for_each(|trial| writeln!(f, "input: {trial:?}"))?;
        self.setups.iter().try_for_each(|setup| writeln!(f, "setup: {setup}"))
    }
}
