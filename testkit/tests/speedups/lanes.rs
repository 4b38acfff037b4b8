//! Lanes as they run by default: in full-size windows, with predicted start states, back-off, and
//! timing trials against native code.

use crate::{TokenTuple, tokens, words};
use lexlift::{Builder, Engine, Lexer, Rule};
use lexlift_testkit::{Setup, setups};

const LENGTH: usize = 300_000;

/// Returns about `LENGTH` bytes of randomly chosen `fragments`.
fn text(fragments: &[impl AsRef<str>]) -> Vec<u8> {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(3), String::new());
    while text.len() < LENGTH {
        text += rng.choice(fragments).unwrap().as_ref();
    }
    text.into()
}

fn streamed(lexer: &Lexer, text: &[u8]) -> Vec<TokenTuple> {
    let (mut stream, mut found) = (lexer.stream(), Vec::new());
    for chunk in text.chunks(70_001).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => stream.feed(chunk).unwrap(),
            None => stream.finish(),
        }
        while let Some(token) = stream.next_token().unwrap() {
            found.push((token.rule(), token.span().start as usize, token.span().end as usize));
        }
    }
    found
}

fn check(rules: &Builder, text: &[u8]) {
    let expected = tokens(&Setup::plain(Engine::Table).build(rules), text);
    assert!(expected.len() > LENGTH / 50);
    for setup in setups().into_iter().filter(|setup| setup.lanes) {
        let setup = setup.with(|tuning| tuning.tiny_windows = false);
        let lexer = setup.build(rules);
        assert!(streamed(&lexer, text) == expected, "stream, {setup}");
        assert!(tokens(&lexer, text) == expected, "slice, {setup}");
    }
}

fn example(name: &str) -> Builder {
    Builder::from_path(format!("../examples/grammars/{name}.toml")).unwrap()
}

#[test]
fn lines_of_source_and_logs() {
    for name in ["c", "log"] {
        let sample = std::fs::read_to_string(format!("../examples/samples/sample.{name}")).unwrap();
        check(&example(name), &text(&sample.split_inclusive('\n').collect::<Vec<_>>()));
    }
}

#[test]
fn strings_without_line_ends() {
    let fragments = [
        r#""name":"a longer text, with \"quotes\" in it","#,
        r#""id":[1,2.5e3],"#,
        r#""ok":true,"#,
    ];
    check(&example("json"), &text(&fragments));
}

#[test]
fn hundreds_of_kinds_in_modes_with_unicode_and_errors() {
    let mut fragments: Vec<String> =
        words(300).into_iter().filter(|word| word.len() < 16).collect();
    fragments.extend((0..100).map(|number| format!("op{number}")));
    let rules = fragments.iter().fold(Builder::new(), |rules, word| rules.literal(word, word));
    let rules = rules
        .regex("NAME", r"[a-zà-ÿ0-9]+")
        .skip("SPACE", r"[ \n]+")
        .rule(Rule::literal("OPEN", "(").modes(["*"]).push("inner"))
        .rule(Rule::literal("CLOSE", ")").modes(["inner"]).pop())
        .rule(Rule::regex("TEXT", "[^()]+").modes(["inner"]));
    fragments.iter_mut().for_each(|fragment| fragment.push(' '));
    fragments.extend(["größe\n", "(a (b) c)", "?€ "].map(String::from));
    check(&rules, &text(&fragments));
}

#[test]
fn lookbehind_is_right_after_a_lane_runs_out_of_rows() {
    let rules = Builder::new().regex("AFTER", r"\b-").literal("WORD", "abc").literal("DASH", "-");
    let rules = rules.skip("SPACE", r"\s");
    let input = "abc--\nabc-- ".repeat(200);
    for rows in 1..30 {
        let setup = Setup::tiny_lanes(Engine::Table).with(|tuning| tuning.hot_states = Some(rows));
        let lexer = setup.build(&rules);
        let names: Vec<_> = lexer.tokens(&input).map(|token| lexer.name(token.kind())).collect();
        assert!(names == ["WORD", "AFTER", "DASH"].repeat(400), "{rows} rows");
    }
}
