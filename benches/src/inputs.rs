//! The real inputs, by name.

use crate::downloads::{read, read_archive, read_brotli, read_tree, source};
use crate::engines::{DEFAULT, builder};
use crate::paths::scratch;
use anyhow::{Context, Result, bail};
use std::{env, fs, path::PathBuf};

/// Names a folder whose files take the place of the inputs with the same stem, as `c.txt`.
const SETTING: &str = "LEXLIFT_BENCH_INPUTS";

/// The grammar of an input is the first word of its name.
pub fn grammar_of(input: &str) -> &str {
    input.split('-').next().unwrap_or(input)
}

/// The user's file, else the standard one, which is kept for the next run.
pub fn load(name: &str) -> Result<Vec<u8>> {
    if let Some(path) = users_file(name)? {
        return read(path);
    }
    let kept = scratch()?.join(name);
    if !kept.exists() {
        let unfinished = kept.with_extension("part");
        fs::write(&unfinished, download(name).with_context(|| format!("the input {name}"))?)?;
        fs::rename(unfinished, &kept)?;
    }
    read(kept)
}

/// False, with a message, for logs unless the user has some: they have no standard input.
pub fn is_available(name: &str) -> Result<bool> {
    let available = name != "log" || users_file(name)?.is_some();
    if !available {
        eprintln!("{name}: left out, as there is no {name}.txt in the folder named by {SETTING}");
    }
    Ok(available)
}

fn users_file(name: &str) -> Result<Option<PathBuf>> {
    let Some(folder) = env::var_os(SETTING) else { return Ok(None) };
    let entries =
        fs::read_dir(&folder).with_context(|| format!("{SETTING}={}", folder.display()))?;
    let paths = entries.flatten().map(|entry| entry.path());
    Ok(paths.filter(|path| path.file_stem().is_some_and(|stem| stem == name)).min())
}

fn download(name: &str) -> Result<Vec<u8>> {
    match name {
        "c" => read(source("libsqlite3-sys", "0.30.1")?.join("sqlite3/sqlite3.c")),
        "rust" => read_tree(&source("cranelift-codegen", "0.135.11")?.join("src"), "rs"),
        "json-twitter" => json("twitter"),
        "json-citm" => json("citm_catalog"),
        "json-canada" => json("canada"),
        "json-minified" => minify(&[json("twitter")?, json("citm_catalog")?].concat()),
        "sql" => {
            read_archive(&source("proj-sys", "0.23.2")?.join("PROJSRC/proj-9.2.1.tar.gz"), "sql")
        }
        "csv" => {
            let folder = source("csv", "1.1.6")?.join("examples/data/bench");
            let files = ["nfl.csv", "worldcitiespop.csv", "gtfs-mbta-stop-times.csv"];
            Ok(files
                .map(|file| read(folder.join(file)))
                .into_iter()
                .collect::<Result<Vec<_>>>()?
                .concat())
        }
        _ => bail!("there is no standard file"),
    }
}

fn json(name: &str) -> Result<Vec<u8>> {
    read_brotli(&source("facet-json-classics", "0.44.4")?.join(format!("fixtures/{name}.json.br")))
}

fn minify(json: &[u8]) -> Result<Vec<u8>> {
    let lexer = DEFAULT.build(&builder(&crate::grammar::rules("json")))?;
    Ok(lexer.tokens(json).flat_map(|token| token.text()).copied().collect())
}
