//! Flex files: their patterns, their format, their actions, and agreement with flex itself.

mod actions;
mod against_flex;
mod foreign;
mod format;
mod patterns;
mod random;
mod refusals;

use lexlift::{Builder, Lexer, flex::Options};

fn load(source: impl AsRef<[u8]>) -> Builder {
    let text = String::from_utf8_lossy(source.as_ref()).into_owned();
    Builder::from_flex(source, Options::new()).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// Returns the results of `scan`, joined by spaces. Asserts that they are the same in every setup
/// and after conversion to TOML.
fn scan_in_every_setup(builder: &Builder, scan: impl Fn(&Lexer) -> Vec<String>) -> String {
    let toml = builder.to_toml();
    let converted = Builder::from_toml(&toml).and_then(Builder::build);
    let expected = scan(&converted.unwrap_or_else(|error| panic!("{error} in\n{toml}")));
    for (setup, lexer) in lexlift_testkit::lexers(builder) {
        assert_eq!(scan(&lexer), expected, "{setup} against\n{toml}");
    }
    expected.join(" ")
}

/// Returns each match in `mode` as `number:text`. Rules are numbered from 1, and unmatched text is
/// 0.
fn matches(builder: &Builder, mode: &str, input: &[u8]) -> String {
    scan_in_every_setup(builder, |lexer| {
        let scan = lexer.scan().mode(lexer.mode(mode).unwrap()).skipped(true);
        let tokens = scan.mode_changes(false).more(false).tokens(input);
        let number = |rule: Option<usize>| rule.map_or(0, |index| index + 1);
        tokens.map(|t| format!("{}:{}", number(t.rule()), t.text().escape_ascii())).collect()
    })
}

/// Returns each token as `NAME:text`.
fn tokens(builder: &Builder, input: &str) -> String {
    scan_in_every_setup(builder, |lexer| {
        lexer.tokens(input).map(|t| format!("{}:{}", lexer.name(t.kind()), t.text())).collect()
    })
}
