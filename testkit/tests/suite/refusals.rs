//! Rules that have no right meaning are refused. Random rules never include them.

use lexlift::{Builder, Rule};

fn build(settings: &str, keys: &str) -> Result<(), lexlift::Error> {
    let spec = format!("{settings}\nrules = [{{ name = 'R', {keys} }}]");
    Builder::from_toml(&spec)?.build().map(drop)
}

/// Asserts that the rule with `keys` is refused, and that the error names it.
fn assert_refused(settings: &str, keys: &str) {
    let error = build(settings, keys).expect_err(keys);
    assert!(error.limit().is_none() && error.to_string().contains("`R`"), "{keys}: {error}");
}

#[test]
fn look_around_that_is_unbounded_behind() {
    for pattern in ["(?<=a*)b", "(?<!a|b+)c", "(?=(?<=a+))b"] {
        assert_refused("", &format!("regex = '{pattern}'"));
    }
    assert_refused("define = { many = 'a+' }", "regex = '(?<={many})b'");
}

#[test]
fn a_closer_that_names_a_group_within_look_around() {
    for settings in ["match = 'longest'", "match = 'first'"] {
        let settings = format!("{settings}\ndefine = {{ named = '(?<x>a)' }}");
        for opener in ["'b(?={named})'", "'(?<=(?<x>a))b'", "'b', followed_by = '{named}'"] {
            assert_refused(&settings, &format!(r"regex = {opener}, until = '\k<x>'"));
        }
    }
}

#[test]
fn look_around_nests_eight_deep() {
    let nested = |depth| format!("regex = 'a{}b{}'", "(?=".repeat(depth), ")".repeat(depth));
    build("", &nested(8)).unwrap();
    assert!(build("", &nested(9)).is_err());
}

#[test]
fn a_closer_that_is_not_fixed_text() {
    for closer in ["a+", "a?", "[ab]", ".", "ab|c", r"\d", r"\k<y>"] {
        assert_refused("", &format!("regex = '(?<x>a)', until = '{closer}'"));
    }
    assert_refused("", "regex = 'a', until = 'b', allow_empty = true");
    assert_refused("", r"regex = '(?<x>a)\k<x>'");
}

#[test]
fn keys_that_need_text_at_the_end() {
    for key in ["regex", "literal", "until", "except", "followed_by", "not_followed_by"] {
        assert_refused("", &format!("at_end = true, {key} = 'a'"));
    }
    for key in ["more", "allow_empty"] {
        assert_refused("", &format!("at_end = true, {key} = true"));
    }
}

#[test]
fn except_under_first_match() {
    assert_refused("match = 'first'", "regex = 'a+', except = 'aa'");
}

#[test]
fn a_possessive_repeat_of_a_group_under_first_match() {
    assert_refused("match = 'first'", "regex = '(ab)*+'");
    assert!(build("", "regex = '(ab)*+'").is_ok());
}

#[test]
fn a_repeat_is_possessive_in_the_look_around_of_a_closer_too() {
    assert_refused("match = 'first'", "regex = '<', until = '(?=(ab)*+)'");
    for (closer, input, expected) in
        [("(?=a++a)", "<aaa", ("error", 0..4)), ("(?=a{1,2}+a)", "<aabaaa", ("R", 0..4))]
    {
        let rule = Rule::regex("R", "<").until(closer);
        let lexer = Builder::new().first_match(true).rule(rule).build().unwrap();
        let token = lexer.tokens(input).next().unwrap();
        assert_eq!((lexer.name(token.kind()), token.span()), expected, "{closer}");
    }
}
