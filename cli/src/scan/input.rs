//! A file to scan, or standard input.

use super::mapping::Mapping;
use crate::status::Failure;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;

/// The argument that stands for standard input.
pub const STDIN_ARGUMENT: &str = "-";

pub struct Input<'p> {
    pub name: &'p Path,
    /// The length, if the input is a regular file.
    pub length: Option<u64>,
    pub is_terminal: bool,
    /// The bytes read so far.
    pub offset: u64,
    /// `None` for standard input that cannot be opened as a `File`.
    file: Option<File>,
}

impl<'p> Input<'p> {
    pub fn open(path: &'p Path) -> Result<Self, Failure> {
        let cannot_read = |name: &Path, why: &dyn std::fmt::Display| {
            Failure::message(format!("cannot read {}: {why}", name.display()))
        };
        let (name, file, is_terminal) = if path == Path::new(STDIN_ARGUMENT) {
            (Path::new("<stdin>"), platform::standard_input(), io::stdin().is_terminal())
        } else {
            let file = File::open(path).map_err(|error| cannot_read(path, &error))?;
            let is_terminal = file.is_terminal();
            (path, Some(file), is_terminal)
        };
        let length = match file.as_ref().and_then(|file| file.metadata().ok()) {
            Some(metadata) if metadata.is_dir() => {
                return Err(cannot_read(name, &"it is a directory"));
            }
            Some(metadata) if metadata.is_file() && platform::is_standard_output(&metadata) => {
                // Scanning our own output would go on until the disk is full.
                return Err(cannot_read(name, &"it is also the output"));
            }
            Some(metadata) if metadata.is_file() => Some(metadata.len()),
            _ => None,
        };
        Ok(Input { name, length, is_terminal, offset: 0, file })
    }

    /// Maps the input into memory, if it is an unread regular file that the system can map.
    pub fn map(&self) -> Option<Mapping> {
        // Files that the kernel generates as they are read, as in `/proc`, report a length of 0.
        let mut file = self.file.as_ref().filter(|_| self.length > Some(0))?;
        (file.stream_position().ok()? == 0).then(|| Mapping::new(file).ok())?
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = match &mut self.file {
            Some(file) => file.read(buffer),
            None => io::stdin().read(buffer),
        }?;
        self.offset += length as u64;
        Ok(length)
    }
}

#[cfg(unix)]
mod platform {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::{fd::AsFd, unix::fs::MetadataExt};

    pub fn standard_input() -> Option<File> {
        as_file(io::stdin())
    }

    pub fn is_standard_output(input: &Metadata) -> bool {
        let output = as_file(io::stdout()).and_then(|file| file.metadata().ok());
        output.is_some_and(|output| (output.dev(), output.ino()) == (input.dev(), input.ino()))
    }

    fn as_file(stream: impl AsFd) -> Option<File> {
        stream.as_fd().try_clone_to_owned().ok().map(File::from)
    }
}

#[cfg(not(unix))]
mod platform {
    pub fn standard_input() -> Option<std::fs::File> {
        None
    }

    pub fn is_standard_output(_input: &std::fs::Metadata) -> bool {
        false
    }
}
