//! Gives tokens of one byte one piece of code, so that no branch has to guess which comes next.

use super::ByteSet;
use super::graph::{Accept, Goal, Graph, Reads, Vertex, goal_at, group};

/// Redirects the moves of `entry` to states that match and mostly stop. One test of the next byte
/// sends the longer operators back to their own code.
pub(super) fn merge(graph: &mut Graph, entry: usize, first_plain: u32) {
    let Vertex { state, reads, moves, .. } = graph.vertices[entry].clone();
    let mut tags = Box::new([0; 256]);
    let (mut merged, mut continuations) = (Vec::new(), ByteSet::default());
    for &(bytes, goal) in &moves {
        let Goal::Vertex(index) = goal else { continue };
        let vertex = &graph.vertices[index];
        let goes_on = vertex.continuations();
        if let Accept::Tag(tag) = vertex.accept
            && tag >= first_plain
            && goes_on.iter().all(|byte| byte.is_ascii_punctuation() && crate::knob("OPS", 1) == 1)
            && goes_on.len() <= 4
        {
            bytes.iter().for_each(|byte| tags[usize::from(byte)] = tag);
            continuations = continuations.union(goes_on);
            merged.push(goal);
        }
    }
    if reads != Reads::Step || merged.len() < crate::knob("MERGE", 2) {
        return;
    }
    let mut add = |reads: Reads, accept: Accept, moves: Vec<(ByteSet, Goal)>| {
        graph.add(Vertex { state, reads, accept, moves })
    };
    let mut shared = add(Reads::Step, Accept::ByLastByte(tags), group(|_| Goal::Stop));
    let merged_goal = |byte: u8| Some(goal_at(&moves, byte)).filter(|goal| merged.contains(goal));
    if !continuations.is_empty() {
        let own = add(
            Reads::Behind,
            Accept::Later,
            group(|byte| merged_goal(byte).unwrap_or(Goal::GiveUp)),
        );
        let choice = group(|byte| if continuations.contains(byte) { own } else { shared });
        shared = add(Reads::Ahead, Accept::Later, choice);
    }
    graph.vertices[entry].moves =
        group(|byte| merged_goal(byte).map_or(goal_at(&moves, byte), |_| shared));
}
