//! Uses the fuzzer's bytes as a pattern. It must be refused exactly if `regex-syntax` refuses it,
//! look-around aside, or it exceeds a limit. Otherwise it must match and capture as in the
//! reference, and match alike through a definition.
//!
//! The data is two bytes of options, then lines: the pattern, two definitions, and an input.
#![no_main]

use lexlift_fuzz::{build, check_warnings, contiguous_tokens};
use lexlift_testkit::{Case, Grammar, MatchKind, RuleSpec, TestInput};
use regex_syntax::ast::{self, ErrorKind};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[options, uses], rest)) = data.split_first_chunk() else { return };
    let mut lines = rest.splitn(4, |&byte| byte == b'\n');
    let [pattern, first, second] = std::array::from_fn(|_| {
        String::from_utf8_lossy(lines.next().unwrap_or_default()).into_owned()
    });
    let input = lines.next().unwrap_or(rest);
    let grammar = Grammar {
        unicode: Some(options & 1 == 0),
        ignore_case: options & 2 != 0,
        match_kind: if options & 8 == 0 { MatchKind::Longest } else { MatchKind::First },
        skip_bom: options & 16 != 0,
        rules: vec![RuleSpec { name: "R".into(), regex: Some(pattern), ..RuleSpec::default() }],
        ..Grammar::default()
    };
    match options & 4 {
        0 => check_alone(grammar, input),
        _ => check_with_definitions(grammar, uses, [first, second], input),
    }
});

fn check_alone(grammar: Grammar, input: &[u8]) {
    let built = build(grammar.builder());
    let pattern = grammar.rules[0].regex.clone().unwrap_or_default();
    // Under first match, a `+` after a repeat makes it possessive, which the reference does not know.
    let may_be_possessive = pattern.match_indices('+').any(|(at, _)| {
        pattern[..at].ends_with(['*', '+', '?', '}'])
            || pattern[..at].ends_with(char::is_whitespace)
    });
    if grammar.match_kind == MatchKind::First && may_be_possessive {
        return;
    }
    if built.as_ref().is_err_and(|error| error.limit().is_some()) {
        return;
    }
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.utf8(false).unicode(grammar.is_unicode()).case_insensitive(grammar.ignore_case);
    let plain = without_look_around(&pattern);
    let parsed = parser.build().parse(&plain);
    // Unlike `regex-syntax`, lexlift allows two groups with the same name.
    if parsed.as_ref().is_err_and(|error| error.to_string().contains("duplicate capture group")) {
        return;
    }
    // Look-around may be unbounded or too deep.
    if plain != pattern && built.as_ref().is_err_and(|error| error.message().contains("look-")) {
        return;
    }
    assert_eq!(built.is_ok(), parsed.is_ok(), "{grammar}: {built:?}");
    if let Ok(inline) = built {
        let mut defined = grammar.clone();
        defined.define.insert("whole".to_owned(), pattern);
        defined.rules[0].regex = Some("{whole}".to_owned());
        match build(defined.builder()) {
            Ok(lexer) => assert_eq!(
                contiguous_tokens(&lexer, input),
                contiguous_tokens(&inline, input),
                "{defined}"
            ),
            Err(error) => assert!(error.limit().is_some(), "{defined}: {error}"),
        }
        check_warnings(grammar.builder());
        let case = Case::for_grammar(grammar, input);
        case.check().unwrap_or_else(|why| panic!("{why}\n{case:?}"));
    }
}

/// Returns `pattern` with a plain group for each look-around.
fn without_look_around(pattern: &str) -> String {
    let mut text = pattern.to_owned();
    while let Err(error) = ast::parse::Parser::new().parse(&text)
        && *error.kind() == ErrorKind::UnsupportedLookAround
    {
        text.replace_range(error.span().start.offset..error.span().end.offset, "(?:");
    }
    text
}

/// Checks the pattern with the definitions `a` and `b`. The bits of `uses` say which other fields
/// of the rule are set.
fn check_with_definitions(mut grammar: Grammar, uses: u8, [a, b]: [String; 2], input: &[u8]) {
    let rule = &mut grammar.rules[0];
    rule.followed_by = (uses & 1 != 0).then(|| a.clone());
    rule.not_followed_by = (uses & 2 != 0).then(|| "{b}".to_owned());
    rule.except = (uses & 4 != 0).then(|| b.clone());
    rule.allow_empty = uses & 8 != 0;
    if uses & 16 != 0 {
        rule.literal = rule.regex.take();
    }
    rule.until = (uses & 32 != 0).then(|| b.clone());
    rule.more = uses & 64 != 0;
    if uses & 128 != 0 {
        grammar.rules.push(RuleSpec { name: "END".into(), at_end: true, ..RuleSpec::default() });
    }
    grammar.define.extend([("a".to_owned(), a), ("b".to_owned(), b)]);
    if let Ok(lexer) = build(grammar.builder()) {
        let input = TestInput { threads: 1, ..TestInput::new(input) };
        let checked = input.check(&lexer, &contiguous_tokens(&lexer, &input.bytes));
        checked.unwrap_or_else(|why| panic!("{why}\n{grammar}\n{input:?}"));
        check_warnings(grammar.builder());
    }
}
