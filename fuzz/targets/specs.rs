//! Loads the fuzzer's bytes as a TOML, a JSON and a flex file. Each must be refused with a
//! well-formed error, or give a lexer whose tokens stay the same after conversion to TOML.
#![no_main]

use lexlift::{Builder, Loader, SpecFormat, flex};
use lexlift_fuzz::{LIMITS, build, check_error, check_warnings, contiguous_tokens};

libfuzzer_sys::fuzz_target!(|spec: &[u8]| {
    let options = flex::Options::new()
        .ignore_case(spec.len() % 5 == 1)
        .lex_compat(spec.len() % 7 == 1)
        .posix_compat(spec.len() % 11 == 1);
    let limit = |loader: Loader, (limit, value)| loader.limit(limit, value);
    let loader = LIMITS.into_iter().fold(Loader::new().flex(options), limit);
    for format in [SpecFormat::Toml, SpecFormat::Json, SpecFormat::Flex] {
        match loader.parse(format, spec) {
            Ok(rules) => check_rules(rules, spec),
            Err(error) => check_error(&error),
        }
    }
});

fn check_rules(rules: Builder, input: &[u8]) {
    let toml = rules.to_toml();
    let Ok(lexer) = build(rules.clone()) else { return };
    check_warnings(rules);
    match Builder::from_toml(&toml).and_then(build) {
        Ok(converted) => assert_eq!(
            contiguous_tokens(&converted, input),
            contiguous_tokens(&lexer, input),
            "{toml}"
        ),
        Err(error) => assert!(error.limit().is_some(), "{error}\n{toml}"),
    }
}
