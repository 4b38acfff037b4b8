//! The plan, and the steps that make it.

use crate::accel::LoopAccel;
use crate::dispatch::Dispatch;
use crate::graph::{Accept, Graph, GraphState, JumpTarget, Reads};
use crate::input::{Effect, PlanInput};
use crate::keyword_table::KeywordTable;
use crate::keywords::Keywords;
use crate::masks::{self, Masks};
use crate::padding::{byte_before, padding};
use crate::sequences::{SequenceStep, SequenceTable};
use crate::unmatched::Unmatched;
use crate::{bounds, single_byte};
use lexlift_automata::{Condition, StateId, Tag};

/// How generated code tests each state. [`Display`](std::fmt::Display) prints all of it.
pub struct Plan {
    /// The start state of each mode. In any further mode, the code gives up.
    pub starts: Vec<JumpTarget>,
    /// The states, by the index in [`JumpTarget::State`]. One that is never reached is `None`.
    pub states: Vec<Option<State>>,
    /// The table in which [`Accept::KeywordOr`] looks up a token.
    pub keywords: Option<KeywordTable>,
    /// The table in which each [`State::sequence`] looks up continuation bytes.
    pub sequences: SequenceTable,
    /// By mode: how it finds its common tokens without the states, if it does.
    pub masks: Vec<Option<Masks>>,
    /// As [`PlanInput::effects`].
    pub effects: Vec<Option<Effect>>,
    /// How the code passes over text that no rule matches.
    pub unmatched: Unmatched,
    /// What the caller of the code must know.
    pub caller: CallerInfo,
}

/// The code of one state: a bounds check, a loop, and a dispatch, in that order.
pub struct State {
    /// The DFA state that this stands for. It serves only for labels.
    pub dfa_state: StateId,
    /// Whether the code first gives up if the position is at or past the limit. See [`bounds`].
    pub checks_bounds: bool,
    /// Skips the bytes on which the state loops. `dispatch` then never sees one of them.
    pub accel: Option<LoopAccel>,
    /// The byte that `dispatch` tests.
    pub reads: Reads,
    /// Chooses where to go next.
    pub dispatch: Dispatch,
    /// What to do if `dispatch` chooses [`JumpTarget::Sequence`].
    pub sequence: Option<SequenceStep<JumpTarget>>,
    /// What the token is, if `dispatch` chooses [`JumpTarget::EndToken`].
    pub accept: Accept,
    /// The mode, if only one leads here. The next token can then jump straight to its start state.
    pub mode: Option<usize>,
}

/// What the caller of generated code must know of its plan.
#[derive(Clone, Copy)]
pub struct CallerInfo {
    /// Whether the code may read the byte before the first token.
    pub looks_behind: bool,
    /// Bytes that no assertion can tell from the end of the input, if there are any.
    ///
    /// The caller may copy the end of a complete input, append one of them and `MARGIN` bytes of any
    /// value, and set the limit one byte past the real end. It must discard a match that ends in the
    /// padding. Either byte is correct. The second is for a text that ends in white space, which the first
    /// might extend.
    pub padding: Option<[u8; 2]>,
    /// A byte that no assertion can tell from the start of the input, if there is one.
    pub byte_before: Option<u8>,
    /// Whether the code applies any [`Effect`].
    pub has_effects: bool,
    /// Whether any special rule has no [`Effect`].
    pub halts_at_special: bool,
    /// Whether any mode has [`Masks`].
    pub has_masks: bool,
    /// As [`PlanInput::first_skipped`].
    pub first_skipped: Tag,
    /// As [`PlanInput::first_plain`].
    pub first_plain: Tag,
}

impl Plan {
    /// Plans code for a target that has vectors of 16 bytes and, if `can_shuffle`, an instruction that
    /// looks each of them up in a table of 16.
    pub fn new(input: &PlanInput<'_>, can_shuffle: bool) -> Plan {
        let keywords = Keywords::find(input);
        let mut graph = Graph::new(input, &keywords);
        let masks = masks::plan(input, if can_shuffle { graph.starts.len() } else { 0 });
        let caller = CallerInfo {
            has_effects: input.effects.iter().any(Option::is_some),
            halts_at_special: (Tag::FIRST_RULE.index()..input.first_skipped.index())
                .any(|tag| input.effects.get(tag).is_none_or(Option::is_none)),
            byte_before: byte_before(input.dfa),
            has_masks: masks.iter().any(Option::is_some),
            looks_behind: input.dfa.conditions().iter().any(Condition::looks_behind),
            padding: padding(input.dfa, &graph.states),
            first_skipped: input.first_skipped,
            first_plain: input.first_plain,
        };
        graph.enter_loops_early();
        single_byte::merge(&mut graph, input.first_plain);
        let states = plan_states(&graph, can_shuffle);
        Plan {
            unmatched: Unmatched::new(input, graph.starts.len()),
            starts: graph.starts,
            states,
            keywords: keywords.table,
            sequences: graph.sequences,
            masks,
            effects: input.effects.to_vec(),
            caller,
        }
    }

    /// Returns the states that get code, each with its index.
    pub fn reachable_states(&self) -> impl Iterator<Item = (usize, &State)> {
        self.states.iter().enumerate().filter_map(|(index, state)| Some((index, state.as_ref()?)))
    }
}

fn plan_states(graph: &Graph, can_shuffle: bool) -> Vec<Option<State>> {
    let order = graph.reverse_postorder();
    let accel = |index: usize| LoopAccel::new(graph.loop_bytes(index)?, can_shuffle);
    let mut accels: Vec<Option<LoopAccel>> = (0..graph.states.len()).map(accel).collect();
    let checks = bounds::checks(&graph.states, &order, &accels);
    let modes = graph.sole_modes();
    let mut states: Vec<Option<State>> = graph.states.iter().map(|_| None).collect();
    for index in order {
        let GraphState { dfa_state, reads, accept, mut transitions, sequence } =
            graph.states[index].clone();
        let accel = accels[index].take();
        transitions.retain(|&(_, target)| accel.is_none() || target != JumpTarget::State(index));
        let dispatch = Dispatch::new(transitions, &accept);
        let (checks_bounds, mode) = (checks[index], modes[index]);
        states[index] = Some(State {
            dfa_state,
            checks_bounds,
            accel,
            reads,
            dispatch,
            sequence,
            accept,
            mode,
        });
    }
    states
}
