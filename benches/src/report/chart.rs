//! The chart of lexlift's speed beside the peers.

use crate::comparisons::{Comparison, is_measured};
use crate::measure::Row;

/// The name of a benchmark that is drawn, its label and its colour.
type Bar = (&'static str, &'static str, &'static str);

const BARS: [Bar; 6] = [
    ("default", "lexlift", "#0b5cad"),
    ("jit", "lexlift without lanes", "#7db4e6"),
    ("logos", "logos", "#e69f00"),
    ("re2c", "re2c", "#b8552b"),
    ("flex", "flex", "#6b6b6b"),
    ("regex-automata", "regex-automata", "#bdbdbd"),
];

const WIDTH: f64 = 920.0;
/// The edges of the plots, which lie one below the other.
const LEFT: f64 = 56.0;
const RIGHT: f64 = WIDTH - 16.0;
/// The room for the title and the legend.
const HEADER_HEIGHT: f64 = 70.0;
/// The room for one plot with its labels, and for its bars alone.
const PLOT_HEIGHT: f64 = 200.0;
const BARS_HEIGHT: f64 = 140.0;
/// Comparisons share a plot while their rows are no more than this.
const MAX_ROWS_IN_PLOT: usize = 7;
/// The lines of the grid are a multiple of this many MB/s apart.
const GRID_UNIT: f64 = 100.0;
const MAX_GRID_LINES: f64 = 4.0;

pub fn svg(comparisons: &[Comparison]) -> String {
    let bars: Vec<_> = BARS.into_iter().filter(|bar| is_measured(comparisons, bar.0)).collect();
    let plots = share_plots(comparisons);
    let top_of = |plot: usize| HEADER_HEIGHT + PLOT_HEIGHT * plot as f64;
    let height = top_of(plots.len());

    let mut shapes = vec![rectangle(0.0, 0.0, WIDTH, height, "#fff")];
    let title = "Megabytes of real input tokenized per second on one core (higher is better)";
    shapes.push(text(LEFT, 28.0, "font-size='16' font-weight='bold'", title));
    shapes.extend(legend(&bars));
    for (index, comparisons) in plots.iter().enumerate() {
        shapes.extend(plot(comparisons, &bars, top_of(index)));
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         viewBox='0 0 {WIDTH} {height}' font-family='sans-serif' font-size='13' fill='#222'>\n\
         <title>{title}</title>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn share_plots(comparisons: &[Comparison]) -> Vec<Vec<&Comparison>> {
    let mut plots: Vec<Vec<&Comparison>> = Vec::new();
    for comparison in comparisons {
        match plots.last_mut() {
            Some(last) if rows(last).count() + comparison.rows.len() <= MAX_ROWS_IN_PLOT => {
                last.push(comparison);
            }
            _ => plots.push(vec![comparison]),
        }
    }
    plots
}

fn rows<'c>(comparisons: &[&'c Comparison]) -> impl Iterator<Item = &'c Row> {
    comparisons.iter().flat_map(|comparison| &comparison.rows)
}

/// Draws comparisons side by side, on a scale of their own.
fn plot(comparisons: &[&Comparison], bars: &[Bar], top: f64) -> Vec<String> {
    let cells = rows(comparisons).flat_map(|row| bars.iter().filter_map(|bar| row.cell(bar.0)));
    let fastest = cells.map(|cell| cell.median).fold(1.0, f64::max);
    let step = (fastest / MAX_GRID_LINES / GRID_UNIT).ceil() * GRID_UNIT;
    let lines = (fastest / step).ceil();
    let height_of = |speed: f64| speed / (lines * step) * BARS_HEIGHT;
    let bottom = top + (PLOT_HEIGHT + BARS_HEIGHT) / 2.0;

    let mut shapes = Vec::new();
    for speed in (0..=lines as u32).map(|line| f64::from(line) * step) {
        let y = bottom - height_of(speed);
        shapes.push(rectangle(LEFT, y, RIGHT - LEFT, 1.0, "#e2e2e2"));
        shapes.push(text(LEFT - 8.0, y + 4.0, "text-anchor='end'", &speed.to_string()));
    }
    let pitch = (RIGHT - LEFT) / rows(comparisons).count() as f64;
    let (width, mut left) = (pitch / (bars.len() as f64 + 1.6), LEFT);
    for comparison in comparisons {
        shapes.push(rectangle(left, top + 8.0, 1.0, bottom - top - 8.0, "#888"));
        shapes.push(text(left + 8.0, top + 21.0, "font-weight='bold'", comparison.title));
        for row in &comparison.rows {
            let middle = left + pitch / 2.0;
            shapes.push(text(middle, bottom + 18.0, "text-anchor='middle'", &row.name));
            for (index, (benchmark, _, colour)) in bars.iter().enumerate() {
                let x = middle + width * (index as f64 - bars.len() as f64 / 2.0);
                let height = row.cell(benchmark).map_or(0.0, |cell| height_of(cell.median));
                shapes.push(rectangle(x, bottom - height, width - 1.0, height, colour));
            }
            left += pitch;
        }
    }
    shapes
}

fn legend(bars: &[Bar]) -> Vec<String> {
    let (mut shapes, mut x) = (Vec::new(), LEFT);
    for (_, label, colour) in bars {
        shapes.extend([rectangle(x, 46.0, 13.0, 13.0, colour), text(x + 18.0, 57.0, "", label)]);
        x += 44.0 + 6.5 * label.len() as f64;
    }
    shapes
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='{colour}'/>")
}

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' {style}>{words}</text>")
}
