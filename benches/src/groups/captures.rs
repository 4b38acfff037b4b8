//! The named groups of every line of a log, against regex-automata's meta regex.

use crate::engines::{DEFAULT, TABLE};
use crate::model::Case;
use crate::{digest, inputs, peers::DFA, texts::Texts, workload::Workload};
use anyhow::Result;
use lexlift::{Builder, Lexer};
use regex_automata::{Anchored, Input, meta::Regex, util::syntax};

/// Each byte decides which group it belongs to, so regex-automata can use its one-pass DFA.
const FIELDS: &str = r"(?<first>[^ \n]*)(?: (?<second>[^ \n]*)(?: (?<rest>.*))?)?\n?";
/// Where a group begins is known only later. The logs have many formats, so most is optional.
const TIME_AND_LEVEL: &str = concat!(
    r"(?:.*?(?<time>[0-9]{2}:[0-9]{2}:[0-9]{2}))?",
    r"(?:.*?(?<level>DEBUG|INFO|WARN|ERROR|FATAL))?(?<message>.*)\n?",
);

pub fn cases() -> Result<Vec<Case>> {
    if !inputs::is_available("log")? {
        return Ok(Vec::new());
    }
    let texts = Texts::whole(&inputs::load("log")?);
    Ok(vec![case("three fields", FIELDS, &texts)?, case("time and level", TIME_AND_LEVEL, &texts)?])
}

fn case(name: &str, pattern: &str, texts: &Texts) -> Result<Case> {
    let rules = Builder::new().unicode(false).regex("LINE", pattern);
    let (table, lexer) = (TABLE.build(&rules)?, DEFAULT.build(&rules)?);
    lexer.compile();
    let bytes = syntax::Config::new().unicode(false).utf8(false);
    let config = Regex::config().utf8_empty(false);
    let regex = Regex::builder().syntax(bytes).configure(config).build(pattern)?;

    let lines = Workload::new(rules.clone(), texts.clone())?;
    let expected = texts.digest(|text| with_lexer(&table, text));
    let groups = Workload { rules, texts: texts.clone(), expected };
    let benchmarks = [
        lines.engine("lines alone", DEFAULT)?,
        groups.benchmark(DEFAULT.name, move |texts| texts.digest(|text| with_lexer(&lexer, text))),
        groups.benchmark(DFA, move |texts| texts.digest(|text| with_regex(&regex, text))),
    ];
    Ok(Case::new(name, benchmarks))
}

/// The digest of the groups that took part, each with its rank among them as its kind.
fn with_lexer(lexer: &Lexer, text: &[u8]) -> u64 {
    let mut sum = 0;
    for token in lexer.tokens(text) {
        for (rank, (_, span)) in lexer.captures(&token).iter().enumerate() {
            sum = digest::add_span(sum, rank, span);
        }
    }
    sum
}

/// As [`with_lexer`]. The search is anchored and reuses its `Captures`, which is its fastest form.
fn with_regex(regex: &Regex, text: &[u8]) -> u64 {
    let (mut sum, mut captures) = (0, regex.create_captures());
    let mut input = Input::new(text).anchored(Anchored::Yes);
    loop {
        regex.search_captures(&input, &mut captures);
        let Some(line) = captures.get_match().filter(|line| !line.is_empty()) else { return sum };
        for (rank, span) in captures.iter().skip(1).flatten().enumerate() {
            sum = digest::add_span(sum, rank, span.range());
        }
        input.set_start(line.end());
    }
}
