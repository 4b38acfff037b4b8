//! Predicts what native code would cost, without generating it.

use crate::graph::{Accept, Goal, Graph, Reads};
use crate::input::PlanInput;
use crate::keywords::Keywords;
use crate::run::Run;
use std::time::Duration;

/// Microseconds of compiling, fitted to 30 grammars on an AMD EPYC. They were within a factor of two
/// for grammars that took from 1 to 500 ms.
const MICROS_PER_VERTEX: u64 = 10;
const MICROS_PER_EDGE: u64 = 12;
const MICROS_PER_RUN: u64 = 250;
/// Leaving a token to the table costs about this many mispredictions.
const MISSES_PER_GIVE_UP: usize = 6;

/// What native code would cost.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The time to compile it, in an optimised build.
    pub compile_time: Duration,
    /// The branches within tokens that it would mispredict on the sample. A table has none there.
    pub mispredictions: usize,
}

impl Estimate {
    pub fn new(input: &PlanInput<'_>, sample: &[u8], mode: usize) -> Estimate {
        let graph = Graph::new(input, &Keywords::find(input));
        let micros = graph.vertices.iter().enumerate().map(|(index, vertex)| {
            let stays = vertex.moves.iter().find(|(_, goal)| *goal == Goal::Vertex(index));
            let has_run = stays.is_some_and(|&(stays, _)| Run::new(stays, true).is_some());
            MICROS_PER_VERTEX
                + MICROS_PER_EDGE * vertex.moves.len() as u64
                + MICROS_PER_RUN * u64::from(has_run)
        });
        let compile_time = Duration::from_micros(micros.sum());
        Estimate { compile_time, mispredictions: mispredictions(&graph, sample, mode) }
    }
}

/// Walks `sample` in one mode, without backing up, and takes each vertex to predict the move
/// that it makes most often. The first byte of a token and its end cost every engine alike. Half a
/// miss a token is forgiven, for turns that a processor learns, such as the point in a number.
fn mispredictions(graph: &Graph, sample: &[u8], mode: usize) -> usize {
    let Some(&Goal::Vertex(entry)) = graph.entries.get(mode) else { return 0 };
    let mut counts: Vec<Vec<usize>> =
        graph.vertices.iter().map(|vertex| vec![0; vertex.moves.len()]).collect();
    let (mut index, mut start, mut pos, mut give_ups, mut tokens) = (entry, 0, 0, 0, 0);
    while pos < sample.len() {
        let vertex = &graph.vertices[index];
        let byte = sample[pos.saturating_sub(usize::from(vertex.reads == Reads::Behind))];
        let taken = vertex.moves.iter().position(|(set, _)| set.contains(byte)).unwrap_or_default();
        match vertex.moves[taken].1 {
            Goal::Vertex(next) => {
                counts[index][taken] += usize::from(vertex.accept != Accept::Empty);
                pos += usize::from(vertex.reads == Reads::Step);
                index = next;
            }
            goal => {
                give_ups += usize::from(goal == Goal::GiveUp);
                pos = pos.max(start + 1);
                (index, start, tokens) = (entry, pos, tokens + 1);
            }
        }
    }
    let misses =
        |counts: &Vec<usize>| counts.iter().sum::<usize>() - counts.iter().max().unwrap_or(&0);
    counts.iter().map(misses).sum::<usize>().saturating_sub(tokens / 2)
        + MISSES_PER_GIVE_UP * give_ups
}
