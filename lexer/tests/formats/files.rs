use crate::{rule_lines, scan};
use lexlift::{Builder, Error};

const SPECS: [(&str, &str); 3] = [
    (
        "toml",
        "# é\nrules = [\n{ name = 'A', regex = 'é+' },\n{ name = 'B', literal = '''b\nb''' }]\n",
    ),
    (
        "json",
        "{\n\"rules\": [\n{\"name\": \"A\", \"regex\": \"é+\"},\n{\"name\": \"B\", \"literal\": \"b\\nb\"}]}\n",
    ),
    ("l", "E (é)\n%%\n{E}+ return A;\nb\\nb return B;\n"),
];

fn load(name: &str, bytes: &[u8]) -> Result<Builder, Error> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    Builder::from_path(path)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_format_loads_however_it_was_saved() {
    for (extension, text) in SPECS {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let saved = [
            text.into(),
            text.replace('\n', "\r").into(),
            windows.clone().into_bytes(),
            utf16(&windows, u16::to_le_bytes),
            utf16(&windows, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ];
        let names =
            [format!("a.{extension}"), format!("A.{}", extension.to_uppercase()), "a".into()];
        for (bytes, name) in
            saved.iter().flat_map(|bytes| names.iter().map(move |name| (bytes, name)))
        {
            let builder = load(name, bytes).unwrap();
            assert_eq!(scan(&builder.clone().build().unwrap(), "ééb\nb"), "A:éé B:b\nb", "{name}");
            assert_eq!(rule_lines(builder), [3, 4], "{name}");
        }
    }
}

#[test]
fn flex_files_have_four_extensions() {
    for name in ["a.l", "a.ll", "a.Lex", "a.flex"] {
        assert!(load(name, b"%%\n\xe9 return A;\n").unwrap().flex_report().is_some());
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_the_file_and_the_cause() {
    for (name, bytes, words) in [
        ("a.toml", &b"\n# caf\xe9\n"[..], "a.toml:2: this is not UTF-8"),
        ("a.toml", b"\xff\xfe\n\0\0\xd8", "line 2"),
        ("a.toml", b"\xff\xfe\n\0#", "line 2"),
        ("a.json", b"\xff\xfe\0\0{\0\0\0", "UTF-32"),
        ("a.yaml", b"rules: []", "a.yaml: the name of a spec must end in .toml"),
        ("a.toml", b"", "a.toml: there are no rules"),
    ] {
        let error = load(name, bytes).and_then(Builder::build).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    let missing = Builder::from_path("missing.toml").unwrap_err().to_string();
    assert!(missing.starts_with("missing.toml: cannot read"), "{missing}");
}

#[test]
fn only_a_failed_read_has_a_source() {
    use std::{error::Error as _, io};
    let error = Builder::from_path("missing.toml").unwrap_err();
    for error in [error.clone(), error] {
        let cause: &io::Error = error.source().unwrap().downcast_ref().unwrap();
        assert_eq!(cause.kind(), io::ErrorKind::NotFound);
        assert_eq!(error.message(), format!("cannot read the spec: {cause}"));
    }
    assert!(load("a.toml", b"rules = [").unwrap_err().source().is_none());
}
