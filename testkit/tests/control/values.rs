use lexlift::{Builder, Lexer, Limit, Rule, Token, Values};
use lexlift_testkit::lexers;
use std::num::ParseIntError;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug, PartialEq)]
enum Tok<'i> {
    Name(&'i str),
    Number(u8),
    Raw(&'i str),
    Plus,
}

#[derive(Clone, Debug, PartialEq)]
enum LexError {
    Unexpected(Range<usize>),
    Number,
}

impl From<ParseIntError> for LexError {
    fn from(_: ParseIntError) -> Self {
        LexError::Number
    }
}

type Convert = fn(Token<'_>) -> Result<Tok<'_>, LexError>;

fn rules() -> Builder {
    Lexer::builder()
        .skip("SPACE", " +")
        .regex("NAME", r"\pL+")
        .regex("NUMBER", "[0-9]+")
        .literal("PLUS", "+")
        .rule(Rule::literal("SIGIL", "$").more())
        .rule(Rule::literal("PLUS", "(").push("INITIAL"))
        .literal("SEMI", ";")
        .rule(Rule::regex("RAW", ".+").modes(["raw"]))
}

fn values_of(lexer: &Lexer) -> Values<Convert> {
    let values = || {
        lexer
            .values::<Convert>(|token| Err(LexError::Unexpected(token.span())))
            .on("NAME", |token| Ok(Tok::Name(token.text())))?
            .on("NUMBER", |token| Ok(Tok::Number(token.text().parse()?)))?
            .on("RAW", |token| Ok(Tok::Raw(token.text())))?
            .on("PLUS", |_| Ok(Tok::Plus))
    };
    values().unwrap()
}

#[test]
fn both_shapes_have_values_and_errors_in_order() {
    for (setup, lexer) in lexers(&rules()) {
        let (values, text) = (values_of(&lexer), "$é + 7 700;??(");
        let expected = [
            (Ok(Tok::Name("$é")), 0..3),
            (Ok(Tok::Plus), 4..5),
            (Ok(Tok::Number(7)), 6..7),
            (Err(LexError::Number), 8..11),
            (Err(LexError::Unexpected(11..12)), 11..12),
            (Err(LexError::Unexpected(12..14)), 12..14),
            (Ok(Tok::Plus), 14..15),
        ];
        assert_eq!(Vec::from_iter(values.spanned(text)), expected, "{setup}");
        let triples = expected.map(|(value, span)| Ok((span.start, value?, span.end)));
        assert_eq!(Vec::from_iter(values.triples(text)), triples, "{setup}");
        assert_eq!(values.triples("").next(), None, "{setup}");
    }
}

#[test]
fn values_outlive_the_lexer() {
    let text = "ab ".repeat(3000);
    for (setup, lexer) in lexers(&rules()) {
        let triples: Result<Vec<_>, _> = values_of(&lexer).triples(&text).collect();
        drop(lexer);
        let expected = (0..3000).map(|index| (3 * index, Tok::Name("ab"), 3 * index + 2));
        assert_eq!(triples, Ok(expected.collect()), "{setup}");
    }
}

#[test]
fn a_static_serves_short_lived_inputs_on_several_threads() {
    static VALUES: LazyLock<Values<Convert>> =
        LazyLock::new(|| values_of(&rules().build().unwrap()));
    std::thread::scope(|scope| {
        for length in 1..4 {
            scope.spawn(move || {
                let text = "x".repeat(length);
                assert_eq!(VALUES.triples(&text).next(), Some(Ok((0, Tok::Name(&text), length))));
            });
        }
    });
}

#[test]
fn boxed_closures_convert_bytes_and_run_once_for_each_token() {
    type Boxed = Box<dyn Fn(Token<'_, [u8]>) -> Option<&[u8]> + Send + Sync>;
    for (setup, lexer) in lexers(&rules()) {
        let calls = Arc::new(AtomicUsize::new(0));
        let counter = calls.clone();
        let unmatched: Boxed = Box::new(move |token| {
            counter.fetch_add(1, Ordering::Relaxed);
            Some(token.text())
        });
        let values = lexer.values::<Boxed>(Box::new(|_| None)).on("error", unmatched).unwrap();
        let found = Vec::from_iter(values.spanned(b"\xffa\xfe"));
        let expected = [(Some(&b"\xff"[..]), 0..1), (None, 1..2), (Some(b"\xfe"), 2..3)];
        assert_eq!((&found[..], calls.load(Ordering::Relaxed)), (&expected[..], 2), "{setup}");
    }
}

#[test]
fn a_parser_peeks_at_values_changes_the_mode_and_goes_back() {
    for (setup, lexer) in lexers(&rules()) {
        let values = values_of(&lexer);
        let raw = values.lexer().mode("raw").unwrap();
        let mut spanned = values.spanned("a+1 b");
        assert_eq!(spanned.next(), Some((Ok(Tok::Name("a")), 0..1)), "{setup}");
        assert_eq!(spanned.peek(), Some((Ok(Tok::Plus), 1..2)), "{setup}");
        assert_eq!(spanned.peek_nth(2), Some((Ok(Tok::Name("b")), 4..5)), "{setup}");
        assert_eq!(spanned.peek_nth(3), None, "{setup}");
        let saved = spanned.checkpoint();
        spanned.push_mode(raw);
        let rest = [(Ok(Tok::Raw("+1 b")), 1..5)];
        assert_eq!(Vec::from_iter(spanned.clone()), rest, "{setup}");
        assert_eq!(Vec::from_iter(&mut spanned), rest, "{setup}");
        spanned.resume(&saved);
        assert_eq!(spanned.next(), Some((Ok(Tok::Plus), 1..2)), "{setup}");

        let mut triples = values.triples("a+1");
        assert_eq!(triples.peek(), Some(Ok((0, Tok::Name("a"), 1))), "{setup}");
        assert_eq!(triples.peek_nth(2), Some(Ok((2, Tok::Number(1), 3))), "{setup}");
        triples.set_mode(raw);
        assert_eq!(Vec::from_iter(triples), [Ok((0, Tok::Raw("a+1"), 3))], "{setup}");
    }
}

#[test]
fn modes_nested_too_deep_reach_the_default_conversion() {
    for (setup, lexer) in lexers(&rules().limit(Limit::ModeDepth, 2)) {
        let values = values_of(&lexer);
        for text in ["((( a b", "((("] {
            let mut triples = values.triples(text);
            let errors = Vec::from_iter(triples.by_ref().filter_map(Result::err));
            assert_eq!(errors, [LexError::Unexpected(2..text.len())], "{setup}");
            assert_eq!(triples.error().unwrap().limit(), Some(Limit::ModeDepth), "{setup}");
        }
    }
}

#[test]
fn skipped_tokens_are_converted_only_on_request() {
    for (setup, lexer) in lexers(&rules()) {
        let values = values_of(&lexer).on("SPACE", |token| Ok(Tok::Raw(token.text()))).unwrap();
        assert_eq!(Vec::from_iter(values.triples(" +")), [Ok((1, Tok::Plus, 2))], "{setup}");
        let all = lexer.scan().skipped(true).tokens(" +").map(|token| values.convert(token));
        assert_eq!(Vec::from_iter(all), [Ok(Tok::Raw(" ")), Ok(Tok::Plus)], "{setup}");
    }
}

#[test]
fn a_later_conversion_wins_and_an_unknown_name_is_refused() {
    let values = values_of(&rules().build().unwrap());
    let error = values.clone().on("NAEM", |_| Ok(Tok::Plus)).unwrap_err();
    assert_eq!(error.to_string(), "no rule is named `NAEM`; the nearest is `NAME`");
    let values = values.on("NAME", |_| Ok(Tok::Plus)).unwrap();
    assert_eq!(values.triples("a").next(), Some(Ok((0, Tok::Plus, 1))));
}

#[test]
fn a_kind_that_the_lexer_lacks_gets_the_default() {
    let small = Lexer::builder().regex("NAME", "a").build().unwrap().values(|_: Token<'_>| 7);
    assert_eq!(small.convert(rules().build().unwrap().tokens(";").next().unwrap()), 7);
}
