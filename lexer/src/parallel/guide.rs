//! Guesses where a piece starts, by a run-in: a scan from a little before its border.
//!
//! Most scans fall into step with the true one within a few tokens. One that begins inside a string
//! may instead stay inside out for good, and one that begins in the wrong mode may never leave it.
//! Both give tokens in an order that the true scan does not, so a run-in is judged by the pairs of
//! neighbouring rules in a sample of true tokens, and an odd one is tried again from elsewhere.

use super::cursor::Cursor;
use super::job::Job;
use super::piece::Piece;
use crate::scan::ModeStack;
use crate::{Checkpoint, Text, Token};

/// The lengths of the sample and of a run-in, as fractions of a piece.
const SAMPLE: usize = 32;
const RUN_IN: usize = 128;
/// With a greater share of pairs that the sample lacks, a run-in is odd.
const PLAUSIBLE: f32 = 0.1;
const MOST_RETRIES: usize = 6;
/// A retry that repeats a token of the first run-in among this many has fallen into step with it.
const TOKENS_TO_DIVERGE: usize = 16;
/// Rules are told apart modulo this.
const RULES: usize = 128;

pub(super) struct Guide {
    /// For each rule, a bit for each rule that followed it in the sample.
    successors: [u128; RULES],
    /// The modes in which the input begins, then those of the sample if they differ.
    modes: Vec<ModeStack>,
}

struct RunIn {
    /// After the first token that reaches the border.
    end: Option<Checkpoint>,
    oddity: f32,
    /// The start, end and rule of each token.
    tokens: Vec<(usize, usize, usize)>,
}

impl RunIn {
    /// A place just inside one token of each rule. One of them turns the scan inside out.
    fn retries(&self) -> impl Iterator<Item = usize> {
        let mut is_met = [false; RULES];
        let is_first = move |token: &&(_, _, usize)| !std::mem::replace(&mut is_met[token.2], true);
        self.tokens.iter().filter(is_first).map(|token| token.0 + 1).take(MOST_RETRIES)
    }
}

impl Guide {
    /// Learns from the tokens after `truth`, in a scan that began in the modes `initial`.
    pub fn learn<T: Text + ?Sized>(
        job: &Job<'_, '_, T>,
        initial: &ModeStack,
        truth: &Checkpoint,
    ) -> Guide {
        let mut cursor = Cursor::new(job);
        job.aim(&mut cursor, truth, truth.offset.saturating_add(job.fraction(SAMPLE)));
        let (mut successors, mut previous) = ([0; RULES], 0);
        for rule in Piece::new(&mut cursor, job).into_iter().flatten().map(rule_of) {
            successors[previous] |= 1 << rule;
            previous = rule;
        }
        let mut modes = vec![initial.clone(), truth.modes.clone()];
        modes.dedup();
        Guide { successors, modes }
    }

    /// The likeliest place after the first token that reaches `border`.
    pub fn guess_start<T: Text + ?Sized>(
        &self,
        job: &Job<'_, '_, T>,
        border: usize,
    ) -> Option<Checkpoint> {
        let from = border.saturating_sub(job.fraction(RUN_IN));
        let run_in = |offset: usize, modes: &ModeStack, first: Option<&RunIn>| {
            self.run_in(job, &Checkpoint { offset, modes: modes.clone() }, border, first)
        };
        let (mut best, mut least_oddity) = (None, f32::INFINITY);
        for modes in &self.modes {
            let first = run_in(from, modes, None);
            let retries = first.retries().filter(|&at| at < border);
            let retries = retries.map(|at| run_in(at, modes, Some(&first)));
            let verdicts = retries.map(|retry| (retry.end, retry.oddity));
            for (end, oddity) in [(first.end.clone(), first.oddity)].into_iter().chain(verdicts) {
                if end.is_some() && oddity < least_oddity {
                    (best, least_oddity) = (end, oddity);
                }
                if least_oddity <= PLAUSIBLE {
                    return best;
                }
            }
        }
        best
    }

    fn run_in<T: Text + ?Sized>(
        &self,
        job: &Job<'_, '_, T>,
        start: &Checkpoint,
        border: usize,
        first: Option<&RunIn>,
    ) -> RunIn {
        let mut cursor = Cursor::new(job);
        job.aim(&mut cursor, start, border);
        let (mut tokens, mut odd_pairs, mut previous) = (Vec::new(), 0_usize, 0);
        for token in Piece::new(&mut cursor, job).into_iter().flatten() {
            let token = (token.span().start, token.span().end, rule_of(token));
            let is_repeat = |first: &RunIn| first.tokens.binary_search(&token).is_ok();
            if tokens.len() < TOKENS_TO_DIVERGE && first.is_some_and(is_repeat) {
                return RunIn { end: None, oddity: f32::INFINITY, tokens };
            }
            odd_pairs += usize::from(self.successors[previous] >> token.2 & 1 == 0);
            previous = token.2;
            tokens.push(token);
        }
        RunIn {
            end: (cursor.offset() >= border).then(|| cursor.checkpoint()),
            // A few tokens are no evidence, so one odd pair is taken for granted.
            oddity: (odd_pairs + 1) as f32 / (tokens.len() + 1) as f32,
            tokens,
        }
    }
}

fn rule_of<T: Text + ?Sized>(token: Token<'_, T>) -> usize {
    token.rule().map_or(0, |rule| rule + 1) % RULES
}
