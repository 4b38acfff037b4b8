//! Peeking and checkpoints in a run of actions, and what a run gives to parsers.

use crate::actions::named;
use crate::grammars::*;
use crate::steering::*;
use lexlift::{Lexeme, Limit, Mode, Rule, Run, Text};
use lexlift_testkit::{Case, lexers};
use std::ops::Range;

fn parts<T: Text + ?Sized>(lexeme: &Lexeme<String, T>) -> (String, Range<usize>) {
    (lexeme.value().clone(), lexeme.span())
}

/// Takes, peeks and jumps to earlier and later checkpoints at random. `straight` is the same run, left
/// alone. Returns whether that has failed.
fn wander<'i>(
    mut run: Run<'_, 'i, String, Dice, [u8]>,
    mut straight: Run<'_, 'i, String, Dice, [u8]>,
    place: &str,
) -> bool {
    let expected = Vec::from_iter(straight.by_ref().map(|lexeme| parts(&lexeme)));
    let end = |run: &Run<String, Dice, [u8]>| {
        (run.state().clone(), run.mode(), run.error().map(ToString::to_string))
    };
    let mut dice = run.state().clone();
    let (mut index, mut saved) = (0, vec![(0, run.checkpoint())]);
    for _ in 0..8 * expected.len() + 40 {
        match dice.roll(12) {
            0 => {
                let n = dice.roll(3) * dice.roll(5);
                assert_eq!(run.peek_nth(n).map(parts).as_ref(), expected.get(index + n), "{place}");
            }
            1..=3 => saved.push((index, run.checkpoint())),
            4 => {
                let reach = if dice.roll(20) == 0 { saved.len() } else { saved.len().min(2) };
                let (at, checkpoint) = &saved[saved.len() - 1 - dice.roll(reach)];
                run.resume(&checkpoint.clone());
                index = *at;
            }
            _ => {
                let next = run.next().as_ref().map(parts);
                assert_eq!(next.as_ref(), expected.get(index), "{index} of {place}");
                assert!(next.is_some() || end(&run) == end(&straight), "{place}");
                index += 1;
            }
        }
    }
    // Each checkpoint leads to the same end, also from the end.
    for (at, checkpoint) in saved.iter().filter(|(at, _)| at + 5 > expected.len()).take(10) {
        run.resume(checkpoint);
        let rest = Vec::from_iter(run.by_ref().map(|lexeme| parts(&lexeme)));
        assert_same(&rest, expected.get(*at..).unwrap_or_default(), || place.to_owned());
        assert_eq!(end(&run), end(&straight), "{place}");
    }
    straight.error().is_some()
}

#[test]
fn peeking_and_resuming_change_no_value() {
    let mut failures = 0;
    for seed in 0..seeds(30) {
        let case = Case::from_seed(seed);
        let rules = match seed % 3 {
            0 => case.limited_rules().limit(Limit::Stalls, 2),
            1 => case.limited_rules().limit(Limit::ModeDepth, 3),
            _ => case.limited_rules(),
        };
        for (setup, lexer) in case_lexers(&case, rules) {
            let actions = steered(&lexer, lexer.byte_actions(steer), seed);
            for input in case.inputs.iter().take(5) {
                let run = || actions.run(&input.bytes, Dice::new(seed, true));
                let place = format!("seed {seed}, {} bytes, {setup}", input.bytes.len());
                failures += usize::from(wander(run(), run(), &place));
            }
        }
    }
    assert!(failures > 20, "only {failures} runs failed");
}

#[test]
fn a_peek_runs_each_closure_once_and_ahead() {
    let rules = words().rule(Rule::literal("OPEN", "(").push("raw"));
    for (setup, lexer) in lexers(&rules.rule(Rule::regex("ANY", ".").modes(["raw"]))) {
        let actions = lexer.actions(|found, calls: &mut usize| {
            *calls += 1;
            named(found, &mut ())
        });
        let mut run = actions.run("a (bcd", 0);
        assert_eq!(run.peek().unwrap().value(), "WORD:a", "{setup}");
        assert_eq!(run.peek_nth(2).unwrap().value(), "ANY:b");
        assert_eq!((*run.state(), run.mode()), (3, lexer.mode("raw").unwrap()));
        run.set_mode(Mode::INITIAL);
        assert!(run.peek_nth(usize::MAX).is_none());
        let values = Vec::from_iter(run.by_ref().map(Lexeme::into_value));
        assert_eq!(values, ["WORD:a", "OPEN:(", "ANY:b", "WORD:cd"]);
        assert!(run.peek().is_none() && run.into_state() == 4);
    }
}

#[test]
fn an_empty_match_runs_again_only_if_it_lies_after_the_checkpoint() {
    let empty = Rule::literal("EMPTY", "").followed_by("!").allow_empty();
    for (setup, lexer) in lexers(&words().rule(empty)) {
        let actions = lexer.actions(named::<()>).on("EMPTY", named).unwrap();
        let expected = ["WORD:a", "EMPTY:", "error:!", "EMPTY:", "error:!"];
        for taken in 0..=expected.len() {
            let mut run = actions.run("a!!", ());
            run.by_ref().take(taken).for_each(drop);
            let saved = run.checkpoint();
            for _ in 0..2 {
                let rest = Vec::from_iter(run.by_ref().map(Lexeme::into_value));
                assert_eq!(rest, expected[taken..], "{setup}");
                run.resume(&saved);
            }
        }
    }
}

#[test]
fn a_checkpoint_of_a_longer_input_leads_to_the_end() {
    for lexer in engines(words()) {
        let actions = lexer.actions(|found, _| (found.more(), named(found, &mut ())).1);
        let mut long = actions.run("     a;", ());
        long.next();
        let mut short = actions.run("a", ());
        short.resume(&long.checkpoint());
        assert!(short.next().is_none());
    }
}

#[test]
fn going_back_at_every_value_seldom_scans_text_again() {
    for lexer in engines(words().rule(Rule::literal("SIGIL", "$").more())) {
        // With a closure on `SIGIL` the run applies the effects of rules, and otherwise the scanner.
        for name in ["WORD", "SIGIL"] {
            let actions = lexer.actions(|_, _| Some(())).on(name, |_, _| Some(())).unwrap();
            let text = "ab ".repeat(5000);
            let mut run = actions.run(&text, ());
            while run.next().is_some() {
                let saved = run.checkpoint();
                run.nth(2);
                run.resume(&saved);
            }
            assert!(run.steps() < 3 * text.len() as u64 / 2, "{} steps", run.steps());
        }
    }
}

#[test]
fn parsers_get_spans_and_triples() {
    for lexer in engines(words()) {
        let actions = lexer.actions(|found, _| Some(Ok(found.text().len())));
        let actions = actions.on("error", |found, _| Some(Err(found.text().to_owned()))).unwrap();
        let triples = Vec::from_iter(actions.run("ab ?;", ()).triples());
        assert_eq!(triples, [Ok((0, 2, 2)), Err("?".to_owned()), Ok((4, 1, 5))]);
        let mut run = actions.run(" ab;", ());
        run.peek();
        assert_eq!(Vec::from_iter(run.spanned()), [(Ok(2), 1..3), (Ok(1), 3..4)]);
        assert!(run.error().is_none());
    }
}
