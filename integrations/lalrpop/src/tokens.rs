//! The lexer, and the one enum of tokens that it shares with the parser.

use lexlift::{Error, Lexer, Token, Values};
use std::{fmt, sync::LazyLock};

#[derive(Clone, Copy, Debug)]
pub enum Tok<'i> {
    Name(&'i str),
    Number(i64),
    Let,
    Sign(&'i str),
}

#[derive(Debug)]
pub struct LexError {
    pub offset: usize,
    pub message: String,
}

type Convert = fn(Token<'_>) -> Result<Tok<'_>, LexError>;

pub static TOKENS: LazyLock<Values<Convert>> =
    LazyLock::new(|| values().expect("the rules are valid"));

fn values() -> Result<Values<Convert>, Error> {
    Lexer::builder()
        .skip("SPACE", r"\s+|#.*")
        .literal("LET", "let")
        .regex("NAME", r"\p{XID_Start}\p{XID_Continue}*")
        .regex("NUMBER", "[0-9]+")
        .regex("SIGN", "[-+*=;()]")
        .build()?
        .values::<Convert>(|token| Err(error(token, format_args!("unknown {:?}", token.text()))))
        .on("LET", |_| Ok(Tok::Let))?
        .on("NAME", |token| Ok(Tok::Name(token.text())))?
        .on("NUMBER", |token| token.text().parse().map(Tok::Number).map_err(|it| error(token, it)))?
        .on("SIGN", |token| Ok(Tok::Sign(token.text())))
}

fn error(token: Token<'_>, message: impl fmt::Display) -> LexError {
    LexError { offset: token.span().start, message: message.to_string() }
}
