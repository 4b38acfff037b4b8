//! The generated sections of the documentation: how each is measured, and where it is written.

use crate::measure::{self, Row};
use crate::{chart, comparisons, edits, headline, limits, page, size, table};
use anyhow::{Result, bail, ensure};
use lexlift_benches::{COMMAND, GROUPS, Group, is_available, root};
use std::fs;

#[derive(Clone, Copy)]
pub enum Section {
    /// Medians of repeated runs.
    Timed(&'static Group),
    /// Single edits of a document.
    Edits,
    /// The dependencies and the executable of a small program.
    Size,
    /// Time and memory to build large grammars.
    Large,
    /// Time and memory to build grammars whose DFA is left to be built lazily.
    Oversized,
    /// Time and memory to refuse grammars that exceed a limit.
    Refusals,
}

pub struct Figures {
    /// In Markdown.
    pub table: String,
    /// The medians in the table of a [`Section::Timed`].
    rows: Vec<Row>,
}

impl Section {
    /// Those that build other programs come last, so no timing of the library follows a build.
    pub fn all() -> impl Iterator<Item = Section> {
        let rest = [
            Section::Edits,
            Section::Large,
            Section::Oversized,
            Section::Refusals,
            Section::Timed(&COMMAND),
            Section::Size,
        ];
        GROUPS.iter().map(Section::Timed).chain(rest)
    }

    /// Its name on the command line, and in its marker.
    pub fn name(self) -> &'static str {
        match self {
            Section::Timed(group) => group.name,
            Section::Edits => "edits",
            Section::Size => "size",
            Section::Large => "large",
            Section::Oversized => "oversized-builds",
            Section::Refusals => "refusals",
        }
    }

    /// Fails if rows would be missing. The text of the page discusses the `log` rows, and the
    /// headline would be too favourable without them.
    pub fn ensure_complete(self) -> Result<()> {
        let needs_log = matches!(self.name(), "files" | "lines" | "captures");
        ensure!(
            !needs_log || is_available("log")?,
            "--write needs the log input for {}; {} says how to make it",
            self.name(),
            page::PERFORMANCE
        );
        Ok(())
    }

    /// Measures the rows whose names begin with `prefix`.
    pub fn measure(self, prefix: &str, rounds: usize) -> Result<Figures> {
        let table = match self {
            Section::Timed(group) => {
                let mut cases = (group.cases)()?;
                // A full run goes on without the log input, as it does where only some rows need it.
                if cases.is_empty() {
                    return Ok(Figures { table: String::new(), rows: Vec::new() });
                }
                cases.retain(|case| case.name.starts_with(prefix));
                ensure!(!cases.is_empty(), "no row begins with {prefix}");
                let rows = measure::rows(&cases, group.unit, rounds)?;
                return Ok(Figures { table: table::markdown(group, &rows), rows });
            }
            _ if !prefix.is_empty() => bail!("this section is measured only as a whole"),
            Section::Edits => edits::table(rounds)?,
            Section::Size => size::table()?,
            Section::Large => limits::large()?,
            Section::Oversized => limits::oversized()?,
            Section::Refusals => limits::refusals()?,
        };
        Ok(Figures { table, rows: Vec::new() })
    }

    /// Writes the table into its page, and updates whatever else shows the same figures.
    pub fn write(self, Figures { table, rows }: &Figures) -> Result<()> {
        let page = match self {
            Section::Timed(_) | Section::Edits | Section::Size => page::PERFORMANCE,
            Section::Large | Section::Oversized | Section::Refusals => page::LIMITS,
        };
        page::replace(page, self.name(), table)?;
        match self.name() {
            name if comparisons::includes(name) => write_headline_and_chart(),
            "build" => page::replace(page::README, "build", &headline::build_time(rows)?),
            _ => Ok(()),
        }
    }
}

/// Both show every comparison with the peers, so they wait until the page has figures for all.
fn write_headline_and_chart() -> Result<()> {
    let comparisons = comparisons::read()?;
    if let Some(empty) = comparisons.iter().find(|comparison| comparison.rows.is_empty()) {
        eprintln!("the headline and the chart wait for the section {}", empty.section);
        return Ok(());
    }
    fs::write(root().join("docs/speed.svg"), chart::svg(&comparisons))?;
    page::replace(page::README, "headline", &headline::speed(&comparisons)?)
}
