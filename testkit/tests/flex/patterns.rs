use crate::{load, matches};
use lexlift::{Builder, flex::Options};

/// Asserts the matches of `patterns`, which are separated by ` ; `, on `input`.
#[track_caller]
fn check(declarations: &str, patterns: &str, input: impl AsRef<[u8]>, expected: &str) {
    let rules: String = patterns.split(" ; ").map(|pattern| format!("{pattern} ;\n")).collect();
    let builder = load(format!("{declarations}\n%%\n{rules}"));
    assert_eq!(matches(&builder, "INITIAL", input.as_ref()), expected, "{patterns}");
}

#[test]
fn the_classic_example() {
    check("", "a ; abb ; a*b+", "abababaaabbbbaabaa", "3:ab 3:ab 3:ab 3:aaabbbb 3:aab 1:a 1:a");
}

#[test]
fn trailing_context_counts_toward_the_length() {
    check("", "abc ; a/bcd", "abcd", "2:a 0:bcd");
    check("", "ab ; ab$", "ab\nab\r\nab", r"2:ab 0:\n 1:ab 0:\r\n 1:ab");
}

#[test]
fn empty_matches_leave_a_byte_unmatched() {
    check("", "a*", "ba", "0:b 1:a");
    check("", "a*/b ; b", "abb", "1:a 0:bb");
    check("", "[ ]*$ ; x", "x \nx", r"2:x 1:  0:\n 2:x");
}

#[test]
fn anchors_and_context_take_the_whole_alternation() {
    check("", "^a|b ; c|d$", "bb\nac\rac\n", r"1:b 0:b\n 1:a 0:c\ra 2:c 0:\n");
    check("", "a|b/c|d", "adbcb", "1:a 0:d 1:b 0:cb");
    check("", "(^c) ; (d$) ; e^$f", "^cd$e^$f", "1:^c 2:d$ 3:e^$f");
}

#[test]
fn bugs_of_flex_are_not_reproduced() {
    check("", "a+/a+b", "aaab", "1:aa 0:ab");
    check("", "(a|ab)/b+c", "abc", "1:a 0:bc");
    check("%option lex-compat", "a+/ab", "aaab", "1:aa 0:ab");
    check("", "[^a-c]{+}[a]", "bxa", "0:b 1:x 1:a");
    check("", "x |\nq$ ; ^a", "xa", "1:x 0:a");
}

