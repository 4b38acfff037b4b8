//! Nested comments and string interpolation, done with a stack of modes and no actions.
//!
//! `cargo run --example interpolation -- '"a ${ f("b") } c"'`

use lexlift::{Lexer, Mode, Rule};
use std::{env, error::Error, io, io::Write};

const SOURCE: &str = r#"say /* a /* nested */ comment */ "$5 for ${ pick({ "\"${n}" }) }!""#;

fn main() -> Result<(), Box<dyn Error>> {
    print_tokens(env::args().nth(1).as_deref().unwrap_or(SOURCE), &mut io::stdout())
}

fn lexer() -> Result<Lexer, lexlift::Error> {
    // Code inside braces has a mode of its own, so that `}` is a token only after a `{`.
    let code = |rule: Rule| rule.modes(["INITIAL", "braces"]);
    Lexer::builder()
        .rule(code(Rule::regex("SPACE", r"\s+").skip()))
        .rule(code(Rule::regex("NAME", r"\w+")))
        .rule(code(Rule::regex("PUNCT", "[(),+]")))
        .rule(code(Rule::literal("OPEN", "{").push("braces")))
        .rule(Rule::literal("CLOSE", "}").modes(["braces"]).pop())
        // Each `/*` saves the mode, and each `*/` returns to it.
        .rule(
            Rule::literal("COMMENT", "/*")
                .modes(["INITIAL", "braces", "comment"])
                .push("comment")
                .skip(),
        )
        .rule(Rule::literal("COMMENT", "*/").modes(["comment"]).pop().skip())
        .rule(Rule::regex("COMMENT", "[^*/]+|[*/]").modes(["comment"]).skip())
        // A string goes back into code at `${`. Any other `$` is text.
        .rule(code(Rule::literal("QUOTE", "\"").push("string")))
        .rule(Rule::regex("TEXT", r#"([^"$\\]|\\.)+|\$"#).modes(["string"]))
        .rule(Rule::literal("OPEN", "${").modes(["string"]).push("braces"))
        .rule(Rule::literal("QUOTE", "\"").modes(["string"]).pop())
        .build()
}

fn print_tokens(source: &str, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let lexer = lexer()?;
    let mut tokens = lexer.tokens(source);
    for token in tokens.by_ref() {
        writeln!(out, "{} {}", lexer.name(token.kind()), token.text())?;
    }
    if tokens.mode() != Mode::INITIAL {
        writeln!(out, "unclosed {}", lexer.mode_name(tokens.mode()))?;
    }
    Ok(())
}

#[cfg(test)]
fn printed(source: &str) -> String {
    let mut out = Vec::new();
    print_tokens(source, &mut out).unwrap();
    String::from_utf8(out).unwrap().replace('\n', "|")
}

#[test]
fn strings_and_code_nest() {
    let expected = concat!(
        r#"NAME say|QUOTE "|TEXT $|TEXT 5 for |OPEN ${|NAME pick|PUNCT (|OPEN {|"#,
        r#"QUOTE "|TEXT \"|OPEN ${|NAME n|CLOSE }|QUOTE "|CLOSE }|PUNCT )|CLOSE }|TEXT !|QUOTE "|"#,
    );
    assert_eq!(printed(SOURCE), expected);
}

#[test]
fn what_is_left_open_is_reported() {
    assert_eq!(printed("a /* /* */ b"), "NAME a|unclosed comment|");
    assert_eq!(printed(r#""${"#), r#"QUOTE "|OPEN ${|unclosed braces|"#);
    assert_eq!(printed("}"), "error }|");
}
