//! Reads a spec in any format, within limits.

use super::tree::Node;
use super::{SpecFormat, decode, json, schema, toml};
use crate::limits::Limits;
use crate::spec::{Source, Spec};
use crate::{Builder, Error, Limit, builder, flex};
use std::{fs::File, io::Read, path::Path, sync::Arc};

/// Loads spec files with options. Without any, use [`Builder::from_path`].
///
/// A spec may have a byte-order mark and CRLF line ends, and be in UTF-8 or UTF-16.
///
/// ```
/// use lexlift::{Limit, Loader, SpecFormat};
///
/// let spec = "rules = [{ name = 'WORD', regex = '[a-z]+' }]";
/// assert!(Loader::new().parse(SpecFormat::Toml, spec).is_ok());
/// let strict = Loader::new().limit(Limit::SpecSize, 10);
/// assert_eq!(strict.parse(SpecFormat::Toml, spec).unwrap_err().limit(), Some(Limit::SpecSize));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    options: builder::Options,
    flex: flex::Options,
}

impl Loader {
    /// A loader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Changes a limit, for loading and in the builders that result.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.options.limits.set(limit, value);
        self
    }

    /// Sets the options of flex's command line. Other formats ignore them.
    pub fn flex(self, flex: flex::Options) -> Self {
        Loader { flex, ..self }
    }

    /// The rules of a file. Its extension, in either case, tells the [format](SpecFormat); without
    /// one, as for a pipe, its contents do.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Builder, Error> {
        let path = path.as_ref();
        let loaded = self
            .read(path)
            .and_then(|bytes| self.builder(SpecFormat::of_path(path)?, &bytes, Some(path)));
        loaded.map_err(|error| error.in_file(path))
    }

    /// The rules of a spec in memory.
    pub fn parse(&self, format: SpecFormat, spec: impl AsRef<[u8]>) -> Result<Builder, Error> {
        self.builder(Some(format), spec.as_ref(), None)
    }

    /// Stops one byte past the limit, since a file may be endless.
    fn read(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let most = (self.options.limits.spec_size as u64).saturating_add(1);
        let mut bytes = Vec::with_capacity(16 << 10);
        match File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)) {
            Ok(_) => Ok(bytes),
            Err(error) => Err(Error::new(format!("cannot read the spec: {error}"))),
        }
    }

    fn builder(
        &self,
        format: Option<SpecFormat>,
        bytes: &[u8],
        path: Option<&Path>,
    ) -> Result<Builder, Error> {
        let limits = &self.options.limits;
        if bytes.len() > limits.spec_size {
            let message =
                format!("the spec is larger than the limit of {} bytes", limits.spec_size);
            return Err(Error::new(message).with_limit(Some(Limit::SpecSize)));
        }
        let bytes = decode::to_utf8(bytes)?;
        // A small limit on size is not meant to forbid dense text.
        let size = limits.spec_size.max(Limits::default().spec_size);
        let spec = match format.unwrap_or_else(|| SpecFormat::of_contents(&bytes)) {
            // Among line feeds, a lone CR may be part of a pattern.
            SpecFormat::Flex if !bytes.contains(&b'\n') => {
                flex::load(&decode::to_line_feeds(&bytes), path, &self.flex, limits)?
            }
            SpecFormat::Flex => flex::load(&bytes, path, &self.flex, limits)?,
            SpecFormat::Toml => structured(&bytes, path, |text| toml::parse(text, size))?,
            SpecFormat::Json => structured(&bytes, path, |text| json::parse(text, size))?,
        };
        Ok(Builder { spec, options: self.options.clone() })
    }
}

fn structured(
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
            let place = at..text.ceil_char_boundary(at + 1);
            let error = Error::new("this is not UTF-8; save the spec as UTF-8").at(Some(place));
            return Err(error.in_source(Some(&source(text))));
        }
    };
    match parse(&source.text).and_then(|root| schema::spec(root, &source.text)) {
        Ok(spec) => Ok(Spec { source: Some(source), ..spec }),
        Err(error) => Err(error.in_source(Some(&source))),
    }
}
