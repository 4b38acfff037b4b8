//! What a parser pays for looking ahead and going back at every token, against the plain loop.

use crate::engines::{DEFAULT, builder};
use crate::grammar::{self, Effect, RUST_MODES};
use crate::{digest, inputs, model::Case, texts::Texts, workload::Workload};
use anyhow::{Result, ensure};
use lexlift::{Lexer, Token, Tokens};
use std::hint::black_box;

pub const PLAIN: &str = "plain";
pub const PEEK: &str = "peek at two";
pub const GO_BACK: &str = "take two, go back";

pub fn cases() -> Result<Vec<Case>> {
    let modes =
        Workload::new(builder(&grammar::load(RUST_MODES)), Texts::whole(&inputs::load("rust")?))?;
    Ok(vec![
        case("c", &Workload::of_input("c", Texts::whole)?)?,
        case("json-citm", &Workload::of_input("json-citm", Texts::whole)?)?,
        case("rust-modes", &modes)?,
        case("c, a mode for each bracket", &nested_brackets()?)?,
    ])
}

/// Checkpoints cost most where modes are saved, and change often.
fn nested_brackets() -> Result<Workload> {
    let mut grammar = grammar::load("c");
    for rule in &mut grammar.rules {
        rule.effect = match rule.pattern.as_str() {
            r"\(" | r"\[" | r"\{" => Some(Effect::Push(0)),
            r"\)" | r"\]" | r"\}" => Some(Effect::Pop),
            _ => None,
        };
    }
    ensure!(grammar.rules.iter().any(|rule| rule.effect.is_some()), "no rule is a bracket");
    Workload::new(builder(&grammar), Texts::whole(&inputs::load("c")?))
}

fn case(name: &str, workload: &Workload) -> Result<Case> {
    let lexer = DEFAULT.build(&workload.rules)?;
    let [peeking, going_back] = [lexer.clone(), lexer.clone()];
    let benchmarks = [
        workload.token_loop(PLAIN, lexer),
        workload.benchmark(PEEK, move |texts| texts.digest(|text| parse(&peeking, text, peek))),
        workload.benchmark(GO_BACK, move |texts| {
            texts.digest(|text| parse(&going_back, text, go_back))
        }),
    ];
    Ok(Case::new(name, benchmarks))
}

/// Calls `look` after each token. What it returns is summed apart, so that it cannot be optimised away.
#[inline(never)]
fn parse(lexer: &Lexer, text: &[u8], look: impl Fn(&mut Tokens<'_, '_, [u8]>) -> u64) -> u64 {
    let (mut tokens, mut sum, mut seen) = (lexer.tokens(text), 0, 0u64);
    while let Some(token) = tokens.next() {
        sum = digest::add_span(sum, token.kind().index(), token.span());
        seen = seen.wrapping_add(look(&mut tokens));
    }
    black_box(seen);
    sum
}

#[inline(always)]
fn peek(tokens: &mut Tokens<'_, '_, [u8]>) -> u64 {
    digest_of(tokens.peek_nth(0)).wrapping_add(digest_of(tokens.peek_nth(1)))
}

#[inline(always)]
fn go_back(tokens: &mut Tokens<'_, '_, [u8]>) -> u64 {
    let checkpoint = tokens.checkpoint();
    let seen = digest_of(tokens.next()).wrapping_add(digest_of(tokens.next()));
    tokens.resume(&checkpoint);
    seen
}

#[inline(always)]
fn digest_of(token: Option<Token<'_, [u8]>>) -> u64 {
    token.map_or(0, |token| digest::add_span(0, token.kind().index(), token.span()))
}
