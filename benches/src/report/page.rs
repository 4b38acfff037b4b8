//! Reads and replaces the generated sections of a Markdown page.

use anyhow::{Context, Result};
use lexlift_benches::root;
use std::{fs, ops::Range};

pub const README: &str = "README.md";
pub const PERFORMANCE: &str = "docs/performance.md";
pub const LIMITS: &str = "docs/limits.md";

pub fn read(page: &str) -> Result<String> {
    fs::read_to_string(root().join(page)).with_context(|| format!("reading {page}"))
}

pub fn section(page: &str, name: &str) -> Result<String> {
    let text = read(page)?;
    Ok(text[find(&text, name).context(page.to_owned())?].to_owned())
}

pub fn replace(page: &str, name: &str, section: &str) -> Result<()> {
    let mut text = read(page)?;
    text.replace_range(find(&text, name).context(page.to_owned())?, &format!("\n\n{section}\n"));
    Ok(fs::write(root().join(page), text)?)
}

/// A section lies between `<!-- name -->` and the next `<!-- end -->`.
fn find(text: &str, name: &str) -> Result<Range<usize>> {
    let (open, close) = (format!("<!-- {name} -->"), "<!-- end -->");
    let start = text.find(&open).with_context(|| format!("there is no {open}"))? + open.len();
    let length = text[start..].find(close).with_context(|| format!("{open} lacks {close}"))?;
    Ok(start..start + length)
}
