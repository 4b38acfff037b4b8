//! Replaces a generated section of a Markdown page.

use anyhow::{Context, Result};
use lexlift_benches::root;
use std::fs;

pub const README: &str = "README.md";
pub const PERFORMANCE: &str = "docs/performance.md";
pub const LIMITS: &str = "docs/limits.md";

pub fn read(page: &str) -> Result<String> {
    fs::read_to_string(root().join(page)).with_context(|| format!("reading {page}"))
}

/// Puts `text` between `<!-- name -->` and the next `<!-- end -->`.
pub fn replace(page: &str, name: &str, text: &str) -> Result<()> {
    let old = read(page)?;
    let (open, close) = (format!("<!-- {name} -->"), "<!-- end -->");
    let (before, rest) = old.split_once(&open).with_context(|| format!("{page} lacks {open}"))?;
    let (_, after) = rest.split_once(close).with_context(|| format!("{open} lacks {close}"))?;
    Ok(fs::write(root().join(page), format!("{before}{open}\n\n{text}\n{close}{after}"))?)
}
