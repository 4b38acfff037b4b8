//! Measures building under the default limits: `cargo run --release --example limits [TEXT]`.
//!
//! Each grammar whose name contains `TEXT` is built in a process of its own, to show its peak memory.

mod grammars;
mod measure;

use grammars::{HOSTILE, LARGE, OVERSIZED};
use lexlift::{Builder, TableLayout};
use measure::Measurement;
use std::{env, io, process::Command};

/// A name, the rules, their scale and the layout.
type Case = (String, fn(usize) -> Builder, usize, TableLayout);

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for &(name, rules) in LARGE {
        for scale in [1_000, 10_000, 100_000] {
            cases.push((format!("large: {name}, N = {scale}"), rules, scale, TableLayout::Dense));
        }
    }
    for &(name, rules) in &[LARGE[1], LARGE[6]] {
        for &layout in TableLayout::ALL {
            cases.push((format!("packing: {name}, N = 100000, {layout}"), rules, 100_000, layout));
        }
    }
    for &(name, rules) in OVERSIZED {
        cases.push((format!("oversized: {name}"), rules, 100, TableLayout::Dense));
    }
    for &(name, rules) in HOSTILE {
        cases.push((format!("hostile: {name}"), rules, 100, TableLayout::Dense));
    }
    cases
}

fn main() -> io::Result<()> {
    let wanted = env::args().nth(1).unwrap_or_default();
    for case in cases().into_iter().filter(|case| case.0.contains(&wanted)) {
        match env::var("LEXLIFT_ONE_CASE") {
            Ok(name) if name == case.0 => print_build(case),
            Ok(_) => {}
            Err(_) => {
                let mut child = Command::new(env::current_exe()?);
                if !child.env("LEXLIFT_ONE_CASE", &case.0).status()?.success() {
                    return Err(io::Error::other(format!("{} crashed", case.0)));
                }
            }
        }
    }
    Ok(())
}

fn print_build((name, rules, scale, layout): Case) {
    let Measurement { time, peak_mib, outcome } = measure::build(rules(scale).table_layout(layout));
    let peak = peak_mib.map_or("?".to_owned(), |mib| mib.to_string());
    println!("{name:66}{time:>9.1?}{peak:>6} MiB  {outcome}");
}
