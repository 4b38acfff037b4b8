//! The `scan` command, run as a user runs it.

mod captures;
mod diagnostics;
mod encodings;
mod formats;
mod options;
mod pipes;

use std::io::Write;
use std::process::{Command, Stdio};

const WORDS: &str = r#"rules = [
  { name = "SPACE", regex = '\s+', skip = true },
  { name = "WORD", regex = '\p{L}+' },
  { name = "NUMBER", regex = '[0-9]+' },
  { name = "STRING", regex = '"[^"\n]*"' },
]"#;

const MODES: &str = r#"rules = [
  { name = "WORD", regex = '[a-z]+' },
  { name = "OPEN", literal = '<', push = "tag", skip = true },
  { name = "SIGN", literal = '-', modes = ["*"], more = true },
  { name = "DIGITS", regex = '[0-9]+', modes = ["tag"] },
  { name = "CLOSE", literal = '>', modes = ["tag"], pop = true, skip = true },
  { name = "OPEN", literal = '<', modes = ["tag"], push = "tag", skip = true },
]"#;

const ANYTHING: &str = r#"unicode = false
rules = [{ name = "ALL", regex = '(?s).+' }]"#;

/// A directory with `spec.toml` in it.
struct Project(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Project {
    fn new(spec: &str) -> Self {
        Project(tempfile::tempdir().unwrap()).with("spec.toml", spec)
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
        self
    }

    /// Returns the command to run in this directory. `arguments` is split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lexlift"));
        command.current_dir(self.0.path()).args(arguments.split(' ').filter(|a| !a.is_empty()));
        command.env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(input));
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn scan(&self, options: &str, input: impl AsRef<[u8]>) -> Run {
        self.run(&format!("scan spec.toml {options}"), input)
    }
}

impl Run {
    /// Asserts success and an empty standard error, and returns standard output.
    #[track_caller]
    fn expect_success(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""));
        self.out
    }

    /// Asserts the exit status, and that standard error contains each of `phrases`.
    #[track_caller]
    fn assert_stderr(&self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, status, "{}", self.err);
        phrases
            .iter()
            .for_each(|phrase| assert!(self.err.contains(phrase), "{phrase}\n{}", self.err));
    }
}
