use crate::grammars::*;
use lexlift::{Actions, Lexer, Limit, Match, Mode, Rule};
use proptest::prelude::*;

pub fn named<S>(found: &mut Match<String>, _: &mut S) -> Option<String> {
    Some(format!("{}:{}", found.name(), found.text()))
}

pub fn values<S: Default>(actions: &Actions<String, S>, text: &str) -> String {
    actions.run(text, S::default()).map(|lexeme| lexeme.into_value()).collect::<Vec<_>>().join(" ")
}

fn with_quotes() -> Vec<Lexer> {
    let rules = words()
        .rule(Rule::literal("OPEN", "<").modes(["*"]).push("quoted"))
        .rule(Rule::literal("CLOSE", ">").modes(["quoted"]).pop())
        .rule(Rule::regex("TEXT", "[^<>]+").modes(["quoted"]))
        .rule(Rule::literal("SIGIL", "$").more());
    engines(rules.limit(Limit::Stalls, 50).limit(Limit::ModeDepth, 1000))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn closures_without_effects_give_the_plain_tokens(text in mixed_input(150)) {
        let rule_index = |found: &mut Match<_, [u8]>, _: &mut ()| Some(found.rule());
        for lexer in MIXED_LEXERS.iter() {
            let mut actions = lexer.byte_actions(rule_index).on("OPEN", rule_index).unwrap();
            if lexer.kind("JOIN").is_some() {
                actions = actions.on("JOIN", |_, _| None).unwrap();
            }
            let mut found: Vec<TokenTuple> = Vec::new();
            for lexeme in actions.run(&text, ()) {
                let (start, end) = (lexeme.span().start as u64, lexeme.span().end as u64);
                // The closure for unmatched text runs before a later `more` can extend that text,
                // so adjacent error tokens are merged here.
                match (found.last_mut(), lexeme.into_value()) {
                    (Some((_, last, None)), None) if *last == start && lexer.kind("JOIN").is_some() => *last = end,
                    (_, rule) => found.push((start, end, rule)),
                }
            }
            prop_assert_eq!(found, lexer.tokens(&text).map(token_tuple).collect::<Vec<_>>());
        }
    }

    #[test]
    fn any_sequence_of_effects_terminates_and_loses_no_text(text in mixed_input(40), script in prop::collection::vec(0..9u8, 1..6)) {
        let control = |found: &mut Match<(), [u8]>, script: &mut Vec<u8>| {
            script.rotate_left(1);
            match script[0] {
                0 | 1 => found.less(script[0].into()),
                2 => found.more(),
                3 => found.extend(2),
                4 => found.push_mode(found.lexer().mode("inner").unwrap()),
                5 => found.pop_mode(),
                6 => found.set_mode(Mode::INITIAL),
                _ => {}
            }
            Some(())
        };
        static LEXERS: std::sync::LazyLock<Vec<Lexer>> =
            std::sync::LazyLock::new(|| engines(mixed_rules_with_more().limit(Limit::Stalls, 20)));
        let spans = LEXERS.iter().map(|lexer| {
            let actions = lexer.byte_actions(control).on_end("*", control).unwrap();
            let actions = (0..lexer.rules().len()).try_fold(actions, |all, rule| all.on_rule(rule, control));
            actions.unwrap().run(&text, script.clone()).map(|lexeme| lexeme.span()).collect::<Vec<_>>()
        });
        let spans: Vec<_> = spans.collect();
        let covered = spans[0].iter().try_fold(0, |end, span| (span.start <= end).then_some(span.end));
        prop_assert_eq!(covered, Some(text.len()));
        prop_assert!(spans.iter().all(|other| *other == spans[0]));
    }
}

#[test]
fn closures_compute_skip_and_see_skipped_rules() {
    for lexer in with_quotes() {
        let actions = (lexer.actions(named::<usize>).on("SEMI", |_, _| None).unwrap())
            .on("SPACE", |found, spaces| {
                *spaces += found.text().len();
                found.text().contains('\n').then(|| format!("spaces={spaces}"))
            })
            .unwrap()
            .on("error", |found, _| Some(format!("bad@{:?}", found.span())))
            .unwrap();
        assert_eq!(values(&actions, "a ; $b\n??"), "WORD:a WORD:$b spaces=3 bad@7..9");
    }
}

#[test]
fn a_closure_runs_after_the_mode_change_of_its_rule_and_only_on_demand() {
    for lexer in with_quotes() {
        let actions = lexer.actions(|found, calls: &mut usize| {
            *calls += 1;
            Some(found.lexer().mode_name(found.mode()).to_owned())
        });
        let actions =
            actions.on("OPEN", |found, _| Some(found.mode().index().to_string())).unwrap();
        assert_eq!(values(&actions, "a<b>"), "INITIAL 1 quoted INITIAL");
        let mut run = actions.run("a b c", 0);
        run.next();
        assert_eq!(*run.state(), 1);
        run.push_mode(lexer.mode("quoted").unwrap());
        assert_eq!(run.next().unwrap().text(), " b c");
    }
}

