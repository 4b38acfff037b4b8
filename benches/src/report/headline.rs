//! The figures that the README repeats from the tables.

use crate::comparisons::{Comparison, is_measured};
use crate::{machine, measure::Row, table};
use anyhow::{Context, Result};
use lexlift_benches::DEFAULT_TO_BEST_PEER as RATIO;

/// A table of the lowest and the highest ratio in each comparison.
pub fn speed(comparisons: &[Comparison]) -> Result<String> {
    let mut lines = vec![["Input", "Lowest", "Highest"].map(str::to_owned).into()];
    for comparison in comparisons {
        lines.push(range(comparison)?);
    }
    let peers = RATIO.denominators.iter().copied().filter(|peer| is_measured(comparisons, peer));
    let peers: Vec<&str> = peers.collect();
    let (last_peer, peers) = peers.split_last().context("no peer was measured")?;
    let hardware = [machine::processor(), machine::vector_instructions()];
    let hardware: String = hardware.iter().flatten().map(|fact| format!(", {fact}")).collect();
    Ok(format!(
        "lexlift's speed as a multiple of the fastest of {} and {last_peer}\n\
         (one core{hardware}). Below 1, lexlift is slower.\n\n{}",
        peers.join(", "),
        table::align(lines)
    ))
}

/// Ratios have two decimals, so that one just below 1 is not rounded up to it.
fn range(Comparison { section, title, rows }: &Comparison) -> Result<Vec<String>> {
    let ratios = rows.iter().filter_map(|row| Some((row.cell(RATIO.title)?.median, &row.name)));
    let mut ratios: Vec<_> = ratios.collect();
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    let cell = |end: Option<&(f64, &String)>| {
        let (ratio, row) = end.with_context(|| format!("{section} lacks {}", RATIO.title))?;
        anyhow::Ok(format!("{ratio:.2} ({row})"))
    };
    Ok(vec![title.to_string(), cell(ratios.first())?, cell(ratios.last())?])
}

/// Sums up the rows of the section `build`.
pub fn build_time(rows: &[Row]) -> Result<String> {
    let row = rows.iter().find(|row| row.name == "c").context("there is no row c")?;
    let time = |name: &str| row.cell(name).with_context(|| format!("{name} was not measured"));
    let (table, native) = (time("default")?.median, time("jit")?.median);
    Ok(format!("Building a lexer for C takes {table:.1} ms, or {native:.0} ms with native code.\n"))
}
