//! The example grammar for all of Rust, against the compiler's own lexer.

use crate::engines::SETUPS;
use crate::peers::{RUSTC, rustc};
use crate::{digest, inputs, model::Case, paths, texts::Texts, workload::Workload};
use anyhow::{Result, ensure};
use lexlift::{Builder, Lexer};

/// Corners of the language that real files seldom reach. Each is scanned as an input of its own.
const SNIPPETS: &[&str] = &[
    "#!/usr/bin/env run\nfn main() {}",
    "\u{feff}#!/bin/run\r\n#![a]",
    "\u{feff}#![a] b",
    "#!",
    "#!//bin/run\n/* a */ b",
    "#! // a\n /* b */\n[c] d\n#!e",
    " #!/bin/run",
    "a\u{b}\u{c}\u{85}\u{200e}\u{200f}\u{2028}\u{2029}b",
    "//\n///\n////\n//!\n/// a\r\n//// b\n//!! c\n///",
    "/**/ /***/ /****/ /** a */ /*! b */ /*!*/ /*** c */ /**a**/ */",
    "/* a /* b /** c */ */ \" */ /** /* // */ */ /*/ */ /*/**/*/ /* é **/",
    "/* never /* closed */",
    "größe _ _1 変数 a·b e\u{301} r b c br cr r#fn r#é r#r#a",
    r#"a"b" a'b' a#b rb"c" c'd' 'a#b ## ### #"a"#,
    r"'a 'a' 'static '_ '_' 'é 'é' 'r#a 'r 'r' <'a,'b> 'a:'b &'a'b",
    r#"'\'' '\\' '"' '/' ' ' '\n' '\x7f' '\u{1f_980}' '🦀' '1' b'a' b'\'' b'\xff'"#,
    "\"\" \"a\\\"b\" \"\\\\\" \"a\\\n b\" \"/* é\n\" b\"a\" c\"é\"",
    r####"r"" r"\" r#""# r#"""# r#"#"# r##"a"#b"## r#"a"## br#"b"# cr###"é"##"### cr"c""####,
    r###"'a'x b'a'x "a"x b"a"_ r"a"x r#"a"#x r##"a"##é r#"a"#r "a"1"###,
    "1..2 1..=2 1.max(2) 1.e3 1._a 1.é 1. 1.;1.0.1 a.0.1 1.0..2. 1.",
    "0 00 0_ 1_000u8 1f32 1.5f64 1e3 1E-3 1.5e+3_f32 1e_3 1_e3 1é",
    "0b1e3 0b12 0o8 0b 0x 0b_ 0be+3 0x1e+2 0x_fFu8 0x1.5e+3 0b1. 0xg. 0B1",
    "1e 1e+ 1e-x 1em 1.0e 1.0e+",
    "->=>::<<=&&||...@~?$^%!;,(){}[]*/ \\",
];

pub fn cases() -> Result<Vec<Case>> {
    let rules = Builder::from_path(paths::root().join("examples/grammars/rust_full.toml"))?;
    for setup in SETUPS {
        let lexer = setup.build(&rules)?;
        let names = lexer.kinds().map(|kind| lexer.name(kind));
        ensure!(names.eq(rustc::NAMES), "the grammar's kinds are not {:?}", rustc::NAMES);
        SNIPPETS.iter().try_for_each(|snippet| check(&lexer, snippet))?;
    }
    let by_file = |name| inputs::load_files(name).map(|files| Texts::files(&files));
    Ok(vec![
        case("rust", &rules, Texts::whole(&inputs::load("rust")?))?,
        case("rust-cranelift by file", &rules, by_file("rust-cranelift")?)?,
        case("rust-rayon by file", &rules, by_file("rust-rayon")?)?,
    ])
}

/// Compares token by token, since a digest cannot say where the lexers part.
fn check(lexer: &Lexer, text: &str) -> Result<()> {
    let ours: Vec<_> = lexer.tokens(text).map(|it| (lexer.name(it.kind()), it.text())).collect();
    let mut theirs = Vec::new();
    rustc::scan(text, |kind, span| theirs.push((rustc::NAMES[kind as usize], &text[span])));
    ensure!(ours == theirs, "the grammar gives\n{ours:?}\nbut {RUSTC} gives\n{theirs:?}");
    Ok(())
}

fn case(name: &str, rules: &Builder, texts: Texts) -> Result<Case> {
    let workload = Workload::new(rules.clone(), texts)?;
    let mut benchmarks = workload.engines()?;
    benchmarks.push(workload.on_strings(RUSTC, |text| {
        let mut sum = 0;
        rustc::scan(text, |kind, span| sum = digest::add_span(sum, kind as usize, span));
        sum
    })?);
    Ok(Case::new(name, benchmarks))
}
