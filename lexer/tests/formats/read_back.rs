use lexlift::{Builder, Rule};

/// Returns the keys that are set, each as `key=value`.
fn keys(rule: &Rule) -> String {
    let modes = Vec::from_iter(rule.get_modes()).join(",");
    let flag = |is_set: bool| is_set.then_some("true");
    let keys = [
        (if rule.is_literal() { "literal" } else { "pattern" }, Some(rule.pattern())),
        ("modes", Some(&modes)),
        ("at_end", flag(rule.get_at_end())),
        ("skip", flag(rule.get_skip())),
        ("ignore_case", rule.get_ignore_case().map(|it| if it { "true" } else { "false" })),
        ("followed_by", rule.get_followed_by()),
        ("not_followed_by", rule.get_not_followed_by()),
        ("until", rule.get_until()),
        ("except", rule.get_except()),
        ("begin", rule.get_begin()),
        ("push", rule.get_push()),
        ("pop", flag(rule.get_pop())),
        ("more", flag(rule.get_more())),
        ("allow_empty", flag(rule.get_allow_empty())),
    ];
    let set = keys.into_iter().filter_map(|(key, value)| Some(format!("{key}={}", value?)));
    Vec::from_iter(set).join(" ")
}

fn assert_keys(builder: Builder, expected: &[&str]) {
    assert_eq!(Vec::from_iter(builder.rules().iter().map(keys)), expected);
    assert_eq!(Vec::from_iter(builder.build().unwrap().rules().iter().map(keys)), expected);
}

#[test]
fn every_key_reads_back_from_code_and_from_toml() {
    let builder = Builder::new()
        .define("d", "[0-9]")
        .regex("A", "{d}+")
        .rule(Rule::literal("A", "+").skip().ignore_case(false).modes(["x", "INITIAL"]))
        .rule(Rule::regex("B", "b+").followed_by("c").not_followed_by("d").except("bb"))
        .rule(Rule::literal("C", "<").until(">").ignore_case(true).pop().push("x"))
        .rule(Rule::regex("D", "").allow_empty().begin("x"))
        .rule(Rule::literal("E", "$").more().pop())
        .rule(Rule::at_end("F").modes(["*"]));
    let expected = [
        "pattern={d}+ modes=INITIAL",
        "literal=+ modes=x,INITIAL skip=true ignore_case=false",
        "pattern=b+ modes=INITIAL followed_by=c not_followed_by=d except=bb",
        "literal=< modes=INITIAL ignore_case=true until=> push=x pop=true",
        "pattern= modes=INITIAL begin=x allow_empty=true",
        "literal=$ modes=INITIAL pop=true more=true",
        "pattern= modes=* at_end=true",
    ];
    assert_keys(Builder::from_toml(&builder.to_toml()).unwrap(), &expected);
    assert_keys(builder, &expected);
}

#[test]
fn flex_rules_read_back_as_translated() {
    let source = "%x X\n%%\n\"/*\" BEGIN(X);\n<X>[[:digit:]]+/a return INT;\n";
    let expected =
        ["literal=/* modes=INITIAL skip=true begin=X", "pattern=[0-9]+ modes=X followed_by=a"];
    assert_keys(Builder::from_flex(source, Default::default()).unwrap(), &expected);
}
