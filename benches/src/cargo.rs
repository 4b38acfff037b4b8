//! Runs cargo, to download inputs and to build the programs that are measured.

use crate::paths;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// Runs cargo in `folder`, and returns its standard output.
pub fn run(folder: &Path, arguments: &[&str]) -> Result<String> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .arg("--quiet")
        .args(arguments)
        .current_dir(folder)
        .stderr(Stdio::inherit())
        .output()
        .context("running cargo")?;
    ensure!(output.status.success(), "`cargo {}` failed", arguments.join(" "));
    Ok(String::from_utf8(output.stdout)?)
}

/// Builds one program in the release profile, and returns the path of its executable.
pub fn build(folder: &Path, arguments: &[&str]) -> Result<PathBuf> {
    let build = ["build", "--release", "--message-format=json-render-diagnostics"];
    let messages = run(folder, &[&build, arguments].concat())?;
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.lines().rev().find_map(executable).context("cargo built no executable")
}

/// Writes a program that is its own workspace into the scratch folder, and returns its folder.
/// `tables` is the rest of its manifest, such as `[dependencies]`.
pub fn scratch_package(name: &str, tables: &str, main: &str) -> Result<PathBuf> {
    let folder = paths::scratch()?.join(name);
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), main)?;
    let manifest = format!("[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n{tables}\n");
    fs::write(folder.join("Cargo.toml"), manifest)?;
    Ok(folder)
}
