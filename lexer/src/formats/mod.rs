//! Spec files: bytes are decoded, parsed into a tree, and read by the schema into a spec.
//! `to_toml` goes the other way.

mod decode;
mod json;
mod loader;
mod schema;
mod table;
mod to_toml;
mod toml;
mod tree;

use crate::{Builder, Error};
pub use loader::Loader;
use std::path::Path;

/// The language of a spec file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpecFormat {
    /// `.toml`
    Toml,
    /// `.json`, with the same keys as TOML.
    Json,
    /// `.l`, `.ll`, `.lex` or `.flex`
    Flex,
}

impl SpecFormat {
    fn of_path(path: &Path) -> Result<Option<SpecFormat>, Error> {
        let Some(extension) = path.extension() else { return Ok(None) };
        Ok(Some(match extension.as_encoded_bytes().to_ascii_lowercase().as_slice() {
            b"toml" => SpecFormat::Toml,
            b"json" => SpecFormat::Json,
            b"l" | b"ll" | b"lex" | b"flex" => SpecFormat::Flex,
            _ => {
                return Err(Error::new(
                    "the name of a spec must end in .toml, .json, .l, .ll, .lex or .flex",
                ));
            }
        }))
    }

    fn of_contents(bytes: &[u8]) -> SpecFormat {
        if bytes.trim_ascii_start().starts_with(b"{") {
            SpecFormat::Json
        } else if bytes.split(|byte| b"\n\r".contains(byte)).any(|line| line.starts_with(b"%%")) {
            SpecFormat::Flex
        } else {
            SpecFormat::Toml
        }
    }
}

impl Builder {
    /// The rules of a spec file, whose extension tells its [format](SpecFormat). [`Loader`] has
    /// options.
    ///
    /// ```
    /// # let directory = tempfile::tempdir()?;
    /// # let path = directory.path().join("words.toml");
    /// std::fs::write(&path, "rules = [{ name = 'WORD', regex = '[a-z]+' }]")?;
    /// let lexer = lexlift::Builder::from_path(&path)?.skip("SPACE", " +").build()?;
    /// assert_eq!(lexer.tokens("to be").count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Result<Builder, Error> {
        Loader::new().load(path)
    }

    /// The rules of a spec in TOML.
    ///
    /// ```
    /// let spec = r#"
    ///     define = { digit = '[0-9]' }
    ///     rules = [
    ///       { name = "NUMBER", regex = '{digit}+' },
    ///       { name = "SPACE", regex = '\s+', skip = true },
    ///     ]
    /// "#;
    /// assert_eq!(lexlift::Builder::from_toml(spec)?.build()?.tokens("1 22").count(), 2);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Builder, Error> {
        Loader::new().parse(SpecFormat::Toml, text)
    }

    /// The rules of a spec in JSON.
    ///
    /// ```
    /// let spec = r#"{ "rules": [{ "name": "DIGIT", "regex": "\\d" }] }"#;
    /// assert_eq!(lexlift::Builder::from_json(spec)?.build()?.tokens("12").count(), 2);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn from_json(text: &str) -> Result<Builder, Error> {
        Loader::new().parse(SpecFormat::Json, text)
    }
}
