//! The rule at fault is always the second, and has the name of the first if it has any.

use lexlift::{Builder, Error, Limit, Rule};

fn blamed(builder: Result<Builder, Error>) -> (Option<usize>, Option<String>) {
    let error = builder.and_then(Builder::build).unwrap_err();
    (error.rule(), error.rule_name().map(str::to_owned))
}

fn first() -> Builder {
    Builder::new().regex("A", "a")
}

#[test]
fn faults_of_rules_in_code() {
    for rule in [
        Rule::regex("A", "("),
        Rule::regex("A", "{unknown}"),
        Rule::regex("A", "b*").followed_by("c"),
        Rule::regex("A", "b").until("c+"),
        Rule::regex("A", "b").push("nowhere"),
        Rule::regex("A", "b").pop().pop(),
        Rule::regex("A", "b").modes([""; 0]),
        Rule::at_end("A").more(),
        Rule::regex("error", "b"),
    ] {
        let expected = (Some(1), Some(rule.name().to_owned()));
        assert_eq!(blamed(Ok(first().rule(rule).regex("A", "z"))), expected);
    }
}

#[test]
fn passed_limits() {
    for limit in [Limit::NfaSize, Limit::DfaSize, Limit::Work] {
        let rules = first().regex("A", "[ab]*a[ab]{5000}").regex("A", "z");
        let error = rules.limit(limit, 20_000).build().unwrap_err();
        assert_eq!((error.rule(), error.limit()), (Some(1), Some(limit)));
    }
}

#[test]
fn faults_in_toml_and_json() {
    for (rule, name) in [
        (r#"{ "name": "A", "regex": "(" }"#, Some("A")),
        (r#"{ "name": "A", "regx": "b" }"#, Some("A")),
        (r#"{ "name": "A", "regex": 1 }"#, Some("A")),
        (r#"{ "name": "A" }"#, Some("A")),
        (r#"{ "regex": "b" }"#, None),
        ("7", None),
    ] {
        let list = format!(r#"[{{ "name": "A", "regex": "a" }}, {rule}]"#);
        let expected = (Some(1), name.map(str::to_owned));
        assert_eq!(blamed(Builder::from_json(&format!(r#"{{ "rules": {list} }}"#))), expected);
        let toml = format!("rules = {}", list.replace(':', " ="));
        assert_eq!(blamed(Builder::from_toml(&toml)), expected);
    }
}

#[test]
fn end_rules_of_a_flex_file_do_not_count() {
    let source = "%%\na return A;\n<<EOF>> return 0;\n[ab]*a[ab]{20} return A;\n";
    let builder = Builder::from_flex(source, Default::default()).unwrap();
    assert_eq!(blamed(Ok(builder.limit(Limit::DfaSize, 20_000))), (Some(1), Some("A".into())));
}

#[test]
fn faults_of_typed_rules() {
    let typed = || first().regex("B", "b").regex("B", "c").typed(0).name(1, "A");
    assert_eq!(typed().build().unwrap_err().rule(), Some(1));
    assert_eq!(typed().name(2, "B").name(3, "B").build().unwrap_err().rule(), Some(1));
    let error = typed().name(2, "error").build().unwrap_err();
    assert_eq!((error.rule(), error.rule_name()), (None, Some("error")));
}

#[test]
fn faults_outside_the_rules_have_none() {
    assert_eq!(blamed(Ok(first().define("unused", "("))), (None, None));
    assert_eq!(blamed(Builder::from_toml("rules = [")), (None, None));
    assert_eq!(blamed(Builder::from_flex("%%\n( ;\n", Default::default())), (None, None));
}
