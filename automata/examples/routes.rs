//! Times the two routes to the minimal DFA: `cargo run --release --example routes`.

use lexlift_automata::{Budget, Dfa, Error, Pattern, Route, Rule, Syntax};
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;

fn main() -> Result<(), Error> {
    let json = [
        r"[ \t\r\n]+",
        r"[{}\[\]:,]",
        "true|false|null",
        r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
    ];
    let keywords = (0..1000_u32).map(|n| format!("k{:x}", n.wrapping_mul(0x9E37_79B9)));
    let grammars: [(&str, Vec<String>); 5] = [
        ("JSON", json.map(String::from).into()),
        ("1,000 keywords", keywords.chain(["[a-z][a-z0-9]*".into()]).collect()),
        ("Unicode names", vec![r"\p{XID_Start}\p{XID_Continue}*".into()]),
        ("counted repeats", vec![r"([0-9]{1,3}\.){1,100}".into()]),
        ("1,024 states", vec!["(a|b)*a(a|b){9}".into()]),
    ];
    println!("{:16}{:>12}{:>12}", "median", "Thompson", "followpos");
    for (name, patterns) in grammars {
        let budget = &mut Budget::default();
        let parse = |text: &String| Pattern::parse(text, &Syntax::new(), budget).map(Rule::new);
        let rules: Vec<Rule> = patterns.iter().map(parse).collect::<Result<_, _>>()?;
        let [thompson, followpos] = median_times(&rules)?;
        println!("{name:16}{thompson:>12.1?}{followpos:>12.1?}");
    }
    Ok(())
}

/// Returns the median build time of each route. The routes alternate, so that noise affects both
/// alike.
fn median_times(rules: &[Rule]) -> Result<[Duration; 2], Error> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (route, times) in [Route::Thompson, Route::Followpos].into_iter().zip(&mut times) {
            let start = Instant::now();
            Dfa::by_route(rules, route, &mut Budget::default())?;
            times.push(start.elapsed());
        }
    }
    Ok(times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    }))
}
