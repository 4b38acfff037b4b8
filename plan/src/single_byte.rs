//! Merges the tokens of one byte, such as `(`, `,` and `;`, into one state that looks their tag up in
//! a table. A branch to a state for each would often be mispredicted.

use crate::graph::{Accept, Graph, GraphState, JumpTarget, Reads, group, target_at};
use lexlift_automata::Tag;

/// Merges them in each state that consumes the first byte of a token.
pub(crate) fn merge(graph: &mut Graph, first_plain: Tag) {
    for index in 0..graph.states.len() {
        let state = &graph.states[index];
        if state.accept == Accept::Empty && state.reads == Reads::Consume {
            merge_in(graph, index, first_plain);
        }
    }
}

fn merge_in(graph: &mut Graph, start: usize, first_plain: Tag) {
    let GraphState { dfa_state, reads, transitions, .. } = graph.states[start].clone();
    let whole_token = |byte: usize| {
        let next = &graph.states[target_at(&transitions, byte as u8).state()?];
        match (&next.accept, &next.transitions[..]) {
            (&Accept::Tag(tag), [(_, JumpTarget::EndToken)]) if tag >= first_plain => Some(tag),
            _ => None,
        }
    };
    let tags: [Option<Tag>; 256] = std::array::from_fn(whole_token);
    let has_several_tags = tags.iter().flatten().min() != tags.iter().flatten().max();
    if has_several_tags {
        let merged = graph.add(GraphState {
            dfa_state,
            reads,
            accept: Accept::ByLastByte(Box::new(tags.map(Option::unwrap_or_default))),
            transitions: group(|_| JumpTarget::EndToken),
            sequence: None,
        });
        graph.states[start].transitions =
            group(|byte| tags[usize::from(byte)].map_or(target_at(&transitions, byte), |_| merged));
    }
}
