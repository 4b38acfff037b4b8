//! A pattern with its trailing context, its exceptions and the modes in which it is active.

use crate::pattern::as_class;
use crate::{Error, Pattern};
use regex_syntax::hir::{Dot, Hir};

/// One rule of an automaton.
///
/// ```
/// use lexlift_automata::{Budget, Dfa, Pattern, Rule, Syntax};
///
/// let budget = &mut Budget::default();
/// let mut parse = |text| Pattern::parse(text, &Syntax::new(), budget);
/// let name = Rule::new(parse("[a-z]+")?).except(parse("if")?).not_followed_by(&parse("[a-z]")?)?;
/// let dfa = Dfa::new(&[name], budget)?;
/// assert!(dfa.longest_match(0, b"iffy", 0).is_some());
/// assert!(dfa.longest_match(0, b"if", 0).is_none());
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) pattern: Pattern,
    pub(crate) except: Option<Pattern>,
    pub(crate) not_followed_by: Option<Pattern>,
    pub(crate) followed_by: Option<Pattern>,
    pub(crate) modes: Vec<u16>,
    /// See [`Rule::first_match`].
    pub(crate) is_first: bool,
}

impl Rule {
    /// Creates a rule that is active in mode 0.
    pub fn new(pattern: Pattern) -> Self {
        let (except, not_followed_by, followed_by) = (None, None, None);
        Rule { pattern, except, not_followed_by, followed_by, modes: vec![0], is_first: false }
    }

    /// Excludes the strings of `pattern` from the rule. Building fails if the rule's own pattern
    /// has a lazy quantifier.
    #[must_use]
    pub fn except(self, pattern: Pattern) -> Self {
        Rule { except: Some(pattern), ..self }
    }

    /// Requires `pattern` as trailing context, after the rule's own text. The automaton accepts at
    /// the end of the context.
    #[must_use]
    pub fn followed_by(self, pattern: Pattern) -> Self {
        Rule { followed_by: Some(pattern), ..self }
    }

    /// Forbids `pattern` right after the rule's own text, as `(?!pattern)` would. This never fails.
    pub fn not_followed_by(self, pattern: &Pattern) -> Result<Self, Error> {
        Ok(Rule { not_followed_by: Some(pattern.clone()), ..self })
    }

    /// Makes the rule match as a backtracking matcher does, and beat all later rules with any match
    /// that is not empty. Its `followed_by` so far becomes look-ahead.
    #[doc(hidden)]
    #[must_use]
    pub fn first_match(self) -> Self {
        let pattern = self.followed_by.iter().fold(self.pattern, Pattern::before);
        Rule { pattern, followed_by: None, is_first: true, ..self }
    }

    /// Returns a rule for the empty matches of this one, if it has any without trailing context.
    ///
    /// They get any one byte as their trailing context. Placed after all other rules, such a match wins
    /// only where no other has a length, and never at the end of the input.
    #[doc(hidden)]
    pub fn empty_matches(&self) -> Option<Rule> {
        if !self.pattern.is_nullable() || self.followed_by.is_some() {
            return None;
        }
        Some(Rule {
            pattern: self.pattern.empty_matches(),
            not_followed_by: self.not_followed_by.as_ref().map(Pattern::ignoring_laziness),
            followed_by: Some(Pattern::from_greedy_hir(Hir::dot(Dot::AnyByte))),
            is_first: false,
            ..self.clone()
        })
    }

    /// Returns the modes in which the rule is active.
    #[doc(hidden)]
    pub fn live_modes(&self) -> &[u16] {
        &self.modes
    }

    /// Returns whether the rule's own pattern has a named group.
    #[doc(hidden)]
    pub fn has_captures(&self) -> bool {
        !self.pattern.tree.names.is_empty()
    }

    /// Returns the most bytes before a match that its look-behind can take.
    #[doc(hidden)]
    pub fn look_behind_length(&self) -> usize {
        self.patterns().map(|pattern| pattern.tree.look_behind_length()).max().unwrap_or(0)
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let others = [&self.except, &self.followed_by, &self.not_followed_by];
        [&self.pattern].into_iter().chain(others.into_iter().flatten())
    }

    /// Sets the modes in which the rule is active. Each mode gets a start state.
    #[must_use]
    pub fn modes(self, modes: impl IntoIterator<Item = u16>) -> Self {
        Rule { modes: modes.into_iter().collect(), ..self }
    }

    /// Returns whether the rule has a lazy quantifier. Such a rule matches in a backtracking
    /// matcher's order of preference (leftmost-first), not by length.
    pub(crate) fn is_lazy(&self) -> bool {
        let forbidden = self.not_followed_by.as_ref().filter(|it| as_class(it.hir()).is_none());
        [Some(&self.pattern), self.followed_by.as_ref(), forbidden]
            .into_iter()
            .flatten()
            .any(Pattern::is_lazy)
    }
}
