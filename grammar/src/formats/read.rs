//! Reads a spec in any format, within limits.

use super::spec_format::SpecFormat;
use super::tree::Node;
use super::{decode, json, schema, toml};
use crate::error::{self, Error};
use crate::flex;
use crate::limits::{Limit, Limits};
use crate::source::Source;
use crate::spec::Spec;
use std::{fs::File, io::Read, path::Path, sync::Arc};

/// Reads the spec file at `path`. The extension decides the format; if there is none, the contents
/// do.
pub fn load(path: &Path, flex: &flex::Options, limits: &Limits) -> Result<Spec, Error> {
    let spec = read_file(path, limits).and_then(|bytes| {
        parse_bytes(SpecFormat::of_path(path)?, &bytes, Some(path), flex, limits)
    });
    spec.map_err(|error| error.in_file(path))
}

/// Reads a spec in memory.
pub fn parse(
    format: SpecFormat,
    bytes: &[u8],
    flex: &flex::Options,
    limits: &Limits,
) -> Result<Spec, Error> {
    parse_bytes(Some(format), bytes, None, flex, limits)
}

/// Reads at most one byte past the size limit, since a file may be endless.
fn read_file(path: &Path, limits: &Limits) -> Result<Vec<u8>, Error> {
    let max_length = (limits.spec_size as u64).saturating_add(1);
    let mut bytes = Vec::with_capacity(16 << 10);
    match File::open(path).and_then(|file| file.take(max_length).read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Error::new(format!("cannot read the spec: {error}")).caused_by(error)),
    }
}

fn parse_bytes(
    format: Option<SpecFormat>,
    bytes: &[u8],
    path: Option<&Path>,
    flex: &flex::Options,
    limits: &Limits,
) -> Result<Spec, Error> {
    if bytes.len() > limits.spec_size {
        let message = format!("the spec is larger than the limit of {} bytes", limits.spec_size);
        return Err(error::over_limit(message, Limit::SpecSize));
    }
    let bytes = decode::to_utf8(bytes)?;
    // The bound on the number of values grows with the size limit, but a small size limit must not
    // forbid dense text.
    let size_limit = limits.spec_size.max(Limits::default().spec_size);
    match format.unwrap_or_else(|| SpecFormat::of_contents(&bytes)) {
        // CR ends a line only in a file without LF. Elsewhere it may be part of a pattern.
        SpecFormat::Flex if !bytes.contains(&b'\n') => {
            flex::load(&decode::to_line_feeds(&bytes), path, flex, limits)
        }
        SpecFormat::Flex => flex::load(&bytes, path, flex, limits),
        SpecFormat::Toml => parse_structured(&bytes, path, |text| toml::parse(text, size_limit)),
        SpecFormat::Json => parse_structured(&bytes, path, |text| json::parse(text, size_limit)),
    }
}

/// Reads a TOML or JSON spec. `parse` turns its text into a tree.
fn parse_structured(
    bytes: &[u8],
    path: Option<&Path>,
    parse: impl FnOnce(&str) -> Result<Node, Error>,
) -> Result<Spec, Error> {
    let source = |text| Arc::new(Source { path: path.map(Path::to_owned), text });
    let bytes = decode::to_line_feeds(bytes);
    let source = match String::from_utf8(bytes) {
        Ok(text) => source(text),
        Err(error) => {
            let at = error.utf8_error().valid_up_to();
            let text = String::from_utf8_lossy(error.as_bytes()).into_owned();
            let span = at..text.ceil_char_boundary(at + 1);
            let error = Error::new("this is not UTF-8; save the spec as UTF-8").at(Some(span));
            return Err(error.in_source(Some(&source(text))));
        }
    };
    match parse(&source.text).and_then(|root| schema::spec(root, &source.text)) {
        Ok(spec) => Ok(Spec { source: Some(source), ..spec }),
        Err(error) => Err(error.in_source(Some(&source))),
    }
}
