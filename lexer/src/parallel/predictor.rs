//! Predicts where the first token of a piece starts, by a *warm-up*: a scan from a little before it.
//!
//! Most scans fall into sync with the true one within a few tokens. But one that starts inside a string
//! may confuse strings with the text between them for good, and one that starts in the wrong mode may
//! never leave it. Both give tokens in an order that the true scan does not. So a warm-up is scored by
//! its pairs of adjacent rules against a sample of true tokens, and a poor one is retried from elsewhere.

use super::cursor::Cursor;
use super::job::Job;
use crate::tokens::Checkpoint;
use lexlift_plan::modes::ModeStack;

/// The lengths of the sample and of a warm-up, as divisors of a piece's size.
const SAMPLE_DIVISOR: usize = 32;
const WARM_UP_DIVISOR: usize = 128;
/// A warm-up with at most this share of unseen pairs is accepted at once.
const MAX_UNSEEN_RATIO: f32 = 0.1;
const MAX_RETRIES: usize = 6;
/// A retry that repeats a token of the first warm-up among this many is in sync with it, and adds nothing.
const TOKENS_TO_DIVERGE: usize = 16;
/// Rules are told apart modulo this.
const RULE_BUCKETS: usize = 128;

/// The start, end and rule bucket of a token.
type RuleSpan = (usize, usize, usize);

pub(super) struct BoundaryPredictor {
    /// For each rule, a bit for each rule that followed it in the sample.
    successors: [u128; RULE_BUCKETS],
    /// The mode stacks to try: that in which the input begins, then the sample's if it differs.
    modes: Vec<ModeStack>,
}

struct WarmUp {
    /// The end of the first token that reaches the piece, if the warm-up got there.
    end: Option<Checkpoint>,
    /// The share of its pairs of adjacent rules that the sample lacks.
    unseen_pair_ratio: f32,
    tokens: Vec<RuleSpan>,
}

impl WarmUp {
    /// Returns up to six offsets to retry from: one byte into the first token of each rule. A warm-up that
    /// began inside a string takes the closing quote for an opening one. Starting just past that quote
    /// corrects it.
    fn retries(&self) -> impl Iterator<Item = usize> {
        let mut is_seen = [false; RULE_BUCKETS];
        let is_first =
            move |token: &&(_, _, usize)| !std::mem::replace(&mut is_seen[token.2], true);
        self.tokens.iter().filter(is_first).map(|token| token.0 + 1).take(MAX_RETRIES)
    }
}

impl BoundaryPredictor {
    /// Samples the tokens after `position`, a true boundary of a scan that began in the modes `initial`.
    pub fn new(job: &Job<'_>, initial: &ModeStack, position: &Checkpoint) -> BoundaryPredictor {
        let (sample, _) =
            scan(job, position, position.offset.saturating_add(job.fraction(SAMPLE_DIVISOR)));
        let (mut successors, mut previous) = ([0; RULE_BUCKETS], 0);
        for (_, _, rule) in sample {
            successors[previous] |= 1 << rule;
            previous = rule;
        }
        let mut modes = vec![initial.clone(), position.modes.clone()];
        modes.dedup();
        BoundaryPredictor { successors, modes }
    }

    /// Returns the likeliest end of the first token that reaches `offset`, with the modes there.
    pub fn predict(&self, job: &Job<'_>, offset: usize) -> Option<Checkpoint> {
        let from = offset.saturating_sub(job.fraction(WARM_UP_DIVISOR));
        let warm_up = |start: usize, modes: &ModeStack, first: Option<&WarmUp>| {
            let start = Checkpoint { offset: start, modes: modes.clone(), has_ended: false };
            self.warm_up(job, &start, offset, first)
        };
        let (mut best, mut best_ratio) = (None, f32::INFINITY);
        for modes in &self.modes {
            let first = warm_up(from, modes, None);
            let retries = first.retries().filter(|&at| at < offset);
            let retries = retries.map(|at| warm_up(at, modes, Some(&first)));
            let results = retries.map(|retry| (retry.end, retry.unseen_pair_ratio));
            for (end, unseen_pair_ratio) in
                [(first.end.clone(), first.unseen_pair_ratio)].into_iter().chain(results)
            {
                if end.is_some() && unseen_pair_ratio < best_ratio {
                    (best, best_ratio) = (end, unseen_pair_ratio);
                }
                if best_ratio <= MAX_UNSEEN_RATIO {
                    return best;
                }
            }
        }
        best
    }

    fn warm_up(
        &self,
        job: &Job<'_>,
        start: &Checkpoint,
        offset: usize,
        first: Option<&WarmUp>,
    ) -> WarmUp {
        let (tokens, end) = scan(job, start, offset);
        let early = &tokens[..tokens.len().min(TOKENS_TO_DIVERGE)];
        let repeats =
            |first: &WarmUp| early.iter().any(|it| first.tokens.binary_search(it).is_ok());
        if first.is_some_and(repeats) {
            return WarmUp { end: None, unseen_pair_ratio: f32::INFINITY, tokens };
        }
        let previous = [0].into_iter().chain(tokens.iter().map(|token| token.2));
        let is_unseen =
            |(previous, token): &(usize, &RuleSpan)| self.successors[*previous] >> token.2 & 1 == 0;
        let unseen_pairs = previous.zip(&tokens).filter(is_unseen).count();
        WarmUp {
            end: (end.offset >= offset).then_some(end),
            // One unseen pair is added, so that a warm-up of a few tokens does not score well.
            unseen_pair_ratio: (unseen_pairs + 1) as f32 / (tokens.len() + 1) as f32,
            tokens,
        }
    }
}

/// Returns the tokens from `start` to the first that reaches `until`, and the checkpoint after them.
fn scan(job: &Job<'_>, start: &Checkpoint, until: usize) -> (Vec<RuleSpan>, Checkpoint) {
    let mut cursor = Cursor::new(job);
    cursor.start_speculating(start, until);
    let buffer = cursor.scan_until(until);
    let tokens = job.piece(&buffer, job.text).map(|token| {
        (
            token.span().start,
            token.span().end,
            token.rule().map_or(0, |rule| rule + 1) % RULE_BUCKETS,
        )
    });
    let tokens = tokens.collect();
    job.recycle(buffer);
    (tokens, cursor.checkpoint())
}
