//! Regular languages and their algebra.
//!
//! Most operations describe their result as an [`ImplicitDfa`], which [`implicit`] then builds or
//! searches.

mod implicit;
mod powerset;
mod product;
mod whole_text;

use crate::{Budget, Dfa, Error, Pattern, Rule, RuleId, StateId};
use implicit::{ImplicitDfa, step_node};
use product::Product;
use whole_text::WholeText;

/// A regular set of byte strings.
///
/// It is stored as its minimal DFA, so `==` tests equivalence. Every operation works on bytes: to
/// keep a result within UTF-8, intersect it with `(?s).*`. A witness (a string that a `shortest`
/// method returns) has the fewest bytes possible, and is made of letters and digits where there is
/// a choice.
///
/// ```
/// use lexlift_automata::{Budget, Language, Pattern, Syntax};
///
/// let budget = &mut Budget::default();
/// let mut language = |text| Language::new(&Pattern::parse(text, &Syntax::new(), budget)?, budget);
/// let (any, nested, sorted) = (language("(a|b)*")?, language("(a*b*)*")?, language("a*b*")?);
/// assert_eq!(any, nested);
/// assert_eq!(sorted.shortest_outside(&any, budget)?, None);
/// assert_eq!(any.shortest_outside(&sorted, budget)?.unwrap(), b"ba");
/// assert!(sorted.reversal(budget)?.contains(b"bba"));
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Language {
    /// Invariant: minimal, with one mode, one rule and no assertion states.
    dfa: Dfa,
}

impl Language {
    /// Returns the strings that `pattern` matches in full. Assertions see no text around them.
    pub fn new(pattern: &Pattern, budget: &mut Budget) -> Result<Language, Error> {
        Language::of_rule(&Rule::new(pattern.clone()), budget)
    }

    /// Returns the strings that `rule` matches in full, including its `followed_by` text.
    pub fn of_rule(rule: &Rule, budget: &mut Budget) -> Result<Language, Error> {
        let dfa = Dfa::new(&[rule.clone().modes([0])], budget)?;
        if dfa.conditions().is_empty() {
            return Ok(Language { dfa });
        }
        Language::accepted_by(&dfa, 0, |_| true, budget)
    }

    /// Returns the strings for which, as the whole input in `mode`, `dfa` accepts a rule that is
    /// `wanted`.
    pub fn accepted_by(
        dfa: &Dfa,
        mode: usize,
        wanted: impl Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Result<Language, Error> {
        let resolve =
            |pattern: &Pattern, budget: &mut Budget| Ok(Language::new(pattern, budget)?.dfa);
        Language::from_implicit(&WholeText::new(dfa, mode, wanted, resolve, budget)?, budget)
    }

    /// Returns the minimal DFA. It has one mode, one rule and no assertion states.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// Returns whether `text` is in the language.
    pub fn contains(&self, text: &[u8]) -> bool {
        self.dfa
            .is_accepting(text.iter().fold(self.start(), |state, &byte| self.dfa.next(state, byte)))
    }

    /// Returns whether the language has no strings.
    pub fn is_empty(&self) -> bool {
        self.start() == StateId::DEAD
    }

    /// Returns a shortest string, or `None` if the language is empty.
    pub fn shortest(&self) -> Option<Vec<u8>> {
        Budget::without_limits(|budget| implicit::shortest(&self.dfa, budget))
    }

    /// Returns a shortest string of this language that is not in `other`, or `None` if `other`
    /// includes this language.
    pub fn shortest_outside(
        &self,
        other: &Language,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>, Error> {
        implicit::shortest(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours && !theirs),
            budget,
        )
    }

    /// Returns a shortest string that is in just one of the two languages, or `None` if they are
    /// equal.
    pub fn shortest_difference(
        &self,
        other: &Language,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>, Error> {
        implicit::shortest(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours != theirs),
            budget,
        )
    }

    /// Returns the strings that are in either language.
    pub fn union(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours || theirs),
            budget,
        )
    }

    /// Returns the strings that are in both languages.
    pub fn intersection(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours && theirs),
            budget,
        )
    }

    /// Returns the strings of this language that are not in `other`.
    pub fn difference(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours && !theirs),
            budget,
        )
    }

    /// Returns all byte strings that are not in this language.
    #[must_use]
    pub fn complement(&self) -> Language {
        // Every state ID grows by one: the old dead state now accepts, so a new one takes ID 0.
        let shifted = |state: &StateId| StateId::new(state.index() + 1);
        let mut dfa = Dfa::dead(self.dfa.classes.clone(), Vec::new());
        dfa.transitions.extend(self.dfa.transitions.iter().map(shifted));
        dfa.nodes.extend(self.dfa.states().map(|state| step_node(!self.dfa.is_accepting(state))));
        dfa.starts.push(shifted(&self.start()));
        Language { dfa: dfa.minimize() }
    }

    /// Returns the language with the bytes of each string reversed.
    pub fn reversal(&self, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(&powerset::Reversal::new(&self.dfa), budget)
    }

    /// Returns all prefixes of the strings: each with any number of bytes removed from its end.
    #[must_use]
    pub fn prefixes(&self) -> Language {
        let mut dfa = self.dfa.clone();
        dfa.nodes[1..].fill(step_node(true));
        Language { dfa: dfa.minimize() }
    }

    /// Returns all suffixes of the strings: each with any number of bytes removed from its start.
    pub fn suffixes(&self, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(&powerset::Skipping::at_front(&self.dfa), budget)
    }

    /// Returns all subsequences of the strings: each with any of its bytes removed.
    pub fn subsequences(&self, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(&powerset::Skipping::anywhere(&self.dfa), budget)
    }

    fn from_implicit(automaton: &impl ImplicitDfa, budget: &mut Budget) -> Result<Language, Error> {
        Ok(Language { dfa: implicit::minimal_dfa(automaton, budget)? })
    }

    fn start(&self) -> StateId {
        self.dfa.start(0)
    }
}
