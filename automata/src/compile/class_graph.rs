//! The smallest deterministic graph that reads one UTF-8 character of a class.

use regex_syntax::{hir::ClassUnicode, utf8::Utf8Sequences};
use rustc_hash::FxHashMap;

/// A byte range, and the node that it leads to; `None` ends the character.
pub(super) type Arc = (u8, u8, Option<usize>);

/// Nodes come after the nodes that they lead to, so the last is the entry. Equal suffixes are
/// shared.
pub(super) struct ClassGraph {
    pub nodes: Vec<Vec<Arc>>,
}

#[derive(Default)]
struct Growing {
    numbers: FxHashMap<Vec<Arc>, usize>,
    nodes: Vec<Vec<Arc>>,
    /// The nodes along the latest sequence, which later sequences may still add to.
    path: Vec<Vec<Arc>>,
}

impl ClassGraph {
    /// The work of making a graph, for each range of its class.
    pub const STEPS_PER_RANGE: usize = 100;

    pub fn new(class: &ClassUnicode) -> Self {
        let mut graph = Growing { path: vec![Vec::new()], ..Growing::default() };
        for sequence in
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
        {
            let ranges = sequence.as_slice();
            let shared = (ranges.iter().zip(&graph.path))
                .take_while(|(range, node)| {
                    node.last().is_some_and(|arc| (arc.0, arc.1) == (range.start, range.end))
                })
                .count();
            graph.close_below(shared);
            graph.path.resize(ranges.len(), Vec::new());
            for (node, range) in graph.path.iter_mut().zip(ranges).skip(shared) {
                node.push((range.start, range.end, None));
            }
        }
        graph.close_below(0);
        graph.nodes.append(&mut graph.path);
        ClassGraph { nodes: graph.nodes }
    }
}

impl Growing {
    /// Sequences come sorted, so nodes deeper than the shared prefix are complete.
    fn close_below(&mut self, depth: usize) {
        while self.path.len() > depth + 1 {
            let node = self.path.pop().unwrap_or_default();
            let number = *self.numbers.entry(node).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                self.nodes.len() - 1
            });
            if let Some(arc) = self.path.last_mut().and_then(|parent| parent.last_mut()) {
                arc.2 = Some(number);
            }
        }
    }
}