#[test]
fn less_gives_text_back_and_more_keeps_it() {
    for lexer in with_quotes() {
        let less = lexer.actions(named::<()>).on("WORD", |found, state| {
            found.less(2);
            named(found, state)
        });
        assert_eq!(values(&less.unwrap(), "abcde $fg"), "WORD:ab WORD:cd WORD:e WORD:$f WORD:g");
        let more = lexer.actions(named::<()>).on("SEMI", |found, _| {
            found.more();
            None
        });
        assert_eq!(values(&more.unwrap(), ";;a; b;?c;"), "WORD:;;a WORD:b error:;? WORD:c error:;");
    }
}

#[test]
fn all_text_is_given_back_while_the_state_changes() {
    for lexer in with_quotes() {
        let actions = lexer.actions(named::<usize>).on("SEMI", |found, calls| {
            *calls += 1;
            found.less(usize::from(*calls % 3 == 0));
            Some(format!("{:?}", found.span()))
        });
        assert_eq!(values(&actions.unwrap(), ";;"), "0..0 0..0 0..1 1..1 1..1 1..2");
    }
}

#[test]
fn closures_that_stall_are_stopped() {
    let loops: [fn(&mut Match<String>); 3] = [
        |found| found.less(0),
        |found| {
            found.less(0);
            found.push_mode(Mode::INITIAL);
        },
        |found| if found.text() == ";" { found.more() } else { found.less(0) },
    ];
    for lexer in with_quotes() {
        for control in loops {
            let actions = lexer.actions(named::<()>).on("SEMI", move |found, _| {
                control(found);
                None
            });
            let actions = actions.unwrap().on_end("*", named).unwrap();
            let mut run = actions.run("a;;b", ());
            let all: Vec<String> = run.by_ref().map(|lexeme| lexeme.into_value()).collect();
            assert_eq!(all, ["WORD:a", "error:;;b"]);
            assert_eq!(run.error().unwrap().limit(), Some(Limit::Stalls));
        }
    }
}

#[test]
fn end_closures_run_again_after_each_mode_change() {
    for lexer in with_quotes() {
        let close = |found: &mut Match<String>, _: &mut ()| {
            found.pop_mode();
            Some(format!("unclosed@{:?}", found.span()))
        };
        let actions = lexer.actions(named).on_end("quoted", close).unwrap();
        let actions = actions.on_end("*", |_, _| Some("end".to_owned())).unwrap();
        assert_eq!(values(&actions, "<<"), "OPEN:< OPEN:< unclosed@2..2 unclosed@2..2 end");
        assert_eq!(values(&actions, "$"), "error:$ end");
        assert_eq!(values(&actions, ""), "end");

        let flip = |found: &mut Match<String>, _: &mut ()| {
            found.set_mode(found.lexer().modes().find(|&mode| mode != found.mode())?);
            None
        };
        let actions = lexer.actions(named).on_end("*", flip).unwrap();
        let mut run = actions.run("a", ());
        assert_eq!(run.by_ref().count(), 1);
        assert_eq!(run.error().unwrap().limit(), Some(Limit::Stalls));
    }
}

#[test]
fn a_closure_that_pushes_past_the_limit_ends_the_scan() {
    for lexer in engines(words().limit(Limit::ModeDepth, 1)) {
        let actions = lexer.actions(named::<()>).on("WORD", |found, state| {
            found.push_mode(Mode::INITIAL);
            found.less(1);
            named(found, state)
        });
        let actions = actions.unwrap();
        assert_eq!(values(&actions, "abc d"), "WORD:a WORD:b error:c d");
        let mut run = actions.run("abc d", ());
        run.by_ref().for_each(drop);
        assert_eq!(run.error().unwrap().limit(), Some(Limit::ModeDepth));
    }
}

#[test]
fn seeking_in_every_closure_stays_linear() {
    for lexer in with_quotes() {
        let actions = lexer.actions(|found, _| {
            found.less(1);
            found.pop_mode();
            Some(())
        });
        let text = "ab ".repeat(3000);
        let mut run = actions.run(&text, ());
        assert_eq!(run.by_ref().count(), 6000);
        assert!(run.steps() < 10 * text.len() as u64, "{} steps", run.steps());
    }
}

#[test]
fn attaching_to_an_unknown_rule_or_mode_is_an_error() {
    let lexer = &with_quotes()[0];
    let new = || lexer.actions(named::<()>);
    let errors = [
        new().on("WROD", named),
        new().on_rule(7, named),
        new().on_line(1, named),
        new().on_end("quote", named),
    ];
    let expected = [
        "no rule is named `WROD`; the nearest is `WORD`",
        "no rule has the index 7; there are 7",
        "no rule begins on line 1",
        "no mode is named `quote`; the nearest is `quoted`",
    ];
    assert_eq!(errors.map(|error| error.unwrap_err().to_string()), expected);
}
