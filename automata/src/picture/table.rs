//! A picture as a transition table.

use super::{Picture, Role};

/// One long name must not widen every line.
const WIDEST_COLUMN: usize = 32;

impl Picture {
    /// A transition table with a line for each move.
    pub fn to_table(&self) -> String {
        let mut starts = vec![["MODE", "START"].map(String::from)];
        for (name, states) in &self.entries {
            let numbers: Vec<String> =
                states.iter().map(|state| state.index().to_string()).collect();
            starts.push([name.clone(), numbers.join(" ")]);
        }
        let mut moves = vec![["STATE", "ACCEPTS", "ON", "NEXT"].map(String::from)];
        for state in &self.states {
            let first = moves.len();
            for arrow in &state.arrows {
                let target = arrow.target.index().to_string();
                moves.push([String::new(), String::new(), arrow.label.clone(), target]);
            }
            moves.resize_with(moves.len().max(first + 1), Default::default);
            moves[first][0] = state.id.index().to_string();
            if let Role::Accepts(rule) = &state.role {
                moves[first][1].clone_from(rule);
            }
        }
        align(&starts) + "\n" + &align(&moves)
    }
}

fn align<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        lengths.max().unwrap_or(0).min(WIDEST_COLUMN)
    });
    let mut text = String::new();
    for row in rows {
        text.extend(row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")));
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
