//! A pattern with its trailing context, its exceptions and the modes in which it is active.

use crate::{Error, Pattern};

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
}

impl Rule {
    /// Creates a rule that is active in mode 0.
    pub fn new(pattern: Pattern) -> Self {
        Rule { pattern, except: None, not_followed_by: None, followed_by: None, modes: vec![0] }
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

    /// Forbids the characters of `class` right after the rule's own text. Fails unless `class` is
    /// one character or one character class.
    pub fn not_followed_by(self, class: &Pattern) -> Result<Self, Error> {
        class.as_class()?;
        Ok(Rule { not_followed_by: Some(class.clone()), ..self })
    }

    /// Sets the modes in which the rule is active. Each mode gets a start state.
    #[must_use]
    pub fn modes(self, modes: impl IntoIterator<Item = u16>) -> Self {
        Rule { modes: modes.into_iter().collect(), ..self }
    }

    /// Returns whether the rule has a lazy quantifier. Such a rule matches in a backtracking
    /// matcher's order of preference (leftmost-first), not by length.
    pub(crate) fn is_lazy(&self) -> bool {
        self.pattern.is_lazy() || self.followed_by.as_ref().is_some_and(Pattern::is_lazy)
    }
}
