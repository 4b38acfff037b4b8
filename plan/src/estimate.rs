//! Counts what decides the cost of generated code, without generating it.

use crate::accel::LoopAccel;
use crate::graph::{Accept, Graph, JumpTarget, Reads};
use crate::input::PlanInput;
use crate::keywords::Keywords;
use crate::sequences;

/// A step over a UTF-8 sequence has about as much code as this many edges.
const SEQUENCE_EDGES: usize = 8;

/// The size of a plan, and how its code would fare on a sample of input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Estimate {
    /// The states that get code.
    pub states: usize,
    /// The pairs of a state and one of its targets.
    pub edges: usize,
    /// The states with a [`LoopAccel`].
    pub loops: usize,
    /// The modes after the first. Each has its own code between tokens.
    pub further_modes: usize,
    /// The branches within tokens that the code would mispredict on the sample. A table has none there.
    pub mispredictions: usize,
    /// The tokens of the sample on which the code would give up.
    pub give_ups: usize,
}

impl Estimate {
    /// Counts for `sample`, scanned in `mode` throughout.
    pub fn new(input: &PlanInput<'_>, sample: &[u8], mode: usize) -> Estimate {
        let graph = Graph::new(input, &Keywords::find(input));
        let accel = |index: usize| LoopAccel::new(graph.loop_bytes(index)?, true);
        let (mispredictions, give_ups) = simulate(&graph, sample, mode);
        Estimate {
            states: graph.states.len(),
            edges: graph
                .states
                .iter()
                .map(|state| {
                    state.transitions.len()
                        + state
                            .sequence
                            .as_ref()
                            .map_or(0, |step| SEQUENCE_EDGES + step.targets.len())
                })
                .sum(),
            loops: (0..graph.states.len()).filter_map(accel).count(),
            further_modes: graph.starts.len().saturating_sub(1),
            mispredictions,
            give_ups,
        }
    }
}

/// Walks `sample` without backtracking, and returns the mispredictions and the tokens given up.
///
/// Each state is assumed to predict the transition that it takes most often. The first byte of a token
/// and its end are not counted, since they cost every engine alike. Half a misprediction a token is
/// deducted for patterns that a processor learns, such as the point in a number.
fn simulate(graph: &Graph, sample: &[u8], mode: usize) -> (usize, usize) {
    let Some(&JumpTarget::State(start_state)) = graph.starts.get(mode) else { return (0, 0) };
    let mut counts: Vec<Vec<usize>> =
        graph.states.iter().map(|state| vec![0; state.transitions.len()]).collect();
    let (mut index, mut token_start, mut pos, mut give_ups, mut tokens) = (start_state, 0, 0, 0, 0);
    let mut was_sequence = false;
    while pos < sample.len() {
        let state = &graph.states[index];
        let byte = sample[pos.saturating_sub(usize::from(state.reads == Reads::Behind))];
        let taken = state.transitions.iter().position(|(set, _)| set.contains(byte)).unwrap_or(0);
        let (target, length) = match (state.transitions[taken].1, &state.sequence) {
            (JumpTarget::Sequence, Some(step)) => {
                let end = graph.sequences.look_up(step, &sample[pos..]);
                let target = step.targets.iter().find(|&&(known, _)| known == end);
                (
                    target.map_or(JumpTarget::EndToken, |&(_, target)| target),
                    sequences::length(byte),
                )
            }
            (target, _) => (target, usize::from(state.reads == Reads::Consume)),
        };
        match target {
            JumpTarget::State(next) => {
                // Sequences in a row have a loop of their own, so only the first can be mispredicted.
                let is_repeat = std::mem::replace(&mut was_sequence, length > 1) && length > 1;
                counts[index][taken] += usize::from(state.accept != Accept::Empty && !is_repeat);
                (index, pos) = (next, pos + length);
            }
            target => {
                give_ups += usize::from(target == JumpTarget::GiveUp);
                pos = pos.max(token_start + 1);
                (index, token_start, tokens) = (start_state, pos, tokens + 1);
            }
        }
    }
    let misses =
        |counts: &Vec<usize>| counts.iter().sum::<usize>() - counts.iter().max().unwrap_or(&0);
    (counts.iter().map(misses).sum::<usize>().saturating_sub(tokens / 2), give_ups)
}
