//! The sections that compare lexlift with the peers, from which the headline and the chart are made.
//!
//! Their figures are read back from the page, so one section can be measured again by itself.

use crate::{measure::Row, page, table};
use anyhow::Result;

/// The name of each section, and its title in the headline and the chart.
const SECTIONS: [(&str, &str); 5] = [
    ("files", "Whole files"),
    ("small-files", "Small files"),
    ("lines", "Single lines"),
    ("modes", "Rules with modes"),
    ("scripts", "Other scripts"),
];

pub struct Comparison {
    pub section: &'static str,
    pub title: &'static str,
    /// Empty until the section is first written. A row has a cell for each ratio too.
    pub rows: Vec<Row>,
}

pub fn includes(section: &str) -> bool {
    SECTIONS.iter().any(|&(name, _)| name == section)
}

pub fn read() -> Result<Vec<Comparison>> {
    let read = |(section, title)| {
        let rows = table::parse(&page::section(page::PERFORMANCE, section)?);
        Ok(Comparison { section, title, rows })
    };
    SECTIONS.into_iter().map(read).collect()
}

/// Whether any row has a figure for `benchmark`.
pub fn is_measured(comparisons: &[Comparison], benchmark: &str) -> bool {
    comparisons.iter().flat_map(|it| &it.rows).any(|row| row.cell(benchmark).is_some())
}
