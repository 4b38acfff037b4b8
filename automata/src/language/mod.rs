//! Regular languages and their algebra.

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
/// It is held as its minimal DFA, so `==` is equivalence. Every operation works on bytes: to keep
/// a result within UTF-8, intersect it with `(?s).*`. A witness has the fewest bytes possible, and
/// is made of letters and digits where there is a choice.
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
    /// Minimal, with one mode, one rule and no tests.
    dfa: Dfa,
}

impl Language {
    /// The strings that `pattern` matches from end to end. Assertions see no text around them.
    pub fn new(pattern: &Pattern, budget: &mut Budget) -> Result<Language, Error> {
        Language::of_rule(&Rule::new(pattern.clone()), budget)
    }

    /// The strings that `rule` matches from end to end, with its `followed_by` text.
    pub fn of_rule(rule: &Rule, budget: &mut Budget) -> Result<Language, Error> {
        let dfa = Dfa::new(&[rule.clone().modes([0])], budget)?;
        if dfa.conditions().is_empty() {
            return Ok(Language { dfa });
        }
        Language::accepted_by(&dfa, 0, |_| true, budget)
    }

    /// The strings that, as the whole input in `mode`, are won by a rule that is `wanted`.
    pub fn accepted_by(
        dfa: &Dfa,
        mode: usize,
        wanted: impl Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Result<Language, Error> {
        Language::from_implicit(&WholeText::new(dfa, mode, wanted, budget)?, budget)
    }

    /// The minimal automaton. It has one mode, one rule and no tests.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// Whether `text` is one of the strings.
    pub fn contains(&self, text: &[u8]) -> bool {
        self.dfa
            .is_accepting(text.iter().fold(self.start(), |state, &byte| self.dfa.next(state, byte)))
    }

    /// Whether there is no string at all.
    pub fn is_empty(&self) -> bool {
        self.start() == StateId::DEAD
    }

    /// A shortest string, or `None` if the language is empty.
    pub fn shortest(&self) -> Option<Vec<u8>> {
        Budget::without_limits(|budget| implicit::shortest(&self.dfa, budget))
    }

    /// A shortest string that `other` lacks, or `None` if `other` includes this language.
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

    /// A shortest string that just one of the two has, or `None` if they are equivalent.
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

    /// The strings of either.
    pub fn union(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours || theirs),
            budget,
        )
    }

    /// The strings of both.
    pub fn intersection(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours && theirs),
            budget,
        )
    }

    /// The strings that `other` lacks.
    pub fn difference(&self, other: &Language, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(
            &Product::new(&self.dfa, &other.dfa, |ours, theirs| ours && !theirs),
            budget,
        )
    }

    /// All other byte strings.
    #[must_use]
    pub fn complement(&self) -> Language {
        // Every state moves up by one: the old dead state now accepts, and a new one comes first.
        let shifted = |state: &StateId| StateId::new(state.index() + 1);
        let mut dfa = Dfa::dead(self.dfa.classes.clone(), Vec::new());
        dfa.transitions.extend(self.dfa.transitions.iter().map(shifted));
        dfa.nodes.extend(self.dfa.states().map(|state| step_node(!self.dfa.is_accepting(state))));
        dfa.starts.push(shifted(&self.start()));
        Language { dfa: dfa.minimize() }
    }

    /// Each string with its bytes in reverse order.
    pub fn reversal(&self, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(&powerset::Reversal::new(&self.dfa), budget)
    }

    /// Each string with any number of bytes taken off its end.
    #[must_use]
    pub fn prefixes(&self) -> Language {
        let mut dfa = self.dfa.clone();
        dfa.nodes[1..].fill(step_node(true));
        Language { dfa: dfa.minimize() }
    }

    /// Each string with any number of bytes taken off its front.
    pub fn suffixes(&self, budget: &mut Budget) -> Result<Language, Error> {
        Language::from_implicit(&powerset::Skipping::at_front(&self.dfa), budget)
    }

    /// Each string with any of its bytes left out.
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
