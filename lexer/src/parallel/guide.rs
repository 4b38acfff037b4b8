//! Guesses where a piece starts, by a run-in: a scan from a little before its border.
//!
//! Most scans fall into step with the true one within a few tokens. One that begins inside a string
//! may instead stay inside out for good, and one that begins in the wrong mode may never leave it.
//! Both give tokens in an order that the true scan does not, so a run-in is judged by the pairs of
//! neighbouring rules in a sample of true tokens, and an odd one is tried again from elsewhere.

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
    /// A place just inside one token of each rule. One of them turns the scan inside out.
    retries: Vec<usize>,
}

impl Guide {
    /// Learns from the tokens after `truth`, in a scan that began in the modes `initial`.
    pub fn learn<T: Text + ?Sized>(
        job: &Job<'_, '_, T>,
        initial: &ModeStack,
        truth: &Checkpoint,
    ) -> Guide {
        let mut cursor = job.scout(truth, truth.offset.saturating_add(job.fraction(SAMPLE)));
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
        let run_in = |offset: usize, modes: &ModeStack| {
            self.run_in(job, &Checkpoint { offset, modes: modes.clone() }, border)
        };
        let (mut best, mut least_oddity) = (None, f32::INFINITY);
        for modes in &self.modes {
            let mut first = run_in(from, modes);
            let retries = std::mem::take(&mut first.retries);
            for tried in [first].into_iter().chain(retries.iter().map(|&at| run_in(at, modes))) {
                if tried.end.is_some() && tried.oddity < least_oddity {
                    (best, least_oddity) = (tried.end, tried.oddity);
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
    ) -> RunIn {
        let mut cursor = job.scout(start, border);
        let (mut pairs, mut odd_pairs, mut previous, mut rules_met) = (0_usize, 0_usize, 0, 0_u128);
        let mut retries = Vec::new();
        for token in Piece::new(&mut cursor, job).into_iter().flatten() {
            let (rule, inside) = (rule_of(token), token.span().start + 1);
            pairs += 1;
            odd_pairs += usize::from(self.successors[previous] >> rule & 1 == 0);
            if rules_met >> rule & 1 == 0 && retries.len() < MOST_RETRIES && inside < border {
                rules_met |= 1 << rule;
                retries.push(inside);
            }
            previous = rule;
        }
        RunIn {
            end: (cursor.offset() >= border).then(|| cursor.checkpoint()),
            // A few tokens are no evidence, so one odd pair is taken for granted.
            oddity: (odd_pairs + 1) as f32 / (pairs + 1) as f32,
            retries,
        }
    }
}

fn rule_of<T: Text + ?Sized>(token: Token<'_, T>) -> usize {
    token.rule().map_or(0, |rule| rule + 1) % RULES
}
