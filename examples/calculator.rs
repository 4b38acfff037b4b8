//! A calculator: tokens whose kinds are an enum, parsed with winnow.
//!
//! `cargo run --example calculator -- '2 * (3 + 4) ^ 2'`

use lexlift::{Lexer, Positions, TypedLexer, TypedToken};
use std::{env, error::Error};
use winnow::combinator::{cut_err, dispatch, fail, opt, preceded, repeat, terminated};
use winnow::stream::TokenSlice;
use winnow::token::{any, literal, one_of};
use winnow::{ModalResult, Parser, combinator::peek};

/// The parser recurses for each level of nesting, so this bound keeps it from overflowing the stack.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tok {
    Number,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    Error,
}

type Token<'i> = TypedToken<'i, Tok>;
type Input<'i> = TokenSlice<'i, Token<'i>>;

fn main() -> Result<(), Box<dyn Error>> {
    let source = env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4) ^ 2".to_owned());
    println!("{source} = {}", evaluate(&lexer()?, &source)?);
    Ok(())
}

fn lexer() -> Result<TypedLexer<Tok>, lexlift::Error> {
    Lexer::builder()
        .typed(Tok::Error)
        .skip("space", r"\s+")
        .regex(Tok::Number, r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")
        .literal(Tok::Plus, "+")
        .literal(Tok::Minus, "-")
        .regex(Tok::Times, "[*×]")
        .regex(Tok::Divide, "[/÷]")
        .literal(Tok::Power, "^")
        .literal(Tok::Open, "(")
        .literal(Tok::Close, ")")
        .build()
}

fn evaluate(lexer: &TypedLexer<Tok>, source: &str) -> Result<f64, String> {
    let tokens: Vec<Token> = lexer.tokens(source).collect();
    sum(0).parse(TokenSlice::new(&tokens)).map_err(|error| match tokens.get(error.offset()) {
        Some(token) => {
            let position = Positions::new(source).at(token.span().start);
            format!("{position}: unexpected `{}`", token.text())
        }
        None => "unexpected end".to_owned(),
    })
}

fn sum<'i>(depth: usize) -> impl FnMut(&mut Input<'i>) -> ModalResult<f64> {
    move |input| chain(input, [Tok::Plus, Tok::Minus], |input| product(input, depth))
}

fn product(input: &mut Input, depth: usize) -> ModalResult<f64> {
    chain(input, [Tok::Times, Tok::Divide], |input| power(input, depth))
}

/// Operands with any of `operators` between them, applied from the left.
fn chain<'i>(
    input: &mut Input<'i>,
    operators: [Tok; 2],
    operand: impl Fn(&mut Input<'i>) -> ModalResult<f64>,
) -> ModalResult<f64> {
    let first = operand(input)?;
    let operator = one_of(|token: &Token| operators.contains(&token.kind()));
    let apply = |left: f64, (operator, right): (&Token, f64)| match operator.kind() {
        Tok::Plus => left + right,
        Tok::Minus => left - right,
        Tok::Times => left * right,
        _ => left / right,
    };
    repeat(0.., (operator, cut_err(&operand))).fold(|| first, apply).parse_next(input)
}

fn power<'i>(input: &mut Input<'i>, depth: usize) -> ModalResult<f64> {
    if depth > MAX_DEPTH {
        return fail.parse_next(input);
    }
    let inner = |input: &mut Input<'i>| power(input, depth + 1);
    let base = dispatch! { peek(any).map(Token::kind);
        Tok::Number => any.try_map(|token: &Token| token.text().parse::<f64>()),
        Tok::Minus => preceded(any, inner).map(|value: f64| -value),
        Tok::Open => preceded(any, terminated(sum(depth + 1), literal(Tok::Close))),
        _ => fail,
    }
    .parse_next(input)?;
    let exponent = opt(preceded(literal(Tok::Power), cut_err(inner))).parse_next(input)?;
    Ok(exponent.map_or(base, |exponent| base.powf(exponent)))
}

#[test]
fn evaluates_with_precedence() {
    let lexer = lexer().unwrap();
    let cases = [
        ("2 * (3 + 4) ^ 2", 98.0),
        ("10-4-3", 3.0),
        ("2^3^2", 512.0),
        ("-2^2", -4.0),
        ("1.5e1 ÷ -3 × 2", -10.0),
    ];
    for (source, value) in cases {
        assert_eq!(evaluate(&lexer, source), Ok(value), "{source}");
    }
}

#[test]
fn points_at_mistakes() {
    let mistake = |source: &str| evaluate(&lexer().unwrap(), source).unwrap_err();
    assert_eq!(mistake("2 × × 3"), "1:5: unexpected `×`");
    assert_eq!(mistake("1 +\n x"), "2:2: unexpected `x`");
    assert_eq!(mistake("(1 + 2"), "unexpected end");
    assert_eq!(mistake(&"(".repeat(10_000)), "1:66: unexpected `(`");
}
