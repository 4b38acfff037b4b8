//! The chart of speeds on whole files.

use crate::measure::Row;

/// The name of each benchmark that is drawn, its label and its colour.
const BARS: [(&str, &str, &str); 6] = [
    ("default", "lexlift", "#0b5cad"),
    ("jit", "lexlift without lanes", "#7db4e6"),
    ("logos", "logos", "#e69f00"),
    ("re2c", "re2c", "#b8552b"),
    ("flex", "flex", "#6b6b6b"),
    ("regex-automata", "regex-automata", "#bdbdbd"),
];

const WIDTH: f64 = 920.0;
const HEIGHT: f64 = 400.0;
/// The edges of the plot.
const LEFT: f64 = 56.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 84.0;
const BOTTOM: f64 = HEIGHT - 36.0;
/// The MB/s between two lines of the grid.
const GRID: f64 = 500.0;

pub fn svg(rows: &[Row]) -> String {
    let is_measured = |benchmark: &str| rows.iter().any(|row| row.cell(benchmark).is_some());
    let bars: Vec<_> = BARS.into_iter().filter(|(benchmark, ..)| is_measured(benchmark)).collect();
    let cells =
        rows.iter().flat_map(|row| bars.iter().filter_map(|(benchmark, ..)| row.cell(benchmark)));
    let lines = (cells.map(|cell| cell.median).fold(1.0, f64::max) / GRID).ceil();
    let height_of = |speed: f64| speed / (lines * GRID) * (BOTTOM - TOP);

    let mut shapes = vec![rectangle(0.0, 0.0, WIDTH, HEIGHT, "#fff")];
    let title = "Megabytes of real input tokenized per second on one core (higher is better)";
    shapes.push(text(LEFT, 28.0, "font-size='16' font-weight='bold'", title));
    shapes.extend(legend(&bars));
    for speed in (0..=lines as u32).map(|line| f64::from(line) * GRID) {
        let y = BOTTOM - height_of(speed);
        shapes.push(rectangle(LEFT, y, RIGHT - LEFT, 1.0, "#e2e2e2"));
        shapes.push(text(LEFT - 8.0, y + 4.0, "text-anchor='end'", &speed.to_string()));
    }
    let pitch = (RIGHT - LEFT) / rows.len() as f64;
    let width = pitch / (bars.len() as f64 + 1.6);
    for (column, row) in rows.iter().enumerate() {
        let middle = LEFT + pitch * (column as f64 + 0.5);
        shapes.push(text(middle, BOTTOM + 20.0, "text-anchor='middle'", &row.name));
        for (index, (benchmark, _, colour)) in bars.iter().enumerate() {
            let x = middle + width * (index as f64 - bars.len() as f64 / 2.0);
            let height = row.cell(benchmark).map_or(0.0, |cell| height_of(cell.median));
            shapes.push(rectangle(x, BOTTOM - height, width - 1.0, height, colour));
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' \
         viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' font-size='13' fill='#222'>\n\
         <title>{title}</title>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn legend(bars: &[(&str, &str, &str)]) -> Vec<String> {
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
