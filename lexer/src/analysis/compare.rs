//! Tests whether two patterns match the same strings.

use crate::builder::Builder;
use lexlift_automata::{Budget, Language, Pattern};
use lexlift_grammar::error::Error;
use lexlift_grammar::lower;

/// A string that exactly one of two patterns matches, from [`Builder::compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    text: Vec<u8>,
    is_in_first: bool,
}

impl Difference {
    /// Returns the string. No string of fewer bytes distinguishes the patterns.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Returns whether the first pattern is the one that matches it.
    pub fn is_in_first(&self) -> bool {
        self.is_in_first
    }
}

impl Builder {
    /// Returns a string that only one of two patterns matches in full, or `None` if they match the
    /// same strings.
    ///
    /// The patterns are parsed with this builder's definitions, settings and limits. Its rules are
    /// ignored.
    ///
    /// ```
    /// let builder = lexlift::Builder::new();
    /// assert_eq!(builder.compare("(a|b)*", "(a*b*)*")?, None);
    /// let difference = builder.compare("a*b*", "(a|b)*")?.unwrap();
    /// assert_eq!((difference.text(), difference.is_in_first()), (&b"ba"[..], false));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn compare(&self, first: &str, second: &str) -> Result<Option<Difference>, Error> {
        let budget = &mut self.options.limits.budget.clone();
        let (first, second) = (self.language(first, budget)?, self.language(second, budget)?);
        let text = first.shortest_difference(&second, budget);
        let text = text.map_err(|error| lower::convert(&error))?;
        Ok(text.map(|text| Difference { is_in_first: first.contains(&text), text }))
    }

    fn language(&self, pattern: &str, budget: &mut Budget) -> Result<Language, Error> {
        let syntax = lower::syntax(&self.spec)?.ignore_case(self.spec.ignore_case);
        let parsed = Pattern::parse(pattern, &syntax, budget);
        let language = parsed.and_then(|parsed| Language::new(&parsed, budget));
        language.map_err(|error| lower::locate_in_pattern(&error, pattern))
    }
}
