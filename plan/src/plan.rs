//! Decides how each state is tested. The result is plain data, and knows nothing of Cranelift.

use crate::choice::Choice;
use crate::graph::{Accept, Goal, Graph, Reads, Vertex, goal_at};
use crate::input::PlanInput;
use crate::keywords::Keywords;
use crate::run::Run;
use crate::word_table::WordTable;
use crate::{bounds, punctuation};
use lexlift_automata::{Condition, Dfa, StateId, Tag};

/// What the caller must know of a plan.
#[derive(Clone, Copy)]
pub struct CallerInfo {
    /// Whether the code may read the byte before the first token.
    pub looks_behind: bool,
    /// Bytes that no test can tell from the end of the input, if there are any: one to follow
    /// most text, and one to follow white space.
    pub padding: Option<[u8; 2]>,
    pub first_skipped: Tag,
    pub first_plain: Tag,
}

pub struct Plan {
    /// By mode. Any further mode is left to the caller.
    pub entries: Vec<Goal>,
    /// By vertex. `None` for one that is never reached.
    pub steps: Vec<Option<Step>>,
    pub keywords: Option<WordTable>,
    pub caller: CallerInfo,
}

/// The code of one vertex, in order.
pub struct Step {
    pub state: StateId,
    pub checks_bounds: bool,
    pub run: Option<Run>,
    pub reads: Reads,
    pub choice: Choice,
    pub accept: Accept,
    /// The mode, if only one leads here.
    pub mode: Option<usize>,
}

impl Plan {
    pub fn new(input: &PlanInput<'_>, can_shuffle: bool) -> Plan {
        let keywords = Keywords::find(input);
        let mut graph = Graph::new(input, &keywords);
        let caller = CallerInfo {
            looks_behind: input.dfa.conditions().iter().any(Condition::looks_behind),
            padding: padding(input.dfa, &graph.vertices),
            first_skipped: input.first_skipped,
            first_plain: input.first_plain,
        };
        graph.enter_loops_early();
        for index in 0..graph.vertices.len() {
            if graph.vertices[index].accept == Accept::Empty {
                punctuation::merge(&mut graph, index, input.first_plain);
            }
        }
        let steps = steps(&graph, can_shuffle);
        Plan { entries: graph.entries, steps, keywords: keywords.table, caller }
    }
}

fn steps(graph: &Graph, can_shuffle: bool) -> Vec<Option<Step>> {
    let vertices = &graph.vertices;
    let roots = graph.entries.iter().enumerate().filter_map(|(mode, goal)| match *goal {
        Goal::Vertex(index) => Some((index, mode)),
        Goal::Stop | Goal::GiveUp => None,
    });
    let order = bounds::reachable_in_order(vertices, roots.clone().map(|(index, _)| index));
    let run = |(index, vertex): (usize, &Vertex)| {
        let &(stays, _) = vertex.moves.iter().find(|(_, goal)| *goal == Goal::Vertex(index))?;
        Run::new(stays, can_shuffle)
    };
    let mut runs: Vec<Option<Run>> = vertices.iter().enumerate().map(run).collect();
    let reach = |index: usize| 1 + runs[index].as_ref().map_or(0, Run::reach);
    let checks = bounds::checks(vertices, &order, reach, |index| runs[index].is_some());
    let modes = sole_modes(vertices, roots.collect());
    let mut steps: Vec<Option<Step>> = vertices.iter().map(|_| None).collect();
    for index in order {
        let Vertex { state, reads, accept, mut moves } = vertices[index].clone();
        let run = runs[index].take();
        moves.retain(|&(_, goal)| run.is_none() || goal != Goal::Vertex(index));
        let choice = Choice::new(moves, &accept);
        let (checks_bounds, mode) = (checks[index], modes[index].flatten());
        steps[index] = Some(Step { state, checks_bounds, run, reads, choice, accept, mode });
    }
    steps
}

/// For each vertex that is reached, the mode that leads there, or `None` if several do.
fn sole_modes(vertices: &[Vertex], roots: Vec<(usize, usize)>) -> Vec<Option<Option<usize>>> {
    let mut modes: Vec<Option<Option<usize>>> = vec![None; vertices.len()];
    let mut pending: Vec<(usize, Option<usize>)> =
        roots.into_iter().map(|(index, mode)| (index, Some(mode))).collect();
    while let Some((index, mode)) = pending.pop() {
        let joined = modes[index].map_or(mode, |known| known.filter(|_| known == mode));
        if modes[index].replace(joined) != Some(joined) {
            pending.extend(vertices[index].successors().map(|to| (to, joined)));
        }
    }
    modes
}

/// Of the bytes that look like the end of the input to every test, those that stop most tokens.
fn padding(dfa: &Dfa, vertices: &[Vertex]) -> Option<[u8; 2]> {
    let is_like_the_end = |&byte: &u8| {
        let mut ahead = dfa.conditions().iter().filter(|condition| !condition.looks_behind());
        ahead.all(|condition| condition.given_byte(byte) == condition.holds(&[], 0, true))
    };
    let goes_on = |byte: u8, vertex: &Vertex| {
        matches!(vertex.accept, Accept::Tag(_) | Accept::KeywordOr(_))
            && goal_at(&vertex.moves, byte) != Goal::Stop
    };
    let mut candidates: Vec<u8> =
        [0, 0xFF, b'\n', b'`'].into_iter().filter(is_like_the_end).collect();
    candidates
        .sort_by_cached_key(|&byte| vertices.iter().filter(|vertex| goes_on(byte, vertex)).count());
    let best = *candidates.first()?;
    Some([best, candidates.into_iter().find(|byte| !byte.is_ascii_whitespace()).unwrap_or(best)])
}
