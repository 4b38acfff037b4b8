//! Peeks, checkpoints and mode changes by the caller. These can make the scanner seek back and
//! discard tokens that it has scanned ahead.

use crate::grammars::*;
use lexlift::{Lexer, Limit, Mode, Rule, Tokens};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug)]
enum Operation {
    Next,
    Peek,
    /// Looks this far ahead, and ignores the result.
    PeekNth(usize),
    Set(bool),
    Push(bool),
    Pop,
}

fn operations() -> impl Strategy<Value = Vec<Operation>> {
    let operation = prop_oneof![
        12 => Just(Operation::Next),
        3 => Just(Operation::Peek),
        2 => (0..6usize).prop_map(Operation::PeekNth),
        1 => any::<bool>().prop_map(Operation::Set),
        1 => any::<bool>().prop_map(Operation::Push),
        1 => Just(Operation::Pop),
    ];
    prop::collection::vec(operation, 0..120)
}

fn mode(lexer: &Lexer, inner: bool) -> Mode {
    if inner { lexer.mode("inner").unwrap() } else { Mode::INITIAL }
}

/// The indices of the rules of `mixed_rules` that change the mode or are skipped.
const OPEN: usize = 1;
const CLOSE: usize = 2;
const SPACE: usize = 0;

/// Applies `operations` to a model that never scans ahead: it keeps its own stack of modes, and
/// starts a new scan for each match.
fn model(lexer: &Lexer, text: &[u8], operations: &[Operation]) -> Vec<(Option<TokenTuple>, Mode)> {
    let scan_one = |offset: &mut usize, stack: &mut Vec<Mode>| loop {
        let scan = lexer.scan().mode(stack[stack.len() - 1]).skipped(true).mode_changes(false);
        let mut tokens = scan.tokens(text);
        tokens.resume(&tokens.checkpoint().with_offset(*offset));
        let token = tokens.next()?;
        *offset = token.span().end;
        match token.rule() {
            Some(OPEN) => stack.push(mode(lexer, true)),
            Some(CLOSE) => stack.truncate(1.max(stack.len() - 1)),
            _ => {}
        }
        if !matches!(token.rule(), Some(SPACE | CLOSE)) {
            return Some(token_tuple(token));
        }
    };
    let (mut offset, mut stack) = (0, vec![Mode::INITIAL]);
    let apply = |operation: &Operation| {
        let (mut ahead, mut found) = ((offset, stack.clone()), None);
        match *operation {
            Operation::Next | Operation::Peek => found = scan_one(&mut ahead.0, &mut ahead.1),
            Operation::PeekNth(_) => {}
            Operation::Set(inner) => *stack.last_mut().unwrap() = mode(lexer, inner),
            Operation::Push(inner) => stack.push(mode(lexer, inner)),
            Operation::Pop => stack.truncate(1.max(stack.len() - 1)),
        }
        if matches!(operation, Operation::Next) {
            found?;
            (offset, stack) = ahead;
        }
        Some((found, stack[stack.len() - 1]))
    };
    operations.iter().map_while(apply).collect()
}

/// Applies operations to a `Tokens` or a `Reader`, up to the end of the input.
macro_rules! apply {
    ($operations:expr, $lexer:expr, $it:ident, $next:expr, $peek:expr, $peek_nth:expr) => {{
        let apply = |operation: &Operation| {
            let mut found = None;
            match *operation {
                Operation::Next => found = Some($next?),
                Operation::Peek => found = $peek,
                Operation::PeekNth(n) => $peek_nth(&mut $it, n),
                Operation::Set(inner) => $it.set_mode(mode($lexer, inner)),
                Operation::Push(inner) => $it.push_mode(mode($lexer, inner)),
                Operation::Pop => $it.pop_mode(),
            }
            Some((found, $it.mode()))
        };
        $operations.iter().map_while(apply).collect::<Vec<_>>()
    }};
}

fn peek_nth(tokens: &mut Tokens<'_, '_, [u8]>, n: usize) {
    assert_eq!(tokens.peek_nth(n), tokens.clone().nth(n));
}

