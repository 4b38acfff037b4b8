//! Fuses the DFA into an automaton that never stops.
//!
//! Where a state has no move, it takes the start state's move and leaves a mark: the tag of the token
//! that just ended, or [`DOUBT`] if a scanner would have to back up or look further. Either way the
//! lane begins afresh there, so it is right from any mark that is a true boundary.

use lexlift_automata::{ByteClasses, Dfa, Node, StateId};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::{Tag, Tags};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) const DOUBT: Tag = Tag::ERROR;

/// The row of a lane that has lost its way. Its next move is a doubt.
pub(super) const LOST: usize = 0;

/// A state of the fused automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    mode: u32,
    state: StateId,
    /// What tests could see of the last byte: a class of `Fused::contexts`. The row `LOST` stands for
    /// any place that found no room, and so does not know.
    context: Option<u8>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Marks nothing until the end of the line, and begins afresh there.
    Waiting,
    /// No byte of the token has been read.
    Fresh,
    UnderWay,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    pub row: u32,
    /// 0 if the token goes on.
    pub tag: u32,
    /// With a tag, the mode in which the lane begins afresh.
    pub mode: u32,
}

pub(super) struct Fused {
    pub classes: ByteClasses,
    /// A row for each place, a column for each class.
    pub moves: Vec<Move>,
    /// By row: the tag that it accepts whatever follows, or 0.
    pub accepts: Vec<u32>,
    /// The bytes that no test of the text behind can tell apart.
    pub contexts: ByteClasses,
    /// The rows in which tokens begin, by mode and then context.
    pub starts: Vec<u32>,
    /// The rows that wait for the end of a line, by mode.
    pub waits: Vec<u32>,
}

struct Fuser<'a> {
    dfa: &'a Dfa,
    tags: &'a Tags,
    contexts: ByteClasses,
    /// A byte of each context.
    context_bytes: Vec<u8>,
    /// By mode: the first that pushes it. Lanes keep no stack, so they guess.
    pop_guesses: Vec<Option<u32>>,
    most_rows: usize,
    rows: FxHashMap<Place, u32>,
    /// Places whose moves are still to be found.
    pending: VecDeque<(Place, u32)>,
}

impl Fused {
    /// Has at most `most_rows` rows. Places beyond that lead to a doubt.
    pub fn new(dfa: &Dfa, tags: &Tags, most_rows: usize) -> Fused {
        let verdicts = |byte: u8, only_behind: bool| -> Vec<Option<bool>> {
            let conditions = dfa.conditions().iter().filter(|it| it.looks_behind() || !only_behind);
            conditions.map(|condition| condition.given_byte(byte)).collect()
        };
        let classes = ByteClasses::by_key(|byte| {
            (dfa.classes().get(byte), byte == b'\n', verdicts(byte, false))
        });
        let contexts = ByteClasses::by_key(|byte| verdicts(byte, true));
        let mut fuser = Fuser {
            dfa,
            tags,
            context_bytes: contexts.representatives(),
            contexts,
            pop_guesses: vec![None; dfa.mode_count()],
            most_rows,
            rows: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        let starts = fuser.starts();
        let wait = |mode: usize| Place {
            mode: mode as u32,
            state: StateId::DEAD,
            context: Some(0),
            phase: Phase::Waiting,
        };
        let waits = (0..dfa.mode_count()).map(|mode| fuser.row(wait(mode))).collect();
        let moves = fuser.explore(&classes.representatives());
        let mut accepts = vec![0; fuser.rows.len()];
        for (place, &row) in fuser.rows.iter().filter(|(place, _)| place.phase == Phase::UnderWay) {
            accepts[row as usize] = dfa.accept(place.state).map_or(0, |rule| tags.of_rule(rule).0);
        }
        Fused { classes, moves, accepts, contexts: fuser.contexts, starts, waits }
    }

    #[inline]
    pub fn step(&self, row: u32, class: usize) -> Move {
        self.moves[row as usize * self.classes.count() + class]
    }
}

impl Fuser<'_> {
    fn starts(&mut self) -> Vec<u32> {
        let context = (self.contexts.count() == 1).then_some(0);
        let lost = Place { mode: 0, state: StateId::DEAD, context, phase: Phase::UnderWay };
        self.rows.insert(lost, LOST as u32);
        self.pending.push_back((lost, LOST as u32));
        let mut starts = Vec::new();
        for mode in 0..self.dfa.mode_count() {
            for context in 0..self.contexts.count() {
                let state = self.dfa.start(mode);
                starts.push(self.row(Place {
                    mode: mode as u32,
                    state,
                    context: Some(context as u8),
                    phase: Phase::Fresh,
                }));
            }
        }
        starts
    }

