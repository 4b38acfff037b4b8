use lexlift::{Builder, Lexer, Rule, TypedBuilder, TypedScan};
use lexlift_testkit::setups;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tok {
    Word,
    Space,
    Sigil,
    Text,
    Other,
    Error,
}

/// The rules `comment` and `sigil`, at 2 and 3, have no kind.
fn rules(builder: Builder) -> TypedBuilder<Tok> {
    (builder.typed(Tok::Error))
        .regex(Tok::Word, "[a-z]+")
        .skip_as(Tok::Space, " +")
        .skip("comment", "#")
        .rule(None, Rule::literal("sigil", "$").more())
        .rule(Tok::Text, Rule::literal("text", ":").begin("raw"))
        .rule(Tok::Text, Rule::regex("text", ".+").modes(["raw"]))
}

fn scan<'i>(scan: TypedScan<'_, Tok>, text: &'i str) -> Vec<(Tok, &'i str)> {
    scan.tokens(text).map(|token| (token.kind(), token.text())).collect()
}

#[test]
fn each_option_takes_effect() {
    use Tok::*;
    for setup in setups() {
        let rules = rules(setup.apply(Lexer::builder()));
        let lexer = rules.name(Space, "comment").name(Sigil, "sigil").build().unwrap();
        assert_eq!(scan(lexer.scan(), "$a #?"), [(Word, "$a"), (Error, "?")], "{setup}");
        let all = scan(lexer.scan().skipped(true).unwrap(), "$a #?");
        assert_eq!(all, [(Word, "$a"), (Space, " "), (Space, "#"), (Error, "?")], "{setup}");
        let apart = scan(lexer.scan().more(false).unwrap(), "$a");
        assert_eq!(apart, [(Sigil, "$"), (Word, "a")], "{setup}");
        assert_eq!(scan(lexer.scan(), ":a"), [(Text, ":"), (Text, "a")], "{setup}");
        let unchanged = scan(lexer.scan().mode_changes(false), ":a");
        assert_eq!(unchanged, [(Text, ":"), (Word, "a")], "{setup}");
        let document = lexer.scan().skipped(true).unwrap().document("a #");
        let kinds = Vec::from_iter(document.tokens().map(|token| lexer.kind(token.kind())));
        assert_eq!(kinds, [Word, Space, Space], "{setup}");
        let raw = lexer.scan().mode(lexer.lexer().mode("raw").unwrap());
        assert_eq!(raw.tokens(b"a b").next().unwrap(), Text, "{setup}");
    }
}

#[test]
fn an_option_that_would_yield_a_rule_without_a_kind_is_refused() {
    let lexer = rules(Lexer::builder()).build().unwrap();
    let error = lexer.scan().skipped(true).unwrap_err();
    assert_eq!(
        error.to_string(),
        "rule `comment`: this scan needs it to have a kind; give it one with `skip_as`, `name` or \
         `otherwise`"
    );
    assert_eq!(error.rule(), Some(2));
    assert_eq!(lexer.scan().more(false).unwrap_err().rule(), Some(3));
    let defaults = lexer.scan().skipped(false).unwrap().more(true).unwrap();
    assert_eq!(scan(defaults, "#$a"), [(Tok::Word, "$a")]);
    assert_eq!(lexer.kind(lexer.lexer().kind("comment").unwrap()), Tok::Error);
}

#[test]
fn tokens_far_ahead_are_typed() {
    let text = "a ".repeat(2000);
    for setup in setups() {
        let lexer = rules(setup.apply(Lexer::builder())).otherwise(Tok::Other).build().unwrap();
        let mut tokens = lexer.scan().skipped(true).unwrap().tokens(&text);
        let ahead = [0, 1, 3998, 3999, 4000].map(|n| tokens.peek_nth(n).map(|token| token.kind()));
        let (word, space) = (Some(Tok::Word), Some(Tok::Space));
        assert_eq!(ahead, [word, space, word, space, None], "{setup}");
        assert_eq!(tokens.count(), 4000, "{setup}");
    }
}

#[test]
fn otherwise_covers_skipped_rules() {
    for setup in setups() {
        let lexer = rules(setup.apply(Lexer::builder())).otherwise(Tok::Other).build().unwrap();
        let all = scan(lexer.scan().skipped(true).unwrap().more(false).unwrap(), "# $");
        assert_eq!(all, [(Tok::Other, "#"), (Tok::Space, " "), (Tok::Other, "$")], "{setup}");
    }
}