fn ignore<R>(_: &mut R, _: usize) {}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn slices_and_streams_agree_under_peeks_and_mode_changes(text in mixed_input(200), sizes in chunk_sizes(), operations in operations()) {
        let modelled = model(&MIXED_LEXERS[0], &text, &operations);
        for lexer in MIXED_LEXERS.iter() {
            let mut tokens = lexer.tokens(&text);
            let sliced = apply!(operations, lexer, tokens, tokens.next().map(token_tuple), tokens.peek().map(token_tuple), peek_nth);
            if lexer.kind("JOIN").is_none() {
                prop_assert_eq!(&sliced, &modelled);
            }
            let mut reader = lexer.reader(chunked(&text, &sizes));
            let streamed = apply!(
                operations,
                lexer,
                reader,
                reader.next_token().unwrap().map(stream_token_tuple),
                reader.peek().unwrap().map(stream_token_tuple),
                ignore
            );
            prop_assert_eq!(streamed, sliced);
        }
    }

    #[test]
    fn a_checkpoint_resumes_with_the_same_tokens(text in mixed_input(150), taken in 0..40usize) {
        for lexer in MIXED_LEXERS.iter() {
            let mut tokens = lexer.tokens(&text);
            tokens.by_ref().take(taken).for_each(drop);
            let (saved, clone) = (tokens.checkpoint(), tokens.clone());
            let rest: Vec<_> = tokens.by_ref().map(token_tuple).collect();
            tokens.resume(&saved);
            prop_assert_eq!(&tokens.map(token_tuple).collect::<Vec<_>>(), &rest);
            prop_assert_eq!(&clone.map(token_tuple).collect::<Vec<_>>(), &rest);
        }
    }
}

#[test]
fn a_checkpoint_follows_text_that_has_moved() {
    let lexer = &MIXED_LEXERS[0];
    let mut before = lexer.tokens("((a)a)b");
    before.nth(1);
    let mut after = lexer.tokens("b b ((a)a)b");
    after.resume(&before.checkpoint().with_offset(6));
    assert!(after.checkpoint().has_same_modes(&before.checkpoint()));
    assert_eq!(
        after.map(|token| lexer.name(token.kind())).collect::<Vec<_>>(),
        ["TEXT", "TEXT", "LONE"]
    );
}

/// Returns the steps needed to scan `fragment` repeated `times`, calling `control` after each
/// token.
fn count_steps(lexer: &Lexer, fragment: &str, times: usize, control: fn(&mut Tokens, Mode)) -> u64 {
    let text = fragment.repeat(times);
    let mut tokens = lexer.tokens(&text);
    while tokens.next().is_some() {
        control(&mut tokens, mode(lexer, true));
    }
    assert_eq!(tokens.offset(), text.len());
    tokens.steps()
}

fn go_back(tokens: &mut Tokens, after: usize) {
    let checkpoint = tokens.checkpoint();
    tokens.by_ref().take(after).for_each(drop);
    tokens.resume(&checkpoint);
}

#[test]
fn peeking_and_going_back_a_little_seldom_scan_text_again() {
    let rules = mixed_rules();
    for lexer in engines(rules) {
        let plain = count_steps(&lexer, "a (b) ", 5000, |_, _| {});
        let near = count_steps(&lexer, "a (b) ", 5000, |tokens, _| _ = tokens.peek_nth(2));
        let far = count_steps(&lexer, "a (b) ", 5000, |tokens, _| _ = tokens.peek_nth(2000));
        let back = count_steps(&lexer, "a (b) ", 5000, |tokens, _| go_back(tokens, 2));
        assert!(
            near.max(far / 2).max(back) < plain + plain / 4,
            "{plain}, then {near}, {far} and {back}"
        );
    }
}

#[test]
fn far_peeks_follow_mode_changes_and_failures() {
    let text = "a (b) ".repeat(600) + "((((a";
    for lexer in engines(mixed_rules().limit(Limit::ModeDepth, 3)) {
        let mut tokens = lexer.tokens(text.as_bytes());
        for round in 0..1500 {
            if round % 7 == 0 {
                peek_nth(&mut tokens, [130, 2000, 449, 700, 200][round % 5]);
            }
            match round % 400 {
                200 => tokens.push_mode(mode(&lexer, true)),
                210 => tokens.pop_mode(),
                _ => _ = tokens.next(),
            }
        }
    }
}

