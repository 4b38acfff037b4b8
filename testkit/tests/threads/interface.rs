//! What the caller's closures may do.

use crate::{in_pieces, mix, words};
use lexlift::{Builder, ScanError};
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn tokens_that_are_not_taken_are_passed_over() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(100));
    let firsts = lexer.threads(2).map(&input, |mut piece| piece.next().unwrap().span().start);
    assert_eq!(firsts.unwrap(), [0, 33, 63, 93, 123, 153, 183, 213, 243, 273]);
}

#[test]
fn an_error_from_the_consumer_ends_the_scan() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(10_000));
    let calls = AtomicUsize::new(0);
    let count = |_: lexlift::Piece<'_, '_>| calls.fetch_add(1, Ordering::Relaxed);
    let outcome =
        lexer.threads(2).try_for_each(&input, count, |_| Err::<(), Box<dyn Error>>("full".into()));
    assert_eq!(outcome.unwrap_err().to_string(), "full");
    assert!(calls.into_inner() < 10);
}

#[test]
fn a_panic_reaches_the_caller_only_from_true_tokens() {
    let lexer = in_pieces(&Builder::new().regex("CODE", "[ab]{7}"), 100);
    let (input, wrong) = (mix(&["a", "b"], 700), AtomicUsize::new(0));
    let scan = |forbidden: &(dyn Fn(usize) -> bool + Sync)| {
        let check = |start| assert!(!forbidden(start));
        let map = |piece: lexlift::Piece<'_, '_>| piece.for_each(|token| check(token.span().start));
        catch_unwind(AssertUnwindSafe(|| lexer.threads(2).map(&input, map).unwrap()))
    };
    assert!(scan(&|start| start % 7 != 0 && wrong.fetch_add(1, Ordering::Relaxed) < 99).is_ok());
    assert!(wrong.into_inner() > 0);
    assert!(scan(&|start| start == 350).is_err());
}

#[test]
fn scans_nest_without_deadlock() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(200));
    let count = || lexer.threads(0).tokens(&input).unwrap().len();
    let check = |inner| {
        assert_eq!((inner, count()), (200, 200));
        Ok::<(), ScanError>(())
    };
    lexer.threads(0).try_for_each(&input, |_| count(), check).unwrap();
}
