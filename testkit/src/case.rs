//! A test case, and the check that all its setups agree with the reference.

use crate::{Grammar, Reference, Setup, TestInput, TestToken};
use lexlift::{Builder, Engine, Limit};
use std::fmt;

/// The reference takes quadratic time or worse. On an input that needs more steps than this, the
/// plain table gives the expected tokens instead.
const MAX_REFERENCE_STEPS: usize = 400_000;

/// Rules, with inputs and setups to test them on. [`Arbitrary`](arbitrary::Arbitrary) generates a
/// case from bytes.
#[derive(Clone)]
pub struct Case {
    /// The rules.
    pub grammar: Grammar,
    /// The inputs.
    pub inputs: Vec<TestInput>,
    /// The setups to compare with the reference.
    pub setups: Vec<Setup>,
}

impl Case {
    /// Checks every input in every setup, and describes the first disagreement. A case whose rules
    /// exceed a limit on size counts as a success.
    pub fn check(&self) -> Result<(), String> {
        let rules = self.limited_rules();
        let table = match Setup::plain(Engine::Table).apply(rules.clone()).build() {
            Ok(lexer) => lexer,
            Err(error) if error.limit().is_some() => return Ok(()),
            Err(error) => return Err(format!("refused: {error}")),
        };
        let reference = Reference::new(&self.grammar);
        let expected_tokens = |input: &TestInput| {
            reference.tokens(input, MAX_REFERENCE_STEPS).unwrap_or_else(|| input.tokens(&table))
        };
        let expectations: Vec<Vec<TestToken>> = self.inputs.iter().map(expected_tokens).collect();
        for setup in &self.setups {
            let lexer = setup.apply(rules.clone()).build().map_err(|e| format!("{setup}: {e}"))?;
            for (input, expected) in self.inputs.iter().zip(&expectations) {
                input.check(&lexer, expected).map_err(|why| format!("{setup}: {why}"))?;
            }
        }
        Ok(())
    }

    /// Returns the rules with low limits, so that a state explosion is refused quickly.
    pub fn limited_rules(&self) -> Builder {
        self.grammar.builder().limit(Limit::DfaSize, 1 << 20).limit(Limit::Work, 3_000_000)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "spec: {}", self.grammar)?;
        self.grammar.mode_depth.iter().try_for_each(|limit| writeln!(f, "mode depth: {limit}"))?;
        self.inputs.iter().try_for_each(|input| writeln!(f, "input: {input:?}"))?;
        self.setups.iter().try_for_each(|setup| writeln!(f, "setup: {setup}"))
    }
}
