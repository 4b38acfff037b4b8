//! A DFA that is built as the text needs it, in a cache of bounded size.
//!
//! A full cache is cleared. If it filled within a few bytes for each state, it is thrashing, and for a
//! while no state is stored: each step then computes its set of NFA states anew, which is NFA simulation.
//!
//! **Invariant:** a step may invalidate every state but the one that it returns. [`LazyDfa::key`] gives a
//! state in a form that lasts.

use super::state_key::{LazyState, StateKey};
use crate::nfa::Closure;
use crate::{ByteClasses, ConditionId, Nfa, RuleId, StateId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A transition that has not been computed.
const UNKNOWN: u32 = u32::MAX;
/// A state's number is the offset of its row. The row holds its label, its index in `states`, and then
/// its transitions: by byte class, or by the answer to its condition.
const HEADER: usize = 2;
/// A label is this with a condition, or else 1 more than the rule that the state accepts, or 0.
const TEST: u32 = 1 << 31;
/// Bytes for each state in the hash table and the allocator.
const STATE_OVERHEAD: usize = 160;
/// Storing a state costs about as much as simulating this many steps.
const MIN_STEPS_PER_STATE: u64 = 4;
/// After thrashing, this many steps are simulated for each state that the cache held.
const SIMULATED_STEPS_PER_STATE: u64 = 32;

pub enum LazyNode {
    /// Consumes a byte, and accepts this rule.
    Step(Option<RuleId>),
    Test(ConditionId),
}

pub struct LazyDfa {
    nfa: Arc<Nfa>,
    classes: ByteClasses,
    /// The length of a row. The second row is that of `scratch`, whose transitions are never stored.
    width: usize,
    cells: Vec<u32>,
    states: Vec<Arc<LazyState>>,
    numbers: FxHashMap<Arc<LazyState>, u32>,
    /// By mode.
    starts: Vec<u32>,
    /// The state that was computed last.
    scratch: LazyState,
    kernel: Vec<StateId>,
    closure: Closure,
    bytes: usize,
    capacity: usize,
    clears: u64,
    /// The bytes stepped over, and what that count was, or will be, when storing states begins.
    steps: u64,
    storing_from: u64,
    work: u64,
}

impl LazyDfa {
    pub const DEAD: u32 = 0;

    /// `capacity` is the size of the cache in bytes. It holds one state at least.
    pub fn new(nfa: Arc<Nfa>, capacity: usize) -> Self {
        let classes = nfa.byte_classes();
        let width = HEADER + classes.count().max(2);
        let mut cells = vec![LazyDfa::DEAD; width];
        cells.resize(2 * width, UNKNOWN);
        LazyDfa {
            classes,
            width,
            cells,
            states: vec![Arc::default()],
            numbers: FxHashMap::default(),
            starts: vec![UNKNOWN; nfa.mode_count()],
            scratch: LazyState::default(),
            kernel: Vec::new(),
            closure: Closure::new(&nfa),
            bytes: 0,
            capacity,
            clears: 0,
            steps: 0,
            storing_from: 0,
            work: 0,
            nfa,
        }
    }

    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    pub fn classes(&self) -> &ByteClasses {
        &self.classes
    }

    /// Returns the number of bytes that have been stepped over.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Returns the number of NFA states that have been visited.
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn start(&mut self, mode: usize) -> u32 {
        match self.starts.get(mode) {
            None => LazyDfa::DEAD,
            Some(&UNKNOWN) => self.compute_start(mode),
            Some(&known) => known,
        }
    }

    #[inline]
    pub fn node(&self, state: u32) -> LazyNode {
        match self.cells[state as usize] {
            label if label & TEST != 0 => LazyNode::Test(ConditionId::new((label ^ TEST) as usize)),
            label => LazyNode::Step(label.checked_sub(1).map(|rule| RuleId::new(rule as usize))),
        }
    }

    #[inline]
    pub fn next(&mut self, state: u32, byte: u8) -> u32 {
        self.steps += 1;
        let cell = state as usize + HEADER + self.classes.get(byte);
        match self.cells[cell] {
            UNKNOWN => self.compute_next(state, byte, cell),
            known => known,
        }
    }

    /// Returns the state after the test `state`, whose condition has the answer `holds`.
    #[inline]
    pub fn branch(&mut self, state: u32, holds: bool) -> u32 {
        let cell = state as usize + HEADER + usize::from(holds);
        match self.cells[cell] {
            UNKNOWN => self.compute_branch(state, holds, cell),
            known => known,
        }
    }

    /// Returns the NFA states of `state`, which is not a test.
    pub fn members(&self, state: u32) -> &[StateId] {
        &self.stored(state).map_or(&self.scratch, |stored| stored).members
    }

    pub fn key(&self, state: u32) -> StateKey {
        StateKey::Lazy(
            self.stored(state).cloned().unwrap_or_else(|| Arc::new(self.scratch.clone())),
        )
    }

    /// Returns the state that has this key.
    pub fn restore(&mut self, key: &StateKey) -> u32 {
        let StateKey::Lazy(state) = key else { return LazyDfa::DEAD };
        self.scratch.clone_from(state);
        self.store(None)
    }

    /// Returns the state that has one NFA state, which consumes a byte.
    pub fn only(&mut self, member: StateId) -> u32 {
        self.kernel.clear();
        self.kernel.push(member);
        self.scratch.answers.clear();
        self.close(false);
        self.store(None)
    }

    fn stored(&self, state: u32) -> Option<&Arc<LazyState>> {
        self.states.get(self.cells[state as usize + 1] as usize)
    }

    #[inline(never)]
    fn compute_start(&mut self, mode: usize) -> u32 {
        self.nfa.starts(mode).clone_into(&mut self.kernel);
        self.scratch.answers.clear();
        self.close(true);
        let start = self.store(None);
        if self.stored(start).is_some() {
            self.starts[mode] = start;
        }
        start
    }

    #[inline(never)]
    fn compute_next(&mut self, state: u32, byte: u8, cell: usize) -> u32 {
        let mut kernel = std::mem::take(&mut self.kernel);
        kernel.clear();
        let members = self.members(state);
        kernel.extend(members.iter().filter_map(|&member| self.nfa.step(member, byte)));
        self.work += members.len() as u64;
        self.kernel = kernel;
        self.scratch.answers.clear();
        self.close(false);
        self.store(self.stored(state).map(|_| cell))
    }

    #[inline(never)]
    fn compute_branch(&mut self, state: u32, holds: bool, cell: usize) -> u32 {
        if let Some(test) = self.stored(state).cloned() {
            self.scratch.clone_from(&test);
        }
        let LazyState { members, unanswered, answers, is_start, .. } = &mut self.scratch;
        answers.extend(unanswered.map(|condition| (condition, holds)));
        std::mem::swap(members, &mut self.kernel);
        let is_start = *is_start;
        self.close(is_start);
        self.store(self.stored(state).map(|_| cell))
    }

    /// Makes `scratch` the closure of `kernel` under the answers that it holds.
    fn close(&mut self, is_start: bool) {
        let LazyDfa { nfa, closure, kernel, scratch, work, .. } = self;
        let answer = |id| scratch.answers.iter().find(|known| known.0 == id).map(|known| known.1);
        *work += closure.compute(nfa, kernel, is_start, answer) as u64;
        scratch.unanswered = closure.unanswered;
        if scratch.unanswered.is_some() {
            std::mem::swap(&mut scratch.members, kernel);
            (scratch.accept, scratch.is_start) = (None, is_start);
        } else {
            std::mem::swap(&mut scratch.members, &mut closure.states);
            (scratch.accept, scratch.is_start) = (closure.accept, false);
            scratch.answers.clear();
        }
    }

    /// Returns the number of the state in `scratch`, and writes it to `cell` if that is still valid.
    fn store(&mut self, cell: Option<usize>) -> u32 {
        let LazyState { members, accept, unanswered, .. } = &self.scratch;
        let accepted = accept.map_or(0, |rule| rule.index() as u32 + 1);
        let label = unanswered.map_or(accepted, |condition| TEST | condition.index() as u32);
        let clears = self.clears;
        let state = match members.is_empty() && label == 0 {
            true => Some(LazyDfa::DEAD),
            false if self.steps < self.storing_from => None,
            false => self.numbers.get(&self.scratch).copied().or_else(|| self.add(label)),
        };
        let Some(state) = state else {
            self.cells[self.width] = label;
            return self.width as u32;
        };
        if let Some(cell) = cell.filter(|_| self.clears == clears) {
            self.cells[cell] = state;
        }
        state
    }

    /// Adds the state in `scratch`, unless the cache turns out to be thrashing.
    fn add(&mut self, label: u32) -> Option<u32> {
        let LazyState { members, answers, .. } = &self.scratch;
        let row = self.width * size_of::<u32>();
        let size = row + size_of_val(&members[..]) + size_of_val(&answers[..]) + STATE_OVERHEAD;
        if self.bytes.saturating_add(size) > self.capacity && self.bytes > 0 {
            self.clear();
            if self.steps < self.storing_from {
                return None;
            }
        }
        self.bytes += size;
        let (number, state) = (self.cells.len(), Arc::new(self.scratch.clone()));
        self.cells.extend([label, self.states.len() as u32]);
        self.cells.resize(number + self.width, UNKNOWN);
        self.numbers.insert(state.clone(), number as u32);
        self.states.push(state);
        Some(number as u32)
    }

    fn clear(&mut self) {
        let states = self.numbers.len() as u64;
        let is_thrashing = self.steps - self.storing_from < MIN_STEPS_PER_STATE * states;
        self.storing_from =
            self.steps + u64::from(is_thrashing) * SIMULATED_STEPS_PER_STATE * states;
        self.cells.truncate(2 * self.width);
        self.states.truncate(1);
        self.numbers.clear();
        self.starts.fill(UNKNOWN);
        (self.bytes, self.clears) = (0, self.clears + 1);
    }
}
