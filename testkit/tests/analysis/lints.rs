//! Warnings about patterns that are valid but probably mistaken.

use crate::{patterns, toml, with_settings};
use lexlift::analysis::Code::{
    self, ForeignSyntax, LazyRepeat, RegexAsLiteral, StringEscape, SuspectClass,
};
use lexlift::{Builder, Limit, Rule};

const CODES: [Code; 5] = [SuspectClass, ForeignSyntax, LazyRepeat, StringEscape, RegexAsLiteral];

/// Returns the code, rule and message of each warning whose code is in `CODES`.
fn lint_warnings(builder: &Builder) -> Vec<(Code, Option<String>, String)> {
    let report = builder.check().unwrap();
    let found = report.warnings().iter().filter(|warning| CODES.contains(&warning.code()));
    found.map(|it| (it.code(), it.rule_name().map(Into::into), it.message().into())).collect()
}

#[track_caller]
fn assert_warns(builder: &Builder, code: Code, words: &str, label: &str) {
    let found = lint_warnings(builder);
    let [(found_code, Some(rule), message)] = &found[..] else { panic!("{label}: {found:?}") };
    assert!((*found_code, &**rule) == (code, "A") && message.contains(words), "{label}: {found:?}");
}

fn with_definitions(pattern: &str) -> Builder {
    let builder = patterns(&[pattern]).define("letter", "[a-z]").define("any", ".*?");
    let builder = builder.define("named", "(?<n>a)");
    builder.define("tag", "<.*?>").define("note", r"(?s)/\*.*?\*/").define("string", r#""[^"]*?""#)
}

#[test]
fn each_mistake_is_found_inline_and_behind_a_definition() {
    for (pattern, code, words) in [
        ("[{letter}0-9]", SuspectClass, "`{letter}` matches its own letters"),
        ("[^_[{letter}]]", SuspectClass, "outside the brackets"),
        ("[*+-=]", SuspectClass, "`,-./0123456789:;<`"),
        ("[*+-/]", SuspectClass, "each of `,-.`"),
        ("[a-zA-Z0-9.-_]+", SuspectClass, "`.-_` is a range"),
        ("[a-zA-Z0-9$-_@.&+]+", SuspectClass, "`$-_` is a range"),
        (r"[\w -_]", SuspectClass, r"write `\-`"),
        ("[+-0-9]", SuspectClass, "`+-0` is a range"),
        ("[0-9.+-eE]", SuspectClass, "`+-e` is a range"),
        ("[+-=*-/]", SuspectClass, "`+-=` is a range"),
        ("[A-Za-z '-.]", SuspectClass, "each of `()*+,-`"),
        ("(?:<.*?>)=", LazyRepeat, "all of `<>>=`"),
        ("[A-z]", SuspectClass, r"[\]^_"),
        (r"(?x) [ \t]+", SuspectClass, r"`\x{20}`"),
        (r"a(?x:[^\n ])", SuspectClass, "white space is dropped"),
        (r"(?x)[\x41 ]", SuspectClass, "white space is dropped"),
        ("(?x)[a#b\n]", SuspectClass, r"write `\#`"),
        (r#"[.--"]"#, SuspectClass, "removes nothing"),
        (r"[\d--[a-f]]", SuspectClass, "removes nothing"),
        ("[+--/]", SuspectClass, "removes nothing"),
        ("[|&&]x", SuspectClass, "`&&` is an operator"),
        ("x[|&&!]?", SuspectClass, "`&&` is an operator"),
        ("[:alpha:]+", SuspectClass, "[[:alpha:]]"),
        ("[[:letter:]]", SuspectClass, "known name"),
        (r"\d{1,3}+", ForeignSyntax, "possessive"),
        ("-?+1", ForeignSyntax, "`?+`"),
        ("{letter}++", ForeignSyntax, r"`\+` for a plus sign"),
        (r"[^[/]|\[x]", ForeignSyntax, r"write `\[` for the bracket"),
        (r"\[[^[/]*]", ForeignSyntax, "all of `[/]*]` belongs to one class"),
        (r"\[[^[a]]", ForeignSyntax, "opens another"),
        ("[([]a]]", ForeignSyntax, "opens another"),
        ("[[(]a+]", ForeignSyntax, "opens another"),
        (r"\<a", ForeignSyntax, r"`\b{start}`"),
        (r"a\>", ForeignSyntax, "write `>`"),
        ("a$$", ForeignSyntax, r"write `\$`"),
        ("a^b", ForeignSyntax, r"write `\^`"),
        ("a(?=(?!b)(?<n>c))", ForeignSyntax, "captures nothing; write `?:` for `?<n>`"),
        ("(?<=(?P<n[0]>b))a", ForeignSyntax, "captures nothing"),
        ("{tag}|{tag}:", LazyRepeat, "only a part of `<>:`"),
        ("<.*?>(a|ab)", LazyRepeat, "only a part of `<>ab`"),
        (r#"".*?"|""".*?""""#, LazyRepeat, r#"only a part of `""""""`"#),
        (r#"(?s)"(.|\\.)*?""#, LazyRepeat, "put the longer choice first"),
        ("{note}|if|[a-z]+", LazyRepeat, "only a part of `ifa`"),
        ("[a-z]+( |{note})*=", LazyRepeat, "all of `a/**/*/=`"),
        ("{tag}$", LazyRepeat, "all of `<>>`"),
        (r#"(".*?"|'.*?'):"#, LazyRepeat, "runs past its closer"),
        (r"(?s)(\(.*?\))+;", LazyRepeat, "all of `());`"),
    ] {
        assert_warns(&with_definitions(pattern), code, words, pattern);
        assert_warns(&with_definitions("{inner}").define("inner", pattern), code, words, pattern);
    }
}

#[test]
fn similar_correct_patterns_get_no_warning() {
    for pattern in [
        r"[{}][\{letter}][{other}]\p{L}{letter}",
        r"[ -~][!-~][ !#-\[\]-~][!-/:-@\[-`{-~][^ -~][(-+][<->][,-.]",
        r"\x1B[@-Z\\-_]|\x1B\[[0-?]*[ -/]*[@-~]",
        r"[!#-'*+\-/-9=?A-Z^-~][\x2B-\x3D][-+*/][+\-=][а-я]",
        r"(?x)[ a-z 0-9 ] [\ \t] [\s ] [\x20] [\p{L} && \p{Greek}]",
        "(?x)[a-z # letters\n]",
        r"[ \t](?x:a)[ a]",
        r#"[\w--\d][ -~--"][^a-c&&b-z](?i)[a-z--K]"#,
        r"[[:alpha:]][:;][::]",
        r"\[[[:alpha:]+*][a-z&&[^x]][[a-z]+--[x]][^\[]]",
        r"\[[[a-z][0-9]][+[a-z]_][a[^\w]]\]",
        r"(a{1,3})+(?:b+)+c+?\+\+",
        r"<\b{start}a\b{end}>",
        r"(?<a>a(?=(b)(?:c){named}[(?<n>]))(?<d>b)",
        r"^a\$$\n^\^$\r|^$\s|a${any}^(b)$(?:\n)",
        r"{string}:|{string}",
        r"{note}",
        r"({note}|\s)+",
        r"{note}\s*",
        r"{string}:",
        r"<{any}>",
        r#""(\\.|.)*?""#,
        r"/\*(.|\n)*?\*/",
        r"(?s)/\*.*?\*/|/\*.*",
        r"#.*?(\n|$)",
        r"(?s)<!(.*?\n)*?END",
        r"<(.*?)>;",
        r"(a|ab)(c|bcd)",
    ] {
        assert_eq!(lint_warnings(&with_definitions(pattern)), [], "{pattern}");
    }
}

#[test]
fn trailing_context_is_checked_too() {
    let with = |rule: Rule| Builder::new().define("tag", "<.*?>").rule(rule);
    assert_warns(
        &with(Rule::regex("A", "{tag}").followed_by("=")),
        LazyRepeat,
        "`<>>=`",
        "overrun",
    );
    assert_warns(
        &with(Rule::regex("A", "a").not_followed_by("[+-=]")),
        SuspectClass,
        "range",
        "class",
    );
    assert_warns(&with(Rule::literal("A", "a").followed_by(r"\>")), ForeignSyntax, "word", "angle");
    assert_eq!(lint_warnings(&with(Rule::regex("A", "<[^>]*?>(a|ab)").followed_by(";"))), []);
}

#[test]
fn escapes_that_toml_or_json_decodes_are_reported() {
    let bytes = |rule: &str| with_settings("unicode = false", &format!("{{ name = 'A', {rule} }}"));
    for (rule, words) in [
        (r#"regex = "a\x2eb""#, r"write `\\x2e`"),
        (r#"regex = "a\u002Ab""#, "becomes `*`"),
        (r#"regex = "[a\x2dz]""#, "becomes `-`"),
        (r#"regex = "\x5cd""#, r"becomes `\`"),
        (r#"regex = "(?x)a\x20b""#, "becomes ` `"),
        ("regex = \"\"\"\na\\x7cb\"\"\"", "becomes `|`"),
        (r#"regex = "\xff\xd8""#, r"two bytes `\xC3\xBF`"),
        (r#"literal = "\x89PNG""#, r"use a `regex` with `\\x89`"),
    ] {
        assert_warns(&bytes(rule), StringEscape, words, rule);
    }
    for rule in [
        r#"regex = "[\x2e]\x41\x22\x20\\\x2e\\x2e\\xff\u00e9é(?u:\xe9)""#,
        r"regex = '\x2e\xff'",
        r#"literal = "\x2e""#,
    ] {
        assert_eq!(lint_warnings(&bytes(rule)), [], "{rule}");
    }
    assert_eq!(lint_warnings(&toml(r#"{ name = "A", regex = "\xe9" }"#)), []);
    assert_warns(&toml(r#"{ name = "A", regex = "(?-u:\xe9)" }"#), StringEscape, "one byte", "-u");
    let json =
        |regex| Builder::from_json(&format!(r#"{{"rules":[{{"name":"A","regex":"{regex}"}}]}}"#));
    assert_warns(&json(r"a\u002e").unwrap(), StringEscape, "becomes `.`", "JSON");
    assert_eq!(lint_warnings(&json(r"a\u002B").unwrap()), []);
}

#[test]
fn literals_that_are_spelled_as_patterns() {
    let skipped = |text: &str| Builder::new().rule(Rule::literal("A", text).skip());
    let kept = |text: &str| Builder::new().literal("A", text);
    for text in [r"\s", r"\n", r"\r\n", r"\s+", r"[ \t]", " +", "#.*"] {
        assert_warns(&skipped(text), RegexAsLiteral, "write it as a `regex`", text);
    }
    for text in [r"\d+", "[0-9]+"] {
        assert_warns(&kept(text), RegexAsLiteral, "write it as a `regex`", text);
    }
    for text in [" ", "\n", "\\\n", r"\", r"\\", r"\small", "/*", "++"] {
        assert_eq!(lint_warnings(&skipped(text)), [], "{text}");
    }
    for text in [r"\n", r"\s", ".*", "[]", "**", "[*]"] {
        assert_eq!(lint_warnings(&kept(text)), [], "{text}");
    }
}

#[test]
fn a_warning_points_into_the_definition_and_names_its_first_user() {
    let settings = "define = { sign = '[+-=]', spare = 'a++' }";
    let rules = "{ name = 'A', regex = '1' }, { name = 'B', regex = '{sign}' }, { name = 'C', regex = '{sign}2' }";
    let report = with_settings(settings, rules).check().unwrap();
    let found = report.warnings().iter().filter(|warning| CODES.contains(&warning.code()));
    let located =
        found.map(|it| (it.rule_name(), it.line(), it.spec().map(|(text, at)| &text[at])));
    let expected = [(Some("B"), Some(1), Some("+-=")), (None, Some(1), Some("++"))];
    assert_eq!(located.collect::<Vec<_>>(), expected);
}

#[test]
fn a_flex_file_and_its_conversion_get_no_such_warning() {
    let source = "%%\n[*+,./-]  ;\n[./0-9]+x ;\n[A-Z\\[\\\\\\]^_`a-z]y ;\n\"\\\\s\" ;\n\\<a++ ;\n";
    let builder = Builder::from_flex(source, Default::default()).unwrap();
    assert_eq!(lint_warnings(&builder), []);
    assert_eq!(lint_warnings(&Builder::from_toml(&builder.to_toml()).unwrap()), []);
}

#[test]
fn a_search_that_exceeds_the_work_limit_is_noted() {
    let choices: Vec<String> = (100..400).map(|number| format!("{number};")).collect();
    let builder = patterns(&[&format!("<.*?>({})", choices.join("|"))]);
    let report = builder.limit(Limit::Work, 5_000_000).check().unwrap();
    let mut notes = report.notes().iter().filter(|note| note.code() == Code::Incomplete);
    assert!(notes.any(|note| note.message().contains("patterns")), "{report:?}");
}

#[test]
fn a_class_of_bytes_in_double_quotes_is_refused_with_a_hint() {
    let rules = with_settings("unicode = false", r#"{ name = "A", regex = "[\x80-\xff]" }"#);
    let error = rules.build().unwrap_err();
    assert!(error.message().contains(r"`\x80`, with its backslash doubled"), "{error}");
}
