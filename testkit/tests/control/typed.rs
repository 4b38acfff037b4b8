use crate::grammars::*;
use lexlift::{Builder, Lexer, Rule, Symbols};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tok {
    Word,
    Sign(char),
    Text,
    Error,
}

#[test]
fn typed_tokens_support_peeks_and_mode_changes() {
    for setup in lexlift_testkit::engines() {
        let lexer = (setup.apply(Lexer::builder().define("letter", "[a-z]")).typed(Tok::Error))
            .regex(Tok::Word, "{letter}+")
            .literal(Tok::Sign('+'), "+")
            .literal(Tok::Sign('-'), "-")
            .skip("space", " ")
            .rule(None, Rule::literal("sigil", "$").more())
            .rule(Tok::Text, Rule::regex("text", ".+").modes(["raw"]))
            .build()
            .unwrap();
        let mut tokens = lexer.tokens("$a +? -b c");
        let front: Vec<_> =
            tokens.by_ref().take(4).map(|token| (token.kind(), token.text())).collect();
        assert_eq!(
            front,
            [(Tok::Word, "$a"), (Tok::Sign('+'), "+"), (Tok::Error, "?"), (Tok::Sign('-'), "-")]
        );
        assert_eq!(tokens.peek().unwrap(), Tok::Word);
        tokens.set_mode(lexer.lexer().mode("raw").unwrap());
        assert_eq!(
            tokens.map(|token| (token.kind(), token.span())).collect::<Vec<_>>(),
            [(Tok::Text, 7..10)]
        );
    }
}

#[test]
fn rules_from_a_file_get_kinds_by_name() {
    let spec =
        "rules = [\n{ name = 'WORD', regex = '[a-z]+' },\n{ name = 'PLUS', literal = '+' },\n]";
    let typed = Builder::from_toml(spec).unwrap().typed(Tok::Error).name(Tok::Word, "WORD");
    let error = typed.clone().build().unwrap_err();
    assert_eq!((error.rule_name(), error.line()), (Some("PLUS"), Some(3)));
    let error = typed.clone().name(Tok::Sign('+'), "PLSU").build().unwrap_err();
    assert_eq!(error.to_string(), "no rule is named `PLSU`; the nearest is `PLUS`");
    let error = typed.clone().name(Tok::Text, "WORD").build().unwrap_err();
    assert_eq!(error.to_string(), "rule `WORD`: one name has two kinds, `Word` and `Text`");

    let lexer = typed.otherwise(Tok::Text).build().unwrap();
    let mut reader = lexer.lexer().reader(&b"a+?"[..]);
    let next = || reader.next_token().unwrap().map(|token| lexer.kind(token.kind()));
    assert_eq!(std::iter::from_fn(next).collect::<Vec<_>>(), [Tok::Word, Tok::Text, Tok::Error]);
}

#[test]
fn symbols_are_numbered_by_first_appearance() {
    let actions = (words().build().unwrap())
        .byte_actions(|found, symbols: &mut Symbols<[u8]>| Some(symbols.intern(found.text())));
    let mut run = actions.run(b"to be or not to be", Symbols::new());
    let numbers: Vec<usize> = run.by_ref().map(|lexeme| lexeme.value().index()).collect();
    assert_eq!(numbers, [0, 1, 2, 3, 0, 1]);
    let symbols = run.into_state();
    let (last, name) = symbols.iter().last().unwrap();
    assert_eq!((name, symbols.get(b"not"), symbols.get(b"that")), (&b"not"[..], Some(last), None));
    assert_eq!(Symbols::<str>::new().resolve(last), None);
}
