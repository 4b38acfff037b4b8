//! Times the benchmarks of a row in alternation, so that noise on the machine affects them alike.

use anyhow::{Context, Result};
use lexlift_benches::{Benchmark, Case, Ratio, Unit};
use std::time::{Duration, Instant};

/// Before the rounds each benchmark runs for this long.
const WARM_UP: Duration = Duration::from_millis(60);
/// A run that is shorter than this is repeated within one sample.
const MIN_SAMPLE_TIME: Duration = Duration::from_millis(3);

pub struct Row {
    pub name: String,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub benchmark: String,
    pub median: f64,
    pub note: Option<String>,
}

impl Row {
    pub fn cell(&self, benchmark: &str) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.benchmark == benchmark)
    }

    pub fn ratio(&self, ratio: &Ratio) -> Option<f64> {
        let others = ratio.denominators.iter().filter_map(|benchmark| self.cell(benchmark));
        Some(self.cell(ratio.numerator)?.median / others.map(|cell| cell.median).reduce(f64::max)?)
    }
}

pub fn geometric_mean(rows: &[Row], ratio: &Ratio) -> f64 {
    let logarithms = rows.iter().filter_map(|row| row.ratio(ratio)).map(f64::ln);
    (logarithms.sum::<f64>() / rows.len() as f64).exp()
}

pub fn rows(cases: &[Case], unit: Unit, rounds: usize) -> Result<Vec<Row>> {
    cases.iter().map(|case| row(case, unit, rounds).context(case.name.clone())).collect()
}

fn row(case: &Case, unit: Unit, rounds: usize) -> Result<Row> {
    for benchmark in &case.benchmarks {
        seconds_per_run(benchmark, WARM_UP)?;
    }
    let count = case.benchmarks.len();
    let mut samples = vec![Vec::new(); count];
    for round in 0..rounds {
        // Each round begins with another benchmark, so that none always finds the caches cold.
        for index in (round..round + count).map(|turn| turn % count) {
            samples[index].push(seconds_per_run(&case.benchmarks[index], MIN_SAMPLE_TIME)?);
        }
    }
    let cell = |(benchmark, mut seconds): (&Benchmark, Vec<f64>)| {
        seconds.sort_by(f64::total_cmp);
        let median = match unit {
            Unit::Speed => benchmark.bytes as f64 / seconds[rounds / 2] / 1e6,
            Unit::Time => seconds[rounds / 2] * 1e3,
        };
        Cell { benchmark: benchmark.name.clone(), median, note: benchmark.note.clone() }
    };
    Ok(Row {
        name: case.name.clone(),
        cells: case.benchmarks.iter().zip(samples).map(cell).collect(),
    })
}

fn seconds_per_run(benchmark: &Benchmark, min_time: Duration) -> Result<f64> {
    let (start, mut runs) = (Instant::now(), 0);
    while runs == 0 || start.elapsed() < min_time {
        benchmark.run()?;
        runs += 1;
    }
    Ok(start.elapsed().as_secs_f64() / f64::from(runs))
}
