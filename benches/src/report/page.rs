//! The generated parts of `docs/performance.md`.

use anyhow::{Context, Result};
use lexlift_benches::{TOOL_VERSIONS, root};
use std::{env, fs, thread};

/// Puts `text` between `<!-- name -->` and the next `<!-- end -->`.
pub fn replace(name: &str, text: &str) -> Result<()> {
    let path = root().join("docs/performance.md");
    let page = fs::read_to_string(&path).with_context(|| format!("reading {}", path.display()))?;
    let (open, close) = (format!("<!-- {name} -->"), "<!-- end -->");
    let (before, rest) =
        page.split_once(&open).with_context(|| format!("the page lacks {open}"))?;
    let (_, after) = rest.split_once(close).with_context(|| format!("{open} lacks {close}"))?;
    Ok(fs::write(path, format!("{before}{open}\n\n{text}\n{close}{after}"))?)
}

pub fn machine(rounds: usize) -> String {
    let details = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = details.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    let has = |flag: &str| field("flags").is_some_and(|all| all.split(' ').any(|one| one == flag));
    let mut facts = Vec::from_iter(field("model name").map(str::to_owned));
    if let (Some(family), Some(model)) = (field("cpu family"), field("model")) {
        facts.push(format!("family {family} model {model}"));
    }
    facts.extend(["avx512bw", "avx2", "ssse3"].into_iter().find(|f| has(f)).map(str::to_uppercase));
    let cores = thread::available_parallelism().map_or(1, usize::from);
    facts.push(format!("{cores} {}cores", if has("hypervisor") { "virtual " } else { "" }));
    facts.push(format!("{} {}", env::consts::ARCH, env::consts::OS));
    format!("Machine: {}.\nTools: {TOOL_VERSIONS}. Rounds: {rounds}.\n", facts.join(", "))
}
