//! `Engine::Auto` beside the table from a cold start, so that its compiling is timed too.

use crate::engines::{DEFAULT, Setup, TABLE_LANES};
use crate::workload::{Workload, scan};
use crate::{inputs, model::Case, texts::Texts};
use anyhow::Result;
use lexlift::Builder;
use std::collections::BTreeSet;

pub fn cold_starts() -> Result<Vec<Case>> {
    let repeated = |times: usize| move |text: &[u8]| Texts::whole(&text.repeat(times));
    let source = inputs::load("c")?;
    let alerts = |words: usize| Workload::new(alerts(&source, words), repeated(4)(&source));
    Ok(vec![
        case("json-twitter, 0.6 MB", &Workload::of_input("json-twitter", Texts::whole)?),
        case("json-twitter, 13 MB", &Workload::of_input("json-twitter", repeated(20))?),
        case("c, 9 MB", &Workload::of_input("c", Texts::whole)?),
        case("c, 91 MB", &Workload::of_input("c", repeated(10))?),
        case("c by line, 9 MB", &Workload::of_input("c", Texts::lines)?),
        case("5 alerts, 36 MB", &alerts(5)?),
        case("60 alerts, 36 MB", &alerts(60)?),
    ])
}

fn case(name: &str, workload: &Workload) -> Case {
    let benchmark = |setup: Setup| {
        let rules = workload.rules.clone();
        workload.benchmark(setup.name, move |texts| {
            setup.build(&rules).map_or(0, |it| scan(&it, texts))
        })
    };
    Case::new(name, [TABLE_LANES, DEFAULT].map(benchmark))
}

/// Rules that pick out lines with one of `count` words. The words are taken at even steps from the
/// sorted eight-letter words of `text`.
fn alerts(text: &[u8], count: usize) -> Builder {
    let words = text.split(|byte| !byte.is_ascii_lowercase()).filter(|word| word.len() == 8);
    let words: BTreeSet<_> = words.map(String::from_utf8_lossy).collect();
    let step = (words.len() / count).max(1);
    let choice = words.into_iter().step_by(step).take(count).collect::<Vec<_>>().join("|");
    Builder::new()
        .regex("ALERT", format!(".*({choice}).*"))
        .regex("LINE", ".+")
        .literal("END", "\n")
}
