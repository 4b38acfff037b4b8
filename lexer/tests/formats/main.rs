//! Spec files in TOML and JSON, and what all formats share.

mod errors;
mod files;
mod limits;
mod manual;
mod read_back;
mod rule_index;
mod schema;

use lexlift::{Builder, Lexer};

/// Returns the tokens of `input`, each as `NAME:text`.
fn scan(lexer: &Lexer, input: &str) -> String {
    let tokens = lexer.tokens(input).map(|t| format!("{}:{}", lexer.name(t.kind()), t.text()));
    tokens.collect::<Vec<_>>().join(" ")
}

fn rule_lines(builder: Builder) -> Vec<usize> {
    builder.build().unwrap().rules().iter().map(|rule| rule.line().unwrap()).collect()
}
