//! Optimisations that apply only to some grammars or to long inputs.

mod auto;
mod keywords;
mod lanes;
mod paths;

use lexlift::Lexer;

type TokenTuple = (Option<usize>, usize, usize);

fn tokens(lexer: &Lexer, text: &[u8]) -> Vec<TokenTuple> {
    lexer.tokens(text).map(|token| (token.rule(), token.span().start, token.span().end)).collect()
}

/// Returns distinct words of 2 to 20 lower-case letters, many of which share a prefix.
fn words(count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut words = std::collections::BTreeSet::new();
    while words.len() < count {
        let length = rng.usize(2..=20);
        words.insert((0..length).map(|_| rng.char('a'..='h')).collect::<String>());
    }
    words.into_iter().collect()
}
