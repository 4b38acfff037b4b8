//! Guesses where a piece starts, by a run-in: a scan from a little before its border.
//!
//! Most scans fall into step with the true one within a few tokens. One that begins inside a string
//! may instead stay inside out for good, and one that begins in the wrong mode may never leave it.
//! Both give tokens in an order that the true scan does not, so a run-in is judged by the pairs of
//! neighbouring rules in a sample of true tokens, and an odd one is tried again from elsewhere.

use super::buffer::Buffer;
use super::cursor::Cursor;
use super::job::Job;
use crate::scan::ModeStack;
use crate::tokens::Checkpoint;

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

/// The start, end and rule of a token.
type Found = (usize, usize, usize);

pub(super) struct Guide {
    /// For each rule, a bit for each rule that followed it in the sample.
    successors: [u128; RULES],
    /// The modes in which the input begins, then those of the sample if they differ.
    modes: Vec<ModeStack>,
}

/// What a thread makes of a piece that lies ahead of the true scan.
pub(super) enum Guess {
    /// It found no place to start, or no token that is certain.
    Failed,
    /// The tokens between two places. They are true if the true scan comes to the first.
    Made { start: Checkpoint, end: Checkpoint, tokens: Buffer },
}

impl Guess {
    pub fn discard(self, job: &Job<'_>) {
        if let Guess::Made { tokens, .. } = self {
            job.recycle(tokens);
        }
    }
}

struct RunIn {
    /// After the first token that reaches the border.
    end: Option<Checkpoint>,
    oddity: f32,
    tokens: Vec<Found>,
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
    pub fn learn(job: &Job<'_>, initial: &ModeStack, truth: &Checkpoint) -> Guide {
        let (sample, _) = scan(job, truth, truth.offset.saturating_add(job.fraction(SAMPLE)));
        let (mut successors, mut previous) = ([0; RULES], 0);
        for (_, _, rule) in sample {
            successors[previous] |= 1 << rule;
            previous = rule;
        }
        let mut modes = vec![initial.clone(), truth.modes.clone()];
        modes.dedup();
        Guide { successors, modes }
    }

    /// Scans the piece `index` from its likeliest start.
    pub fn guess(&self, job: &Job<'_>, cursor: &mut Cursor<'_>, index: usize) -> Guess {
        let Some(start) = self.guess_start(job, job.border(index)) else { return Guess::Failed };
        cursor.aim(&start, job.border(index + 1), job.fraction(RUN_IN));
        let tokens = cursor.scan_until(job.border(index + 1));
        if tokens.is_empty() {
            job.recycle(tokens);
            return Guess::Failed;
        }
        Guess::Made { start, end: cursor.checkpoint(), tokens }
    }

    /// The likeliest place after the first token that reaches `border`.
    fn guess_start(&self, job: &Job<'_>, border: usize) -> Option<Checkpoint> {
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

    fn run_in(
        &self,
        job: &Job<'_>,
        start: &Checkpoint,
        border: usize,
        first: Option<&RunIn>,
    ) -> RunIn {
        let (tokens, end) = scan(job, start, border);
        let early = &tokens[..tokens.len().min(TOKENS_TO_DIVERGE)];
        let repeats = |first: &RunIn| early.iter().any(|it| first.tokens.binary_search(it).is_ok());
        if first.is_some_and(repeats) {
            return RunIn { end: None, oddity: f32::INFINITY, tokens };
        }
        let previous = [0].into_iter().chain(tokens.iter().map(|token| token.2));
        let is_odd =
            |(previous, token): &(usize, &Found)| self.successors[*previous] >> token.2 & 1 == 0;
        let odd_pairs = previous.zip(&tokens).filter(is_odd).count();
        RunIn {
            end: (end.offset >= border).then_some(end),
            // A few tokens are no evidence, so one odd pair is taken for granted.
            oddity: (odd_pairs + 1) as f32 / (tokens.len() + 1) as f32,
            tokens,
        }
    }
}

/// The tokens from `start` to the first that reaches `until`, and the place after them.
fn scan(job: &Job<'_>, start: &Checkpoint, until: usize) -> (Vec<Found>, Checkpoint) {
    let mut cursor = Cursor::new(job);
    cursor.aim(start, until, job.fraction(RUN_IN));
    let buffer = cursor.scan_until(until);
    let tokens = job.piece(&buffer, job.text).map(|token| {
        (token.span().start, token.span().end, token.rule().map_or(0, |rule| rule + 1) % RULES)
    });
    let tokens = tokens.collect();
    job.recycle(buffer);
    (tokens, cursor.checkpoint())
}
