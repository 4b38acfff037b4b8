use crate::language;
use lexlift_automata::{Budget, Error, Language, Pattern, Syntax};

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
    ];
    for (body, text, expected) in cases {
        assert!(with_definition(body, text).unwrap() == language(expected), "{text} with {body}");
    }
}

#[test]
fn a_faulty_definition_cannot_reach_out_of_its_group() {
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
