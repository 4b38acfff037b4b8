//! Gives tokens of one byte one piece of code, so that no branch has to guess which comes next.

use crate::graph::{Accept, Goal, Graph, Reads, Vertex, goal_at, group};
use lexlift_automata::Tag;

/// Redirects the moves of `entry` that make a whole plain token.
pub(crate) fn merge(graph: &mut Graph, entry: usize, first_plain: Tag) {
    let Vertex { state, reads, moves, .. } = graph.vertices[entry].clone();
    let whole_token = |byte: usize| {
        let Goal::Vertex(index) = goal_at(&moves, byte as u8) else { return None };
        match graph.vertices[index] {
            Vertex { accept: Accept::Tag(tag), ref moves, .. } if tag >= first_plain => {
                matches!(moves[..], [(_, Goal::Stop)]).then_some(tag)
            }
            _ => None,
        }
    };
    let tags: [Option<Tag>; 256] = std::array::from_fn(whole_token);
    if reads == Reads::Step && tags.iter().flatten().min() != tags.iter().flatten().max() {
        let accept = Accept::ByLastByte(Box::new(tags.map(Option::unwrap_or_default)));
        let shared = graph.add(Vertex { state, reads, accept, moves: group(|_| Goal::Stop) });
        graph.vertices[entry].moves =
            group(|byte| tags[usize::from(byte)].map_or(goal_at(&moves, byte), |_| shared));
    }
}
