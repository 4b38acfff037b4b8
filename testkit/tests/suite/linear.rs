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
    assert_linear_on(length, setups, rules, |length| unit.repeat(length / unit.len()));
}

/// Checks a long run of `unit` that ends in `last`, on each engine and on a lazy DFA.
fn assert_linear_before(rules: Builder, unit: &str, last: &str) {
    assert_linear_on(1_000, engines_and_lazy(), rules, |length| {
        unit.repeat(length / unit.len()) + last
    });
}

fn engines_and_lazy() -> Vec<Setup> {
    let lazy = Setup::plain(Engine::Table).with(|tuning| tuning.eager_states = Some(2));
    engines().into_iter().chain([lazy]).collect()
}

fn assert_linear_on(
    length: usize,
    setups: Vec<Setup>,
    rules: Builder,
    input: impl Fn(usize) -> String,
) {
    type Api = (&'static str, fn(&Lexer, &[u8]) -> u64);
    let apis: [Api; 4] =
        [("slice", sliced), ("stream", streamed), ("seeks", with_seeks), ("pieces", in_pieces)];
    for setup in setups {
        let lexer = setup.build(&rules);
        for (api, steps) in apis {
            let [short, long] = [length, 10 * length].map(|length| {
                let input = input(length);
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

/// `rule`, and then one for any other character.
fn before_any(rule: Rule) -> Builder {
    Builder::new().rule(rule).regex("ANY", "(?s).")
}

#[test]
fn one_long_context_for_many_tokens() {
    let context = |head: &str, tail: &str| before_any(Rule::regex("X", head).followed_by(tail));
    assert_linear_before(context("a", "a*b"), "a", "b");
    assert_linear_before(context("a+", "[ab]*c"), "aab", "c");
    // The head reads to the end in vain, and the context has one of two ends.
    assert_linear_before(context("a(.*x)?", "(..)*b+"), "a", "bb");
    assert_linear_before(context("a|aa", "(?=a*b)a*b"), "a", "b");
    let empty = Rule::regex("X", "").followed_by("a*b").allow_empty();
    assert_linear_before(before_any(empty), "a", "b");
}

#[test]
fn look_ahead_that_reaches_far() {
    let patterns = [
        "a(?=a*b)",
        "a(?!a*b)",
        "(?:a(?=a*b))+c",
        "a(?=(?:(?=(?:a(?=a*b))*b)a)*b)",
        "(?<=a(?=a*b))a",
    ];
    for pattern in patterns {
        for last in ["b", ""] {
            assert_linear_before(before_any(Rule::regex("X", pattern)), "a", last);
        }
    }
    assert_linear_before(before_any(Rule::regex("X", "a").not_followed_by("(aaa)*b")), "a", "b");
}

#[test]
fn first_match_that_falls_back() {
    let first = |pattern: &str| before_any(Rule::regex("X", pattern)).first_match(true);
    assert_linear_before(first("a*b|a"), "a", "");
    assert_linear_before(first(r"\s+(?!\S)|\s+x"), " ", "y");
    assert_linear_before(first("(a|aa)*?(?=a*c)b"), "a", "c");
}

#[test]
fn closers_that_almost_match() {
    let until = |opener: &str, closer: &str| before_any(Rule::regex("X", opener).until(closer));
    assert_linear_before(until("<", ">"), "<", "");
    assert_linear_before(until("<", "(?i)ab>"), "<ab", "");
    assert_linear_before(until("(?<t>a)(?=a*b)", r"\k<t>"), "a", "b");
    assert_linear_before(until("<", "a(?=a*b)"), "<aaaaaaa", "");
    // The tag is a quarter of the input, and occurs at every offset of the rest.
    let input = |length: usize| format!("<{}>{}", "a".repeat(length / 4), "a".repeat(length));
    for closer in [r"^\k<t>$", r"\k<t>b", r"\k<t>\B\k<t>\bx", r"\k<t>(?i)a\k<t>b"] {
        assert_linear_on(2_000, engines(), until("<(?<t>a*)>", closer), input);
    }
}

#[test]
fn a_lazy_dfa_with_more_states_than_the_text_has_bytes() {
    let loops = [2, 3, 5, 7, 11, 13, 17, 19].map(|length| format!("(a{{{length}}})*"));
    let rules = before_any(Rule::regex("X", format!("({})b", loops.join("|"))));
    let lazy = Setup::plain(Engine::Table).with(|tuning| tuning.eager_states = Some(10));
    assert_linear_from(5_000, vec![lazy], rules, "a");
}

#[test]
fn a_look_ahead_that_succeeds_in_more_states_than_the_text_has_bytes() {
    let lengths = [2, 3, 5, 7, 11, 13, 17];
    let loops = lengths.map(|length| format!("(a{{{length}}})*"));
    let rules = before_any(Rule::regex("X", format!("a(?=({})b)", loops.join("|"))));
    let input = "a".repeat(4_000) + "b";
    let holds = |rest: usize| lengths.iter().any(|&length| rest.is_multiple_of(length));
    let expected = Vec::from_iter((0..4_000).rev().map(holds).chain([false]));
    // The steps for each byte grow with the input until the memo is at its sparsest, so there is a bound
    // instead of a ratio. Reading to the end for each token would take 2,000.
    let allowed = (8 * lengths.iter().sum::<usize>() * input.len()) as u64;
    let small_cache = Setup::plain(Engine::Table).with(|tuning| tuning.cache_size = Some(1_000));
    for setup in engines_and_lazy().into_iter().chain([small_cache]) {
        let lexer = setup.build(&rules);
        let mut tokens = lexer.tokens(&input);
        let found = Vec::from_iter(tokens.by_ref().map(|token| token.rule() == Some(0)));
        assert!(found == expected, "{setup}");
        let steps = [tokens.steps(), streamed(&lexer, input.as_bytes())];
        assert!(steps.iter().all(|&steps| steps <= allowed), "{setup}: {steps:?}");
    }
}
