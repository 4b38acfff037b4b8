//! The states that get code, as a graph of vertices that each read one byte and choose.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use crate::keywords::Keywords;
use lexlift_automata::{Node, StateId, Tag};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Vertex(usize),
    /// No move: the token ends here, or at the last match.
    Stop,
    /// The caller must scan this token.
    GiveUp,
}

/// The byte that a vertex chooses by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// The next, which a move consumes.
    Step,
    Ahead,
    Behind,
}

/// What a token that stops at a vertex is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Accept {
    /// Nothing, since it is still empty.
    Empty,
    /// The last match on the way.
    Earlier,
    Tag(Tag),
    /// The keyword with its text, or else this plain tag.
    KeywordOr(Tag),
    /// The plain tag at its last byte.
    ByLastByte(Box<[Tag; 256]>),
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub state: StateId,
    pub reads: Reads,
    pub accept: Accept,
    /// The sets tile the bytes, and the goals differ.
    pub moves: Vec<(ByteSet, Goal)>,
}

pub(crate) struct Graph {
    pub vertices: Vec<Vertex>,
    /// By mode.
    pub entries: Vec<Goal>,
}

impl Vertex {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.moves.iter().filter_map(|&(_, goal)| match goal {
            Goal::Vertex(index) => Some(index),
            Goal::Stop | Goal::GiveUp => None,
        })
    }
}

/// Takes states breadth first, so that those left cold are the ones deepest in a token.
struct Explorer<'a> {
    input: &'a PlanInput<'a>,
    keywords: &'a Keywords,
    /// A state gets a vertex of its own for when the token is still empty.
    found: Vec<(StateId, bool)>,
    numbers: FxHashMap<(StateId, bool), usize>,
}

impl Graph {
    pub fn new(input: &PlanInput<'_>, keywords: &Keywords) -> Graph {
        let dfa = input.dfa;
        let mut explorer =
            Explorer { input, keywords, found: Vec::new(), numbers: FxHashMap::default() };
        let modes = 0..dfa.mode_count().min(input.max_states);
        let entries = modes.map(|mode| explorer.goal(dfa.start(mode), true)).collect();
        let mut vertices = Vec::new();
        while let Some(&(state, is_empty)) = explorer.found.get(vertices.len()) {
            vertices.push(explorer.vertex(state, is_empty));
        }
        Graph { vertices, entries }
    }

    /// A vertex with the moves of a loop that it leads to goes there at once, without a byte.
    pub fn enter_loops_early(&mut self) {
        for index in 0..self.vertices.len() {
            let vertex = &self.vertices[index];
            let is_twin = |&other: &usize| {
                let twin = &self.vertices[other];
                let loses_no_match = twin.accept == Accept::Earlier || twin.accept == vertex.accept;
                other != index
                    && twin.moves == vertex.moves
                    && twin.reads == vertex.reads
                    && loses_no_match
            };
            let twin = vertex.successors().find(is_twin);
            if let Some(twin) = twin.filter(|_| vertex.accept != Accept::Empty) {
                self.vertices[index].reads = Reads::Ahead;
                self.vertices[index].moves = group(|_| Goal::Vertex(twin));
            }
        }
    }

    pub fn add(&mut self, vertex: Vertex) -> Goal {
        self.vertices.push(vertex);
        Goal::Vertex(self.vertices.len() - 1)
    }
}

impl Explorer<'_> {
    fn goal(&mut self, state: StateId, is_empty: bool) -> Goal {
        let key = (if is_empty { state } else { self.keywords.stand_in(state) }, is_empty);
        match self.numbers.get(&key) {
            _ if state == StateId::DEAD => Goal::Stop,
            Some(&number) => Goal::Vertex(number),
            None if self.found.len() >= self.input.max_states => Goal::GiveUp,
            None => {
                self.numbers.insert(key, self.found.len());
                self.found.push(key);
                Goal::Vertex(self.found.len() - 1)
            }
        }
    }

    fn vertex(&mut self, state: StateId, is_empty: bool) -> Vertex {
        let dfa = self.input.dfa;
        let accept = match self.input.tag(state) {
            _ if is_empty => Accept::Empty,
            None => Accept::Earlier,
            Some(tag) if self.keywords.end_in(state) => Accept::KeywordOr(tag),
            Some(tag) => Accept::Tag(tag),
        };
        match dfa.node(state) {
            Node::Step { .. } => {
                let row: Vec<Goal> =
                    dfa.row(state).iter().map(|&to| self.goal(to, false)).collect();
                let moves = group(|byte| row[dfa.classes().get(byte)]);
                Vertex { state, reads: Reads::Step, accept, moves }
            }
            Node::Test { condition, yes, no } => {
                let condition = dfa.condition(condition);
                let (yes, no) = (self.goal(yes, is_empty), self.goal(no, is_empty));
                let moves = group(|byte| match condition.given_byte(byte) {
                    Some(holds) => {
                        if holds {
                            yes
                        } else {
                            no
                        }
                    }
                    None => Goal::GiveUp,
                });
                let reads = if condition.looks_behind() { Reads::Behind } else { Reads::Ahead };
                Vertex { state, reads, accept, moves }
            }
        }
    }
}

/// The bytes that lead to each goal.
pub(crate) fn group(goal_of: impl Fn(u8) -> Goal) -> Vec<(ByteSet, Goal)> {
    let mut moves: Vec<(ByteSet, Goal)> = Vec::new();
    for byte in 0..=255 {
        let goal = goal_of(byte);
        let index = moves.iter().rposition(|&(_, known)| known == goal).unwrap_or_else(|| {
            moves.push((ByteSet::default(), goal));
            moves.len() - 1
        });
        moves[index].0.insert(byte);
    }
    moves
}

pub(crate) fn goal_at(moves: &[(ByteSet, Goal)], byte: u8) -> Goal {
    moves.iter().find(|(set, _)| set.contains(byte)).map_or(Goal::Stop, |&(_, goal)| goal)
}
