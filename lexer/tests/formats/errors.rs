use lexlift::{Builder, Error};

fn error(loaded: Result<Builder, Error>) -> Error {
    loaded.and_then(Builder::build).unwrap_err()
}

#[track_caller]
fn check(error: Error, rule: Option<&str>, line: usize, spanned: &str, words: &str) {
    let (text, span) = error.spec().unwrap();
    assert_eq!(
        (error.rule_name(), error.line(), &text[span]),
        (rule, Some(line), spanned),
        "{error}"
    );
    assert!(error.message().contains(words), "{error}");
}

#[test]
fn a_bad_key_or_value_is_named_and_located_in_toml() {
    for (rule, spanned, words) in [
        ("regx = 'a'", "regx", "unknown key `regx`; the nearest known one is `regex`"),
        ("pattern = 'a'", "pattern", "`regex`"),
        ("regex = 'a', ignoreCase = true", "ignoreCase", "`ignore_case`"),
        ("regex = 'a', unicode = false", "unicode", "top of the spec"),
        ("regex = 'a', skip = 'yes'", "'yes'", "`true` or `false`, not a string"),
        ("regex = 5", "5", "must be a string, not a number"),
        ("regex = 'a', modes = 'm'", "'m'", "a list of strings"),
        ("regex = 'a', modes = [[['m']]]", "[['m']]", "each of `modes` must be a string"),
        ("regex = 'a', literal = 'b'", "'b'", "only one of"),
        ("skip = true", "{ name = 'R', skip = true }", "needs a `regex` or a `literal`"),
        ("regex = 'x(?<=a+)b'", "(?<=a+)", "bounded length; give each repeat a maximum"),
        (r"regex = 'a(?=b(?!(?<n>c)))', until = '\k<n>'", r"\k<n>", "where it captures nothing"),
        (r"regex = '(?<n>a)\k<n>'", r"\k<n>", "`until`"),
        ("regex = '(?P<n>a)(?P=n)'", "P", "`until`"),
        ("regex = '(?>a+)'", ">", "`a+(?!a)`"),
        (r"regex = '(a)\1'", r"\1", "`until`"),
        (r"regex = 'a\Z'", r"\Z", r"`\z`"),
        ("regex = 'a(?#b)'", "#", "`(?x)`"),
        ("regex = '(a)(?(1)b)'", "(", "conditionals"),
        ("regex = 'a{,2}'", "", "`{0,n}`"),
        ("regex = 'a', until = 'b+'", "b+", "only literal text"),
        ("literal = '/*', until = '*/'", "", r"`until` is a pattern, so write `\*` for"),
        ("literal = '<?', until = '?>'", "", r"write `\?`"),
        ("literal = '(', until = 'é)'", ")", r"write `\)`"),
        ("literal = 'a', until = '[['", "[", r"write `\[`"),
        ("literal = 'a', until = 'a{b'", "", r"write `\{`"),
        (r"literal = 'a', until = '\end'", r"\e", r"write `\\`"),
        (r"literal = 'a', until = '\101'", r"\101", r"`\x41`"),
        ("regex = '(?P<q>a)', until = '(?P=q)'", "P", r"write `\k<name>` here"),
        (r"regex = '(a)', until = '\1'", r"\1", r"write `\k<name>` here"),
        (r"regex = '(?<q>a)', until = '\k{q}'", r"\k", r"write `\k<name>` here"),
        ("regex = 'a', until = 'x.'", ".", "escape this"),
        (r"regex = '(?<n>a)', until = '\k<m>'", r"\k<m>", "no group `(?<m>...)`"),
        (r"regex = '(?<n>a)', until = '(?=\k<n>)'", r"\k<n>", "move it out"),
        ("regex = 'a?', until = 'b', allow_empty = true", "'b'", "`allow_empty`"),
        ("regex = 'a', at_end = true", "'a'", r"`\z`"),
        ("at_end = true, more = true", "{ name = 'R', at_end = true, more = true }", "`more`"),
        ("regex = 'a', match = 'first'", "match", "top of the spec"),
        ("match = 'a+'", "match", "`regex`"),
        ("regex = '(?-u)[é]'", "é", "`(?u:...)`"),
        ("regex = 'a', push = 'nowhere'", "'nowhere'", "nowhere"),
    ] {
        let spec = format!("rules = [\n{{ name = 'A', regex = 'a' }},\n{{ name = 'R', {rule} }}]");
        check(error(Builder::from_toml(&spec)), Some("R"), 3, spanned, words);
    }
}

