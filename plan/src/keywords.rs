//! Takes keywords out of the automaton, and into a [`KeywordTable`].
//!
//! A DFA spells out each keyword state by state, and the branches of those states are mispredicted on
//! most identifiers. So the identifier loop replaces them, and the tag is found afterwards by hashing
//! the token's text.
//!
//! A loop may replace a state if all of these hold:
//!
//! 1. The state has the loop's transitions, once its own successors have been replaced. Every token
//!    then ends where it did before, and only its tag can differ.
//! 2. Both accept, with plain tags. The lookup thus never decides whether a token is kept or special.
//! 3. Only a few short texts lead to the state, and no assertion lies on the way. Those texts and their
//!    modes are the keys under which the table holds the state's tag.
//!
//! For example, with the rules `do`, `if`, `let` and `[a-z]+`, the states after `d`, `do`, `i`, `if`, `l`,
//! `le` and `let` are all replaced. The start state and the loop remain, and the table has three keys.

use crate::byte_set::ByteSet;
use crate::input::PlanInput;
use crate::keyword_table::{Key, KeywordTable, MAX_KEYWORD_LENGTH};
use lexlift_automata::{Dfa, Node, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

/// A state that more texts than this lead to keeps its code.
const MAX_SPELLINGS: usize = 8;

/// The least [`ByteSet::weight`] of the keywords' first bytes: three lower-case letters. Where fewer
/// identifiers begin like a keyword, branches are cheaper than a lookup for each.
pub(crate) const MIN_WEIGHT: u32 = 120;

#[derive(Default)]
pub(crate) struct Keywords {
    /// The loop that replaces each keyword state.
    replacements: FxHashMap<StateId, StateId>,
    /// The loops in which a keyword can end.
    loops: FxHashSet<StateId>,
    pub table: Option<KeywordTable>,
}

impl Keywords {
    /// Tries a table of exact texts and one that ignores ASCII case, and keeps the one that replaces
    /// more states.
    pub fn find(input: &PlanInput<'_>) -> Keywords {
        let [exact, folded] = [false, true].map(|folds_case| Keywords::find_by(input, folds_case));
        if folded.replacements.len() > exact.replacements.len() { folded } else { exact }
    }

    fn find_by(input: &PlanInput<'_>, folds_case: bool) -> Keywords {
        let dfa = input.dfa;
        let is_plain =
            |state: StateId| input.tag(state).is_some_and(|tag| tag >= input.first_plain);
        let (mut found, mut entries) = (Keywords::default(), Vec::new());
        // Backwards, so that a state's successors have been replaced before it is looked at.
        for (state, spellings) in spelled_states(dfa, folds_case).into_iter().rev() {
            let looping = found.equivalent_loop(dfa, state);
            let Some(looping) = looping.filter(|&looping| is_plain(looping) && is_plain(state))
            else {
                continue;
            };
            found.replacements.insert(state, looping);
            if let Some(tag) = input.tag(state).filter(|&tag| Some(tag) != input.tag(looping)) {
                found.loops.insert(looping);
                entries.extend(spellings.into_iter().map(|key| (key, tag)));
            }
        }
        let mut first_bytes = ByteSet::default();
        entries.iter().for_each(|(key, _)| first_bytes.insert(key.text as u8));
        let is_profitable =
            first_bytes.weight() >= MIN_WEIGHT || found.replacements.len() > input.max_states / 4;
        let table = KeywordTable::new(&entries).filter(|_| is_profitable);
        found.table = table.map(|table| KeywordTable { folds_case, ..table });
        if found.table.is_some() { found } else { Keywords::default() }
    }

    /// Returns the loop that replaces `state`, or else `state`.
    pub fn replacement(&self, state: StateId) -> StateId {
        self.replacements.get(&state).copied().unwrap_or(state)
    }

    /// Returns whether a token that ends in `state` may be a keyword.
    pub fn can_end_in(&self, state: StateId) -> bool {
        self.loops.contains(&state)
    }

    /// Returns the successor that has the same transitions as `state`. It is thus its own successor.
    fn equivalent_loop(&self, dfa: &Dfa, state: StateId) -> Option<StateId> {
        let row = || dfa.row(state).iter().map(|&to| self.replacement(to));
        row().find(|&next| next != StateId::DEAD && row().eq(dfa.row(next).iter().copied()))
    }
}

/// Returns the states that only a few short texts lead to, with those texts, in topological order.
/// With `folds_case`, a text stands for its upper-case variants too.
///
/// A state is taken only after all its predecessors. So no state on or after a cycle is listed, nor
/// any after one that is left out.
fn spelled_states(dfa: &Dfa, folds_case: bool) -> Vec<(StateId, Vec<Key>)> {
    let mut in_degree = vec![0_u32; dfa.state_count()];
    dfa.states()
        .flat_map(|state| dfa.successors(state))
        .for_each(|(_, to)| in_degree[to.index()] += 1);
    let mut spellings: FxHashMap<StateId, Vec<Key>> = FxHashMap::default();
    for mode in 0..dfa.mode_count() {
        spellings.entry(dfa.start(mode)).or_default().push(Key::empty(mode));
    }
    let mut ready: Vec<StateId> =
        spellings.keys().copied().filter(|start| in_degree[start.index()] == 0).collect();
    let mut spelled = Vec::new();
    while let Some(state) = ready.pop() {
        let keys = spellings.remove(&state).unwrap_or_default();
        let is_assertion = matches!(dfa.node(state), Node::Test { .. });
        let is_case_sensitive =
            |letter: u8| dfa.next(state, letter) != dfa.next(state, letter.to_ascii_uppercase());
        if is_assertion
            || folds_case && (b'a'..=b'z').any(is_case_sensitive)
            || keys.len() > MAX_SPELLINGS
            || keys.iter().any(|key| key.length() > MAX_KEYWORD_LENGTH)
        {
            continue;
        }
        let bytes = (0..=255).filter(|byte: &u8| !(folds_case && byte.is_ascii_uppercase()));
        for byte in bytes.filter(|&byte| dfa.next(state, byte) != StateId::DEAD) {
            let longer = spellings.entry(dfa.next(state, byte)).or_default();
            if longer.len() <= MAX_SPELLINGS {
                longer.extend(keys.iter().map(|key| key.append(byte)));
            }
        }
        for (_, to) in dfa.successors(state) {
            in_degree[to.index()] -= 1;
            ready.extend((in_degree[to.index()] == 0).then_some(to));
        }
        spelled.push((state, keys));
    }
    spelled
}

#[cfg(test)]
mod tests {
    use crate::test_support::Rules;

    /// The states that get code, and the keywords with their tags.
    fn summary(rules: Rules<'_>) -> (usize, Vec<String>) {
        let plan = rules.plan();
        let entries = plan.keywords.iter().flat_map(|table| table.entries());
        let entries =
            entries.map(|(_, key, tag)| format!("{} {}", key.bytes().escape_ascii(), tag.0));
        let mut keywords: Vec<_> = entries.collect();
        keywords.sort();
        (plan.reachable_states().count(), keywords)
    }

    #[test]
    fn the_identifier_loop_replaces_keyword_states() {
        let (states, keywords) = summary(Rules::plain(&["do", "if", "let", "[a-z]+"]));
        assert_eq!((states, keywords.join(", ")), (2, "do 3, if 4, let 5".to_owned()));
    }

    #[test]
    fn a_state_with_another_transition_or_a_special_tag_keeps_its_code() {
        let plain = &["do", "if", "let", "[a-z]+", "go!"];
        let (states, keywords) = summary(Rules { special: &["to"], ..Rules::plain(plain) });
        // Besides the start and the loop: `g`, `go`, `go!`, `t` and `to`.
        assert_eq!((states, keywords.join(", ")), (7, "do 4, if 5, let 6".to_owned()));
    }
}
