//! What a benchmark is.

use anyhow::{Result, ensure};

/// One table of figures.
pub struct Group {
    /// What filters and the documentation call it.
    pub name: &'static str,
    /// What its cells show.
    pub unit: Unit,
    /// The last columns.
    pub ratios: &'static [Ratio],
    /// Fetches the inputs and builds the lexers.
    pub cases: fn() -> Result<Vec<Case>>,
}

/// How a time is shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Millions of bytes a second.
    Speed,
    /// Milliseconds.
    Time,
}

/// A column that divides the figure of one side by the greatest of some others.
pub struct Ratio {
    /// The heading.
    pub title: &'static str,
    /// The side above the line.
    pub of: &'static str,
    /// The sides below it.
    pub to: &'static [&'static str],
}

/// One row of a table.
pub struct Case {
    /// The heading.
    pub name: String,
    /// The cells.
    pub sides: Vec<Side>,
}

/// One thing to time.
pub struct Side {
    /// The heading of its column.
    pub name: String,
    /// The input that one run scans.
    pub bytes: usize,
    /// A remark to show beside the figure.
    pub note: Option<String>,
    expected: u64,
    run: Box<dyn Fn() -> u64>,
}

impl Case {
    pub(crate) fn new(name: impl Into<String>, sides: impl IntoIterator<Item = Side>) -> Case {
        Case { name: name.into(), sides: sides.into_iter().collect() }
    }
}

impl Side {
    /// `run` gives the digest of the tokens, which must be `expected`.
    pub(crate) fn new(
        name: impl Into<String>,
        bytes: usize,
        expected: u64,
        run: impl Fn() -> u64 + 'static,
    ) -> Side {
        Side { name: name.into(), bytes, note: None, expected, run: Box::new(run) }
    }

    /// Does the work once. Fails if the tokens are not those of the table engine.
    pub fn run(&self) -> Result<()> {
        ensure!((self.run)() == self.expected, "{} gives other tokens than the table", self.name);
        Ok(())
    }
}
