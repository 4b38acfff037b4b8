use crate::grammars::{HOSTILE, LARGE, OVERSIZED, words};
use lexlift::{Builder, Engine, Limit, Loader, Rule, SpecFormat};

/// Sets the limits on size and work to `percent` of their defaults.
fn scaled(rules: Builder, percent: usize) -> Builder {
    let defaults = lexlift_automata::Budget::default();
    let limits = [
        (Limit::NfaSize, lexlift_automata::Limit::NfaSize),
        (Limit::DfaSize, lexlift_automata::Limit::DfaSize),
        (Limit::Work, lexlift_automata::Limit::Work),
    ];
    limits.into_iter().fold(rules.engine(Engine::Table), |rules, (limit, same)| {
        rules.limit(limit, defaults.get(same) / 100 * percent)
    })
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn hostile_rules_are_refused_and_named() {
    on_a_small_stack(|| {
        for (name, rules) in HOSTILE.iter().chain(OVERSIZED) {
            let error = scaled(rules(2), 2).build().expect_err(name);
            assert_eq!(error.rule_name(), Some("BAD"), "{name}: {error}");
            let expected = if name.contains("cycle") { "refers to itself" } else { "limit" };
            assert!(error.message().contains(expected), "{name}: {error}");
            assert_eq!(error.limit().is_some(), expected == "limit", "{name}: {error}");
        }
    });
}

/// The work limit stands in for a clock: the decision must come within a tenth of the default.
#[test]
fn oversized_rules_build_early_and_are_named() {
    for (name, rules) in &OVERSIZED[..4] {
        let lexer = rules(100).limit(Limit::Work, 60_000_000).build().expect(name);
        assert_eq!(lexer.oversized_rule(), Some(1), "{name}");
        assert!(lexer.engine_reason().contains("the rule `BAD`"), "{}", lexer.engine_reason());
    }
}

#[test]
fn large_grammars_that_do_not_explode_are_built_whole() {
    for (name, rules) in [LARGE[1], LARGE[3], LARGE[6]] {
        let lexer = rules(40_000).engine(Engine::Table).build().expect(name);
        assert_eq!(lexer.oversized_rule(), None, "{name}");
    }
}

/// Building counts its work and memory, so a superlinear cost fails this test without any timing.
#[test]
fn large_grammars_fit_limits_in_proportion_to_their_size() {
    for (name, rules) in LARGE {
        for percent in [3, 10] {
            let built = scaled(rules(percent * 800), percent).build();
            assert!(built.is_ok(), "{name} at {percent}%: {}", built.unwrap_err());
        }
    }
}

#[test]
fn each_of_many_keywords_is_distinguished_from_a_name() {
    let words = words(3000);
    let rules = words.iter().fold(Builder::new(), |rules, word| rules.literal(word, word));
    let lexer = rules.regex("NAME", r"\w+").engine(Engine::Table).build().unwrap();
    for word in &words {
        let name = |text: &str| lexer.name(lexer.tokens(text).next().unwrap().kind());
        assert_eq!([name(word), name(&format!("{word}é"))], [word, "NAME"]);
    }
}

#[test]
fn each_limit_can_be_lowered_and_raised() {
    let rules = Builder::new().define("d", "((a|b)c)+").regex("RULE", "{d}{d}x{300}");
    let limits = [
        (Limit::Nesting, 3),
        (Limit::Expansion, 20),
        (Limit::NfaSize, 5000),
        (Limit::DfaSize, 5000),
        (Limit::Work, 5000),
    ];
    for (limit, value) in limits {
        for value in [0, value] {
            let error = rules.clone().limit(limit, value).build().unwrap_err();
            assert_eq!((error.limit(), error.rule_name()), (Some(limit), Some("RULE")), "{error}");
            assert!(error.message().contains(&format!("limit of {value}")), "{error}");
        }
        assert!(rules.clone().limit(limit, usize::MAX).build().is_ok());
    }
}

#[test]
fn the_costliest_rule_is_named_wherever_the_limit_is_exceeded() {
    let heavy = Rule::regex("HEAVY", "[ab]*a[ab]{5}".to_owned() + &"[cd]".repeat(50));
    let rules = Builder::new().regex("FIRST", "x+").rule(heavy).regex("LAST", "y+z");
    for limit in [Limit::NfaSize, Limit::DfaSize, Limit::Work] {
        let values = std::iter::successors(Some(3000), |value| Some(value + value / 20));
        let errors = values.map_while(|value| rules.clone().limit(limit, value).build().err());
        let named_rules: Vec<String> =
            errors.map(|error| error.rule_name().unwrap().to_owned()).collect();
        assert!(
            named_rules.len() > 5 && named_rules.iter().all(|rule| rule == "HEAVY"),
            "{named_rules:?}"
        );
    }
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    on_a_small_stack(|| {
        let nested = |open: &str, close: &str, n| open.repeat(n) + "a" + &close.repeat(n);
        let twice = format!("{0}b|{0}c", nested("(", ")", 995));
        let patterns = [
            nested("(", ")", 999),
            nested("", "+", 999),
            nested("(b", ")?", 330),
            nested("(b|c", ")", 330),
            nested("[", "]", 999),
            twice,
            "{d0}".to_owned(),
        ];
        let rules = Builder::new().limit(Limit::Nesting, usize::MAX).define("d990", "a");
        let rules =
            (0..990).fold(rules, |all, n| all.define(format!("d{n}"), format!("{{d{}}}", n + 1)));
        for pattern in patterns {
            let built = rules.clone().regex("DEEP", &pattern).engine(Engine::Table).build();
            assert!(built.is_ok(), "{}", built.unwrap_err());
        }
        let error = rules.regex("DEEP", nested("(", ")", 1001)).build().unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Nesting));
    });
}

