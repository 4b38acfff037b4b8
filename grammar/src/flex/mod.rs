//! Reads a flex file into a spec.
//!
//! 1. `text` normalizes the bytes, and `input` is the cursor over them.
//! 2. `file` parses the three sections, with `pattern` for the patterns and `c_code` for the C.
//! 3. `foreign` refuses the files of other tools that look like flex's.
//! 4. `translate` builds the spec, and asks `action` what each action does.

mod action;
mod c_code;
mod conditions;
mod dialects;
mod file;
mod foreign;
mod input;
mod options;
mod pattern;
mod text;
mod translate;

use crate::error::Error;
use crate::limits::Limits;
use crate::source::Source;
use crate::spec::Spec;
pub use options::Options;
use std::{path::Path, sync::Arc};

/// Translates the bytes of a flex file.
pub(crate) fn load(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
    limits: &Limits,
) -> Result<Spec, Error> {
    let bytes = text::normalize(bytes);
    let source =
        Arc::new(Source { path: path.map(Path::to_owned), text: text::lossy_text(&bytes) });
    let input = input::Input::new(&bytes, &source.text, limits);
    let file = file::read(input, options);
    // A file for another tool is named as such, whether or not it reads as flex.
    let spec = foreign::check(&source.text, file.as_ref().ok()).and(file).map(translate::spec);
    let spec = spec.map_err(|error| error.in_source(Some(&source)))?;
    Ok(Spec { source: Some(source), ..spec })
}
