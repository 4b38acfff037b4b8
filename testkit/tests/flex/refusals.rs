use lexlift::{Builder, Error, Limit, flex::Options};

fn refusal(source: impl AsRef<[u8]>) -> Error {
    let built = Builder::from_flex(&source, Options::new()).and_then(Builder::build);
    built.expect_err(&String::from_utf8_lossy(source.as_ref()))
}

#[track_caller]
fn check(source: &str, line: usize, cause: &str) {
    let error = refusal(source);
    assert!(error.line() == Some(line) && error.message().contains(cause), "{source}\n{error}");
}

#[test]
fn bad_patterns() {
    for (pattern, cause) in [
        ("(a/b)", "cannot stand in a group"),
        ("a/b/c", "only one"),
        ("a/b$", "only one"),
        ("^$", "expected a pattern"),
        ("(b|)", "expected a pattern"),
        ("(a", "inside a group"),
        ("a)", "closes no group"),
        ("a}", "plain `}`"),
        ("*a", "nothing here to repeat"),
        ("\"a", "quote is never closed"),
        ("[a", "has no `]`"),
        ("[z-a]", "backwards"),
        ("[c-e-g]", "between two characters"),
        ("[[:word:]]", "no class `[:word:]`"),
        ("a{0}", "no `{0}`"),
        ("a{0,}", "no `{0}`"),
        ("a{,3}", "`{n,m}`"),
        ("a{3,2}", "backwards"),
        ("a{99999999999}", "too large"),
        ("(?i)a", "flags"),
        ("(?# a", "has no `)`"),
        ("a<<EOF>>", "whole pattern"),
        ("{LETTR}", "no definition `LETTR`; the nearest is `LETTER`"),
        ("{LETTER}{-}[a]", "on each side"),
        ("{SLASH}", "in the definition `SLASH`"),
        ("{NOTED}", "in the definition `NOTED`"),
        ("/* comment */", "must be indented"),
    ] {
        check(&format!("LETTER [a-z]\nSLASH a/b\nNOTED a /* b */\n%%\n{pattern} ;\n"), 5, cause);
    }
    check("%option lex-compat\n%%\n(?i:a) ;", 3, "nothing here to repeat");
}

#[test]
fn bad_files() {
    for (source, line, cause) in [
        ("", 1, "no `%%`"),
        ("A a\nB b\n", 2, "no `%%`"),
        ("A a\nA b\n%%", 2, "given twice"),
        ("\nA\n%%", 2, "has no pattern"),
        ("\n#include <stdio.h>\n%%", 2, "must be indented"),
        ("\n%token A\n%%", 2, "no such directive"),
        ("\n%x\n%%", 2, "name of a start condition"),
        ("\n%{\nint a;\n%%", 2, "no `%}`"),
        ("\n%top{\n{\n}\n%%", 2, "never closed"),
        ("\n/* a\n%%", 2, "never closed"),
        ("%%\n%{\n\n", 2, "no `%}`"),
        ("%%\na {\n\nb ;", 2, "has no `}`"),
        ("%%\na ; /*\n\n", 2, "never closed"),
        ("%x STR\n%%\n<STRING>a ;", 3, "`STRING` is not declared; the nearest is `STR`"),
        ("%x A\n%%\n<A a ;", 3, "`,` or `>`"),
        ("%x A\n%%\n<A> a ;\nb ;", 3, "no blank"),
        ("%x A\n%%\n<A>\n%%", 3, "no pattern"),
        ("%x A\n%%\n<A>{\na ;\n", 3, "scope has no `}`"),
        ("%%\na ;\n}\n", 3, "closes no scope"),
    ] {
        check(source, line, cause);
    }
}

#[test]
fn definitions_that_refer_to_themselves() {
    check("A a{B}\nB {A}b\n%%\n{A} ;", 4, "A -> B -> A");
    check("%option lex-compat\nA {A}\n%%\n{A} ;", 4, "A -> A");
}

#[test]
fn definitions_that_grow_exponentially() {
    let doubling: String = (1..60).map(|n| format!("D{n} {{D{0}}}{{D{0}}}\n", n - 1)).collect();
    for (options, pattern) in [("", "{D59}"), ("", "(?i:{D59})"), ("lex-compat", "{D59}")] {
        let error = refusal(format!("%option {options}\nD0 a\n{doubling}%%\n{pattern} ;"));
        assert_eq!((error.limit(), error.line()), (Some(Limit::Expansion), Some(63)), "{error}");
    }
}

#[test]
fn deep_nesting() {
    let chain: String = (0..5000).map(|n| format!("D{n} {{D{}}}\n", n + 1)).collect();
    for source in [
        format!("%%\n{}a{} ;", "(".repeat(100_000), ")".repeat(100_000)),
        format!("%%\na{} ;", "{1}".repeat(100_000)),
        format!("{chain}D5000 a\n%%\n{{D0}} ;"),
    ] {
        assert_eq!(refusal(source).limit(), Some(Limit::Nesting));
    }
}

#[test]
fn deep_scopes_braces_and_repeats_are_allowed() {
    let [open, close, stars] = ["{", "}", "*+"].map(|text| text.repeat(20_000));
    let scopes = ["<*>{\n", "}\n"].map(|line| line.repeat(20_000));
    let source = format!("%%\n{}ab{stars} {open}return A;{close}\n{}", scopes[0], scopes[1]);
    assert_eq!(crate::tokens(&crate::load(source), "abba"), "A:abb A:a");
}

#[test]
fn damaged_files_load_or_are_refused_with_a_span() {
    let mut rng = fastrand::Rng::with_seed(1);
    for seed in 0..1500 {
        let mut source = crate::random::File::new(seed).source.into_bytes();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..source.len());
            source[at] = rng.choice(*b"\n\r \"'\\%{}[]()<>/*#|^$\0\xc3\xff").unwrap();
        }
        source.truncate(rng.usize(..source.len() * 4));
        match Builder::from_flex(&source, Options::new()) {
            Ok(builder) => _ = Builder::from_toml(&builder.to_toml()).unwrap(),
            Err(error) => {
                let (text, span) = error.spec().unwrap();
                assert!(text.get(span).is_some(), "{error}");
            }
        }
    }
}
