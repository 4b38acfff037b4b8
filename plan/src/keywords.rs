//! Takes keywords out of the automaton.
//!
//! Branches that spell out keywords are mispredicted on most names. Where a state does just what a
//! looping state does but for the tag, the loop stands in for it, and the tag is looked up by the
//! token's text.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use crate::word_table::{LONGEST_WORD, Word, WordTable};
use lexlift_automata::{Dfa, Node, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

/// A state that more texts than this lead to keeps its code.
const MOST_SPELLINGS: usize = 8;

/// Where fewer names than this begin like a keyword, branches are cheaper than a lookup.
const LEAST_WEIGHT: u32 = 120;

#[derive(Default)]
pub(crate) struct Keywords {
    stand_ins: FxHashMap<StateId, StateId>,
    /// The loops in which a keyword can end.
    loops: FxHashSet<StateId>,
    pub table: Option<WordTable>,
}

impl Keywords {
    pub fn find(input: &PlanInput<'_>) -> Keywords {
        let [exact, folded] = [false, true].map(|folds_case| Keywords::find_by(input, folds_case));
        if folded.stand_ins.len() > exact.stand_ins.len() { folded } else { exact }
    }

    fn find_by(input: &PlanInput<'_>, folds_case: bool) -> Keywords {
        let dfa = input.dfa;
        let tag = |state: StateId| input.tag(state);
        let is_plain = |state: StateId| tag(state).is_some_and(|tag| tag >= input.first_plain);
        let (mut found, mut words) = (Keywords::default(), Vec::new());
        // Backwards, so that a state comes after those that it leads to.
        for (state, spellings) in spelled_states(dfa, folds_case).into_iter().rev() {
            let Some(host) =
                found.host(dfa, state).filter(|&host| is_plain(host) && is_plain(state))
            else {
                continue;
            };
            found.stand_ins.insert(state, host);
            if let Some(own) = tag(state).filter(|&own| Some(own) != tag(host)) {
                found.loops.insert(host);
                words.extend(spellings.into_iter().map(|word| (word, own)));
            }
        }
        let mut initials = ByteSet::default();
        words.iter().for_each(|(word, _)| initials.insert(word.text as u8));
        let pays =
            initials.weight() >= LEAST_WEIGHT || found.stand_ins.len() > input.max_states / 4;
        found.table =
            WordTable::new(&words).filter(|_| pays).map(|table| WordTable { folds_case, ..table });
        if found.table.is_some() { found } else { Keywords::default() }
    }

    pub fn stand_in(&self, state: StateId) -> StateId {
        self.stand_ins.get(&state).copied().unwrap_or(state)
    }

    pub fn end_in(&self, state: StateId) -> bool {
        self.loops.contains(&state)
    }

    /// The successor that has the same moves as `state`, and so loops.
    fn host(&self, dfa: &Dfa, state: StateId) -> Option<StateId> {
        let moves = || dfa.row(state).iter().map(|&to| self.stand_in(to));
        moves().find(|&host| host != StateId::DEAD && moves().eq(dfa.row(host).iter().copied()))
    }
}

/// The states that only a few short texts lead to, whatever their context, with those texts. Each
/// comes after all that lead to it. If it `folds_case`, a text stands for its upper case too.
fn spelled_states(dfa: &Dfa, folds_case: bool) -> Vec<(StateId, Vec<Word>)> {
    let mut unseen_moves = vec![0_u32; dfa.state_count()];
    dfa.states()
        .flat_map(|state| dfa.successors(state))
        .for_each(|(_, to)| unseen_moves[to.index()] += 1);
    let mut spellings: FxHashMap<StateId, Vec<Word>> = FxHashMap::default();
    for mode in 0..dfa.mode_count() {
        spellings.entry(dfa.start(mode)).or_default().push(Word::empty(mode));
    }
    let mut ready: Vec<StateId> =
        spellings.keys().copied().filter(|start| unseen_moves[start.index()] == 0).collect();
    let mut spelled = Vec::new();
    while let Some(state) = ready.pop() {
        let words = spellings.remove(&state).unwrap_or_default();
        let is_test = matches!(dfa.node(state), Node::Test { .. });
        let heeds_case =
            |letter: u8| dfa.next(state, letter) != dfa.next(state, letter.to_ascii_uppercase());
        if is_test
            || folds_case && (b'a'..=b'z').any(heeds_case)
            || words.len() > MOST_SPELLINGS
            || words.iter().any(|word| word.len() > LONGEST_WORD)
        {
            continue;
        }
        let bytes = (0..=255).filter(|byte: &u8| !(folds_case && byte.is_ascii_uppercase()));
        for byte in bytes.filter(|&byte| dfa.next(state, byte) != StateId::DEAD) {
            let longer = spellings.entry(dfa.next(state, byte)).or_default();
            if longer.len() <= MOST_SPELLINGS {
                longer.extend(words.iter().map(|word| word.then(byte)));
            }
        }
        for (_, to) in dfa.successors(state) {
            unseen_moves[to.index()] -= 1;
            ready.extend((unseen_moves[to.index()] == 0).then_some(to));
        }
        spelled.push((state, words));
    }
    spelled
}
