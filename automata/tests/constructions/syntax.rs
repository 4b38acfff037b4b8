//! Definitions, literals and syntax errors.

use crate::language;
use lexlift_automata::{Budget, Error, Language, Pattern, Syntax};
use proptest::prelude::*;

fn with_definition(body: &str, text: &str) -> Result<Language, Error> {
    let budget = &mut Budget::default();
    Language::new(&Pattern::parse(text, &Syntax::new().define("d", body), budget)?, budget)
}

#[test]
fn a_definition_is_a_group_and_only_outside_classes_and_escapes() {
    let cases = [
        ("a|b", "{d}c", "[ab]c"),
        ("ab", "{d}{2}", "abab"),
        ("x", r"[{d}]\x{d}", r"[d{}]\r"),
        ("x", "[]{d}]", r"[\]{}d]"),
        ("x", "(?x)[ ]{d}]", r"[\]{}d]"),
        ("a b", "(?x) {d} # {e}", "a b"),
        ("(?x)a # )", "{d} ", "a "),
        ("(?i)a", "{d}b", "[aA]b"),
        ("(?<name>a)", "{d}{d}(?P<name>b)", "aab"),
        ("(?<a[0]>a)(?<a[0]>b)", "{d}(?<a[>c)(?<a[>d)[?<d>]", "abcd[<>?d]"),
        (r"[ !#-[\]-~]", "[#-[]{d}", r#"[#-\[][ -~--"\\]"#),
        (
            r"(?x)\p {Zl}",
            r"(?x)\x {d} {d} \u # {e}
            {d}",
            "\r\u{2028}\r",
        ),
        ("x", r"\{d}\\{d}\\x{d}", r"\{d\}\\x\\xx"),
        ("x", r"\b{d}\b{end}", "x"),
        ("x", "[[:digit:]{d}][z-{d}-~]{d}", r"[0-9{d}][z{d}~]x"),
        ("x", "{d}|({d})|(?i){d}?", "[xX]?"),
    ];
    for (body, text, expected) in cases {
        assert!(with_definition(body, text).unwrap() == language(expected), "{text} with {body}");
    }
}

#[test]
fn an_invalid_definition_cannot_escape_its_group() {
    for body in ["a)(b", "(a", "[a", "a\\", "*a", "a{2", r"\p{L", r"\x", "(?i", "(?<a", "[z-a]"] {
        let error = with_definition(body, r"(({d})[)]\p{L})").unwrap_err();
        assert_eq!(error.definition(), Some("d"), "{body}: {error}");
        assert!(error.span().unwrap().end <= body.len(), "{body}: {error}");
    }
}

#[test]
fn a_literal_means_what_its_escaped_pattern_does() {
    for (unicode, ignore_case) in [(false, false), (false, true), (true, false), (true, true)] {
        let syntax = Syntax::new().unicode(unicode).ignore_case(ignore_case);
        for (text, escaped) in [("", "()"), ("ks_1", "(ks_1)"), ("Éß σ", "(Éß σ)"), ("a.", r"a\.")]
        {
            let budget = &mut Budget::default();
            let both =
                [Pattern::literal(text, &syntax, budget), Pattern::parse(escaped, &syntax, budget)];
            let [literal, parsed] =
                both.map(|pattern| Language::new(&pattern.unwrap(), budget).unwrap());
            assert!(literal == parsed, "{text} in {syntax:?}");
        }
    }
}

#[test]
fn octal_escapes_and_backreferences_are_refused_with_advice() {
    for (text, advice) in [
        (r"[^\0]", r"octal escapes; write this character as `\x00`"),
        (r"\033\[", r"`\x1B`"),
        (r"\177", r"octal escapes; write this character as `\x7F`"),
        (r"\777", r"`\x{1FF}`"),
        (r"(a)\1", r"no backreferences; if this is an octal escape, write it as `\x01`"),
        (r"\9", "no backreferences"),
    ] {
        for error in [with_definition("a", text), with_definition(text, "{d}")] {
            assert!(error.unwrap_err().to_string().contains(advice), "{text}");
        }
    }
}

/// Fragments of syntax whose ends are easy to get wrong. `d`, `Z` and `end` are names of
/// definitions, and also have a meaning in escapes.
const FRAGMENTS: &[&str] = &[
    "[",
    "[",
    "]",
    "]",
    "[^",
    "-",
    "-[",
    "&&",
    "--",
    "[:digit:]",
    "[:",
    "(",
    ")",
    "(?x)",
    "(?x)",
    "(?x:",
    "(?-x)",
    "(?i)",
    "(?<d>",
    "?<d>",
    " ",
    "\n",
    "#",
    "!",
    "~",
    "a",
    "|",
    "*",
    "?",
    "{2}",
    "{",
    "}",
    "{d}",
    "{d}",
    "{Z}",
    "{end}",
    "{a-z}",
    r"\",
    r"\\",
    r"\p",
    r"\x",
    r"\u",
    r"\b",
    r"\]",
    r"\p ",
    r"\x ",
    "[ !#-[]",
    "[a]",
    "(a)",
];

/// Generates a pattern from runs of fragments, keeping only the runs that leave it valid for the
/// `regex` crate.
fn valid_pattern() -> impl Strategy<Value = String> {
    let run = prop::collection::vec(prop::sample::select(FRAGMENTS), 1..5);
    prop::collection::vec(run, 60).prop_map(|runs| {
        let grow = |text: String, run: &Vec<&str>| {
            let places = text.char_indices().map(|(at, _)| at).chain([text.len()]).rev();
            let mut grown =
                places.take(3).map(|at| [&text[..at], &run.concat(), &text[at..]].concat());
            grown
                .find(|grown| grown.len() < 40 && regex_syntax::parse(grown).is_ok())
                .unwrap_or(text)
        };
        runs.iter().fold(String::new(), grow)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(300) })]

    #[test]
    fn a_pattern_means_the_same_inline_and_behind_a_definition(pattern in valid_pattern()) {
        let names = ["d", "Z", "end", "a-z"];
        let syntax = names.iter().fold(Syntax::new(), |syntax, &name| syntax.define(name, "0"));
        let syntax = syntax.define("whole", &pattern).define("again", "{whole}");
        let read = |text: &str| {
            let budget = &mut Budget::default();
            Language::new(&Pattern::parse(text, &syntax, budget).unwrap(), budget).unwrap()
        };
        let expected = read(&pattern);
        prop_assert!(expected == read("{whole}"), "behind a definition");
        prop_assert!(expected == read("(?x) {again} # {missing}"), "behind two");
        prop_assert_eq!(Syntax::references(&pattern), [""; 0]);
        let extended = format!("{pattern}\n{{d}}");
        prop_assert_eq!(Syntax::references(&extended), ["d"]);
    }
}
