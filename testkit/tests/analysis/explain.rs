//! Explanations of errors whose cause is known.

use crate::{patterns, toml};
use lexlift::analysis::EditKind;
use lexlift::{Builder, Lexer, Mode};

fn small_language() -> Builder {
    toml(
        r#"{ name = 'SPACE', regex = '\s+', skip = true },
        { name = 'COMMA', literal = ',' },
        { name = 'TRUE', literal = 'true' },
        { name = 'TRY', regex = 'try\b' },
        { name = 'HEX', regex = '#[0-9a-f]{3}' },
        { name = 'INT', regex = '[0-9]+', not_followed_by = '[0-9a-z]' },
        { name = 'STRING', regex = '"([^"\\\t\n]|\\[n"\\\n])*"' },
        { name = 'COMMENT', regex = '(?s)/\*.*?\*/' },
        { name = 'HEADING', regex = '^=+' },
        { name = 'ARROW', literal = 'é→' },
        { name = 'QUOTE', literal = '<', push = 'raw', more = true },
        { name = 'TEXT', regex = '[^>\n]+', modes = ['raw'], more = true },
        { name = 'RAW', literal = '>', modes = ['raw'], pop = true },"#,
    )
}

fn first_error(lexer: &Lexer, text: &str) -> String {
    let error = lexer.tokens(text).find(|token| token.is_error()).unwrap();
    lexer.explain(Mode::INITIAL, text, error.span().start, true).to_string().replace("\n  ", " | ")
}

#[test]
fn each_kind_of_error_has_its_explanation() {
    let cases = [
        (
            "\"abc,\n\"next\"",
            "unclosed `STRING` | `STRING` is still open at the end of the line, and needs `\"` to close \
             | insert `\"` at the end of the line to make `STRING`",
        ),
        (
            "1 /* a\nb",
            "unclosed `COMMENT` | `COMMENT` is still open at the end of the input, and needs `*/` to close",
        ),
        (
            "<abc\n",
            "unclosed `RAW` | `RAW` is still open at the end of the line, and needs `>` to close \
             | insert `>` at the end of the line to make `RAW`",
        ),
        (
            r#""a\qb""#,
            r#"malformed `STRING` | `STRING` expected [\n"\\n] after `"a\\` but found `q` | insert `\\` before `q` to make `STRING`"#,
        ),
        (
            "trux,",
            "malformed `TRUE` | `TRUE` expected `e` after `tru` but found `x` \
             | `TRY` expected `y` after `tr` but found `u` | replace `x` with `e` to make `TRUE`",
        ),
        (
            "tryst",
            "malformed `TRY` | `TRY` does not match before [\\w] | `TRUE` expected `u` after `tr` but found `y`",
        ),
        (
            "12x",
            "malformed `INT` | `INT` expected [0-9] after `12` but found `x`, and does not match before [0-9a-z] | delete `x` to make `INT`",
        ),
        (" =", "misplaced `HEADING` | `HEADING` matches only at the start of a line"),
        (
            "é←",
            "malformed `ARROW` | `ARROW` expected `→` after `é` but found `←` | replace `←` with `→` to make `ARROW`",
        ),
        (
            "#1",
            "unfinished `HEX` | `HEX` expected [0-9a-f] after `#1` but found the end of the input | delete `#`",
        ),
        ("1,\u{1b}2", "no rule matches `\\x1B` | delete `\\x1B`"),
    ];
    for setup in lexlift_testkit::engines() {
        let lexer = setup.build(&small_language());
        for (text, expected) in cases {
            let explanation = first_error(&lexer, text);
            assert!(explanation.starts_with(expected), "{setup}\n{explanation}\n{expected}");
        }
    }
}

#[test]
fn each_kind_of_edit_is_found() {
    let lexer = small_language().build().unwrap();
    let cases = [
        ("tru,", EditKind::Insert, "true,"),
        ("rue", EditKind::Insert, "true"),
        ("trxue", EditKind::Delete, "true"),
        ("@ \"a\\q\"", EditKind::Delete, " \"a\\q\""),
        ("trxe", EditKind::Replace, "true"),
        ("ture", EditKind::Swap, "true"),
        ("rtue", EditKind::Swap, "true"),
        ("→é", EditKind::Swap, "é→"),
        ("\"a\tb\",", EditKind::Delete, "\"ab\","),
        ("\"a\r\n1", EditKind::Insert, "\"a\"\r\n1"),
    ];
    for (text, kind, fixed) in cases {
        let explanation = lexer.explain(Mode::INITIAL, text, 0, true);
        let edit = explanation.edit().unwrap();
        let mut edited = text.to_owned();
        edited.replace_range(edit.span(), str::from_utf8(edit.replacement()).unwrap());
        assert_eq!((edit.kind(), edited.as_str()), (kind, fixed));
    }
}

#[test]
fn the_end_of_an_excerpt_is_not_the_end_of_the_input() {
    let lexer = patterns(&[r#""[^"]*""#, r"\s"]).build().unwrap();
    let excerpt = &"\"one\ntwo é".as_bytes()[..10];
    assert_eq!(
        lexer.explain(Mode::INITIAL, excerpt, 0, false).to_string(),
        "unclosed `A`\n  `A` is still open after 9 bytes, and needs `\"` to close\n  \
         insert `\"` at the end of the line to make `A`"
    );
}

#[test]
fn reading_and_output_are_bounded() {
    let builder = (0..50).fold(Builder::new(), |builder, n| builder.regex("R", format!("<a*>{n}")));
    let text = format!("<{}", "a".repeat(2 << 20));
    let explanation = builder.build().unwrap().explain(Mode::INITIAL, &text, 0, true);
    assert_eq!((explanation.attempts().len(), explanation.attempts()[0].failed_at()), (8, 1 << 20));
    assert!(explanation.to_string().len() < 1000);
}

#[test]
fn any_offset_can_be_explained() {
    let lexer = small_language().build().unwrap();
    assert_eq!(lexer.explain(Mode::INITIAL, "true", 0, true).summary(), "`TRUE` matches here");
    let text = b"\xff\"\xc3\xa9\xc3<\xe2\x86";
    for (at, complete) in (0..12).flat_map(|at| [(at, true), (at, false)]) {
        for mode in lexer.modes() {
            let explanation = lexer.explain(mode, text, at, complete);
            assert!(explanation.attempts().iter().all(|attempt| attempt.failed_at() <= text.len()));
        }
    }
}
