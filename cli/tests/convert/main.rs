//! Flex files on the command line.

use std::{fs, path::Path, process::Command};

const SCANNER: &str = r#"%x TEXT
WORD [a-z]+
%%
{WORD}/"("   return CALL;
{WORD}       return NAME;
"<"          BEGIN(TEXT);
<TEXT>[^>]+  if (done) BEGIN(INITIAL);
<TEXT>">"    { BEGIN(INITIAL); return '>'; }
[ ()]        ;
<<EOF>>      yyterminate();
"#;

/// Runs the command, and returns its exit status, standard output and standard error.
fn lexlift(directory: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexlift"));
    let output = command.current_dir(directory).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn directory_with(scanner: &str) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("scanner.l"), scanner).unwrap();
    fs::write(directory.path().join("input"), "F(x) <a b> y").unwrap();
    directory
}

#[test]
fn the_converted_spec_gives_the_same_tokens() {
    let directory = directory_with(SCANNER);
    let (status, toml, _) = lexlift(directory.path(), "convert -i scanner.l");
    assert_eq!(status, 0);
    fs::write(directory.path().join("scanner.toml"), toml).unwrap();
    for spec in ["-i scanner.l", "scanner.toml"] {
        let (status, output, _) =
            lexlift(directory.path(), &format!("scan --format tsv {spec} input"));
        let names: Vec<_> = output.lines().map(|line| line.split('\t').next().unwrap()).collect();
        assert_eq!((status, names), (0, vec!["CALL", "NAME", "line_7", "'>'", "NAME"]), "{spec}");
    }
}

#[test]
fn what_is_not_converted_is_reported() {
    let (_, toml, diagnostics) = lexlift(directory_with(SCANNER).path(), "convert scanner.l");
    for expected in ["scanner.l:7", "a conditional `BEGIN`", "scanner.l:10", "`<<EOF>>`", "C code"]
    {
        assert!(diagnostics.contains(expected), "{expected} in\n{diagnostics}");
    }
    assert!(toml.contains("# line 7: ") && toml.contains("# line 10: "), "{toml}");
}

#[test]
fn the_trace_has_the_lines_of_the_flex_file() {
    let arguments = "scan --format trace --no-actions --mode TEXT scanner.l input";
    let (status, output, _) = lexlift(directory_with(SCANNER).path(), arguments);
    assert_eq!((status, output.as_str()), (0, "7\t0\t9\n8\t9\t10\n7\t10\t12\n"));
}

#[test]
fn a_malformed_file_prints_no_spec() {
    let (status, toml, diagnostics) =
        lexlift(directory_with("%%\n\n[a ;").path(), "convert scanner.l");
    assert_eq!((status, toml.as_str()), (2, ""));
    assert!(
        diagnostics.contains("scanner.l:3") && diagnostics.contains("has no `]`"),
        "{diagnostics}"
    );
}
