//! Figures as a Markdown table, aligned so that it also reads well on a terminal.

use crate::measure::{Cell, Row, geometric_mean};
use lexlift_benches::{Group, Unit};

/// A table that compares with several peers ends in a geometric mean, if it has this many rows.
const MIN_ROWS_FOR_MEAN: usize = 4;
const MEAN: &str = "geometric mean";

pub fn markdown(group: &Group, rows: &[Row]) -> String {
    let fullest = rows.iter().max_by_key(|row| row.cells.len());
    let columns: Vec<&str> =
        fullest.iter().flat_map(|row| &row.cells).map(|c| &*c.benchmark).collect();
    let corner = if group.unit == Unit::Speed { "MB/s" } else { "ms" };
    let titles = columns.iter().copied().chain(group.ratios.iter().map(|ratio| ratio.title));
    let mut lines = vec![line(corner, titles.map(str::to_owned))];
    for row in rows {
        let figures =
            columns.iter().map(|name| row.cell(name).map(|cell| figure(cell, group.unit)));
        let ratios = group.ratios.iter().map(|ratio| row.ratio(ratio).map(|r| format!("{r:.2}")));
        lines.push(line(&row.name, figures.chain(ratios).map(Option::unwrap_or_default)));
    }
    if rows.len() >= MIN_ROWS_FOR_MEAN
        && group.ratios.iter().any(|ratio| ratio.denominators.len() > 1)
    {
        let means = group.ratios.iter().map(|ratio| format!("{:.2}", geometric_mean(rows, ratio)));
        lines.push(line(MEAN, columns.iter().map(|_| String::new()).chain(means)));
    }
    align(lines)
}

/// Reads back the rows of a table from [`markdown`]. Each cell that is a plain number is kept.
pub fn parse(table: &str) -> Vec<Row> {
    let lines = table.lines().filter_map(|line| line.strip_prefix('|'));
    let mut lines = lines.map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
    let titles = lines.next().unwrap_or_default();
    let cell = |(title, figure): (&&str, &&str)| {
        Some(Cell { benchmark: title.to_string(), median: figure.parse().ok()?, note: None })
    };
    let row = |line: Vec<&str>| Row {
        name: line[0].to_owned(),
        cells: titles.iter().zip(&line).skip(1).filter_map(cell).collect(),
    };
    // The line after the titles holds dashes.
    lines.skip(1).map(row).filter(|row| row.name != MEAN).collect()
}

fn line(heading: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [heading.to_owned()].into_iter().chain(cells).collect()
}

fn figure(cell: &Cell, unit: Unit) -> String {
    let decimals = if unit == Unit::Speed { 0 } else { 2 };
    let note = cell.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default();
    format!("{:.decimals$}{note}", cell.median)
}

/// Lays out lines of cells. The first line holds the titles.
pub fn align(mut lines: Vec<Vec<String>>) -> String {
    let widest =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..lines[0].len()).map(widest).collect();
    let dashes = widths[1..].iter().map(|width| "-".repeat(width - 1) + ":");
    lines.insert(1, line(&"-".repeat(widths[0]), dashes));
    let text = |line: &Vec<String>| {
        let cells =
            line.iter().zip(&widths).skip(1).map(|(cell, width)| format!(" {cell:>width$} |"));
        format!("| {:1$} |", line[0], widths[0]) + &cells.collect::<String>() + "\n"
    };
    lines.iter().map(text).collect()
}
