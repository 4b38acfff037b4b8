//! The table of edits, which shows how their times are spread.

use crate::table;
use anyhow::Result;
use lexlift_benches::edit_times;
use std::time::Duration;

pub fn table(rounds: usize) -> Result<String> {
    let titles = [
        "µs",
        "full scan",
        "first scan",
        "median edit",
        "99th percentile",
        "first ÷ full",
        "full ÷ median edit",
    ];
    let mut lines = vec![titles.map(str::to_owned).to_vec()];
    for row in edit_times(rounds)? {
        let [full, first, edit] =
            [&row.full_scans, &row.first_scans, &row.edits].map(|it| percentile(it, 50));
        let times =
            [full, first, edit, percentile(&row.edits, 99)].map(|time| format!("{time:.0}"));
        let ratios = [format!("{:.2}", first / full), format!("{:.0}", full / edit)];
        lines.push([row.name.to_owned()].into_iter().chain(times).chain(ratios).collect());
    }
    Ok(table::align(lines))
}

/// Returns microseconds.
fn percentile(sorted: &[Duration], percent: usize) -> f64 {
    sorted[sorted.len() * percent / 100].as_secs_f64() * 1e6
}
