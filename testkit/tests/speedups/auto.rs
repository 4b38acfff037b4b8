//! When `Engine::Auto` compiles.

use lexlift::{Builder, Engine, Lexer};
use lexlift_testkit::{Setup, TestInput, random_bytes, setups};

fn words() -> Builder {
    Builder::new().regex("WORD", "[a-z]+").skip("SPACE", r"[ \n]+")
}

/// Returns rules for lines that contain one of `count` words. Their DFA has many transitions for
/// each state.
fn alerts(count: u64) -> Builder {
    let word =
        |seed| random_bytes(seed, 7).iter().map(|byte| char::from(b'a' + byte % 26)).collect();
    let choice = (0..count).map(word).collect::<Vec<String>>().join("|");
    Builder::new()
        .regex("ALERT", format!(".*({choice}).*"))
        .regex("LINE", ".+")
        .literal("END", "\n")
}

/// Returns lines of random words.
fn text(length: usize) -> Vec<u8> {
    let character = |(at, byte): (usize, u8)| match at % 80 {
        79 => b'\n',
        _ if byte < 40 => b' ',
        _ => b'a' + byte % 26,
    };
    random_bytes(1, length).into_iter().enumerate().map(character).collect()
}

fn after_megabytes(rules: &Builder, megabytes: usize) -> Lexer {
    let (lexer, text) = (rules.clone().build().unwrap(), text(1 << 20));
    let count = lexer.tokens(&text).count();
    assert!((1..megabytes).all(|_| lexer.tokens(&text).count() == count));
    lexer
}

#[test]
fn small_rules_are_compiled_early() {
    assert_eq!(after_megabytes(&words(), 1).engine(), Engine::Jit);
}

#[test]
fn rules_that_branch_on_most_bytes_stay_on_the_table() {
    for lanes in [true, false] {
        let lexer = after_megabytes(&alerts(20).lanes(lanes), 8);
        assert_eq!(lexer.engine(), Engine::Table);
        assert!(lexer.engine_reason().contains("slower"), "{}", lexer.engine_reason());
    }
}

#[test]
fn rules_with_many_transitions_wait_for_more_input() {
    let (lexer, digits) = (alerts(20).build().unwrap(), "0123456789\n".repeat(800_000));
    assert_eq!(lexer.tokens(&digits).count(), 1_600_000);
    assert_eq!(lexer.engine(), Engine::Table);
    assert!(lexer.engine_reason().contains("not pay yet"), "{}", lexer.engine_reason());
}

#[test]
fn compile_switches_every_clone_at_once_unless_the_table_was_asked_for() {
    let input = TestInput { chunks: vec![900], ..TestInput::new(text(10_000)) };
    let expected = input.tokens(&Setup::plain(Engine::Table).build(&alerts(3)));
    for setup in setups() {
        let lexer = setup.build(&alerts(3));
        let engine = if setup.engine == Engine::Table { Engine::Table } else { Engine::Jit };
        let (clone, mut in_progress) = (lexer.clone(), lexer.tokens(&input.bytes));
        assert!(in_progress.next().is_some());
        assert_eq!([clone.compile(), lexer.engine(), lexer.compile()], [engine; 3], "{setup}");
        assert_eq!(in_progress.count() + 1, expected.len(), "{setup}");
        assert_eq!(input.check(&lexer, &expected), Ok(()), "{setup}");
    }
}

#[test]
fn compile_falls_back_to_the_table() {
    let lexer = words().limit(lexlift::Limit::CodeSize, 10).build().unwrap();
    assert_eq!(lexer.compile(), Engine::Table);
    assert!(lexer.engine_reason().contains("limit of 10"), "{}", lexer.engine_reason());
    assert_eq!(lexer.tokens("to be").count(), 2);
}
