//! Matching by NFA simulation, without a DFA.

use super::haystack::Haystack;
use super::matcher::Evaluator;
use crate::nfa::Closure;
use crate::{Nfa, RuleId, StateId};
use std::cell::RefCell;

/// Runs an [`Nfa`] by tracking the set of its current states.
///
/// It finds the same matches as the [`Dfa`](crate::Dfa), even where that would be too large to
/// build. Each byte takes time in proportion to the number of current states.
///
/// ```
/// use lexlift_automata::{Budget, Nfa, Pattern, Rule, Simulation, Syntax};
///
/// let budget = &mut Budget::default();
/// let pattern = Pattern::parse("[ab]*a[ab]{40}", &Syntax::new(), budget)?;
/// let nfa = Nfa::new(&[Rule::new(pattern)], budget)?;
/// let text = "ab".repeat(30);
/// let (_rule, end) = Simulation::new(&nfa).longest_match(0, text.as_bytes(), 0).unwrap();
/// assert_eq!(end, 59);
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulation<'a> {
    nfa: &'a Nfa,
    closure: Closure,
    kernel: Vec<StateId>,
}

impl<'a> Simulation<'a> {
    /// Creates a simulation of `nfa`. All its matches reuse the same memory.
    pub fn new(nfa: &'a Nfa) -> Self {
        Simulation { nfa, closure: Closure::new(nfa), kernel: Vec::new() }
    }

    /// Returns the same result as [`Dfa::longest_match`](crate::Dfa::longest_match).
    pub fn longest_match(
        &mut self,
        mode: usize,
        text: &[u8],
        start: usize,
    ) -> Option<(RuleId, usize)> {
        let Simulation { nfa, closure, kernel } = self;
        kernel.clear();
        kernel.extend(nfa.starts(mode));
        let (mut longest, evaluator) = (None, RefCell::new(Evaluator::default()));
        let (conditions, haystack) = ((nfa.conditions(), &nfa.look_arounds), Haystack::whole(text));
        for at in start..=text.len() {
            let answer = |id| evaluator.borrow_mut().holds(conditions, id, &haystack, at);
            closure.compute(nfa, kernel, at == start, answer);
            longest = closure.accept.map(|rule| (rule, at)).or(longest);
            let Some(&byte) = text.get(at).filter(|_| !closure.states.is_empty()) else { break };
            kernel.clear();
            kernel.extend(closure.states.iter().filter_map(|&state| nfa.step(state, byte)));
        }
        longest
    }
}
