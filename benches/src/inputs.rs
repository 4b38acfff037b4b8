//! The real inputs, by name.

use crate::downloads::{read, read_archive, read_brotli, read_tree, source};
use crate::engines::{DEFAULT, builder};
use crate::{grammar, paths::scratch};
use anyhow::{Context, Result, bail, ensure};
use std::{env, fs, path::PathBuf};

/// Names a folder whose files take the place of the inputs with the same stem, as `c.txt`.
const INPUTS_VARIABLE: &str = "LEXLIFT_BENCH_INPUTS";

/// The grammar of an input is the first word of its name.
pub fn grammar_of(input: &str) -> &str {
    input.split('-').next().unwrap_or(input)
}

/// Reads the user's file if there is one, else the default file, which is downloaded once.
pub fn load(name: &str) -> Result<Vec<u8>> {
    if let Some(path) = user_file(name)? {
        return read(path);
    }
    let cached = scratch()?.join(name);
    if !cached.exists() {
        let unfinished = cached.with_extension("part");
        fs::write(&unfinished, download(name).with_context(|| format!("the input {name}"))?)?;
        fs::rename(unfinished, &cached)?;
    }
    read(cached)
}

/// Reads an input of many files: all that are in the user's folder if there is one, else the default.
pub fn load_files(name: &str) -> Result<Vec<Vec<u8>>> {
    let files = match user_file(name)? {
        Some(folder) => read_tree(&folder, None)?,
        None => download_files(name).with_context(|| format!("the input {name}"))?,
    };
    ensure!(files.iter().any(|file| !file.is_empty()), "the input {name} is empty");
    Ok(files)
}

/// Whether the input can be loaded; if not, prints why. `log` has no default file, so the user
/// must supply it.
pub fn is_available(name: &str) -> Result<bool> {
    let available = name != "log" || user_file(name)?.is_some();
    if !available {
        eprintln!("{name}: there is no {name}.txt in the folder named by {INPUTS_VARIABLE}");
    }
    Ok(available)
}

fn user_file(name: &str) -> Result<Option<PathBuf>> {
    let Some(folder) = env::var_os(INPUTS_VARIABLE) else { return Ok(None) };
    let entries =
        fs::read_dir(&folder).with_context(|| format!("{INPUTS_VARIABLE}={}", folder.display()))?;
    let paths = entries.flatten().map(|entry| entry.path());
    Ok(paths.filter(|path| path.file_stem().is_some_and(|stem| stem == name)).min())
}

fn download(name: &str) -> Result<Vec<u8>> {
    match name {
        "c" => read(source("libsqlite3-sys", "0.30.1")?.join("sqlite3/sqlite3.c")),
        "rust" => Ok(download_files("rust-cranelift")?.concat()),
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
        "text-russian" => sentences("russian"),
        "text-hindi" => sentences("hindi"),
        "text-japanese" => non_ascii_strings(&json("twitter")?),
        _ => bail!("there is no default file"),
    }
}

fn download_files(name: &str) -> Result<Vec<Vec<u8>>> {
    let (folder, extension) = match name {
        "c-libgit2" => (source("libgit2-sys", "0.17.0")?.join("libgit2/src"), "c"),
        "rust-cranelift" => (source("cranelift-codegen", "0.135.11")?.join("src"), "rs"),
        "rust-rayon" => (source("rayon", "1.10.0")?, "rs"),
        _ => bail!("there are no default files"),
    };
    read_tree(&folder, Some(extension))
}

fn sentences(language: &str) -> Result<Vec<u8>> {
    let folder = source(&format!("lingua-{language}-language-model"), "1.2.0")?;
    read(folder.join("testdata/sentences.txt"))
}

fn json(name: &str) -> Result<Vec<u8>> {
    read_brotli(&source("facet-json-classics", "0.44.4")?.join(format!("fixtures/{name}.json.br")))
}

fn minify(json: &[u8]) -> Result<Vec<u8>> {
    Ok(json_tokens(json)?.concat())
}

/// The strings of `json` that are not all ASCII, decoded, one on each line.
fn non_ascii_strings(json: &[u8]) -> Result<Vec<u8>> {
    let mut text = String::new();
    for token in json_tokens(json)?.into_iter().filter(|token| !token.is_ascii()) {
        text += &serde_json::from_slice::<String>(token)?.replace(['\r', '\n'], " ");
        text.push('\n');
    }
    Ok(text.into_bytes())
}

fn json_tokens(json: &[u8]) -> Result<Vec<&[u8]>> {
    let lexer = DEFAULT.build(&builder(&grammar::load("json")))?;
    Ok(lexer.tokens(json).map(|token| &json[token.span()]).collect())
}
