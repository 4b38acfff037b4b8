//! Measures the benchmarks, prints their tables, and can write them into the documentation.

mod chart;
mod measure;
mod page;
mod table;

use anyhow::{Context, Result, bail, ensure};
use lexlift_benches::{GROUPS, Group, root};
use std::{env, fs};

const USAGE: &str = "usage: report [--write] [--rounds N] [GROUP[/ROW]...]

  --write     Rewrite the tables of docs/performance.md, and the chart
  --rounds N  Take the median of N rounds (11)
  GROUP/ROW   Measure only the rows whose names begin with ROW";

struct Options {
    write: bool,
    rounds: usize,
    /// Groups, each with the prefix of the rows that are wanted.
    wanted: Vec<(&'static Group, String)>,
}

fn main() -> Result<()> {
    let Some(options) = parse(env::args().skip(1))? else {
        println!("{USAGE}\n\ngroups: {}", group_names());
        return Ok(());
    };
    for (group, prefix) in &options.wanted {
        let mut cases = (group.cases)()?;
        cases.retain(|case| case.name.starts_with(prefix));
        ensure!(!cases.is_empty(), "no row of {} begins with {prefix}", group.name);
        let rows = measure::rows(&cases, group.unit, options.rounds).context(group.name)?;
        let table = table::markdown(group, &rows);
        println!("## {}\n\n{table}", group.name);
        if options.write {
            page::replace(group.name, &table)?;
            page::replace("machine", &page::machine(options.rounds))?;
            if group.name == chart::GROUP {
                fs::write(root().join("docs/speed.svg"), chart::svg(&rows))?;
            }
        }
    }
    Ok(())
}

/// `None` asks for help.
fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Option<Options>> {
    let mut options = Options { write: false, rounds: 11, wanted: Vec::new() };
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "-h" | "--help" => return Ok(None),
            "--write" => options.write = true,
            "--rounds" => {
                let rounds = arguments.next().and_then(|number| number.parse().ok());
                options.rounds = rounds.filter(|&n| n > 0).context("--rounds takes a count")?;
            }
            filter => {
                let (name, prefix) = filter.split_once('/').unwrap_or((filter, ""));
                let Some(group) = GROUPS.iter().find(|group| group.name == name) else {
                    bail!("{name} is no option or group\n{USAGE}\n\ngroups: {}", group_names());
                };
                options.wanted.push((group, prefix.to_owned()));
            }
        }
    }
    if options.wanted.is_empty() {
        options.wanted = GROUPS.iter().map(|group| (group, String::new())).collect();
    }
    if options.write {
        ensure!(!cfg!(debug_assertions), "--write needs a build with --release");
        ensure!(
            options.wanted.iter().all(|(_, rows)| rows.is_empty()),
            "--write takes whole groups"
        );
    }
    Ok(Some(options))
}

fn group_names() -> String {
    GROUPS.iter().map(|group| group.name).collect::<Vec<_>>().join(", ")
}
