//! A test case, and the check that all its setups agree with the reference.

use crate::{Grammar, Reference, Setup, TestInput};
use lexlift::{Builder, Engine, Limit};
use std::fmt;

/// The reference takes quadratic time or worse. On an input that needs more steps than this, the
/// plain table gives the expected tokens instead.
const MAX_REFERENCE_STEPS: usize = 400_000;

/// The start of the message for rules that do not build.
pub(crate) const REFUSED: &str = "refused: ";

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
    /// Checks every input in every setup, and describes the first disagreement. Rules that exceed a
    /// limit on size are checked only in the setups that build their DFA lazily.
    pub fn check(&self) -> Result<(), String> {
        let rules = self.limited_rules();
        let table = match Setup::plain(Engine::Table).apply(rules.clone()).build() {
            Ok(lexer) => Some(lexer),
            Err(error) if error.limit().is_some() => None,
            Err(error) => return Err(format!("{REFUSED}{error}")),
        };
        let is_feasible = |setup: &&Setup| table.is_some() || setup.is_lazy();
        let mut lexers = Vec::new();
        for setup in self.setups.iter().filter(is_feasible) {
            match setup.apply(rules.clone()).build() {
                Ok(lexer) => lexers.push((setup, lexer)),
                Err(error) if table.is_none() && error.limit().is_some() => {}
                Err(error) => return Err(format!("{setup}: {error}")),
            }
        }
        if lexers.is_empty() {
            return Ok(());
        }
        let reference = Reference::new(&self.grammar);
        for input in &self.inputs {
            let expected = reference.scan(input, MAX_REFERENCE_STEPS);
            let Some(expected) = expected.or_else(|| Some(input.scanned(table.as_ref()?))) else {
                continue;
            };
            for (setup, lexer) in &lexers {
                input.check_captures(lexer, &expected).map_err(|why| format!("{setup}: {why}"))?;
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
