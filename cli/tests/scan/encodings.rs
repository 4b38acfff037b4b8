use crate::{ANYTHING, Project, WORDS};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_bom_is_honoured_and_offsets_are_those_of_utf8() {
    let text = "größe 𝒳 1\n".repeat(4000);
    let with_bom = format!("\u{feff}{text}");
    let expected = Project::new(WORDS).scan("-f tsv", &text).expect_success();
    for bytes in
        [utf16(&with_bom, u16::to_le_bytes), utf16(&with_bom, u16::to_be_bytes), with_bom.into()]
    {
        let project = Project::new(WORDS).with("a", &bytes);
        for options in ["", "a --threads 2", "--encoding latin1"] {
            assert!(
                project.scan(&format!("-f tsv {options}"), &bytes).expect_success() == expected,
                "{options}"
            );
        }
    }
}

#[test]
fn an_encoding_can_be_named() {
    let project = Project::new(WORDS);
    for (name, bytes) in [("Latin-1", &b"\xe9"[..]), ("utf-16be", b"\0\xe9"), ("utf8", b"\xc3\xa9")]
    {
        assert_eq!(
            project.scan(&format!("-f tsv --encoding {name}"), bytes).expect_success(),
            "WORD\t0\t2\t1\t1\té\n"
        );
    }
    project.scan("--encoding klingon", "").assert_stderr(2, &["latin1"]);
}

#[test]
fn encoding_none_and_a_partial_bom_leave_the_bytes_unchanged() {
    let project = Project::new(ANYTHING);
    assert!(
        project
            .scan("--encoding none", b"\xff\xfea\0")
            .expect_success()
            .ends_with(" \\xff\\xfea\\x00\n")
    );
    assert!(project.scan("", b"\xef\xbb").expect_success().ends_with(" \\xef\\xbb\n"));
    assert_eq!(project.scan("", b"\xff\xfe").expect_success(), "");
}

#[test]
fn input_that_does_not_decode_is_reported() {
    let run = Project::new(ANYTHING).scan("", b"\xff\xfea\0b");
    run.assert_stderr(1, &["UTF-16LE", "U+FFFD"]);
    assert!(run.out.ends_with("a\u{fffd}\n"));
}

#[test]
fn invalid_utf8_is_reported_as_such() {
    let project = Project::new(WORDS);
    project
        .scan("", b"caf\xe9 1")
        .assert_stderr(1, &["not UTF-8", "0xE9 at offset 3", "--encoding"]);
    project
        .scan("", ["? ".repeat(20).as_bytes(), b"\xe9"].concat())
        .assert_stderr(1, &["not UTF-8"]);
    project
        .scan("", utf16("some words", u16::to_le_bytes))
        .assert_stderr(1, &["--encoding utf-16le"]);
    project
        .scan("", utf16("some words", u16::to_be_bytes))
        .assert_stderr(1, &["--encoding utf-16be"]);
    let on_bytes = Project::new("unicode = false\nrules = [{ name = 'A', regex = 'a' }]");
    assert!(!on_bytes.scan("", b"\xe9").err.contains("UTF-8"));
}
