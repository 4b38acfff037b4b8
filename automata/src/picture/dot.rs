//! Writes a picture in Graphviz's DOT language.

use super::{Picture, Role};

const STYLE: &str = r##"digraph automaton {
  rankdir=LR; splines=polyline; nodesep=0.25; ranksep=0.25;
  node [shape=circle, fontname="Helvetica", fontsize=11, width=0.35, height=0.3, margin=0.02];
  edge [fontname="Courier-Bold", fontsize=12, arrowsize=0.6, color="#999999"];
"##;
const ACCEPTING: &str = r##"shape=box, style="rounded,filled", fillcolor="#DCEBFA", peripheries=2, margin="0.08,0.02""##;
/// The number of characters on one line of an edge's label.
const LABEL_WIDTH: usize = 32;

impl Picture {
    /// Returns the picture as source text for Graphviz.
    pub fn to_dot(&self) -> String {
        let mut dot = STYLE.to_owned();
        for (index, (name, states)) in self.starts.iter().enumerate() {
            dot += &format!("  mode{index} [shape=plaintext, label=\"{}\"];\n", quote(name));
            dot.extend(states.iter().map(|start| format!("  mode{index} -> {};\n", start.index())));
        }
        for state in &self.states {
            let id = state.id.index();
            dot += &match &state.role {
                Role::Plain => format!("  {id};\n"),
                Role::Test => format!("  {id} [shape=diamond];\n"),
                Role::Accept(rule) => {
                    format!("  {id} [label=\"{id} {}\", {ACCEPTING}];\n", quote(rule))
                }
            };
            for arrow in &state.arrows {
                let (target, label) = (arrow.target.index(), wrap(&arrow.label));
                let style = if arrow.consumes { "" } else { ", style=dashed" };
                dot += &format!("  {id} -> {target} [label=\"{label}\"{style}];\n");
            }
        }
        dot + "}\n"
    }
}

/// Escapes `text` for a DOT string. Graphviz decodes entities such as `&amp;` even in a plain
/// label.
fn quote(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn wrap(label: &str) -> String {
    let characters: Vec<char> = label.chars().collect();
    let lines = characters.chunks(LABEL_WIDTH).map(|line| quote(&String::from_iter(line)));
    lines.collect::<Vec<String>>().join(r"\n")
}
