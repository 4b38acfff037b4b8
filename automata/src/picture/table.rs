//! Writes a picture as a transition table.

use super::{Picture, Role};

/// Keeps one long name from widening every line.
const MAX_COLUMN_WIDTH: usize = 32;

impl Picture {
    /// Returns the picture as a table with a line for each transition.
    pub fn to_table(&self) -> String {
        let mut starts = vec![["MODE", "START"].map(String::from)];
        for (name, states) in &self.starts {
            let numbers: Vec<String> =
                states.iter().map(|state| state.index().to_string()).collect();
            starts.push([name.clone(), numbers.join(" ")]);
        }
        let mut transitions = vec![["STATE", "ACCEPTS", "ON", "NEXT"].map(String::from)];
        for state in &self.states {
            let first = transitions.len();
            for arrow in &state.arrows {
                let target = arrow.target.index().to_string();
                transitions.push([String::new(), String::new(), arrow.label.clone(), target]);
            }
            transitions.resize_with(transitions.len().max(first + 1), Default::default);
            transitions[first][0] = state.id.index().to_string();
            if let Role::Accept(rule) = &state.role {
                transitions[first][1].clone_from(rule);
            }
        }
        align(&starts) + "\n" + &align(&transitions)
    }
}

fn align<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        lengths.max().unwrap_or(0).min(MAX_COLUMN_WIDTH)
    });
    let mut text = String::new();
    for row in rows {
        text.extend(row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")));
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
