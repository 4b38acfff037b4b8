use lexlift::{Builder, Limit, Loader, SpecFormat};

#[test]
fn a_spec_may_be_as_large_as_the_limit_and_no_larger() {
    for (format, spec) in [
        (SpecFormat::Toml, "rules=[{name='A',regex='a'}]"),
        (SpecFormat::Json, r#"{"rules":[{"name":"A","regex":"a"}]}"#),
        (SpecFormat::Flex, "%%\na ;\n"),
    ] {
        let load = |size| Loader::new().limit(Limit::SpecSize, size).parse(format, spec);
        assert!(load(spec.len()).is_ok() && load(usize::MAX).is_ok());
        assert_eq!(load(spec.len() - 1).unwrap_err().limit(), Some(Limit::SpecSize));
    }
}

#[cfg(unix)]
#[test]
fn an_endless_file_exceeds_the_limit() {
    assert_eq!(Builder::from_path("/dev/zero").unwrap_err().limit(), Some(Limit::SpecSize));
}

#[test]
fn the_limits_of_a_loader_hold_in_building() {
    let spec = "rules = [{ name = 'A', regex = '[ab]*a[ab]{12}' }]";
    let builder = Loader::new().limit(Limit::DfaSize, 1000).parse(SpecFormat::Toml, spec).unwrap();
    assert_eq!(builder.build().unwrap_err().limit(), Some(Limit::DfaSize));
}

#[test]
fn deep_nesting_is_an_error_on_a_small_stack() {
    let nest =
        |open: &str, close: &str, depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    let check = move || {
        let long_key = format!("{{{}a=", "a.".repeat(78));
        for (open, close) in
            [("[", "]"), ("{a=", "}"), ("[{a=", ""), ("{a.a.a.a.a.a=", "}"), (&long_key, "}")]
        {
            for depth in [78, 20_000] {
                assert!(
                    Builder::from_toml(&format!("rules = {}", nest(open, close, depth))).is_err()
                );
            }
        }
        assert!(Builder::from_toml(&format!("[{}a]", "a.".repeat(100_000))).is_err());
        for (open, close) in [("[", "]"), ("{\"a\":", "}"), ("[", "")] {
            assert!(
                Builder::from_json(&format!("{{\"rules\": {}}}", nest(open, close, 100_000)))
                    .is_err()
            );
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn toml_that_would_fill_memory_with_tables_is_refused() {
    let error =
        Builder::from_toml(&format!("rules = [{}]", "{a.a.a.a=1},".repeat(100_000))).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::SpecSize));
}

#[test]
fn json_that_would_fill_memory_with_values_is_refused() {
    let error = Builder::from_json(&format!("[{}1]", "1,".repeat(2 << 20))).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::SpecSize));
}

#[test]
fn the_last_of_many_rules_has_its_line() {
    let rules: String =
        (0..10_000).map(|n| format!("[[rules]]\nname='K{n}'\nliteral='k{n}'\n")).collect();
    let builder =
        Builder::from_toml(&format!("{rules}[[rules]]\nname='error'\nregex='a'")).unwrap();
    assert_eq!(builder.build().unwrap_err().line(), Some(30_002));
}
