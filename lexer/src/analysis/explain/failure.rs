//! What one rule needed at the place where it failed.

use super::bounds::LOOK_BEHIND;
use super::cursor::{Cursor, Footing, Fuel};
use super::reach::Distances;
use super::trail::Trail;
use lexlift_automata::picture::{Fold, Symbols, text};
use lexlift_automata::{Node, RuleId, StateId};
use lexlift_grammar::ids::Mode;

const LONGEST_COMPLETION: usize = 64;

pub(super) struct Failure<'a> {
    pub trail: &'a Trail<'a>,
    pub footing: Footing,
    pub rule: RuleId,
    pub distances: Distances,
}

impl Failure<'_> {
    /// The characters after which the rule could still match.
    pub fn expected(&self) -> Option<Symbols> {
        let Footing { at, state } = self.footing;
        if at == self.trail.error_start {
            return None;
        }
        let state = self.trail.dfa().settle(state, self.trail.text, at);
        Symbols::union(self.useful_moves(state).iter().map(|(symbols, _)| symbols))
    }

    /// The place that an assertion asked for, if that alone stopped the rule.
    pub fn unmet_place(&self) -> Option<String> {
        let (trail, at) = (self.trail, self.footing.at);
        let mut detours = trail.detours(self.footing);
        // `\b` asks about both sides. The one to blame is outside the token.
        detours.sort_by_key(|detour| detour.condition.looks_behind() != (at == trail.cursor.at));
        let detour = detours.into_iter().find(|detour| {
            trail.dfa().accept(detour.state) == Some(self.rule)
                || !trail.character(at).is_empty()
                    && self.distances.contains_key(&trail.step(detour.state, at))
        })?;
        Some(text::place(detour.condition, detour.answer))
    }

    /// A short way from here to a match of the rule.
    pub fn completion(&self) -> Option<Vec<u8>> {
        let distance = |state: StateId| self.distances.get(&state).copied().unwrap_or(usize::MAX);
        let (mut state, mut completion) = (self.footing.state, Vec::new());
        while distance(state) > 0 && completion.len() < LONGEST_COMPLETION {
            state = match self.trail.dfa().node(state) {
                Node::Test { yes, no, .. } => std::cmp::min_by_key(yes, no, |&next| distance(next)),
                Node::Step { .. } => {
                    let moves = self.useful_moves(state).into_iter();
                    let (symbols, next) = moves.min_by_key(|&(_, next)| distance(next))?;
                    completion.extend(symbols.sample());
                    next
                }
            };
        }
        Some(completion).filter(|completion| self.is_finished_by(completion))
    }

    /// The way was chosen as if every assertion held, so it has to be tried.
    fn is_finished_by(&self, completion: &[u8]) -> bool {
        let Footing { at, state } = self.footing;
        let behind = &self.trail.text[at.saturating_sub(LOOK_BEHIND)..at];
        let (text, at) = ([behind, completion].concat(), behind.len());
        let cursor = Cursor::new(self.trail.cursor.lexer, Mode::INITIAL, at);
        let matched = cursor.longest(&text, Footing { at, state }, &mut Fuel::default());
        matched == Some((self.rule, text.len()))
    }

    fn useful_moves(&self, state: StateId) -> Vec<(Symbols, StateId)> {
        let dfa = self.trail.dfa();
        let edges = dfa.edges(state).filter(|edge| self.distances.contains_key(&edge.target));
        let mut fold = Fold::of_dfa(dfa, self.trail.cursor.lexer.is_unicode());
        let mut moves = fold.moves(&Vec::from_iter(edges));
        moves.retain(|(_, target)| self.distances.contains_key(target));
        moves
    }
}