#[test]
fn mistakes_outside_rules() {
    for (spec, line, spanned, words) in [
        ("match = 'shortest'", 1, "'shortest'", "`longest` or `first`"),
        ("\nunicod = true", 2, "unicod", "`unicode`"),
        ("rules = [\n'a']", 2, "'a'", "a rule must be a table"),
        ("rules = [{ regex = 'a' }]", 1, "{ regex = 'a' }", "needs a `name`"),
        ("[define]\na = 'a'\nrules = []", 3, "rules", "top of the spec"),
        ("[define]\na = 1", 2, "1", "the definition `a`"),
        ("unicode = true\nunicode = false", 2, "unicode", "duplicate"),
    ] {
        check(error(Builder::from_toml(spec)), None, line, spanned, words);
    }
}

#[test]
fn mistakes_in_json() {
    for (spec, rule, line, spanned, words) in [
        ("{\"rules\": [\n{\"skp\": true, \"name\": \"R\"}]}", Some("R"), 2, "\"skp\"", "`skip`"),
        ("{\"rules\": [],\n\"rules\": []}", None, 2, "\"rules\"", "twice"),
        ("{\"rules\": [\n{\"regex\": \"é\\d\"}]}", None, 2, "d", "backslash of a pattern twice"),
        ("{\"rules\": [\n\n{\"name\": \"\\ud800x\"}]}", None, 3, "x", "invalid JSON"),
        ("{}\n?", None, 2, "?", "trailing"),
        ("[]", None, 1, "[]", "a spec must be a table"),
        ("", None, 1, "", "invalid JSON"),
    ] {
        check(error(Builder::from_json(spec)), rule, line, spanned, words);
    }
}

#[test]
fn the_span_in_a_pattern_is_found_however_it_is_quoted() {
    for (pattern, line) in [
        (r"'\d[9-0]é'", 1),
        (r#""\\d\"\u00e9\U0001F980\t[9-0]\\w""#, 1),
        ("'''\n(?x) a\n[9-0]'''", 3),
        ("\"\"\"\n\\\\d\\\n   [9-0]\\\n\"\"\"", 3),
    ] {
        let spec = format!("rules = [{{ name = 'R', regex = {pattern} }}]");
        let error = error(Builder::from_toml(&spec));
        assert_eq!(error.pattern().map(|(text, span)| &text[span]), Some("9-0"));
        check(error, Some("R"), line, "9-0", "range");
    }
    let json = r#"{"rules": [{"name": "R", "regex": "a", "except": "\ud83e\udd80\\d[9-0]"}]}"#;
    check(error(Builder::from_json(json)), Some("R"), 1, "9-0", "range");
}

#[test]
fn a_bad_definition_is_reported_on_its_own_line() {
    let spec = "rules = [{ name = 'R', regex = '{b}' }]\n[define]\nb = '{a}'\na = 'x[9-0]'";
    let error = error(Builder::from_toml(spec));
    assert_eq!((error.line(), error.pattern()), (Some(4), Some(("x[9-0]", 2..5))), "{error}");
}

#[test]
fn a_bad_escape_in_double_quotes_gets_the_hint() {
    for (pattern, spanned) in
        [(r"a\d+", r"\d"), (r"\\\.", r"\."), (r"\u{41}", r"\u"), (r"\x{41}", r"\x"), (r"\é", r"\é")]
    {
        let spec = format!("\nrules = [{{ name = 'R', regex = \"{pattern}\" }}]");
        check(error(Builder::from_toml(&spec)), None, 2, spanned, "single quotes");
    }
}

#[test]
fn a_message_is_one_short_line_whatever_the_spec_holds() {
    let spec = format!("rules = [{{ name = \"\\u001b\\n\", \"\\r{}\" = 1 }}]", "k".repeat(9000));
    let message = error(Builder::from_toml(&spec)).to_string();
    assert!(message.len() < 200 && !message.contains(char::is_control), "{message}");
}

#[test]
fn a_bracket_within_a_class_is_blamed_for_leaving_it_open() {
    let refusal = |pattern: &str| Builder::new().regex("R", pattern).build().unwrap_err();
    for (pattern, at) in [
        ("[^[]+", 2),
        ("[[]", 1),
        ("[][]", 2),
        (r"[a](?=[é\][(])", 11),
        ("[^[/]+[a-z]", 2),
        ("[[:alpha:][]x[^[]", 10),
    ] {
        let error = refusal(pattern);
        assert_eq!(error.pattern(), Some((pattern, at..at + 1)), "{error}");
        assert!(error.message().contains(r"write `\[`"), "{error}");
    }
    for pattern in [r"[^[]+\b", r"[^[]+\s-\s", "[^[]+(z-a)"] {
        assert!(refusal(pattern).message().contains(r"write `\[`"), "{pattern}");
    }
    for pattern in ["[", "[^", "[a][b", r"[\[a", "[[:alpha:]", "[a-z&&[^x]", "[a][9-0]"] {
        assert!(!refusal(pattern).message().contains(r"`\[`"), "{pattern}");
    }
}
