//! Measures every figure of the documentation, prints the tables, and can write them into its pages.

mod chart;
mod comparisons;
mod edits;
mod headline;
mod limits;
mod machine;
mod measure;
mod page;
mod section;
mod size;
mod table;

use anyhow::{Context, Result, bail, ensure};
use section::Section;
use std::{env, time::Instant};

const USAGE: &str = "usage: report [--write] [--rounds N] [SECTION[/ROW]...]

  --write      Rewrite the sections in README.md and docs/, and the chart
  --rounds N   Take the median of N rounds (11)
  SECTION      Measure only this section (default: all)
  SECTION/ROW  Measure only the rows whose names begin with ROW";

struct Options {
    write: bool,
    rounds: usize,
    /// Sections, each with the prefix of the rows that are wanted.
    wanted: Vec<(Section, String)>,
}

fn main() -> Result<()> {
    if limits::run_as_child()? {
        return Ok(());
    }
    let Some(options) = parse(env::args().skip(1))? else {
        println!("{}", usage());
        return Ok(());
    };
    for (section, prefix) in &options.wanted {
        let (name, start) = (section.name(), Instant::now());
        let figures = section.measure(prefix, options.rounds).context(name)?;
        println!("## {name}\n\n{}", figures.table);
        if options.write {
            section.write(&figures)?;
            page::replace(page::PERFORMANCE, "machine", &machine::describe(options.rounds))?;
        }
        eprintln!("{name} took {:.0} s\n", start.elapsed().as_secs_f64());
    }
    Ok(())
}

/// Returns `None` if the arguments ask for help.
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
                let Some(section) = Section::all().find(|section| section.name() == name) else {
                    bail!("{name} is not an option or a section\n{}", usage());
                };
                options.wanted.push((section, prefix.to_owned()));
            }
        }
    }
    if options.wanted.is_empty() {
        options.wanted = Section::all().map(|section| (section, String::new())).collect();
    }
    if options.write {
        ensure!(!cfg!(debug_assertions), "--write needs a build with --release");
        for (section, prefix) in &options.wanted {
            ensure!(prefix.is_empty(), "--write takes whole sections");
            section.ensure_complete()?;
        }
    }
    Ok(Some(options))
}

fn usage() -> String {
    let names: Vec<_> = Section::all().map(Section::name).collect();
    format!("{USAGE}\n\nsections: {}", names.join(", "))
}
