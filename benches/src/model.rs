//! The types that describe a table of benchmarks.

use anyhow::{Result, ensure};

/// One table of figures.
pub struct Group {
    /// Its name on the command line, and in the marker of its section in the documentation.
    pub name: &'static str,
    /// What its cells show.
    pub unit: Unit,
    /// Columns that are computed from the measured ones.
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

/// A column that divides the figure of one benchmark by the greatest of some others.
pub struct Ratio {
    /// The heading.
    pub title: &'static str,
    /// The name of the benchmark in the numerator.
    pub numerator: &'static str,
    /// The names of the benchmarks whose greatest figure is the denominator.
    pub denominators: &'static [&'static str],
}

/// One row of a table.
pub struct Case {
    /// The heading.
    pub name: String,
    /// The cells.
    pub benchmarks: Vec<Benchmark>,
}

/// One thing to time.
pub struct Benchmark {
    /// The heading of its column.
    pub name: String,
    /// The length of the input that one run scans.
    pub bytes: usize,
    /// A remark to show beside the figure.
    pub note: Option<String>,
    expected: u64,
    run: Box<dyn Fn() -> u64>,
}

impl Case {
    pub(crate) fn new(
        name: impl Into<String>,
        benchmarks: impl IntoIterator<Item = Benchmark>,
    ) -> Case {
        Case { name: name.into(), benchmarks: benchmarks.into_iter().collect() }
    }
}

impl Benchmark {
    /// `run` gives the digest of the tokens, which must be `expected`.
    pub(crate) fn new(
        name: impl Into<String>,
        bytes: usize,
        expected: u64,
        run: impl Fn() -> u64 + 'static,
    ) -> Benchmark {
        Benchmark { name: name.into(), bytes, note: None, expected, run: Box::new(run) }
    }

    /// Runs once. Fails if the tokens are not those of the table engine.
    pub fn run(&self) -> Result<()> {
        ensure!((self.run)() == self.expected, "{} gives other tokens than the table", self.name);
        Ok(())
    }
}
