use crate::{rule_lines, scan};
use lexlift::Builder;

const EVERY_KEY: &str = r#"
ignore_case = true
define = { digit = '[0-9]', digits = '{digit}+' }
rules = [
  { name = "SPACE", regex = '\s+', skip = true },
  { name = "SELECT", literal = "select" },
  { name = "EXACT", literal = "a.", ignore_case = false },
  { name = "CALL", regex = '[a-z]+', followed_by = '\s*\(' },
  { name = "FLOAT", regex = '{digits}\.', not_followed_by = '[.]' },
  { name = "WORD", regex = '[a-z0-9]+', except = 'no' },
  { name = "MARK", regex = '[(.]' },
  { name = "TEXT", literal = '"', push = "string", more = true },
  { name = "TEXT", regex = '[^"]*"', modes = ["string"], pop = true },
  { name = "END", literal = '!', begin = "after" },
  { name = "REST", regex = '.+', modes = ["after"], pop = false },
]
"#;

#[test]
fn every_key_takes_effect_in_toml_and_in_json() {
    let json = serde_json::to_string(&toml::from_str::<toml::Table>(EVERY_KEY).unwrap()).unwrap();
    for builder in [Builder::from_toml(EVERY_KEY), Builder::from_json(&json)] {
        for setup in lexlift_testkit::engines() {
            assert_eq!(
                scan(
                    &setup.build(builder.as_ref().unwrap()),
                    r#"SeLect a. A. f ( 1. 2.. no "s t"! x"#
                ),
                r#"SELECT:SeLect EXACT:a. WORD:A MARK:. CALL:f MARK:( FLOAT:1. WORD:2 MARK:. MARK:. WORD:n WORD:o TEXT:"s t" END:! REST: x"#,
                "{setup}"
            );
        }
    }
}

#[test]
fn the_keys_that_flex_files_need() {
    let spec = "unicode = false\nmodes = ['idle']\nrules = [
        { name = 'AHEAD', regex = '', followed_by = 'x', allow_empty = true, begin = 'x' },
        { name = 'X', literal = 'x', modes = ['x'] }]";
    let lexer = Builder::from_toml(spec).unwrap().build().unwrap();
    assert_eq!(scan(&lexer, "x"), "X:x");
    assert!(lexer.mode("idle").is_some() && !lexer.is_unicode());
    assert!(Builder::from_toml("modes = ['INITIAL']\nrules = []").unwrap().build().is_ok());
}

#[test]
fn a_null_value_counts_as_an_absent_key() {
    let spec = r#"{"define": null, "rules": [{"name": "A", "regex": "a", "literal": null}]}"#;
    assert_eq!(scan(&Builder::from_json(spec).unwrap().build().unwrap(), "a"), "A:a");
}

#[test]
fn the_line_of_a_rule_is_where_it_opens() {
    let inline =
        "# é\nrules = [{name='A',regex='a'}, {name='B',regex='''\nb'''},\n\n{name='C',regex='c'}]";
    assert_eq!(rule_lines(Builder::from_toml(inline).unwrap()), [2, 2, 5]);
    let headers =
        "[[rules]]\nname='A'\nregex='a'\n[define]\nb='b'\n\n[[rules]]\n# b\nname='B'\nregex='{b}'";
    assert_eq!(rule_lines(Builder::from_toml(headers).unwrap()), [1, 7]);
    let json = "\n{\"rules\": [\n{\"name\":\"A\",\"regex\":\"a\\n\"},\n\n{\n\"name\":\"B\",\"regex\":\"b\"}]}";
    assert_eq!(rule_lines(Builder::from_json(json).unwrap()), [3, 5]);
}

#[test]
fn a_null_definition_is_left_out() {
    let spec = |regex: &str| {
        let rules = format!(r#""rules": [{{"name": "A", "regex": "{regex}"}}]"#);
        Builder::from_json(&format!(r#"{{"define": {{"a": null, "rules": null}}, {rules}}}"#))
    };
    assert!(spec("x").unwrap().check().unwrap().warnings().is_empty());
    let error = spec("{a}").unwrap().build().unwrap_err();
    assert!(error.message().contains("no definition `a`"), "{error}");
}
