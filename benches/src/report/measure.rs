//! Times the sides of a row in turn, round after round, so that a slow spell hits them all.

use anyhow::{Context, Result};
use lexlift_benches::{Case, Ratio, Side, Unit};
use std::time::{Duration, Instant};

/// Before the rounds each side runs for this long.
const WARM_UP: Duration = Duration::from_millis(60);
/// A quicker run is repeated within one sample.
const LEAST_SAMPLE: Duration = Duration::from_millis(3);

pub struct Row {
    pub name: String,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub side: String,
    pub median: f64,
    pub note: Option<String>,
}

impl Row {
    pub fn cell(&self, side: &str) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.side == side)
    }

    pub fn ratio(&self, ratio: &Ratio) -> Option<f64> {
        let others = ratio.to.iter().filter_map(|side| self.cell(side));
        Some(self.cell(ratio.of)?.median / others.map(|cell| cell.median).reduce(f64::max)?)
    }
}

pub fn rows(cases: &[Case], unit: Unit, rounds: usize) -> Result<Vec<Row>> {
    cases.iter().map(|case| row(case, unit, rounds).context(case.name.clone())).collect()
}

fn row(case: &Case, unit: Unit, rounds: usize) -> Result<Row> {
    for side in &case.sides {
        seconds_per_run(side, WARM_UP)?;
    }
    let mut samples = vec![Vec::new(); case.sides.len()];
    for round in 0..rounds {
        // Each round begins with another side, so that none always finds the caches cold.
        for index in (round..round + case.sides.len()).map(|turn| turn % case.sides.len()) {
            samples[index].push(seconds_per_run(&case.sides[index], LEAST_SAMPLE)?);
        }
    }
    let cell = |(side, mut seconds): (&Side, Vec<f64>)| {
        seconds.sort_by(f64::total_cmp);
        let median = match unit {
            Unit::Speed => side.bytes as f64 / seconds[rounds / 2] / 1e6,
            Unit::Time => seconds[rounds / 2] * 1e3,
        };
        Cell { side: side.name.clone(), median, note: side.note.clone() }
    };
    Ok(Row { name: case.name.clone(), cells: case.sides.iter().zip(samples).map(cell).collect() })
}

fn seconds_per_run(side: &Side, least: Duration) -> Result<f64> {
    let (start, mut runs) = (Instant::now(), 0);
    while runs == 0 || start.elapsed() < least {
        side.run()?;
        runs += 1;
    }
    Ok(start.elapsed().as_secs_f64() / f64::from(runs))
}
