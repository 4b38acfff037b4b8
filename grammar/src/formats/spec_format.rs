//! The formats of spec files, and how to tell which one a file has.

use crate::error::Error;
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
    pub(super) fn of_path(path: &Path) -> Result<Option<SpecFormat>, Error> {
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

    pub(super) fn of_contents(bytes: &[u8]) -> SpecFormat {
        if bytes.trim_ascii_start().starts_with(b"{") {
            SpecFormat::Json
        } else if bytes.split(|byte| b"\n\r".contains(byte)).any(|line| line.starts_with(b"%%")) {
            SpecFormat::Flex
        } else {
            SpecFormat::Toml
        }
    }
}
