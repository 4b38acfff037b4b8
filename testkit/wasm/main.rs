//! Runs the library on a target without native code, a clock or threads. A panic becomes a trap.

use lexlift::{Builder, Engine, analysis::Code};

const C: &str = include_str!("../../examples/grammars/c.toml");
const LINE: &str = "int size = 42; /* größe */ return size;\n";
const LINES: usize = 20_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rules = Builder::from_toml(C)?;
    let refusal = rules.clone().engine(Engine::Jit).build().expect_err("there is no native code");
    assert!(refusal.message().contains("no code generator"));

    let (lexer, text) = (rules.clone().build()?, LINE.repeat(LINES));
    let expected: Vec<_> = rules.clone().lanes(false).build()?.tokens(&text).collect();
    assert_eq!(expected.len(), LINES * lexer.tokens(LINE).count());
    assert_eq!([expected[0].text(), expected[expected.len() - 2].text()], ["int", "size"]);
    assert!(lexer.tokens(&text).eq(expected.iter().copied()));
    assert_eq!(lexer.compile(), Engine::Table);
    assert!(
        lexer.threads(2).tokens(&text)? == expected && lexer.threads(0).tokens(&text)? == expected
    );

    let (mut reader, mut count) = (lexer.reader(text.as_bytes()), 0);
    while reader.next_token()?.is_some() {
        count += 1;
    }
    assert_eq!(count, expected.len());

    let report = rules.literal("AGAIN", "int").check()?;
    assert_eq!(report.warnings()[0].code(), Code::NeverWins);
    Ok(())
}