    /// Breadth first, and by ASCII before all else, so that the likeliest places get rows.
    fn explore(&mut self, bytes: &[u8]) -> Vec<Move> {
        let ascii = bytes.partition_point(u8::is_ascii);
        let mut moves = Vec::new();
        let mut half_done = VecDeque::new();
        loop {
            let ((place, row), columns) = match self.pending.pop_front() {
                Some(next) => {
                    half_done.push_back(next);
                    (next, 0..ascii)
                }
                None => match half_done.pop_front() {
                    Some(next) => (next, ascii..bytes.len()),
                    None => return moves,
                },
            };
            moves.resize(self.rows.len() * bytes.len(), Move::default());
            for column in columns {
                moves[row as usize * bytes.len() + column] = self.step(place, bytes[column]);
            }
        }
    }

    fn step(&mut self, place: Place, byte: u8) -> Move {
        let context = Some(self.contexts.get(byte) as u8);
        if place.phase == Phase::Waiting && byte != b'\n' {
            return Move { row: self.row(Place { context, ..place }), ..Move::default() };
        }
        let behind = place.context.map(|context| self.context_bytes[usize::from(context)]);
        let state = self.settle(place.state, behind, byte);
        let mut next = self.dfa.next(state, byte);
        let (mut tag, mut mode) = (Tag::NONE, place.mode);
        if next == StateId::DEAD && place.phase != Phase::Fresh {
            tag = self.dfa.accept(state).map_or(DOUBT, |rule| self.tags.of_rule(rule));
            mode = self.mode_after(tag, mode);
            next = self.dfa.next(self.settle(self.dfa.start(mode as usize), behind, byte), byte);
        }
        Move {
            row: self.row(Place { mode, state: next, context, phase: Phase::UnderWay }),
            tag: tag.0,
            mode,
        }
    }

    /// Follows tests between two bytes. Dead, which ends in a doubt, if they take more to decide.
    fn settle(&self, mut state: StateId, behind: Option<u8>, ahead: u8) -> StateId {
        while let Node::Test { condition, yes, no } = self.dfa.node(state) {
            let condition = self.dfa.condition(condition);
            let neighbour = if condition.looks_behind() { behind } else { Some(ahead) };
            state = match neighbour.and_then(|byte| condition.given_byte(byte)) {
                Some(true) => yes,
                Some(false) => no,
                None => StateId::DEAD,
            };
        }
        state
    }

    fn mode_after(&mut self, tag: Tag, mode: u32) -> u32 {
        let number =
            |mode: Mode| (mode.index() < self.dfa.mode_count()).then_some(mode.index() as u32);
        match self.tags.effects.get(tag.index()).and_then(|effects| effects.change) {
            None => mode,
            Some(ModeChange::Begin(target)) => number(target).unwrap_or(mode),
            Some(ModeChange::Push(target)) => {
                let target = number(target).unwrap_or(mode);
                self.pop_guesses[target as usize].get_or_insert(mode);
                target
            }
            Some(ModeChange::Pop) => self.pop_guesses[mode as usize].unwrap_or(0),
        }
    }

    /// The row of a place, or that of being lost if there is no room for it.
    fn row(&mut self, place: Place) -> u32 {
        if let Some(&row) = self.rows.get(&place) {
            return row;
        }
        if self.rows.len() >= self.most_rows {
            return LOST as u32;
        }
        let row = self.rows.len() as u32;
        self.rows.insert(place, row);
        self.pending.push_back((place, row));
        row
    }
}
