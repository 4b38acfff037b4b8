//! The deterministic automaton of a list of rules.

mod determinize;
mod equivalence;
mod hopcroft;
mod minimize;
mod partition;
mod state_sets;

use crate::{ByteClasses, Condition, ConditionId, Edge, RuleId, StateId};
pub(crate) use determinize::determinize;

/// A DFA over bytes, with one start state for each mode.
///
/// Assertions do not multiply its states: a state that is a *test* asks about the text around the
/// current position and moves on without consuming any. [`settle`](Self::settle) follows tests,
/// which never form a cycle.
///
/// Methods that take a [`StateId`] may panic on one of another automaton.
///
/// ```
/// use lexlift_automata::{Budget, Dfa, Pattern, Rule, Syntax};
///
/// let budget = &mut Budget::default();
/// let mut rule = |text| Pattern::parse(text, &Syntax::new(), budget).map(Rule::new);
/// let rules = [rule("a")?, rule("abb")?, rule("a*b+")?];
/// let dfa = Dfa::new(&rules, budget)?;
/// let (rule, end) = dfa.longest_match(0, b"abba", 0).unwrap();
/// assert_eq!((rule.index(), end), (1, 3));
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub(crate) classes: ByteClasses,
    /// A row for each state, a column for each class. The rows of tests and of state 0 are dead.
    pub(crate) transitions: Vec<StateId>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) starts: Vec<StateId>,
    pub(crate) conditions: Vec<Condition>,
}

/// What a state of a [`Dfa`] does. Hidden, so that lexlift's engines must handle every variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Consumes a byte.
    Step {
        /// The earliest rule that matches the text up to here.
        accept: Option<RuleId>,
    },
    /// Chooses a state by a condition.
    Test {
        /// What is asked.
        condition: ConditionId,
        /// The state if it holds.
        yes: StateId,
        /// The state if it does not.
        no: StateId,
    },
}

impl Dfa {
    /// Only the dead state, and no mode yet.
    pub(crate) fn dead(classes: ByteClasses, conditions: Vec<Condition>) -> Dfa {
        let transitions = vec![StateId::DEAD; classes.count()];
        let nodes = vec![Node::Step { accept: None }];
        Dfa { classes, transitions, nodes, starts: Vec::new(), conditions }
    }

    /// The bytes of its moves and states.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(self.classes.as_table())
            + size_of_val(&self.transitions[..])
            + size_of_val(&self.nodes[..])
    }

    /// The number of states, with [`StateId::DEAD`].
    pub fn state_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of states, without [`StateId::DEAD`].
    pub fn live_state_count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// All states, beginning with [`StateId::DEAD`].
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.nodes.len()).map(StateId::new)
    }

    /// The start state of `mode`: dead if no rule is live in it.
    #[inline]
    pub fn start(&self, mode: usize) -> StateId {
        self.starts.get(mode).copied().unwrap_or(StateId::DEAD)
    }

    /// The number of modes, at least 1.
    pub fn mode_count(&self) -> usize {
        self.starts.len()
    }

    /// What a state of this automaton does.
    #[doc(hidden)]
    #[inline]
    pub fn node(&self, state: StateId) -> Node {
        self.nodes[state.index()]
    }

    /// The rule that a state accepts.
    #[inline]
    pub fn accept(&self, state: StateId) -> Option<RuleId> {
        match self.node(state) {
            Node::Step { accept } => accept,
            Node::Test { .. } => None,
        }
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accept(state).is_some()
    }

    /// The move from `state` on `byte`.
    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.transitions[state.index() * self.classes.count() + self.classes.get(byte)]
    }

    /// The moves from `state`, by byte class.
    #[doc(hidden)]
    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.transitions[state.index() * self.classes.count()..][..self.classes.count()]
    }

    /// The moves from `state` that are not dead, as sorted byte ranges.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = Edge> {
        let mut bytes = (0..=255).map(move |byte| (byte, self.next(state, byte))).peekable();
        let runs = std::iter::from_fn(move || {
            let (low, target) = bytes.next()?;
            let run = std::iter::from_fn(|| bytes.next_if(|&(_, next)| next == target));
            Some(Edge { low, high: run.last().map_or(low, |(high, _)| high), target })
        });
        runs.filter(|edge| edge.target != StateId::DEAD)
    }

    /// The bytes that no state tells apart.
    pub fn classes(&self) -> &ByteClasses {
        &self.classes
    }

    /// A condition of this automaton.
    #[doc(hidden)]
    #[inline]
    pub fn condition(&self, condition: ConditionId) -> &Condition {
        &self.conditions[condition.index()]
    }

    /// All conditions, by [`ConditionId::index`].
    #[doc(hidden)]
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Follows tests from `state`, at offset `at` of a whole `text`, to a state that steps.
    #[inline]
    pub fn settle(&self, mut state: StateId, text: &[u8], at: usize) -> StateId {
        while let Node::Test { condition, yes, no } = self.node(state) {
            let holds = self.condition(condition).holds(text, at, true);
            state = if holds == Some(true) { yes } else { no };
        }
        state
    }

    /// The winning rule and the end of the longest match at offset `start` of `text`.
    /// The match may be empty, and includes any `followed_by` text.
    pub fn longest_match(&self, mode: usize, text: &[u8], start: usize) -> Option<(RuleId, usize)> {
        let mut state = self.start(mode);
        let mut longest = None;
        for at in start..=text.len() {
            state = self.settle(state, text, at);
            longest = self.accept(state).map(|rule| (rule, at)).or(longest);
            match text.get(at) {
                Some(&byte) if state != StateId::DEAD => state = self.next(state, byte),
                _ => break,
            }
        }
        longest
    }

    /// The states that `state` leads to, each with its label: the byte class, or for a test 0 for
    /// yes and 1 for no. Dead moves are left out.
    #[doc(hidden)]
    pub fn successors(&self, state: StateId) -> impl Iterator<Item = (usize, StateId)> {
        let (branches, row) = match self.node(state) {
            Node::Test { yes, no, .. } => (Some([yes, no]), &[][..]),
            Node::Step { .. } => (None, self.row(state)),
        };
        let targets = branches.into_iter().flatten().chain(row.iter().copied());
        targets.enumerate().filter(|&(_, target)| target != StateId::DEAD)
    }
}
