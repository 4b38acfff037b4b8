//! One lexer on many threads.

use crate::{LINE, language_with_context, serial_lock};
use lexlift::Engine;
use lexlift_testkit::{Setup, TestInput};
use std::{sync::Barrier, thread};

const THREADS: usize = 8;

#[test]
fn threads_keep_scanning_while_the_lexer_switches_to_native_code() {
    let _guard = serial_lock();
    let (rules, input) = (language_with_context(), TestInput::new(LINE.repeat(40)));
    let expected = input.tokens(&Setup::plain(Engine::Table).build(&rules));
    for round in 1..=6 {
        let setup = if round % 2 == 0 { Setup::plain } else { Setup::tiny_lanes }(Engine::Auto);
        let lexer = setup.with(|tuning| tuning.compile_after = Some(round * 9_000)).build(&rules);
        assert_eq!(lexer.engine(), Engine::Table);
        let start = Barrier::new(THREADS);
        let scan = || {
            let lexer = lexer.clone();
            start.wait();
            for _ in 0..5_000 {
                let was_native = lexer.engine() == Engine::Jit;
                assert!(input.tokens(&lexer) == expected);
                if was_native {
                    return;
                }
            }
            panic!("never switched: {}", lexer.engine_reason());
        };
        thread::scope(|scope| (0..THREADS).for_each(|_| drop(scope.spawn(scan))));
    }
}

#[test]
fn a_clone_and_a_stream_keep_the_code_alive() {
    let _guard = serial_lock();
    let lexer = Setup::plain(Engine::Jit).build(&language_with_context());
    let (count, clone, mut stream) = (lexer.tokens(LINE).count(), lexer.clone(), lexer.stream());
    drop(lexer);
    assert_eq!(thread::spawn(move || clone.tokens(LINE).count()).join().unwrap(), count);
    stream.feed(LINE).unwrap();
    stream.finish();
    assert_eq!(std::iter::from_fn(|| stream.next_token().unwrap().map(drop)).count(), count);
}
