//! The sentences in which the README repeats figures of the tables.

use crate::machine;
use crate::measure::{Row, geometric_mean};
use anyhow::{Context, Result};
use lexlift_benches::DEFAULT_TO_BEST_PEER as RATIO;

/// Sums up the rows of the section `files`.
pub fn speed(rows: &[Row]) -> Result<String> {
    let ratio = |name: &str| find(rows, name)?.ratio(&RATIO).context("no peer was measured");
    let (c, rust, mean) = (ratio("c")?, ratio("rust")?, geometric_mean(rows, &RATIO));
    let ratios = rows.iter().filter_map(|row| Some((row.ratio(&RATIO)?, &row.name)));
    let (lowest, worst) = ratios.min_by(|a, b| a.0.total_cmp(&b.0)).context("no rows")?;

    let is_measured = |peer: &&str| rows.iter().any(|row| row.cell(peer).is_some());
    let peers: Vec<&str> = RATIO.denominators.iter().copied().filter(is_measured).collect();
    let (last_peer, peers) = peers.split_last().context("no peer was measured")?;
    let (peers, count) = (peers.join(", "), rows.len());
    let hardware = [machine::processor(), machine::vector_instructions()];
    let hardware: String = hardware.iter().flatten().map(|fact| format!(", {fact}")).collect();
    Ok(format!(
        "lexlift scans C at {c:.1} times and Rust at {rust:.1} times the speed of the fastest of\n\
         {peers} and {last_peer} (one core{hardware}).\n\
         Over {count} real inputs the geometric mean is {mean:.1} times, and the lowest ratio is \
         {lowest:.1}, on `{worst}`.\n"
    ))
}

/// Sums up the rows of the section `build`.
pub fn build_time(rows: &[Row]) -> Result<String> {
    let row = find(rows, "c")?;
    let time = |name: &str| row.cell(name).with_context(|| format!("{name} was not measured"));
    let (table, native) = (time("default")?.median, time("jit")?.median);
    Ok(format!("Building a lexer for C takes {table:.1} ms, or {native:.0} ms with native code.\n"))
}

fn find<'r>(rows: &'r [Row], name: &str) -> Result<&'r Row> {
    rows.iter().find(|row| row.name == name).with_context(|| format!("there is no row {name}"))
}
