//! Problems that users of other lexers have reported. Each case expects tokens, a warning or an
//! error.

use lexlift::{Builder, Error, Loader, SpecFormat};
use lexlift_testkit::{TestInput, lexers};
use serde::Deserialize;

#[derive(Deserialize)]
struct Report {
    id: String,
    spec: Option<serde_json::Value>,
    file: Option<File>,
    #[serde(default)]
    input: String,
    expect: Option<Vec<(String, usize, usize)>>,
    /// The name of the rule, or a word of the warning on loading a flex file.
    warns: Option<String>,
    /// The error's message must contain one of these.
    refuses: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct File {
    name: String,
    text: String,
}

fn load(report: &Report) -> Result<Builder, Error> {
    match &report.file {
        None => Builder::from_json(&report.spec.as_ref().unwrap().to_string()),
        Some(File { name, text }) if name.ends_with(".toml") => Builder::from_toml(text),
        Some(File { text, .. }) => Loader::new().parse(SpecFormat::Flex, text),
    }
}

fn warns(rules: &Builder, word: &str) -> bool {
    match rules.flex_report() {
        Some(report) => report.warnings().iter().any(|warning| warning.message().contains(word)),
        None => rules.check().unwrap().warnings().iter().any(|it| it.rule_name() == Some(word)),
    }
}

#[test]
fn reports() {
    for line in include_str!("../../cases/reports.jsonl").lines() {
        let report: Report = serde_json::from_str(line).unwrap();
        let (id, rules) = (&report.id, load(&report));
        if let Some(words) = &report.refuses {
            let error = rules.and_then(Builder::build).expect_err(id);
            assert!(words.iter().any(|word| error.message().contains(word)), "{id}: {error}");
        } else if let Some(word) = &report.warns {
            assert!(warns(&rules.unwrap(), word), "{id}");
        } else {
            let input = TestInput::new(report.input.clone());
            for (setup, lexer) in lexers(&rules.unwrap()) {
                let tokens = lexer.tokens(&report.input);
                let named =
                    tokens.map(|t| (lexer.name(t.kind()).into(), t.span().start, t.span().end));
                assert_eq!(Some(named.collect()), report.expect, "{id}: {setup}");
                assert_eq!(input.check(&lexer, &input.tokens(&lexer)), Ok(()), "{id}: {setup}");
            }
        }
    }
}
