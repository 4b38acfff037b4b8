use crate::grammars::*;
use lexlift::{Lexer, Limit, Mode, Rule, Tokens};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug)]
enum Step {
    Next,
    Peek,
    Set(bool),
    Push(bool),
    Pop,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let step = prop_oneof![
        12 => Just(Step::Next),
        3 => Just(Step::Peek),
        1 => any::<bool>().prop_map(Step::Set),
        1 => any::<bool>().prop_map(Step::Push),
        1 => Just(Step::Pop),
    ];
    prop::collection::vec(step, 0..120)
}

fn mode(lexer: &Lexer, inner: bool) -> Mode {
    if inner { lexer.mode("inner").unwrap() } else { Mode::INITIAL }
}

/// The rules of `tangled` that change the mode.
const OPEN: usize = 1;
const CLOSE: usize = 2;
const SPACE: usize = 0;

/// Steering with no work ahead to undo: its own stack, and a new scan for each match.
fn model(lexer: &Lexer, text: &[u8], steps: &[Step]) -> Vec<(Option<Seen>, Mode)> {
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
            return Some(seen(token));
        }
    };
    let (mut offset, mut stack) = (0, vec![Mode::INITIAL]);
    let follow = |step: &Step| {
        let (mut ahead, mut found) = ((offset, stack.clone()), None);
        match *step {
            Step::Next | Step::Peek => found = scan_one(&mut ahead.0, &mut ahead.1),
            Step::Set(inner) => *stack.last_mut().unwrap() = mode(lexer, inner),
            Step::Push(inner) => stack.push(mode(lexer, inner)),
            Step::Pop => stack.truncate(1.max(stack.len() - 1)),
        }
        if matches!(step, Step::Next) {
            found?;
            (offset, stack) = ahead;
        }
        Some((found, stack[stack.len() - 1]))
    };
    steps.iter().map_while(follow).collect()
}

/// Follows steps up to the end of the input, on anything that has the steering methods.
macro_rules! follow {
    ($steps:expr, $lexer:expr, $it:ident, $next:expr, $peek:expr) => {{
        let follow = |step: &Step| {
            let mut found = None;
            match *step {
                Step::Next => found = Some($next?),
                Step::Peek => found = $peek,
                Step::Set(inner) => $it.set_mode(mode($lexer, inner)),
                Step::Push(inner) => $it.push_mode(mode($lexer, inner)),
                Step::Pop => $it.pop_mode(),
            }
            Some((found, $it.mode()))
        };
        $steps.iter().map_while(follow).collect::<Vec<_>>()
    }};
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn slices_and_streams_steer_alike(text in tangled_input(200), sizes in chunk_sizes(), steps in steps()) {
        let modelled = model(&TANGLED[0], &text, &steps);
        for lexer in TANGLED.iter() {
            let mut tokens = lexer.tokens(&text);
            let sliced = follow!(steps, lexer, tokens, tokens.next().map(seen), tokens.peek().map(seen));
            if lexer.kind("JOIN").is_none() {
                prop_assert_eq!(&sliced, &modelled);
            }
            let mut reader = lexer.reader(chunked(&text, &sizes));
            let streamed = follow!(
                steps,
                lexer,
                reader,
                reader.next_token().unwrap().map(seen_in_stream),
                reader.peek().unwrap().map(seen_in_stream)
            );
            prop_assert_eq!(streamed, sliced);
        }
    }

    #[test]
    fn a_checkpoint_resumes_with_the_same_tokens(text in tangled_input(150), taken in 0..40usize) {
        for lexer in TANGLED.iter() {
            let mut tokens = lexer.tokens(&text);
            tokens.by_ref().take(taken).for_each(drop);
            let (saved, clone) = (tokens.checkpoint(), tokens.clone());
            let rest: Vec<_> = tokens.by_ref().map(seen).collect();
            tokens.resume(&saved);
            prop_assert_eq!(&tokens.map(seen).collect::<Vec<_>>(), &rest);
            prop_assert_eq!(&clone.map(seen).collect::<Vec<_>>(), &rest);
        }
    }
}

#[test]
fn a_checkpoint_follows_text_that_has_moved() {
    let lexer = &TANGLED[0];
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

/// The steps of taking all tokens of `piece` repeated, with `steer` after each.
fn steps_when(lexer: &Lexer, piece: &str, times: usize, steer: fn(&mut Tokens, Mode)) -> u64 {
    let text = piece.repeat(times);
    let mut tokens = lexer.tokens(&text);
    while tokens.next().is_some() {
        steer(&mut tokens, mode(lexer, true));
    }
    assert_eq!(tokens.offset(), text.len());
    tokens.steps()
}

#[test]
fn steering_at_every_token_stays_linear() {
    let everywhere = |name, pattern| Rule::regex(name, pattern).modes(["INITIAL", "inner"]);
    let rules = Lexer::builder()
        .rule(everywhere("SPACE", " +").skip())
        .rule(everywhere("ONE", "[a/*]"))
        .rule(everywhere("RUN", "a*b"))
        .rule(everywhere("COMMENT", r"/\*.*?\*/"))
        .rule(Rule::regex("REST", "\\*.*").modes(["unused"]));
    let ways: [fn(&mut Tokens, Mode); 4] = [
        |tokens, inner| tokens.set_mode(if tokens.mode() == inner { Mode::INITIAL } else { inner }),
        |tokens, inner| tokens.push_mode(inner),
        |tokens, _| tokens.resume(&tokens.checkpoint()),
        |tokens, _| {
            tokens.peek();
            tokens.pop_mode();
        },
    ];
    for lexer in engines(rules) {
        for piece in ["a ", "a", "/* ", "?a"] {
            for steer in ways {
                let [short, long] =
                    [300, 3000].map(|times| steps_when(&lexer, piece, times, steer));
                assert!(long < 13 * short, "{piece}: {short} steps, then {long}");
                assert!(long < 100 * 3000 * piece.len() as u64, "{piece}: {long} steps");
            }
        }
    }
}

#[test]
fn a_giant_token_that_steering_avoids_is_not_read() {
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
fn a_push_past_the_limit_is_not_forgotten() {
    for lexer in engines(tangled().limit(Limit::ModeDepth, 2)) {
        let mut tokens = lexer.tokens("a b");
        let start = tokens.checkpoint();
        (0..3).for_each(|_| tokens.push_mode(Mode::INITIAL));
        tokens.pop_mode();
        assert_eq!(tokens.error().unwrap().limit(), Some(Limit::ModeDepth));
        assert_eq!(tokens.by_ref().map(seen).collect::<Vec<_>>(), [(0, 3, None)]);
        tokens.resume(&start);
        assert!(tokens.error().is_none());
        assert_eq!(tokens.count(), 2);
    }
}

#[test]
fn a_push_past_the_limit_that_steering_avoids_is_no_error() {
    for lexer in engines(tangled().limit(Limit::ModeDepth, 1)) {
        let mut tokens = lexer.tokens("((a");
        tokens.next();
        tokens.pop_mode();
        assert_eq!(tokens.by_ref().filter(|token| !token.is_error()).count(), 2);
        assert!(tokens.error().is_none());
    }
}
