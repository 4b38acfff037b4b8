//! The output text for each kind and each rule, formatted once.

use super::args::Format;
use super::buffer::PaddedText;
use crate::escape;
use anstyle::{AnsiColor, Style};
use lexlift::Lexer;

/// Longer names are left out of the column's width, so that one does not widen every line.
const MAX_ALIGNED_WIDTH: usize = 24;
const PALETTE: [AnsiColor; 5] =
    [AnsiColor::Cyan, AnsiColor::Green, AnsiColor::Yellow, AnsiColor::Magenta, AnsiColor::Blue];

pub struct Names {
    /// By kind: its name, with the separator that follows it.
    pub kinds: Vec<PaddedText>,
    /// By rule: its line in the spec, and a tab.
    pub rules: Vec<PaddedText>,
    /// Replaces an entry of `rules` for unmatched text.
    pub no_rule: PaddedText,
}

impl Names {
    pub fn new(lexer: &Lexer, format: Format, is_coloured: bool) -> Self {
        let names: Vec<&str> = lexer.kinds().map(|kind| lexer.name(kind)).collect();
        let kinds = match format {
            Format::Text => aligned(&names, is_coloured),
            Format::Jsonl => {
                let member = |name| format!(r#""kind":"{}","start":"#, escape::json(name));
                names.iter().map(|name| member(name).into()).collect()
            }
            _ => names.iter().map(|name| (escape::field(name) + "\t").into()).collect(),
        };
        let lines = lexer.rules().iter().map(|rule| format!("{}\t", rule.line().unwrap_or(0)));
        Names {
            kinds,
            rules: lines.map(PaddedText::from).collect(),
            no_rule: "0\t".to_owned().into(),
        }
    }
}

fn aligned(names: &[&str], is_coloured: bool) -> Vec<PaddedText> {
    let names: Vec<String> = names.iter().map(escape::field).collect();
    let widths = names.iter().map(|name| name.chars().count());
    let width = widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0);
    let format_name = |(kind, name): (usize, &String)| {
        let style = match is_coloured {
            false => Style::new(),
            true if kind == names.len() - 1 => AnsiColor::Red.on_default().bold(),
            true => PALETTE[kind % PALETTE.len()].on_default(),
        };
        format!("{style}{name:width$}{style:#}  ").into()
    };
    names.iter().enumerate().map(format_name).collect()
}
