//! The files of published crates, which cargo downloads but does not build.

use crate::cargo;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::{fs, io::Read};
use walkdir::WalkDir;

/// The folder of a crate's sources.
pub fn source(name: &str, version: &str) -> Result<PathBuf> {
    let dependency =
        format!("[dependencies]\n{name} = {{ version = '={version}', default-features = false }}");
    let package = cargo::scratch_package(&format!("needs-{name}"), &dependency, "")?;
    let metadata = cargo::run(&package, &["metadata", "--format-version=1"])
        .with_context(|| format!("downloading {name} {version}"))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest = packages.find(|package| package["name"] == name);
    let folder = manifest.and_then(|found| Path::new(found["manifest_path"].as_str()?).parent());
    Ok(folder.with_context(|| format!("cargo does not say where {name} is"))?.to_owned())
}

pub fn read(path: impl AsRef<Path>) -> Result<Vec<u8>> {
    fs::read(&path).with_context(|| format!("reading {}", path.as_ref().display()))
}

/// The files under `folder`, in the order of their names. With an `extension`, only those that have it.
pub fn read_tree(folder: &Path, extension: Option<&str>) -> Result<Vec<Vec<u8>>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        let has = |wanted: &str| path.extension().is_some_and(|found| found == wanted);
        if path.is_file() && extension.is_none_or(has) {
            files.push(read(path)?);
        }
    }
    Ok(files)
}

/// All files in a `.tar.gz` with this extension, joined.
pub fn read_archive(path: &Path, extension: &str) -> Result<Vec<u8>> {
    let (packed, mut text) = (read(path)?, Vec::new());
    for entry in tar::Archive::new(flate2::read::GzDecoder::new(&packed[..])).entries()? {
        let mut entry = entry?;
        if entry.path()?.extension().is_some_and(|found| found == extension) {
            entry.read_to_end(&mut text)?;
        }
    }
    Ok(text)
}

pub fn read_brotli(path: &Path) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    brotli_decompressor::BrotliDecompress(&mut &read(path)?[..], &mut text)?;
    Ok(text)
}
