use crate::{Project, WORDS};
use std::io::{BufRead, BufReader, Write};
use std::{sync::mpsc, thread, time::Duration};

#[test]
fn a_token_is_printed_as_soon_as_it_is_certain() {
    let project = Project::new(WORDS);
    for typed in [[&b"a\n"[..], b"1 "], [b"\xff\xfea\0\n\0", b"1\0 \0"]] {
        let mut child = project.command("scan spec.toml -f tsv").spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        for (bytes, expected) in
            typed.into_iter().zip(["WORD\t0\t1\t1\t1\ta", "NUMBER\t2\t3\t2\t1\t1"])
        {
            input.write_all(bytes).unwrap();
            assert_eq!(lines.recv_timeout(Duration::from_secs(120)).unwrap(), expected);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly_even_if_input_never_does() {
    let project = Project::new(WORDS).with("a", "word ".repeat(100_000));
    for arguments in ["scan spec.toml", "scan spec.toml a a --threads 2", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child = project.command(arguments).stdout(writer).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        while input.write_all(b"word word word\n").is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_or_would_be_read_again_is_an_error() {
    let project = Project::new(WORDS).with("a", "word");
    for (path, words) in [("/dev/full", "cannot write"), ("a", "also the output")] {
        let out = std::fs::File::options().append(true).open(project.0.path().join(path)).unwrap();
        let output = project.command("scan spec.toml a").stdout(out).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(words));
    }
}
