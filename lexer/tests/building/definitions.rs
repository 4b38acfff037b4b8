use lexlift::{Builder, Rule};

#[test]
fn an_unused_definition_is_checked() {
    let faults = [
        ("[a", "unclosed character class"),
        ("x{2,1}", "invalid repetition"),
        (r"\p{Nothing}", "not found"),
        ("a{missing}", "no definition `missing`"),
        ("a{spare}", "refers to itself"),
    ];
    for (body, cause) in faults {
        let error =
            Builder::new().define("spare", body).literal("A", "{spare}").build().unwrap_err();
        assert!(error.message().starts_with("in the definition `spare`"), "{error}");
        assert!(error.message().contains(cause), "{error}");
        assert_eq!((error.rule_name(), error.pattern().unwrap().0), (None, body));
    }
}

#[test]
fn a_valid_unused_definition_changes_nothing() {
    let rules = Builder::new().define("spare", "{other}+").define("other", "b").regex("A", "a");
    assert_eq!(rules.build().unwrap().tokens("aa").count(), 2);
}

#[test]
fn a_shared_context_follows_the_case_setting_of_each_rule() {
    let rule = |name, ignore| Rule::literal(name, name).not_followed_by("x").ignore_case(ignore);
    let lexer = Builder::new().rule(rule("1", false)).rule(rule("2", true)).build().unwrap();
    let first = |text: &str| lexer.name(lexer.tokens(text).next().unwrap().kind());
    assert_eq!([first("1X"), first("2X")], ["1", "error"]);
}

#[test]
fn except_is_refused_with_a_lazy_pattern() {
    let error = Builder::new().rule(Rule::regex("A", "a+?").except("b")).build().unwrap_err();
    assert_eq!(error.rule_name(), Some("A"));
    assert!(error.message().contains("lazy"), "{error}");
}
