//! Parses assignments with LALRPOP, and prints them with all parentheses.
//!
//! `cargo run -p lexlift-lalrpop-example -- 'let area = 3 * r * r + 1;'`

mod tokens;
mod tree;

use lalrpop_util::{ParseError, lalrpop_mod};
use lexlift::Positions;
use std::{env, process::ExitCode};
use tokens::{LexError, TOKENS, Tok};

lalrpop_mod!(grammar);

fn main() -> ExitCode {
    let Some(text) = env::args().nth(1) else {
        eprintln!("usage: assignments PROGRAM");
        return ExitCode::FAILURE;
    };
    match grammar::ProgramParser::new().parse(TOKENS.triples(&text)) {
        Ok(program) => {
            program.iter().for_each(|(name, value)| println!("{name} = {value}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            let (offset, message) = describe(error, &text);
            eprintln!("{}: {message}", Positions::new(&text).at(offset));
            ExitCode::FAILURE
        }
    }
}

fn describe(error: ParseError<usize, Tok<'_>, LexError>, text: &str) -> (usize, String) {
    match error {
        ParseError::User { error } => (error.offset, error.message),
        ParseError::UnrecognizedToken { token: (start, _, end), .. }
        | ParseError::ExtraToken { token: (start, _, end) } => {
            (start, format!("unexpected {:?}", &text[start..end]))
        }
        ParseError::UnrecognizedEof { location, .. } => (location, "unexpected end".into()),
        ParseError::InvalidToken { location } => (location, "invalid token".into()),
    }
}
