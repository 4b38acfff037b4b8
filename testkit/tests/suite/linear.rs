//! Scanning is linear: ten times the input takes about ten times the steps, on inputs where naive
//! longest match takes a hundred times.

use lexlift::{Builder, Engine, Lexer, Rule};
use lexlift_testkit::{Setup, engines, setups};

fn sliced(lexer: &Lexer, input: &[u8]) -> u64 {
    let mut tokens = lexer.scan().skipped(true).tokens(input);
    assert_eq!(tokens.by_ref().last().unwrap().span().end, input.len());
    tokens.steps()
}

fn streamed(lexer: &Lexer, input: &[u8]) -> u64 {
    let mut stream = lexer.stream();
    for chunk in input.chunks(3) {
        stream.feed(chunk).unwrap();
        while stream.next_token().unwrap().is_some() {}
    }
    stream.finish();
    while stream.next_token().unwrap().is_some() {}
    stream.steps()
}

/// Peeks and changes the mode at every token, as a parser may. Each change forces a seek.
fn with_seeks(lexer: &Lexer, input: &[u8]) -> u64 {
    let mut tokens = lexer.tokens(input);
    while tokens.next().is_some() {
        tokens.peek();
        tokens.push_mode(lexlift::Mode::INITIAL);
    }
    tokens.steps()
}

/// Scans in pieces on one thread. Speculation still runs, but the steps do not depend on timing.
fn in_pieces(lexer: &Lexer, input: &[u8]) -> u64 {
    lexer.threads(1).steps(input).unwrap()
}

fn assert_linear(setups: Vec<Setup>, rules: Builder, unit: &str) {
    assert_linear_from(2_000, setups, rules, unit);
}

fn assert_linear_from(length: usize, setups: Vec<Setup>, rules: Builder, unit: &str) {
    type Api = (&'static str, fn(&Lexer, &[u8]) -> u64);
    let apis: [Api; 4] =
        [("slice", sliced), ("stream", streamed), ("seeks", with_seeks), ("pieces", in_pieces)];
    for setup in setups {
        let lexer = setup.build(&rules);
        for (api, steps) in apis {
            let [short, long] = [length, 10 * length].map(|length| {
                let input = unit.repeat(length / unit.len());
                let steps = steps(&lexer, input.as_bytes());
                assert!(steps >= input.len() as u64, "{api}, {setup}: only {steps} steps");
                steps
            });
            // Lanes may run only on the long input, and read all of it once more.
            let allowed = 13 * short + if setup.lanes { 20 * length as u64 } else { 0 };
            assert!(long <= allowed, "{api}, {setup}: {short} steps, then {long}");
        }
    }
}

#[test]
fn comments_that_never_close() {
    let rules =
        |comment| Builder::new().regex("COMMENT", comment).regex("SIGN", "[*/]").skip("S", " ");
    assert_linear(setups(), rules(r"/\*([^*]|\*+[^*/])*\*+/"), "/* ");
    assert_linear(engines(), rules(r"(?s)/\*.*?\*/"), "/* ");
}

#[test]
fn a_loop_whose_final_byte_never_comes() {
    assert_linear(setups(), Builder::new().regex("A", "a").regex("AB", "a*b"), "a");
}

#[test]
fn unmatched_text() {
    assert_linear(setups(), Builder::new().regex("AB", "a*b"), "a");
    assert_linear(engines(), Builder::new().regex("A", "a"), "é?");
    assert_linear(engines(), Builder::new().regex("STRING", "<[^>]*>").regex("X", "x"), "<éx");
}

#[test]
fn failures_in_several_states_at_one_offset() {
    let rules =
        Builder::new().regex("A", "a").regex("THREES", "(aaa)*b").regex("FIVES", "(a{5})*c");
    // On shorter input the memo keeps every failure, so a byte costs fewer steps than on long
    // input.
    assert_linear_from(20_000, vec![Setup::plain(Engine::Jit)], rules, "a");
}

#[test]
fn failures_in_changing_modes() {
    let rules = Builder::new()
        .rule(Rule::literal("A", "a").begin("other"))
        .rule(Rule::literal("B", "a").modes(["other"]).begin("INITIAL"))
        .regex("AB", "a*b")
        .rule(Rule::regex("AC", "a*c").modes(["other"]));
    assert_linear(engines(), rules, "a");
}

#[test]
fn context_that_never_holds() {
    let after = |rule: Rule| Builder::new().rule(rule).regex("A", "a");
    assert_linear(engines(), after(Rule::regex("X", "a+").followed_by("a*b")), "a");
    assert_linear(engines(), after(Rule::regex("X", r"a+\B$")), "a");
    assert_linear(engines(), after(Rule::regex("X", "a+").except("a*")), "a");
}

#[test]
fn text_kept_by_more() {
    let rules = Builder::new().rule(Rule::literal("A", "a").more()).regex("AB", "a*b");
    assert_linear(engines(), rules, "a");
}

#[test]
fn one_giant_token() {
    assert_linear(engines(), Builder::new().regex("A", "(ab)+"), "ab");
}