/// Loading does not recurse on nesting. So a stack far smaller than the documented one must
/// suffice, with or without optimisation.
#[test]
fn the_deepest_flex_patterns_fit_a_small_stack() {
    fn load(pattern: String) -> Result<Builder, lexlift::Error> {
        let chain: String = (0..990).map(|n| format!("d{n} {{d{}}}\n", n + 1)).collect();
        let source = format!("{chain}d990 a\n%%\n{pattern} return DEEP;\n");
        let loader = Loader::new().limit(Limit::Nesting, usize::MAX);
        let thread = std::thread::Builder::new().stack_size(128 << 10);
        thread.spawn(move || loader.parse(SpecFormat::Flex, source)).unwrap().join().unwrap()
    }
    on_a_small_stack(|| {
        let nested = |open: &str, close: &str, n| open.repeat(n) + "a" + &close.repeat(n);
        let patterns = [
            nested("(", ")", 1000),
            nested("(b?", ")+", 330),
            nested("(b|", ")", 999),
            "{d0}".into(),
        ];
        for pattern in patterns {
            let rules = load(pattern).unwrap().engine(Engine::Table);
            assert!(rules.to_toml().contains("DEEP") && rules.check().is_ok());
            assert!(rules.build().unwrap().tokens("a").all(|token| !token.is_error()));
        }
        assert_eq!(load(nested("(", ")", 1001)).unwrap_err().limit(), Some(Limit::Nesting));
    });
}

#[test]
fn the_deepest_lazy_patterns_are_checked_on_a_small_stack() {
    on_a_small_stack(|| {
        for (open, close, depth) in [("(", ")", 990), ("(x", ")?", 325)] {
            let pattern = format!("({}<.*?>{}|y);", open.repeat(depth), close.repeat(depth));
            let rules = Builder::new().unicode(false).regex("DEEP", pattern).engine(Engine::Table);
            let report = rules.limit(Limit::Nesting, usize::MAX).check().unwrap();
            assert_eq!(report.warnings()[0].code(), lexlift::analysis::Code::LazyRepeat);
        }
    });
}
