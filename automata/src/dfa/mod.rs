//! The DFA of a list of rules.
//!
//! This file has the representation, and [`matching`] runs it. [`mod@determinize`] builds a DFA from an NFA,
//! [`minimize`] minimizes it, and [`compile`](crate::compile) runs the whole pipeline.

mod determinize;
mod equivalence;
mod growth;
mod hopcroft;
mod implied;
mod matching;
mod minimize;
mod partition;
mod state_sets;

use crate::nfa::LookArounds;
use crate::runtime::EvaluatorPool;
use crate::{ByteClasses, Condition, ConditionId, Edge, RuleId, StateId};
pub(crate) use determinize::determinize;

/// A DFA over bytes, with one start state for each mode.
///
/// Assertions do not multiply its states. A *assertion state* evaluates a [`Condition`] on the text
/// around the current position, and branches without consuming input. [`settle`](Self::settle)
/// follows assertion states, which never form a cycle.
///
/// Methods that take a [`StateId`] may panic if it belongs to another automaton.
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
    /// A row for each state and a column for each byte class. The rows of assertion states and of the
    /// dead state lead only to the dead state.
    pub(crate) transitions: Vec<StateId>,
    /// Indexed by state.
    pub(crate) nodes: Vec<Node>,
    /// The start state of each mode.
    pub(crate) starts: Vec<StateId>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) look_arounds: LookArounds,
    pub(crate) evaluators: EvaluatorPool,
}

/// The kind of a [`Dfa`] state. It is hidden and exhaustive, so that lexlift's engines must handle
/// every variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Consumes a byte.
    Step {
        /// The earliest rule that matches the text up to here.
        accept: Option<RuleId>,
    },
    /// Branches on a condition, without consuming input.
    Test {
        /// The condition to evaluate.
        condition: ConditionId,
        /// The next state if the condition holds.
        yes: StateId,
        /// The next state if it does not.
        no: StateId,
    },
}

impl Dfa {
    /// Creates a DFA with no states and no modes. The first state that is added must be the dead one.
    fn empty(classes: ByteClasses, conditions: Vec<Condition>) -> Dfa {
        Dfa {
            classes,
            transitions: Vec::new(),
            nodes: Vec::new(),
            starts: Vec::new(),
            conditions,
            look_arounds: LookArounds::default(),
            evaluators: EvaluatorPool::default(),
        }
    }

    /// Creates a DFA that has only the dead state and no modes.
    pub(crate) fn dead(classes: ByteClasses, conditions: Vec<Condition>) -> Dfa {
        let transitions = vec![StateId::DEAD; classes.count()];
        let nodes = vec![Node::Step { accept: None }];
        Dfa { transitions, nodes, ..Dfa::empty(classes, conditions) }
    }

    /// Returns the size of the transition table, the byte classes and the states.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(self.classes.as_table())
            + size_of_val(&self.transitions[..])
            + size_of_val(&self.nodes[..])
    }

    /// Returns the number of states, including [`StateId::DEAD`].
    pub fn state_count(&self) -> usize {
        self.nodes.len()
    }

    /// Returns the number of states, excluding [`StateId::DEAD`].
    pub fn live_state_count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Returns all states, beginning with [`StateId::DEAD`].
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.nodes.len()).map(StateId::new)
    }

    /// Returns the start state of `mode`, which is the dead state if no rule is active in it.
    #[inline]
    pub fn start(&self, mode: usize) -> StateId {
        self.starts.get(mode).copied().unwrap_or(StateId::DEAD)
    }

    /// Returns the number of modes, which is at least 1.
    pub fn mode_count(&self) -> usize {
        self.starts.len()
    }

    /// Returns the kind of `state`.
    #[doc(hidden)]
    #[inline]
    pub fn node(&self, state: StateId) -> Node {
        self.nodes[state.index()]
    }

    /// Returns the rule that `state` accepts.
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

    /// Returns the target of the transition from `state` on `byte`.
    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.transitions[state.index() * self.classes.count() + self.classes.get(byte)]
    }

    /// Returns the targets of the transitions from `state`, indexed by byte class.
    #[doc(hidden)]
    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.transitions[state.index() * self.classes.count()..][..self.classes.count()]
    }

    /// Returns the transitions from `state` as sorted byte ranges, without those to the dead state.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = Edge> {
        let mut bytes = (0..=255).map(move |byte| (byte, self.next(state, byte))).peekable();
        let runs = std::iter::from_fn(move || {
            let (low, target) = bytes.next()?;
            let run = std::iter::from_fn(|| bytes.next_if(|&(_, next)| next == target));
            Some(Edge { low, high: run.last().map_or(low, |(high, _)| high), target })
        });
        runs.filter(|edge| edge.target != StateId::DEAD)
    }

    /// Returns the byte classes. Every state treats the bytes of a class alike.
    pub fn classes(&self) -> &ByteClasses {
        &self.classes
    }

    /// Returns the condition with this ID.
    #[doc(hidden)]
    #[inline]
    pub fn condition(&self, condition: ConditionId) -> &Condition {
        &self.conditions[condition.index()]
    }

    /// Returns all conditions, indexed by [`ConditionId::index`].
    #[doc(hidden)]
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Returns the NFAs of the conditions that have a pattern.
    #[doc(hidden)]
    pub fn look_arounds(&self) -> &LookArounds {
        &self.look_arounds
    }

    /// Returns the label and target of each transition from `state`, without those to the dead
    /// state. The label is the byte class; for an assertion state it is 0 for yes and 1 for no.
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
