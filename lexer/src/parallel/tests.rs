//! The worked example of the module.

use super::cursor::Cursor;
use super::job::Job;
use super::speculate::{Speculation, speculate};
use super::validator::Validator;
use crate::builder::Builder;
use crate::tuning::Tuning;

#[test]
fn a_wrong_speculation_is_discarded_and_a_right_one_committed() {
    let tuning = Tuning { piece_size: Some(16), ..Tuning::default() };
    let lexer = Builder::new().regex("FIVE", ".{5}").tuning(tuning).build().unwrap();
    let text = "x".repeat(45);
    let job = &Job::new(&lexer.scan(), 2, text.as_bytes());
    let mut validator = Validator::new(job);
    let predictor = validator.train_predictor();
    let [second, third] =
        [1, 2].map(|index| speculate(&predictor, job, &mut Cursor::new(job), index));
    let start = |speculation: &Speculation| match speculation {
        Speculation::Scanned { start, .. } => Some(start.offset),
        Speculation::Failed => None,
    };
    assert_eq!([&second, &third].map(start), [Some(19), Some(35)]);

    let (mut tokens, mut outcomes) = (Vec::new(), Vec::new());
    for speculation in [None, Some(second), Some(third)] {
        let validated = validator.advance(speculation);
        tokens.extend(validated.buffers.iter().flat_map(|buffer| job.piece(buffer, &*text)));
        outcomes.push((validated.retry.is_some(), tokens[tokens.len() - 1].span().end));
    }
    assert_eq!(outcomes, [(false, 20), (true, 35), (false, 45)]);
    assert!(validator.is_finished() && tokens.into_iter().eq(lexer.tokens(&text)));
}
