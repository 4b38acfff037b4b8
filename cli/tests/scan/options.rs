use crate::{MODES, Project, WORDS};

fn texts(tsv: &str) -> String {
    tsv.lines().map(|line| line.rsplit('\t').next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn all_mode_and_no_actions() {
    let project = Project::new(MODES);
    let scan = |options, input| {
        texts(&project.scan(&format!("--format tsv {options}"), input).expect_success())
    };
    assert_eq!(scan("", "a<-1>b"), "a -1 b");
    assert_eq!(scan("--all", "a<-1>b"), "a < -1 > b");
    assert_eq!(scan("--mode tag", "1>2"), "1 2");
    assert_eq!(scan("--no-actions", "a<-b"), "a - b");
    project.scan("--mode tga", "").assert_stderr(2, &["no mode `tga`", "INITIAL, tag"]);
}

#[test]
fn flex_files_with_their_options_and_warnings() {
    let project = Project::new(WORDS).with("a.l", "%%\nif return IF;\nx { yyless(0); }\n");
    let run = project.run("scan a.l -i --format count", "IfiF");
    run.assert_stderr(0, &["warning", "a.l:3", "yyless"]);
    assert_eq!(run.out, "IF\t2\n");
    assert_eq!(
        project.run("scan a.l --no-actions --format trace", "ifx").expect_success(),
        "2\t0\t2\n3\t2\t3\n"
    );
}

#[test]
fn an_exceeded_limit_says_how_to_change_it() {
    let project = Project::new(WORDS);
    project.scan("--limit spec-size=10", "").assert_stderr(2, &["--limit spec-size="]);
    project.scan("--limit dfa-size=1K", "").assert_stderr(2, &["--limit dfa-size="]);
    let input = format!("1\n{}", "a".repeat(2000));
    let run = project.scan("--limit token-length=1k --format count", &input);
    run.assert_stderr(2, &["<stdin>:2", "at byte 2", "--limit token-length="]);
    assert_eq!(run.out, "NUMBER\t1\n");
    project.scan("--limit token-length=2K", &input).expect_success();
    project.scan("--limit size=1", "").assert_stderr(2, &["token-length"]);
    project.scan("--limit work=1T", "").assert_stderr(2, &["whole number"]);
}

#[test]
fn stats_name_the_engine() {
    let project = Project::new(WORDS);
    project
        .scan("--stats --engine table", "a b")
        .assert_stderr(0, &["engine: table", "3 bytes into 2 tokens"]);
    project.scan("--stats --engine jit", "a b").assert_stderr(0, &["engine: jit"]);
}

#[test]
fn threads_print_what_one_thread_prints() {
    let fragment = |n: usize| {
        format!("{}<-{n}<1>{}>", "w".repeat(n % 900), if n.is_multiple_of(97) { "\n" } else { "" })
    };
    let long: String = (0..6000).map(fragment).collect();
    let project = Project::new(MODES)
        .with("long", format!("\u{feff}{long}?"))
        .with("deep", "a<1<2<3<4")
        .with("empty", "");
    for format in ["tsv", "count", "trace"] {
        let scan = |threads| {
            project
                .scan(&format!("--limit mode-depth=3 -f {format} -j {threads} deep empty long"), "")
        };
        let one = scan(1);
        one.assert_stderr(2, &["limit of 3", "63 places", "in mode `tag`"]);
        let two = scan(2);
        assert!(one.out == two.out && one.status == two.status, "{format}");
        let locations = |err: &str| {
            err.lines()
                .filter(|line| line.contains("-->") || line.contains("places"))
                .collect::<String>()
        };
        assert_eq!(locations(&one.err), locations(&two.err));
    }
}

#[test]
fn completions_list_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Project::new("")
                .run(&format!("completions {shell}"), "")
                .expect_success()
                .contains("no-lanes")
        );
    }
}

#[test]
fn the_example_grammars_match_all_of_their_samples() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let read = |path: String| std::fs::read_to_string(examples.join(path)).unwrap();
    for (grammar, extension, line) in [
        ("c", "c", "CHAR\t2\n"),
        ("rust", "rs", "LIFETIME\t3\n"),
        ("rust_full", "rs", "LIFETIME\t3\n"),
        ("json", "json", "NUMBER\t6\n"),
        ("log", "log", "DATE\t5\n"),
    ] {
        let project = Project::new(&read(format!("grammars/{grammar}.toml")));
        let counts = project
            .scan("--format count", read(format!("samples/sample.{extension}")))
            .expect_success();
        assert!(counts.contains(line), "{counts}");
    }
}
