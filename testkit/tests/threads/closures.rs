//! The closures of a scan on threads: what they see, and what happens if they fail or panic.

use crate::{in_pieces, mix, words};
use lexlift::{Builder, Piece, ScanError};
use lexlift_testkit::engines;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::Duration;

#[test]
fn a_closure_need_not_consume_its_piece() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(100));
    let firsts = lexer.threads(2).map(&input, |mut piece| piece.next().unwrap().span().start);
    assert_eq!(firsts.unwrap(), [0, 33, 63, 93, 123, 153, 183, 213, 243, 273]);
}

#[test]
fn an_error_from_the_consumer_ends_the_scan() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(10_000));
    let calls = AtomicUsize::new(0);
    let count = |_: Piece<'_, '_>| calls.fetch_add(1, Ordering::Relaxed);
    let outcome =
        lexer.threads(2).try_for_each(&input, count, |_| Err::<(), Box<dyn Error>>("full".into()));
    assert_eq!(outcome.unwrap_err().to_string(), "full");
    assert!(calls.into_inner() < 10);
}

#[test]
fn the_closure_sees_each_true_token_once() {
    let (rules, input) = (Builder::new().regex("CODE", "[a-z]{3}"), "abc".repeat(200_000));
    let forced = engines().into_iter().map(|setup| setup.with(|t| t.piece_size = Some(1000)));
    for setup in engines().into_iter().chain(forced) {
        let (lexer, seen) = (setup.build(&rules), Mutex::new(Vec::new()));
        let record = |piece: Piece<'_, '_>| {
            let spans: Vec<_> = piece.map(|token| token.span()).collect();
            seen.lock().unwrap().extend(spans);
        };
        lexer.threads(3).map(&input, record).unwrap();
        let mut seen = seen.into_inner().unwrap();
        seen.sort_by_key(|span| span.start);
        assert!(seen.into_iter().eq((0..200_000).map(|n| 3 * n..3 * n + 3)), "{setup}");
    }
}

#[test]
fn a_panic_reaches_the_caller_after_the_results_before_it() {
    let lexer = in_pieces(&Builder::new().regex("CODE", "[ab]{7}"), 70);
    let (input, mut consumed) = (mix(&["a", "b"], 7000), Vec::new());
    let map = |piece: Piece<'_, '_>| match piece.start() {
        350 => panic!("at 350"),
        start => start,
    };
    let consume = |start| {
        consumed.push(start);
        Ok::<(), ScanError>(())
    };
    let scan = AssertUnwindSafe(|| lexer.threads(3).try_for_each(&input, map, consume));
    assert_eq!(catch_unwind(scan).unwrap_err().downcast_ref(), Some(&"at 350"));
    assert_eq!(consumed, [0, 70, 140, 210, 280]);
}

#[test]
fn a_panic_in_the_consumer_leaves_no_thread_waiting() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(10_000));
    let consume = |()| -> Result<(), ScanError> { panic!("full") };
    let scan = AssertUnwindSafe(|| lexer.threads(3).try_for_each(&input, |_| (), consume));
    assert_eq!(catch_unwind(scan).unwrap_err().downcast_ref(), Some(&"full"));
}

#[test]
fn closures_run_concurrently() {
    let (lexer, input) = (in_pieces(&words(), 30), "ab ".repeat(100));
    let (sender, receiver) = mpsc::channel();
    let receiver = Mutex::new(receiver);
    let meet = |piece: Piece<'_, '_>| match piece.start() {
        0 => receiver.lock().unwrap().recv_timeout(Duration::from_secs(60)).is_ok(),
        _ => sender.send(()).is_ok(),
    };
    assert!(lexer.threads(2).map(&input, meet).unwrap().into_iter().all(|has_met| has_met));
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