#[test]
fn a_peek_past_the_end_gives_nothing_and_loses_nothing() {
    let rules = Lexer::builder().regex("A", "a").rule(Rule::at_end("END"));
    for lexer in engines(rules) {
        for length in [0, 3, 448, 2000] {
            let text = "a".repeat(length);
            let mut tokens = lexer.tokens(&text);
            assert_eq!(tokens.peek_nth(usize::MAX), None);
            assert_eq!(
                tokens.peek_nth(length).map(token_tuple),
                Some((length as u64, length as u64, Some(1)))
            );
            let start = tokens.checkpoint();
            assert_eq!(tokens.by_ref().count(), length + 1);
            assert_eq!(tokens.peek_nth(0), None);
            tokens.resume(&start);
            assert_eq!(tokens.count(), length + 1);
        }
    }
}

#[test]
fn seeking_at_every_token_stays_linear() {
    let everywhere = |name, pattern| Rule::regex(name, pattern).modes(["INITIAL", "inner"]);
    let rules = Lexer::builder()
        .rule(everywhere("SPACE", " +").skip())
        .rule(everywhere("ONE", "[a/*]"))
        .rule(everywhere("RUN", "a*b"))
        .rule(everywhere("COMMENT", r"/\*.*?\*/"))
        .rule(Rule::regex("REST", "\\*.*").modes(["unused"]));
    let controls: [fn(&mut Tokens, Mode); 6] = [
        |tokens, inner| tokens.set_mode(if tokens.mode() == inner { Mode::INITIAL } else { inner }),
        |tokens, inner| tokens.push_mode(inner),
        |tokens, _| tokens.resume(&tokens.checkpoint()),
        |tokens, _| {
            tokens.peek();
            tokens.pop_mode();
        },
        |tokens, _| _ = tokens.peek_nth(500),
        |tokens, _| go_back(tokens, 3),
    ];
    for lexer in engines(rules) {
        for fragment in ["a ", "a", "/* ", "?a"] {
            for control in controls {
                let [short, long] =
                    [2000, 20_000].map(|times| count_steps(&lexer, fragment, times, control));
                assert!(long < 13 * short, "{fragment}: {short} steps, then {long}");
                assert!(long < 100 * 20_000 * fragment.len() as u64, "{fragment}: {long} steps");
            }
        }
    }
}

#[test]
fn a_long_token_that_a_mode_change_avoids_is_not_read() {
    let rules = Lexer::builder()
        .literal("A", "a")
        .regex("REST", "b.*")
        .rule(Rule::literal("B", "b").modes(["inner"]).begin("INITIAL"));
    let text = "ab".repeat(3000);
    for lexer in engines(rules) {
        let mut tokens = lexer.tokens(&text);
        while let Some(token) = tokens.next() {
            assert_eq!(token.text().len(), 1);
            tokens.set_mode(mode(&lexer, token.text() == "a"));
        }
        assert!(tokens.steps() < 10 * text.len() as u64, "{} steps", tokens.steps());
    }
}

#[test]
fn a_push_past_the_limit_stays_an_error_after_a_pop() {
    for lexer in engines(mixed_rules().limit(Limit::ModeDepth, 2)) {
        let mut tokens = lexer.tokens("a b");
        let start = tokens.checkpoint();
        (0..3).for_each(|_| tokens.push_mode(Mode::INITIAL));
        tokens.pop_mode();
        assert_eq!(tokens.error().unwrap().limit(), Some(Limit::ModeDepth));
        assert_eq!(tokens.by_ref().map(token_tuple).collect::<Vec<_>>(), [(0, 3, None)]);
        tokens.resume(&start);
        assert!(tokens.error().is_none());
        assert_eq!(tokens.count(), 2);
    }
}

#[test]
fn a_push_past_the_limit_that_the_caller_avoids_is_no_error() {
    for lexer in engines(mixed_rules().limit(Limit::ModeDepth, 1)) {
        let mut tokens = lexer.tokens("((a");
        tokens.next();
        tokens.pop_mode();
        assert_eq!(tokens.by_ref().filter(|token| !token.is_error()).count(), 2);
        assert!(tokens.error().is_none());
    }
}