#[test]
fn definitions_expand_as_text() {
    check("A {B}|x\nB b\nU (((", r#"{A}+ ; "{A}" ; [{A}]"#, "bx{A}A", "1:bx 2:{A} 3:A");
    check("A a.", "{A}1 ; (?is:{A})2 ; {A}3", "ab1A\n2A\n3", r"1:ab1 2:A\n2 0:A\n3");
    check(r"D a\$", "{D}+", "a$$a$", "1:a$$ 1:a$");
    check("D ^a|b", "{D}c", "a\nbcbc", r"1:a 0:\n 1:bc 0:bc");
    check("D a$", "{D} ; {D}b", "a$ba\n", r"2:a$b 1:a 0:\n");
    check("D b|c", "{D} ; a/x{D}", "acaxc", "2:a 1:c 0:ax 1:c");
    check("D a)(b", "{D}+ ; x{D}+", "abbxabb", "1:abb 2:xabb");
    check("D (a", "{D}b)+ ; x{D}c)", "ababxac", "1:abab 2:xac");
}

#[test]
fn definitions_are_kept_in_toml() {
    let toml = load("D [0-9]\nN {D}+|x\nU y\n%%\n{N}\".\"{D}* ;").to_toml();
    assert!(toml.contains(r"regex = '{N}\.{D}*'"), "{toml}");
    assert!(toml.ends_with("[define]\nD = '[0-9]'\nN = '{D}+|x'\n"), "{toml}");
    assert!(toml.contains("unused definition `U`"), "{toml}");
}

#[test]
fn everything_is_bytes() {
    check("", "é+ ; [ü]", b"\xc3\xa9\xa9\xbc", r"1:\xc3\xa9\xa9 2:\xbc");
    check("", "x.+ ; [^a]", b"x\r\0\xff\n", r"1:x\r\x00\xff 2:\n");
    assert_eq!(matches(&load(b"%%\n\xe9+ ;"), "INITIAL", b"\xe9\xe9?"), r"1:\xe9\xe9 0:?");
}

#[test]
fn escapes() {
    check("", r#"\d\s\8\b ; "b\x63"+"#, "ds8\x08bcbc", r"1:ds8\x08 2:bcbc");
    check("", r"\501 ; \xg ; \X41 ; [\x000D]+", "A\0gX0D\0", r"1:A 2:\x00g 3:X 4:0D\x00");
    check("", r"\a\f\v\t\r\n\0\ ", "\x07\x0c\x0b\t\r\n\0 ", r"1:\x07\x0c\x0b\t\r\n\x00 ");
}

#[test]
fn classes() {
    check("", "[]a]+ ; [b-]+ ; [[] ; [x&&y~~]+", "]ab-[&~x", "1:]a 2:b- 3:[ 4:&~x");
    check("", "[^]] ; [^-a]", "]-", "2:] 1:-");
    check("", "[:alpha:]+ ; [[:ALPHA:]]", ":alb", "1::al 2:b");
    check("", "[[:space:]]+ ; [[:^alpha:]]", b"\x0b\n\xffa", r"1:\x0b\n 2:\xff 0:a");
    check("", "[a-z]{-}[b-y]{+}[0]+ ; [^a]{-}[^b] ; [a]{-}[a]", "az0bc", "1:az0 2:b 0:c");
}

#[test]
fn ignoring_case() {
    let caseless = "%option noyywrap caseless";
    check(caseless, r#""ab"\x43 ; [^a] ; [[:upper:]]"#, "ABcAb", "1:ABc 3:A 2:b");
    check(caseless, "[_-z]+ ; [S-T]", "azAs", "1:az 0:A 1:s");
    check(caseless, "[[:^upper:]] ; (?-i:a)b", "1aBAB", "0:1 2:aB 0:AB");
    check(caseless, r"\xe9", b"\xc9\xe9", r"0:\xc9 1:\xe9");
    check("%option nocaseful", "a", "A", "1:A");
    check("%option nonocaseless nocaseless", "a", "A", "0:A");
}

#[test]
fn operators() {
    check("", r"\<.*?> ; xy+?", "<a>b>x", "1:<a>b> 2:x");
    check("", r#"a{0,2}(b|"")c ; d{2}{2,}"#, "aabccdddddd", "1:aabc 1:c 2:dddddd");
    check("", "(?x: a /* b */ # \n | \" \" )c(?# d\n)e", "a#ce ce", "1:a#ce 1: ce");
}

#[test]
fn lex_and_posix() {
    check("%option posix-compat\nD ab", "xy{2} ; {D}+", "xyxyabab", "1:xyxy 2:abab");
    check("%option lex-compat\nD ab", "xy{2} ; {D}+", "xyxyabb", "1:xyxy 2:abb");
}

#[test]
fn options_in_the_file_override_flags() {
    let scan = |source: &str, options: Options, input: &[u8]| {
        matches(&Builder::from_flex(source, options).unwrap(), "INITIAL", input)
    };
    assert_eq!(scan("%%\na ;", Options::new().ignore_case(true), b"A"), "1:A");
    assert_eq!(scan("%option caseful\n%%\na ;", Options::new().ignore_case(true), b"A"), "0:A");
    assert_eq!(scan("D ab\n%%\n{D}+ ;", Options::new().lex_compat(true), b"abb"), "1:abb");
    assert_eq!(scan("%%\nab{2} ;", Options::new().posix_compat(true), b"abab"), "1:abab");
}
